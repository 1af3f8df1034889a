"""Writing a polynomial that has a minimum of 0 at the origin as squares, each times a positive factor.

This is the second derivative test, made into an identity.
"""

from itertools import combinations

from exactlp.exact import Exponents, Number, Poly

Squares = list[tuple[Poly, Poly]]
"""Pairs L and Q, for the sum of L^2 * Q."""

_MOST_HALVINGS = 200
"""A Hessian that is closer than this to singular is treated as singular."""


def squares_at_origin(poly: Poly) -> Squares | None:
    """Squares whose factors are positive at the origin; None if the minimum is too flat for that."""
    if poly.constant or poly.form(1):
        return None
    if not poly:
        return []
    squares = _completed(poly.form(2))
    if not squares:
        return None
    if len(squares) == len(poly.present):
        return _with_higher_terms(poly, poly.present)
    return _along_flat([root for root, _ in squares], poly)


def _along_flat(roots: list[Poly], poly: Poly) -> Squares | None:
    """The squares for a singular Hessian, if the polynomial is 0 wherever their roots are, as on a line."""
    variables = Poly.variables(poly.arity)
    across = [root.present[0] for root in roots]
    back = list(variables)
    for a, root in zip(across, roots, strict=True):
        poly = poly.substitute(a, 2 * variables[a] - root)
        back[a] = root
    if any(sum(exponents[a] for a in across) < 2 for exponents in poly.terms):
        return None
    squares = _with_higher_terms(poly, across)
    return squares and [(L.composed(poly.arity, back), Q.composed(poly.arity, back)) for L, Q in squares]


def _with_higher_terms(poly: Poly, present: list[int]) -> Squares | None:
    """The squares for a Hessian that is definite in these variables, of which every term has at least two.

    The quadratic terms give constant multiples of squares, but for a little. That little is kept back for
    the absorbers: squares whose factors take in all the higher terms.
    """
    variables = Poly.variables(poly.arity)
    if len(present) == 1:
        (a,) = present
        parts = [_divided(exponents, value, a, a) for exponents, value in poly.terms.items()]
        return [(variables[a], Poly.total(poly.arity, parts))]
    absorbers = {(a, a): variables[a] for a in present}
    if len(poly.present) > 2:  # A term such as x*y*z is a multiple of no variable's square.
        absorbers |= {(a, b): variables[a] + variables[b] for a, b in combinations(present, 2)}
    quadratic = poly.form(2)
    diagonal = {a: quadratic.by_power(a)[2].constant for a in present}
    for halvings in range(1, _MOST_HALVINGS):
        factors = {
            (a, b): Poly.of(poly.arity, min(diagonal[a], diagonal[b]) / 2**halvings) for a, b in absorbers
        }
        kept_back = Poly.total(poly.arity, [absorbers[pair] ** 2 * factors[pair] for pair in absorbers])
        squares = _completed(quadratic - kept_back)
        if squares is not None:
            break
    else:
        return None

    for exponents, value in (poly - quadratic).terms.items():
        *_, second, first = sorted(present, key=exponents.__getitem__)
        if exponents[first] > 1:
            factors[first, first] += _divided(exponents, value, first, first)
            continue
        half = _divided(exponents, value, first, second) / 2
        factors[min(first, second), max(first, second)] += half
        factors[first, first] -= half
        factors[second, second] -= half
    return [*squares, *((absorbers[pair], factors[pair]) for pair in absorbers)]


def _divided(exponents: Exponents, value: Number, a: int, b: int) -> Poly:
    """One term, divided by the variables a and b."""
    lowered = list(exponents)
    lowered[a] -= 1
    lowered[b] -= 1
    return Poly(len(exponents), {tuple(lowered): value})


def _completed(quadratic: Poly) -> Squares | None:
    """Lagrange's reduction of a quadratic form to positive multiples of squares; None if it has none."""
    squares = []
    while quadratic:
        a = quadratic.present[0]
        parts = quadratic.by_power(a)
        if len(parts) < 3 or parts[2].constant < 0:
            return None
        root = Poly.variables(quadratic.arity)[a] + parts[1] / (2 * parts[2].constant)
        squares.append((root, parts[2]))
        quadratic -= root * root * parts[2]
    return squares
