"""The file as it grows: definitions and facts, and at last the theorem that they prove."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib.resources import files

from gmpy2 import mpq, mpz

from exactlp.coq.divisors import Divisor, without_inverses
from exactlp.coq.field import RootField
from exactlp.coq.scope import Scope
from exactlp.coq.steps import DONE, Steps, translated
from exactlp.coq.syntax import comment, identifier, listed, wrapped
from exactlp.coq.terms import Expr, numeral
from exactlp.exact import Algebraic, Number, Poly, floor, polynomial_text

Comparison = tuple[Expr, Expr]
"""Two sides, of which the first is at least the second."""

_CHECKER = ("numbers", "polynomials", "expressions", "steps", "facts")
# As many as the reports print of an irrational.
_DECIMALS = 12

_GUIDE = """\
(* Written by exactlp, in its Coq format 1. Check it with coqc; it needs the standard library alone.
   Read the definitions above `Module Argument`, and `Theorem bound` at the end. All that lies between
   is proof, and is closed in that module, so that it cannot change what the theorem says. *)"""


@dataclass(frozen=True)
class Theorem:
    """The lines of the last theorem and of its proof, and the theory that they need."""

    definitions: Sequence[str]
    """The files of theory/ that the statement uses."""
    theory: Sequence[str]
    """The files that its proof uses."""
    statement: Sequence[str]
    proof: Sequence[str]


class Script:
    """Collects what is particular to one certificate. Each method returns the name of what it adds."""

    def __init__(self, numbers: RootField) -> None:
        self.numbers = numbers
        self.scope = Scope(numbers)
        self._sentences: list[str] = []
        self._opening: list[str] = []
        self._opening_proof: list[str] = []

    def define(self, kind: str, code: str) -> str:
        """A name for an `expr`."""
        return self._add("Definition", kind, f"expr := {code}.")

    def lemma(self, kind: str, statement: str, tactics: Sequence[str]) -> str:
        """A lemma from the sentences of its proof."""
        indented = [f"  {tactic}" for tactic in tactics]
        return self._add("Lemma", kind, f"{statement}.", "Proof.", *indented, "Qed.")

    def fact(
        self,
        scope: Scope,
        row: Comparison,
        steps: Steps = DONE,
        given: Sequence[Comparison] = (),
        divisors: Sequence[Divisor] = (),
    ) -> str:
        """A lemma that the row holds for all values of the scope's variables that meet the conditions.

        The row may also have a variable for the inverse of each of the `divisors`, which the scope lacks.
        """
        left, right = row
        conditions = [larger.value - smaller.value for larger, smaller in given]
        code = f"(AtLeast {left.code} {right.code})"
        for divisor in reversed(divisors):
            self.numbers.need_signs(Poly.of(0, divisor.least))
            proof = translated(scope, divisor.cleared - divisor.least, conditions, divisor.steps)
            code = f"(Dividing {divisor.code} {self.numbers.literal(divisor.least)} {proof} {code})"
        for larger, smaller in reversed(given):
            code = f"(Given {larger.code} {smaller.code} {code})"
        slack = without_inverses(left.value - right.value, [divisor.poly for divisor in divisors])
        kinds = listed(str(is_whole).lower() for is_whole in scope.variables.values())
        proof = translated(scope, slack, conditions, steps)
        return self._add("Lemma", "fact", f"checked {kinds} {code}.", f"Proof. by_steps {proof}. Qed.")

    def inequality(self, scope: Scope, text: str, steps: Steps = DONE) -> str:
        """The `fact` for a text `a >= b`."""
        return self.fact(scope, comparison(scope, text), steps)

    def stated(self, name: str, value: Number) -> Expr:
        """A number that the theorem shows: as a fraction, by a radical, or else under this name."""
        if isinstance(value, Algebraic) and len(value.minpoly) > 3:
            term = replace(self.hidden(value), text=identifier(name))
            self._open_with_root(term, value)
            return term
        term = self.scope.read(str(value))
        return replace(term, code=self.define("number", term.code))

    def hidden(self, value: Number) -> Expr:
        """A number that only the proof uses."""
        term = self.scope.exactly(value)
        return replace(term, code=self.define("number", term.code))

    def _open_with_root(self, term: Expr, value: Algebraic) -> None:
        """The theorem opens by saying that the root exists, so that no hypothesis about it can be empty."""
        polynomial = self.scope.with_constant("x", term).read(polynomial_text(value.minpoly, "x"))
        zero = numeral(mpq(0), 0)
        low, high = (numeral(end, 0) for end in _isolating_decimals(value))
        self._opening.append(f"exists {term.text} : R, {polynomial.text} = 0 /\\")
        self._opening.append(f"{low.text} <= {term.text} <= {high.text} /\\")
        rows = [(polynomial, zero), (zero, polynomial), (term, low), (high, term)]
        not_below, not_above, from_low, to_high = (self.fact(self.scope, row) for row in rows)
        self._opening_proof += [
            f"exists (real {term.code}). split; [exact (Rge_antisym _ _ {not_below} {not_above}) |].",
            f"split; [exact (conj (Rge_le _ _ {from_low}) (Rge_le _ _ {to_high})) |].",
        ]

    def _add(self, keyword: str, kind: str, statement: str, *proof: str) -> str:
        name = f"{kind}_{len(self._sentences)}"
        self._sentences.append("\n".join(map(wrapped, [f"{keyword} {name} : {statement}", *proof])))
        return name

    def text(self, theorem: Theorem, title: str) -> str:
        """The whole file."""
        statement = _indented([*self._opening, *theorem.statement]) + "."
        proof = _indented([*self._opening_proof, *theorem.proof])
        first, inside = ["prelude", *theorem.definitions], ["ranges", *_CHECKER]
        if "sum_over " in statement:
            first.append("sum_over")
        else:
            inside.insert(0, "sum_over")
        if not self.numbers.is_rational:
            inside.append("roots")
        heading = f"{comment(title)}\n{_GUIDE}" if title.strip() else _GUIDE
        parts = [
            heading,
            *map(_theory, first),
            "Module Argument.",
            *map(_theory, [*inside, *theorem.theory]),
            self.numbers.definitions(),
            _theory("tactic"),
            *self._sentences,
            f"Lemma conclusion :\n{statement}\nProof.\n{proof}\nQed.",
            "End Argument.",
            f"Theorem bound :\n{statement}\nProof. exact Argument.conclusion. Qed.",
        ]
        return "\n\n".join(parts) + "\n"


def comparison(scope: Scope, text: str) -> Comparison:
    """The two sides of `a >= b`."""
    left, right = text.split(">=")
    return scope.read(left), scope.read(right)


def _isolating_decimals(value: Algebraic) -> tuple[mpq, mpq]:
    """Two neighbouring decimals with the value between them, and no other root of its polynomial."""
    start, end = value.interval
    scale = mpz(10) ** _DECIMALS
    while True:
        low = mpq(floor(value * scale), scale)
        high = low + mpq(1, scale)
        if start <= low and high <= end:
            return low, high
        scale *= scale


def _indented(lines: Sequence[str]) -> str:
    return "\n".join(wrapped(f"  {line}") for line in lines)


def _theory(name: str) -> str:
    return (files("exactlp.coq") / "theory" / f"{name}.v").read_text("utf-8").strip()
