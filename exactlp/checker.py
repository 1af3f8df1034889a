"""The independent checker of exactlp's certificates. Run it alone as: python checker.py CERTIFICATE

It needs Python's standard library only, shares no code with the prover, and computes with integers alone.
From a certificate it takes the claim, writes the claim's rows down again, and confirms every step.
The sections, in order: arithmetic, expressions, the rows of a claim, proofs for all loads, rows for
n players, lower limits, linear programs, and the verdict. docs/certificates.md gives the format.
"""

import json
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from decimal import Context
from fractions import Fraction
from itertools import accumulate, count, pairwise, product
from math import ceil, floor, gcd, lcm
from operator import add
from typing import Any

MAX_BYTES, MAX_DIGITS, MAX_DEGREE, MAX_PLAYERS = 256 << 20, 300_000, 600, 2000
# Work is counted in rough additions. Its limit grows with the proof, so no short file can take long.
WORK, WORK_PER_STEP, WORK_PER_CHARACTER, WORK_FOR_PLAYERS = 30_000_000, 400_000, 2000, 600_000_000


class Invalid(Exception):
    """The certificate does not prove its claim."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Invalid(reason)


def fields(table: Any, required: dict[str, Any], optional: dict[str, Any]) -> None:
    """The table has the required keys, no unknown ones, and values of the stated types."""
    require(type(table) is dict, "expected a JSON object")
    for key in [*required, *table]:
        require(key in table, f"the key {key!r} is missing")
        require(key in required or key in optional, f"the key {key[:40]!a} is unknown here")
        require(type(table[key]) is (required | optional)[key], f"the key {key!r} has the wrong type")


def integer(digits: str) -> int:
    require(len(digits) <= MAX_DIGITS, "a number is too long")
    half = len(digits) // 2  # int() alone refuses long strings.
    return int(digits) if half < 2000 else integer(digits[:-half]) * 10**half + integer(digits[-half:])


def rational(text: Any) -> Fraction:
    require(type(text) is str and re.fullmatch(r"-?[0-9]+(/0*[1-9][0-9]*)?", text), "expected a rational")
    top, _, bottom = text.lstrip("-").partition("/")
    return Fraction(integer(top), integer(bottom or "1")) * (-1 if text[0] == "-" else 1)


# ---- Arithmetic ----------------------------------------------------------------------------------------
# A monomial is an integer whose digits in base 1024 are the exponents, so monomials multiply by adding.
# The last digit belongs to _t, the one real root of the certificate's monic polynomial in its interval.
# That polynomial need not be irreducible: an identity modulo it holds at _t, and signs come from enclosures.

BASE = 1024


class Ring:
    """The variables, the number _t, and the work that is left."""

    def __init__(self, field: Any) -> None:
        fields(field, {"minpoly": list, "interval": list}, {})
        self.field, self.work, self.units, self.witnesses = field, WORK, {"_t": 1}, list[Poly]()
        self.low, self.high = map(rational, field["interval"])
        self.minpoly = [self.lift(rational(c)).whole() for c in field["minpoly"]]
        require(1 < len(self.minpoly) < 70 and self.minpoly[-1] == 1, "the field's polynomial is not monic")
        require(self.low < self.high and self.low * self.high >= 0, "the interval is empty or spans 0")
        require(self.at(self.low) * self.at(self.high) < 0, "the field's polynomial has no sign change")
        # Descartes' rule: one sign change, once the interval is mapped onto (0, infinity), means one root.
        x = self.variable("_x")
        poly = Poly(self, dict(zip(count(0, BASE), self.minpoly)))
        signs = [c > 0 for _, c in sorted(poly.put("_x", self.low + self.high * x, 1 + x).terms.items())]
        require(sum(a != b for a, b in pairwise(signs)) == 1, "the interval may hold several roots")
        self.bits = 32
        self.narrow()

    def spend(self, steps: int, bits: int = 0) -> None:
        self.work -= steps * (1 + bits // 1000)
        require(self.work > 0 and bits < 4 * MAX_DIGITS, "checking it is past the limit on work")

    def at(self, point: Fraction) -> Fraction:
        bits = len(self.minpoly) * (abs(point.numerator) + point.denominator).bit_length()
        bits += max(map(abs, self.minpoly)).bit_length()
        self.spend(len(self.minpoly) * (50 + bits // 100), bits)
        return sum((c * point**k for k, c in enumerate(self.minpoly)), Fraction())

    def narrow(self) -> None:
        """Double the precision. The secant suggests a part of the interval; a sign change confirms it."""
        self.bits, parts = 2 * self.bits, 2
        while (self.high - self.low) * 2**self.bits > 1:
            at_low, step = self.at(self.low), (self.high - self.low) / parts
            start = self.low + step * min(parts * at_low // (at_low - self.at(self.high)), parts - 1)
            if self.at(start) * at_low > 0 >= self.at(start + step) * at_low:
                self.low, self.high, parts = start, start + step, min(parts * parts, 2**self.bits)
            else:
                middle, parts = (self.low + self.high) / 2, 2
                self.low, self.high = (
                    (middle, self.high) if self.at(middle) * at_low > 0 else (self.low, middle)
                )
        ends = [sorted([self.low**k, self.high**k]) for k in range(len(self.minpoly) - 1)]
        self.powers = [(floor(low * 2**self.bits), ceil(high * 2**self.bits)) for low, high in ends]

    def enclose(self, number: dict[int, int]) -> tuple[int, int]:
        """Bounds, times 2^bits, on the sum of c * _t^k, which agree in sign and in their first 64 bits."""
        while True:
            self.spend(10 * len(number), self.bits)
            low, high = (
                sum(c * self.powers[k][(c > 0) == up] for k, c in number.items()) for up in (False, True)
            )
            if (high - low) << 64 <= abs(low):
                return low, high
            self.narrow()

    def variable(self, name: str) -> "Poly":
        self.spend(len(self.units))
        return Poly(self, {self.units.setdefault(name, 1 << 10 * len(self.units)): 1})

    def lift(self, value: Any) -> "Poly":
        return value if isinstance(value, Poly) else Poly(self, {0: value.numerator}, value.denominator)


class Poly:
    """A polynomial: integer coefficients over one positive denominator. Numbers are polynomials in _t."""

    def __init__(self, ring: Ring, terms: dict[int, int], denominator: int = 1) -> None:
        common = gcd(denominator, *terms.values())
        self.ring, self.denominator = ring, denominator // common
        self.terms = {monomial: c // common for monomial, c in terms.items() if c}
        self.bits = max([denominator, *map(abs, self.terms.values())]).bit_length()
        ring.spend(
            20 + (10 + common.bit_length() // 100 + self.denominator.bit_length() // 100) * len(terms),
            self.bits,
        )

    def __add__(self, other: Any) -> "Poly":
        other = self.ring.lift(other)
        common = lcm(self.denominator, other.denominator)
        terms: dict[int, int] = defaultdict(int)
        for part in (self, other):
            for monomial, c in part.terms.items():
                terms[monomial] += c * (common // part.denominator)
        return Poly(self.ring, terms, common)

    def __mul__(self, other: Any) -> "Poly":
        other, minpoly = self.ring.lift(other), self.ring.minpoly
        # A monomial modulo 1023 is the sum of its digits, so this keeps every digit below 1024.
        degrees = [max((monomial % (BASE - 1) for monomial in p.terms), default=0) for p in (self, other)]
        require(sum(degrees) <= MAX_DEGREE, "a degree is too large")
        self.ring.spend(
            len(self.terms) * len(other.terms) * (8 + min(self.bits, other.bits) // 300),
            self.bits + other.bits,
        )
        terms: dict[int, int] = defaultdict(int)
        for (left, a), (right, b) in product(self.terms.items(), other.terms.items()):
            terms[left + right] += a * b
        degree = len(minpoly) - 1
        for power in range(max((monomial % BASE for monomial in terms), default=0), degree - 1, -1):
            for monomial in [monomial for monomial in terms if monomial % BASE == power]:
                c = terms.pop(monomial)
                self.ring.spend(3 * degree, c.bit_length())
                for k in range(degree):
                    terms[monomial - degree + k] -= c * minpoly[k]
        return Poly(self.ring, terms, self.denominator * other.denominator)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: Any) -> "Poly":
        return self + other * -1

    def __rsub__(self, other: Any) -> "Poly":
        return self * -1 + other

    def __pow__(self, exponent: int) -> "Poly":
        half = self ** (exponent // 2) if exponent else self.ring.lift(1)
        return half * half * (self if exponent % 2 else 1)

    def signs(self) -> dict[int, int]:
        """The sign of the real coefficient of each monomial."""
        if len(self.ring.minpoly) == 2:
            return self.terms
        numbers: dict[int, dict[int, int]] = defaultdict(dict)
        for monomial, c in self.terms.items():
            numbers[monomial - monomial % BASE][monomial % BASE] = c
        return {monomial: self.ring.enclose(number)[0] for monomial, number in numbers.items()}

    def no_negative(self) -> bool:
        return all(sign > 0 for sign in self.signs().values())

    def is_number(self) -> bool:
        return all(monomial < BASE for monomial in self.terms)

    def __lt__(self, other: Any) -> bool:
        require((difference := self - other).is_number(), "expected a number")
        return not difference.no_negative()

    def __gt__(self, other: Any) -> bool:
        return self.ring.lift(other) < self

    def is_whole(self) -> bool:
        return self.denominator == 1 and all(monomial % BASE == 0 for monomial in self.terms)

    def whole(self) -> int:
        require(self.is_number() and self.is_whole(), "expected a whole number")
        return self.terms.get(0, 0)

    def exponents(self, name: str) -> list[int]:
        return [monomial // self.ring.units[name] % BASE for monomial in self.terms]

    def by_power(self, name: str) -> list["Poly"]:
        """The coefficients of name^0, name^1, ..."""
        parts: list[dict[int, int]] = [{} for _ in range(max(self.exponents(name), default=0) + 1)]
        for (monomial, c), k in zip(self.terms.items(), self.exponents(name), strict=True):
            parts[k][monomial - k * self.ring.units[name]] = c
        return [Poly(self.ring, part, self.denominator) for part in parts]

    def put(self, name: str, top: Any, bottom: Any = 1) -> "Poly":
        """Substitute top/bottom for a variable, and multiply by bottom^(the degree in that variable)."""
        *lower, total = self.by_power(name)
        scale = self.ring.lift(1)
        for part in reversed(lower):
            scale *= bottom
            total = total * top + part * scale
        return total

    def shift(self, name: str, by: str | None = None) -> "Poly":
        """The same as put(name, name + 1), or put(name, name + by), with additions only."""
        step = self.ring.units[name] - (self.ring.units[by] if by else 0)
        lines: dict[int, dict[int, int]] = defaultdict(dict)
        for (monomial, c), k in zip(self.terms.items(), self.exponents(name), strict=True):
            lines[monomial - k * step][k] = c
        terms: dict[int, int] = {}
        for base, line in lines.items():
            self.ring.spend(max(line) ** 2 // 2, self.bits)
            moved = [line.get(k, 0) for k in range(max(line), -1, -1)]
            for end in range(len(moved), 1, -1):  # Horner's rule at 1, again and again.
                moved[:end] = accumulate(moved[:end])
            terms.update(zip(count(base, step), reversed(moved)))
        return Poly(self.ring, terms, self.denominator)

    def about(self) -> str:
        low = self.ring.enclose(self.terms)[0]
        return str(Context(prec=13).divide(low, self.denominator << self.ring.bits))


# ---- Expressions ---------------------------------------------------------------------------------------

NAME = r"[A-Za-z][A-Za-z0-9_]*"


def parse(text: Any) -> Any:
    """A tree of tuples: (number,), (name,), ("+" or "*", operators, parts), or ("^" or a function, parts)."""
    require(type(text) is str and re.fullmatch(r"[-+*/^(),. A-Za-z0-9_]+", text), "expected an expression")
    tokens = ["", *reversed(re.findall(rf"[0-9]+(?:\.[0-9]+)?|{NAME}|_t|\S", text))]

    def chain(kind: str, symbols: tuple[str, str], part: Callable[[], Any]) -> Any:
        operators, parts = [tokens.pop() if kind == "+" and tokens[-1] == "-" else kind], [part()]
        while tokens[-1] in symbols:
            operators.append(tokens.pop())
            parts.append(part())
        return parts[0] if operators == [kind] else (kind, operators, parts)

    def expression() -> Any:
        return chain("+", ("+", "-"), lambda: chain("*", ("*", "/"), power))

    def power() -> Any:
        base = atom()
        return ("^", [base, atom()]) if tokens[-1] == "^" and tokens.pop() else base

    def atom() -> Any:
        token = tokens.pop()
        if token[:1].isdigit():
            return (Fraction(integer(token.replace(".", "")), 10 ** len(token.partition(".")[2])),)
        if token not in ("(", "sqrt", "sum"):
            return (token,)
        require(token == "(" or tokens.pop() == "(", "a function has no bracket")
        parts = [expression()]
        while tokens[-1] == "," and tokens.pop():
            parts.append(expression())
        require(tokens.pop() == ")" and len(parts) == (4 if token == "sum" else 1), "a bracket is malformed")
        return parts[0] if token == "(" else (token, parts)

    tree = expression()
    require(tokens == [""], "an expression is malformed")
    return tree


def witness(ring: Ring, fits: Callable[[Poly], object]) -> Poly:
    """Square roots and inverses are looked up among the certificate's witnesses, and confirmed."""
    for candidate in ring.witnesses:
        if fits(candidate):
            return candidate
    raise Invalid("a square root or an inverse has no witness")


def inverse(value: Poly) -> Poly:
    require(value.terms and value.is_number(), "a divisor is 0 or is not a number")
    if list(value.terms) == [0]:
        return value.ring.lift(Fraction(value.denominator, value.terms[0]))
    return witness(value.ring, lambda w: not (w * value - 1).terms)


def closed_sum(term: Poly, index: str, first: Any, length: Poly) -> Poly:
    """The sum over index = first, ..., first + length - 1, by Newton's forward differences."""
    total, binomial = term * 0, term.ring.lift(1)
    for k in range(len(term.by_power(index))):
        binomial *= (length - k) * Fraction(1, k + 1)
        total, term = total + binomial * term.put(index, first), term.shift(index) - term
    return total


def value(ring: Ring, tree: Any, names: dict[str, Any], reals: Iterable[str] = ()) -> Poly:
    """Every variable is non-negative, and is an integer unless it is among `reals`."""
    kind, parts = tree[0], tree[-1]
    if len(tree) == 1:
        require(type(kind) is Fraction or kind in names, "an expression has an unknown name")
        return ring.lift(names[kind] if type(kind) is str else kind)
    if kind == "sum":
        reals = [*reals, *(name for name in ring.units if name[0] == "?")]  # Unknowns are real.
        (index,), (first, last) = parts[1], (value(ring, end, names, reals) for end in parts[2:])
        require(re.fullmatch(NAME, index) and index not in names, "a sum's index is already in use")
        if first.is_number() and last.is_number():
            indices = range(first.whole(), last.whole() + 1)
            return sum((value(ring, parts[0], names | {index: j}, reals) for j in indices), ring.lift(0))
        for end in (first, last - first + 1):
            in_reals = any(any(end.exponents(name)) for name in reals)
            require(
                end.is_whole() and end.no_negative() and not in_reals,
                "a sum may run backwards or off integers",
            )
        term = value(ring, parts[0], names | {index: ring.variable(f"_{len(names)}")}, reals)
        return closed_sum(term, f"_{len(names)}", first, last - first + 1)
    parts = [value(ring, part, names, reals) for part in parts]
    if kind == "sqrt":
        return witness(ring, lambda w: not (w * w - parts[0]).terms and w.no_negative())
    if kind == "^":
        return (parts[0] if parts[1].whole() >= 0 else inverse(parts[0])) ** abs(parts[1].whole())
    total = ring.lift(int(kind == "*"))
    for operator, part in zip(tree[1], parts, strict=True):
        part = part * -1 if operator == "-" else inverse(part) if operator == "/" else part
        total = total * part if kind == "*" else total + part
    return total


def read(ring: Ring, text: Any, names: dict[str, Any] | None = None, reals: Iterable[str] = ()) -> Poly:
    tree = parse(text)
    ring.work += WORK_PER_CHARACTER * len(text)
    return value(ring, tree, {"_t": ring.variable("_t") * 1} | (names or {}), reals)


# ---- The rows of a claim -------------------------------------------------------------------------------

Goal = tuple[Poly, list[Poly], frozenset[str]]
"""A polynomial that must be at least 0 wherever all the conditions are; and which variables are real."""


class OwnClaim:
    """A user's inequalities."""

    players = None

    def __init__(self, ring: Ring, claim: Any) -> None:
        optional = {"parameters": dict, "unknowns": list, "free": list, "minimize": str, "maximize": str}
        fields(claim, {"inequalities": list, "loads": str, "values": dict}, optional)
        self.ring, self.stated, self.free = ring, claim, claim.get("free", [])
        kinds = [("K", claim["loads"]), ("O", claim["loads"]), *claim.get("parameters", {}).items()]
        require(
            all(re.fullmatch(NAME, name) and kind in ("integer", "real") for name, kind in kinds),
            "bad variable",
        )
        self.variables = {name: ring.variable(name) for name, _ in kinds}
        self.parameters, self.unknowns = dict(list(self.variables.items())[2:]), claim.get("unknowns", [])
        self.reals = frozenset(name for name, kind in kinds if kind == "real")
        names = [name for name, _ in kinds] + list(dict.fromkeys([*claim["values"], *self.unknowns]))
        require(
            len(set(names)) == len(names) < 60 and len(kinds) <= 8 and claim["inequalities"],
            "bad names, or no row",
        )
        require(not {"minimize", "maximize"} <= set(claim), "there are two objectives")
        self.shapes = dict.fromkeys(names[len(kinds) :])
        self.sense = "maximize" if "maximize" in claim else "minimize"
        self.objective = claim.get(self.sense, "gamma")

    def goals(self, values: dict[str, Any]) -> Iterator[Goal]:
        def difference(text: str, names: dict[str, Any]) -> Poly:
            left, right = (
                read(self.ring, side, self.variables | names, self.reals) for side in text.split(">=")
            )
            return left - right

        for inequality in self.stated["inequalities"]:
            row, where, conditions = inequality.partition(" where ")
            sides = [difference(condition, {}) for condition in conditions.split(" and ") if where]
            yield difference(row, values), sides, self.reals

    def subject(self) -> str:
        kinds = [f"{'real' if name in self.reals else 'integer'} {name} >= 0" for name in self.variables]
        return f"for every {', '.join(kinds)}: {'; '.join(self.stated['inequalities'])}"


PERCEIVED = {"local": "F_j", "constant": "y*l + sigma_j", "marginal": "y*(k*l(k) - (k-1)*l(k-1))"}


class ModelClaim:
    """A bound on a measure. `row` is the only place where the game theory enters."""

    sense, objective = "minimize", "gamma"

    def __init__(self, ring: Ring, claim: Any) -> None:
        optional = {
            "degree": int,
            "latency": list,
            "perceived": list,
            "players": int,
            "kind": str,
            "unknowns": list,
        }
        fields(
            claim, {"measure": str, "weighted": bool, "epsilon": str, "social": str, "values": dict}, optional
        )
        self.ring, self.stated, self.measure = ring, claim, claim["measure"]
        self.players, self.weighted, self.kind = claim.get("players"), claim["weighted"], claim.get("kind")
        self.e, self.is_max = 1 + read(ring, claim["epsilon"]), claim["social"] == "max"
        self.variables = {name: ring.variable(name) for name in "KO"}
        self.reals = frozenset("KO" if self.weighted else "")
        require(("degree" in claim) != ("latency" in claim) and claim.get("degree", 0) < 100, "bad degree")
        self.latencies = claim.get("latency") or [f"x^{k}" for k in range(claim.get("degree", -1) + 1)]
        perceived = claim.get("perceived", self.latencies)
        require(0 < len(self.latencies) == len(perceived) <= 100, "bad number of latency terms")
        require(claim["social"] in ("sum", "max") and not self.e < 1, "bad social cost or epsilon")
        require(
            self.players is None or (0 < self.players <= MAX_PLAYERS and not self.weighted), "bad players"
        )
        require(not self.is_max or (self.measure == "poa" and self.players), "max needs poa and players")
        require(
            self.kind in PERCEIVED if self.measure == "tolls" else self.kind is None,
            "bad kind",
        )
        if "perceived" in claim:
            require(
                self.measure in ("poa", "welfare") and not (self.weighted or self.is_max),
                "misplaced perceived",
            )
        if self.measure in ("tolls", "welfare"):
            require(self.players and not self.e > 1, "tolls and welfare need players, and epsilon 0")
        self.terms = [
            (self.function(l), self.function(f)) for l, f in zip(self.latencies, perceived, strict=True)
        ]
        for l, _ in self.terms if self.players else []:
            require(not any(entry < 0 for entry in l) and (l[1] > 0 or not self.is_max), "bad latency values")
        if self.measure == "pos" and (self.weighted or self.e > 1):
            for affine in map(self.polynomial, self.latencies):
                require(
                    affine.no_negative() and len(affine.by_power("_x")) <= 2,
                    "this pos row needs affine latencies",
                )
        ring.work += WORK_FOR_PLAYERS if self.players else 0
        self.shapes, self.unknowns = self.names(), claim.get("unknowns", [])
        self.free = [name for name in self.shapes if self.measure == "welfare" and name[0] == "F"]

    def names(self) -> dict[str, Any]:
        """Each name, with the length of its list or None."""
        terms = range(1, len(self.terms) + 1)
        if self.kind == "local" or (self.measure == "welfare" and "perceived" not in self.stated):
            return {"gamma": None} | {f"F_{j}": self.players for j in terms}
        others = {
            "poa": ["y_top", "z"] if self.is_max else [],
            "pos": [] if self.weighted else ["z"],
            "tolls": [f"sigma_{j}" for j in terms if self.kind == "constant"],
            "walk": [],
            "welfare": [],
        }
        require(self.measure in others, "the measure is unknown")
        return dict.fromkeys(["gamma", *others[self.measure]]) | {
            "y": self.players if self.measure == "walk" else None
        }

    def polynomial(self, text: Any) -> Poly:
        return read(self.ring, text, {"x": self.ring.variable("_x")}, ["_x"] if self.weighted else [])

    def function(self, source: Any) -> Any:
        """A polynomial in _x; or with n players the values at 0, ..., n + 1, where the ends get no weight."""
        if not self.players:
            poly = self.polynomial(source)
            require(
                (poly if self.weighted else poly.shift("_x")).no_negative(),
                "a latency may be negative or fall",
            )
            return poly
        tree, table = None if type(source) is list else parse(source), [self.ring.lift(0)]
        for k in range(1, self.players + 1):
            self.ring.work += 2 * WORK_PER_CHARACTER
            table.append(value(self.ring, tree, {"x": k}) if tree else read(self.ring, source[k - 1]))
        return [*table, table[0]]

    def row(self, j: int, v: dict[str, Any]) -> Callable[..., Poly]:
        """The slack of term j for a resource with loads K and O, of whose O-users x use it in K too, b not.

        For the social cost max, p and q say if the costliest player uses it in K and in O; x and b leave
        that player out.
        """
        e, n, (latency, perceived) = self.e, self.players, self.terms[j]
        S: Callable[[Any], Poly]
        if n:
            l, f, S = latency.__getitem__, perceived.__getitem__, list(accumulate(latency)).__getitem__
            F = [0, *v.get(f"F_{j + 1}", []), 0].__getitem__
        else:
            l, f = (lambda k: latency.put("_x", k)), (lambda k: perceived.put("_x", k))
            S = lambda k: closed_sum(latency, "_x", 1, k)  # noqa: E731
        gamma, y, z, sigma = v["gamma"], v.get("y"), v.get("z"), v.get(f"sigma_{j + 1}")

        def C(k: Any) -> Poly:
            return k * l(k)

        def part(K: Any, O: Any, x: Any, b: Any) -> Poly:
            beyond = K + O if self.weighted else K + 1
            if self.measure == "poa":
                return y * (K * f(K) - e * (x * f(K) + b * f(beyond)))
            if self.measure == "walk" and self.weighted:
                integral = sum(
                    c * K ** (k + 1) * Fraction(1, k + 1) for k, c in enumerate(latency.by_power("_x"))
                )
                return y * (integral - e * O * l(beyond))
            if self.measure == "walk":
                return y * (S(K) - e * O * l(beyond))
            if self.measure == "pos":
                lowered = (1 - inverse(min(e, self.ring.lift(2)))) * l(1) * (K - O)
                return y * (S(K) - S(O) - lowered) + z * (K * l(K) - x * l(K) - b * l(beyond) - lowered)
            if self.kind == "constant":
                return (K - x) * (y * l(K) + sigma) - b * (y * l(beyond) + sigma)
            if self.kind == "marginal":
                return y * ((K - x) * (C(K) - C(K - 1)) - b * (C(beyond) - C(K)))
            return (K - x) * F(K) - b * F(beyond) if y is None else y * ((K - x) * f(K) - b * f(beyond))

        def slack(K: Any, O: Any, x: Any, b: Any, p: int = 0, q: int = 0) -> Poly:
            if self.is_max:
                others = y * ((K - p) * l(K) - e * (x * l(K) + b * l(K + 1))) + z * (O - q) * l(O)
                top = v["y_top"] * (p * l(K) - e * q * l(K + 1 - p)) + (gamma - (n - 1) * z) * q * l(O)
                return others + top - p * l(K)
            if self.measure == "pos" and self.weighted:
                return y * (K * K - 2 * inverse(min(e, self.ring.lift(2))) * O * O) + gamma * O * O - K * K
            if self.measure == "welfare":
                return gamma * l(K) - part(K, O, x, b) - l(O)
            return part(K, O, x, b) + gamma * C(O) - C(K)

        return slack

    def goals(self, values: dict[str, Any]) -> Iterator[Goal]:
        K, O = self.variables.values()
        for j in range(1 if self.measure == "pos" and self.weighted else len(self.terms)):
            yield self.row(j, values)(K, O, 0, O), [], self.reals

    def subject(self) -> str:
        def listed(sources: list[Any]) -> str:
            return ", ".join(s if type(s) is str else f"[{', '.join(s[: self.players])}]" for s in sources)

        what = {
            "poa": "price of anarchy",
            "pos": "price of stability",
            "walk": "ratio of a one-round walk from the empty profile",
            "tolls": f"price of anarchy when players perceive term j as {PERCEIVED.get(self.kind)}",
            "welfare": "optimal welfare over that of any equilibrium"
            + " under the rules F_j" * bool(self.free),
        }[self.measure]
        players = f"at most {self.players}" if self.players else "any number of"
        functions = "welfare functions" if self.measure == "welfare" else "latencies"
        social = "sum of weight times cost" if self.weighted else self.stated["social"]
        acts = (
            f", where players act on {listed(self.stated['perceived'])}" if "perceived" in self.stated else ""
        )
        return (
            f"in every game with {players} {'weighted' if self.weighted else 'unweighted'} players whose "
            f"{functions} are non-negative combinations of {listed(self.latencies)}{acts}, the {what} "
            f"(epsilon = {self.stated['epsilon']}, social cost {social}) is at most gamma"
        )


# ---- Proofs for all loads ------------------------------------------------------------------------------


def subgoals(goal: Goal, step: Any, variables: dict[str, Poly]) -> list[Goal]:
    """The goals that together imply this one."""
    (poly, conditions, reals), (rule, *arguments) = goal, step
    require(rule in ("done", "empty", "zero", "peel", "cut", "split", "square"), "a step has an unknown rule")
    ring = poly.ring

    def mapped(change: Callable[[Poly], Poly], now_real: Iterable[str] = ()) -> Goal:
        return change(poly), [change(condition) for condition in conditions], reals.union(now_real)

    def forbids(monomial: int) -> bool:
        """Some condition has no positive coefficient, and a negative one here."""
        return any((g * -1).no_negative() and monomial in g.signs() for g in conditions)

    if step == ["done"]:
        require(poly.no_negative(), "a leaf of the proof has a negative coefficient")
        return []
    if step == ["empty"]:
        require(forbids(0), "a case that is said to be empty is not")
        return []
    if rule == "square":  # P = L^2 * Q + R
        root, factor = (read(ring, text, variables) for text in arguments)
        return [(factor, conditions, reals), (poly - root * root * factor, conditions, reals)]
    a, *rest = arguments
    require(a in variables, "a step names an unknown variable")
    if step == ["zero", a]:
        require(forbids(ring.units[a]), "the conditions do not force this variable to 0")
        return [mapped(lambda p: p.by_power(a)[0])]
    if step == ["peel", a]:  # a = 0, or a >= 1
        require(a not in reals, "only an integer can be peeled")
        return [mapped(lambda p: p.by_power(a)[0]), mapped(lambda p: p.shift(a))]
    (b,) = rest
    if rule == "cut":  # a = m*t/(1 + t) for a real t >= 0, or a >= m
        m, t = read(ring, b), variables[a]
        require(m > 0 and (a in reals or m.is_whole()), "a cut is not positive, or not whole")
        return [mapped(lambda p: p.put(a, m * t, 1 + t), [a]), mapped(lambda p: p.put(a, t + m))]
    require(rule == "split" and b in variables and a != b, "a step is malformed")
    if a in reals or b in reals:  # a >= b, or b >= a
        return [mapped(lambda p: p.shift(a, b), [a, b]), mapped(lambda p: p.shift(b, a), [a, b])]
    # a >= b, or b >= a + 1
    return [mapped(lambda p: p.shift(a, b)), mapped(lambda p: p.shift(b, a).shift(b))]


def check_proofs(goals: list[Goal], proofs: Any, variables: dict[str, Poly]) -> None:
    """A proof lists its tree's steps depth first."""
    require(len(proofs) == len(goals), f"{len(goals)} rows need {len(goals)} proofs")
    for goal, steps in zip(goals, proofs, strict=True):
        pending = [goal]
        for step in steps:
            require(pending and type(step) is list, "a proof has a step too many, or a malformed one")
            goal[0].ring.work += WORK_PER_STEP
            pending += reversed(subgoals(pending.pop(), step, variables))
        require(not pending, "a proof leaves a case open")


# ---- Rows for n players --------------------------------------------------------------------------------


def plain(ring: Ring, tables: list[list[Poly]], uses: int) -> Any:
    """Rational tables as integers over one dropped denominator, which are faster; others as they are."""
    entries = [entry for table in tables for entry in table]
    if any(any(entry.terms) for entry in entries):
        return tables
    common = 1
    for denominator in {entry.denominator for entry in entries}:
        common = lcm(common, denominator)
        ring.spend(10, common.bit_length())
    ring.spend(uses, common.bit_length() + max(entry.bits for entry in entries))
    return [[entry.terms.get(0, 0) * (common // entry.denominator) for entry in table] for table in tables]


def check_triples(model: ModelClaim, values: dict[str, Any]) -> None:
    """A slack is U[k] + V[o] + x*X[k] + b*B[k]. At fixed loads, only an extreme x can be the worst."""
    n = model.players - model.is_max
    for j, (p, q) in product(range(len(model.terms)), product(range(1 + model.is_max), repeat=2)):
        slack, loads = model.row(j, values), range(n + 1)
        U, X, B = ([slack(k + p, q, x, b, p, q) for k in loads] for x, b in ((0, 0), (1, 0), (0, 1)))
        V = [slack(p, o + q, 0, 0, p, q) - U[0] for o in loads]
        X, B = ([one - none for one, none in zip(table, U, strict=True)] for table in (X, B))
        U, V, X, B = plain(model.ring, [U, V, X, B], (n + 1) ** 2)
        for k in loads:
            # As o grows, the cheaper kind of O-user is added until there is no more room for it.
            steps = sorted([(X[k], k), (B[k], n - k)], key=lambda pair: pair[0])
            sums = accumulate([steps[0][0]] * steps[0][1] + [steps[1][0]] * steps[1][1], initial=U[k])
            require(not min(map(add, sums, V)) < 0, f"the row of term {j + 1} fails for K = {k + p}")


def entry_tables(model: ModelClaim, j: int, values: dict[str, Any]) -> list[list[Poly]]:
    """C(K), gamma*C(O), and what each position adds as a K-user and as an O-user after k K-users."""
    l, loads = model.terms[j][0], range(model.players + 1)
    gains = [[y * l[k + 1] for k in range(i + 1)] for i, y in enumerate(values["y"])]
    losses = [[gain * model.e for gain in line] for line in gains]
    return [[k * l[k] for k in loads], [values["gamma"] * o * l[o] for o in loads], *gains, *losses]


def check_entry_sequences(model: ModelClaim, values: dict[str, Any]) -> None:
    """least[k][o] is the least sum over the sequences so far that have k K-users and o O-users."""
    n = model.players
    require(n <= 100, "a walk has too many players")
    for j in range(len(model.terms)):
        cost, bound, *steps = plain(model.ring, entry_tables(model, j, values), 5 * n**3)
        least = [[cost[0]]]
        for gain, loss in zip(steps[:n], steps[n:], strict=True):
            least = [either(row, [s - d for s in row]) for row, d in zip(least, loss, strict=True)]
            joined = [[s + d for s in row] for row, d in zip(least, gain, strict=True)]
            least = either(least, joined, lambda a, b: list(map(min, a, b)))
        for k, row in enumerate(least):
            require(not min(map(add, row, bound)) < cost[k], f"the row of term {j + 1} fails for K = {k}")


def either(stays: list[Any], moves: list[Any], best: Callable[[Any, Any], Any] = min) -> list[Any]:
    """Entry i of the result is the better of stays[i] and moves[i - 1]."""
    return [stays[0], *map(best, stays[1:], moves), moves[-1]]


# ---- Lower limits --------------------------------------------------------------------------------------


def finite_row(model: ModelClaim, rows: Any, item: Any) -> Poly:
    if model.measure == "walk":
        fields(item, {"row": int, "weight": str, "word": str}, {})
        require(re.fullmatch(f"[-KOB]{{{model.players}}}", item["word"]), "bad entry sequence")
        (cost, bound, *steps), total, k, o = rows, 0, 0, 0
        for i, letter in enumerate(item["word"]):
            total += steps[i][k] * (letter in "KB") - steps[model.players + i][k] * (letter in "OB")
            k, o = k + (letter in "KB"), o + (letter in "OB")
        return total + bound[o] - cost[k]
    fields(item, {"row": int, "weight": str, "users": list}, {})
    a, x, b, p, q = item["users"] if model.is_max else (*item["users"], 0, 0)
    require(all(type(users) is int and users >= 0 for users in item["users"]), "bad numbers of users")
    require(a + x + b <= model.players - model.is_max and max(p, q) <= 1, "a resource has too many users")
    return rows(a + x + p, b + x + q, x, b, p, q)


def limit_row(claim: Any, goal: Goal, item: Any) -> Poly:
    """A row at a point, or its first or last coefficient along a line or slope: all follow from the row."""
    (poly, conditions, reals), ring = goal, claim.ring
    t = ring.variable("_s")
    if "slope" in item:
        fields(item, {"row": int, "weight": str, "slope": str}, {})
        slope = read(ring, item["slope"])
        require(len(claim.variables) == 2 and not slope < 0, "bad slope")
        poly, *conditions = (p.put("K", t * claim.variables["K"]).put("O", t) for p in (poly, *conditions))
        poly, *conditions = (p.by_power("_s")[-1].put("K", slope) for p in (poly, *conditions))
        require(all(condition > 0 for condition in conditions), "a slope leaves the conditions")
        return poly
    fields(item, {"row": int, "weight": str, "point": list}, {"direction": list, "near": bool})
    direction = item.get("direction", ["0"] * len(claim.variables))
    for name, start, step in zip(claim.variables, item["point"], direction, strict=True):
        line = read(ring, start) + read(ring, step) * t
        require(
            line.no_negative() and (name in reals or line.is_whole()),
            "a point is negative or off the integers",
        )
        poly, *conditions = (p.put(name, line) for p in (poly, *conditions))
    require(all(condition.no_negative() for condition in conditions), "a point leaves the conditions")
    if item.get("near"):
        require(reals == set(claim.variables), "only real loads can come near a point")
        return next((part for part in poly.by_power("_s") if part.terms), poly)
    return poly.by_power("_s")[-1]


def forced_limit(claim: Any, symbols: dict[str, Any], rest: Poly, items: Any) -> Poly:
    """If the objective minus the weighted rows is a number plus non-negative terms, it is at least that."""
    ring, rows = claim.ring, {} if claim.players else dict(enumerate(claim.goals(symbols)))
    for item in items:
        j, weight = item["row"], read(ring, item["weight"])
        require(
            j in range(len(claim.terms if claim.players else rows)) and not weight < 0, "bad row or weight"
        )
        if j not in rows:
            rows[j] = entry_tables(claim, j, symbols) if claim.measure == "walk" else claim.row(j, symbols)
        rest -= weight * (finite_row if claim.players else limit_row)(claim, rows[j], item)
    limit = Poly(ring, {m: c for m, c in rest.terms.items() if m < BASE}, rest.denominator)
    free = [unit for unit in ring.units if unit[0] == "?" and unit[1:].partition(".")[0] in claim.free]
    cancels = not any(any(rest.exponents(unit)) for unit in free)
    require(cancels and (rest - limit).no_negative(), "the weighted rows do not force a limit")
    return limit


# ---- Linear programs -----------------------------------------------------------------------------------


def over_common_denominator(texts: Any, length: int, uses: int) -> tuple[list[int], int]:
    require(len(texts) == length, "a vector has the wrong length")
    numbers, common = [rational(text) for text in texts], 1
    for denominator in {number.denominator for number in numbers}:
        common = lcm(common, denominator)
        require(common.bit_length() * max(uses, 2000) < 2**31, "checking it is past the limit on work")
    return [number.numerator * (common // number.denominator) for number in numbers], common


def check_lp(certificate: Any) -> str:
    """Columns and rows are treated alike, as quantities that lie between two bounds."""
    status, problem = certificate["status"], certificate["problem"]
    evidence = {"optimal": ["primal", "dual"], "infeasible": ["farkas"], "unbounded": ["primal", "ray"]}[
        status
    ]
    stated = {"status": str, "problem": dict} | ({"objective": str} if status == "optimal" else {})
    fields(certificate, HEADER | stated | dict.fromkeys(evidence, list), {})
    fields(problem, {"sense": str, "constant": str, "columns": list, "rows": list}, {})
    sign, columns, rows = {"min": 1, "max": -1}[problem["sense"]], problem["columns"], problem["rows"]
    bounds = []
    for lines, own in ((columns, {"cost": str}), (rows, {"entries": list})):
        for line in lines:
            ends = {end: type(None) if line[end] is None else str for end in ("lower", "upper")}
            fields(line, {"name": str} | own | ends, {})
            bounds.append([None if line[end] is None else rational(line[end]) for end in ends])
    costs, constant = [sign * rational(column["cost"]) for column in columns], rational(problem["constant"])
    matrix = [[(j, rational(entry)) for j, entry in row["entries"]] for row in rows]
    require(
        all(type(j) is int and 0 <= j < len(columns) for row in matrix for j, _ in row), "bad column index"
    )

    uses = len(bounds) + sum(map(len, matrix)) // 20

    def cost_of(key: str, bound_scale: int) -> Fraction:
        x, scale = over_common_denominator(certificate[key], len(columns), uses)
        for level, (low, high) in zip(
            [*x, *(sum(a * x[j] for j, a in row) for row in matrix)], bounds, strict=True
        ):
            require(low is None or level >= low * scale * bound_scale, f"the {key} breaks a lower bound")
            require(high is None or level <= high * scale * bound_scale, f"the {key} breaks an upper bound")
        return sum((c * entry for c, entry in zip(costs, x, strict=True)), Fraction()) / scale

    def forced_by(key: str, cost_scale: int) -> Fraction:
        y, scale = over_common_denominator(certificate[key], len(rows), uses)
        y = [weight * (sign if cost_scale else 1) for weight in y]
        reduced: list[Any] = [c * scale * cost_scale for c in costs]
        total = Fraction()
        for weight, row in zip(y, matrix, strict=True):
            for j, a in row if weight else []:
                reduced[j] -= a * weight
        for weight, (low, high) in zip([*reduced, *y], bounds, strict=True):
            end = low if weight > 0 else high
            require(not weight or end is not None, f"the {key} leans on an infinite bound")
            total += weight * (end or 0)
        return total / scale

    size = f"The linear program in the certificate, with {len(rows)} rows and {len(columns)} columns,"
    if status == "infeasible":
        crossed = any(low is not None and high is not None and low > high for low, high in bounds)
        require(crossed or forced_by("farkas", 0) > 0, "the Farkas vector gives no contradiction")
        return f"{size} has no feasible point."
    reached = cost_of("primal", 1)
    if status == "unbounded":
        require(cost_of("ray", 0) < 0, "the ray does not improve the objective")
        return f"{size} is feasible and unbounded."
    require(reached == forced_by("dual", 1), "the primal and dual objectives differ")
    require(sign * reached + constant == rational(certificate["objective"]), "the objective is misstated")
    return f"{size} has the {problem['sense']}imum {certificate['objective']}."


# ---- The verdict ---------------------------------------------------------------------------------------

HEADER = {"format": str, "version": int, "kind": str}


def read_values(claim: Any, texts: Any, known: dict[str, Any]) -> dict[str, Any]:
    """The values in order, after the `known` ones. A user's values may use the names before them."""
    values, own = dict(known), isinstance(claim, OwnClaim)
    for name, text in texts.items():
        require(re.fullmatch(NAME, name) and name in claim.shapes, "a value has an unknown name")
        if name in known:
            continue
        length, names = claim.shapes[name], (claim.parameters | values if own else {})
        require(not length or (type(text) is list and len(text) == length), f"{name} has the wrong length")
        entries = [read(claim.ring, entry, names, claim.reals) for entry in (text if length else [text])]
        if not own or name in claim.unknowns:
            require(all(entry.is_number() for entry in entries), f"{name} is not a number")
            require(name in claim.free or not any(entry < 0 for entry in entries), f"{name} is negative")
        values[name] = entries if length else entries[0]
    return values


def symbolic_values(claim: Any, items: Any) -> dict[str, Any]:
    """The values, with a variable for each unknown. Lists F_j that the items do not use are left out."""
    used = {f"F_{item['row'] + 1}" for item in items}
    lengths = {u: claim.shapes[u] for u in claim.unknowns if u in used or u[:2] != "F_" or not claim.players}
    require(sum(length or 1 for length in lengths.values()) <= MAX_PLAYERS, "there are too many unknowns")
    lists = {
        name: [claim.ring.variable(f"?{name}.{i}") for i in range(n or 1)] for name, n in lengths.items()
    }
    symbols = {name: lists[name] if length else lists[name][0] for name, length in lengths.items()}
    return read_values(claim, claim.stated["values"], symbols)


def objective(claim: Any, values: dict[str, Any]) -> Poly:
    """What is to be made least."""
    return read(claim.ring, claim.objective, values, claim.reals) * (1 if claim.sense == "minimize" else -1)


def in_words(claim: Any, values: dict[str, Any]) -> str:
    def shown(text: Any, number: Any) -> str:
        if type(text) is list:
            return f"the certificate's list of {len(text)} numbers"
        return text if text.isdigit() or not number.is_number() else f"{text} (about {number.about()})"

    given = [f"{name} = {shown(text, values[name])}" for name, text in claim.stated["values"].items()]
    return claim.subject() + (f", with {' and '.join(given)}" if given else "")


def no_choice(claim: Any) -> str:
    signed = [name if name in claim.free else f"{name} >= 0" for name in claim.unknowns]
    require(signed, "there are no unknowns to choose")
    fixed = ", with the other values as given," * (set(claim.unknowns) < set(claim.shapes))
    return f"No choice of {', '.join(signed)}{fixed}"


def check_bound(claim: Any, certificate: Any) -> str:
    values = read_values(claim, claim.stated["values"], {})
    check_proofs([] if claim.players else list(claim.goals(values)), certificate["proofs"], claim.variables)
    if claim.players:
        (check_entry_sequences if claim.measure == "walk" else check_triples)(claim, values)
    statement = f"It holds that {in_words(claim, values)}."
    if "optimality" not in certificate:
        return statement
    stated = certificate["optimality"]
    fields(stated, {"limit": str, "attained": bool, "rows": list}, {})
    symbols = symbolic_values(claim, stated["rows"])
    require(not objective(claim, symbols).is_number(), "the objective is not among the unknowns")
    limit = forced_limit(claim, symbols, objective(claim, symbols), stated["rows"])
    sign, side = (1, "below") if claim.sense == "minimize" else (-1, "above")
    require(not (limit * sign - read(claim.ring, stated["limit"])).terms, "the limit is misstated")
    require(stated["attained"] != bool((limit - objective(claim, values)).terms), "`attained` is wrong")
    edge = "its value here" if stated["attained"] else stated["limit"]
    return f"{statement} {no_choice(claim)} satisfies the rows with {claim.objective} {side} {edge}."


def check_infeasible(claim: Any, certificate: Any) -> str:
    symbols = symbolic_values(claim, certificate["rows"])
    limit = forced_limit(claim, symbols, claim.ring.lift(0), certificate["rows"])
    require(limit > 0, "the weighted rows give no contradiction")
    return f"{no_choice(claim)} satisfies the rows of the claim that {in_words(claim, symbols)}."


def check_unbounded(claim: Any, certificate: Any) -> str:
    """Along values + t*direction, each row is P + t*Q, and both P and Q are proved."""
    direction, texts, t = certificate["direction"], claim.stated["values"], claim.ring.variable("?t")
    require(isinstance(claim, OwnClaim) and set(direction) == set(claim.unknowns), "bad direction")
    values, steps = read_values(claim, texts, {}), read_values(claim, direction, {})
    moved = read_values(claim, texts, {name: values[name] + t * step for name, step in steps.items()})
    goals = []
    for poly, conditions, reals in claim.goals(moved):
        require(len(parts := poly.by_power("?t")) <= 2, "a row is not linear in the unknowns")
        goals += [(part, conditions, reals) for part in [*parts, t * 0][:2]]
    check_proofs(goals, certificate["proofs"], claim.variables)
    _, rate = objective(claim, moved).by_power("?t")
    require(rate < 0, "the direction does not improve the objective")
    task = f"{claim.sense} {claim.objective} over {', '.join(claim.unknowns)}"
    return f"It holds that {in_words(claim, values)}. The task to {task} is unbounded."


KINDS: dict[str, Any] = {
    "bound": (check_bound, {"proofs": list}, {"optimality": dict}),
    "infeasible": (check_infeasible, {"rows": list}, {}),
    "unbounded": (check_unbounded, {"proofs": list, "direction": dict}, {}),
}


def check_claim(certificate: Any) -> str:
    check_kind, required, optional = KINDS[certificate["kind"]]
    fields(certificate, HEADER | {"claim": dict} | required, {"field": dict, "witnesses": list} | optional)
    field, stated = certificate.get("field"), certificate["claim"]
    ring = Ring({"minpoly": ["-1", "1"], "interval": ["0", "2"]} if field is None else field)
    ring.witnesses = [read(ring, text) for text in certificate.get("witnesses", [])]
    claim: Any = ModelClaim(ring, stated) if "measure" in stated else OwnClaim(ring, stated)
    require(all(re.fullmatch(NAME, name) for name in claim.unknowns), "an unknown has a bad name")
    require(set(claim.free) | set(claim.unknowns) <= set(claim.shapes), "an unknown is not the claim's")
    without = claim.unknowns if check_kind is check_infeasible else []
    require(set(stated["values"]) == set(claim.shapes) - set(without), "a value is missing, or is extra")
    statement = check_kind(claim, certificate)
    if not re.search(r"\b_t\b", statement):
        return statement
    minpoly = " + ".join(f"{c}*t^{k}" for k, c in enumerate(ring.field["minpoly"]))
    return f"{statement} Here _t is the root of {minpoly} between {' and '.join(ring.field['interval'])}."


def check(certificate: Any) -> tuple[bool, str]:
    """Whether the certificate is valid; then the statement that it proves, or else the first fault."""
    try:
        require(
            type(certificate) is dict and certificate.get("format") == "exactlp-certificate",
            "it is not an exactlp certificate",
        )
        require(certificate["version"] == 1, "its format version is not 1, the one that this checker reads")
        return True, check_lp(certificate) if certificate["kind"] == "lp" else check_claim(certificate)
    except Invalid as fault:
        return False, str(fault)
    except (
        LookupError,
        TypeError,
        ValueError,
        AttributeError,
        ArithmeticError,
        RecursionError,
        MemoryError,
    ) as fault:
        return False, f"it is malformed ({type(fault).__name__}: {str(fault)[:80]!a})"


def load(text: str | bytes) -> Any:
    """Read JSON. A repeated key is refused, since a person and a program could read different values."""

    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise ValueError("a key is given twice")
        return dict(pairs)

    return json.loads(text, object_pairs_hook=once_each)


def main(arguments: list[str]) -> int:
    paths = [argument for argument in arguments if argument != "--json"]
    try:
        if len(paths) != 1:
            raise ValueError("usage: python checker.py CERTIFICATE [--json]")
        with open(paths[0], "rb") as stream:
            data = stream.read(MAX_BYTES + 1)
        if len(data) > MAX_BYTES:
            raise ValueError(f"it is past the limit of {MAX_BYTES >> 20} MiB")
        valid, reason = check(load(data))
    except (OSError, ValueError, RecursionError) as error:
        print(f"cannot read a certificate from {' '.join(paths)!a}: {error}", file=sys.stderr)
        return 2
    verdict = "valid" if valid else "invalid"
    print(
        json.dumps({"verdict": verdict, "reason": reason}, indent=2)
        if "--json" in arguments
        else f"{verdict}: {reason}"
    )
    return 0 if valid else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
