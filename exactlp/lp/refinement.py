"""Iterative refinement of a guessed basis.

A basis that is optimal within a tolerance can be hundreds of exact pivots from the optimum. Moving the origin
to its exact vertex and prices, and magnifying what is wrong there, gives a program with the same optimal
bases whose faults are large enough for floating point to see.
"""

from gmpy2 import mpq

from exactlp.lp.basis import Basis
from exactlp.lp.highs import improve_basis
from exactlp.lp.program import Column, Program, Row
from exactlp.lp.scalars import ONE, ZERO, Scalar
from exactlp.lp.simplex import Guess, Simplex

_ROUNDS = 12
_FEW_FAULTS = 3  # Exact pivots repair so few for less than a round costs.
_SEEN = mpq(1, 8)  # The size to which the worst fault is magnified.
_DEAREST = 10**9  # A magnified cost is cut to this.
_FARTHEST = 10**19  # A magnified bound beyond this is dropped.


def refined(program: Program, guess: Guess | None) -> Simplex:
    """A simplex that starts from the guess, or from a better one."""
    simplex = Simplex(program, guess)
    primal_zoom = dual_zoom = ONE
    for _ in range(0 if guess is None else _ROUNDS):
        basis, form = simplex.basis, simplex.basis.form
        units = [ONE] * form.width + form.scales
        prices, scale = basis.objective_prices()
        misplaced = [abs(mpq(move)) / units[v] for v, move in basis.violations().items()]
        mispriced = [abs(_short(prices[v], scale)) * units[v] for v in basis.improving(prices)]
        if len(misplaced) + len(mispriced) <= _FEW_FAULTS:
            break
        # One side at a time: mending a tiny price can take a long step, which must stay in range.
        if len(misplaced) > len(mispriced):
            primal_zoom = _SEEN / max(misplaced)
        else:
            dual_zoom = _SEEN / max(mispriced)
        count, height = len(units), len(program.rows)
        start = {v: value != form.lower[v] for v, value in basis.held.items()}
        start |= dict.fromkeys(range(count, count + height), False)
        better = improve_basis(_magnified(program, basis, primal_zoom, dual_zoom), start)
        if better is None or better == start:
            break
        # A row is held when both its variable and the equation that defines that variable are.
        held = [v for v in range(count) if v in better and (v < form.width or v + height in better)]
        simplex = Simplex(program, {v: better[v] for v in held})
    return simplex


def _magnified(program: Program, basis: Basis, primal_zoom: Scalar, dual_zoom: Scalar) -> Program:
    """Its columns are the changes in all variables, those of the rows too, since they now have costs."""
    form = basis.form
    x, scale = basis.vertex()
    prices, price_scale = basis.objective_prices()

    def room(bound: Scalar | None, value: Scalar, unit: Scalar) -> Scalar | None:
        if bound is None:
            return None
        distance = _short(bound * scale - value, scale) * primal_zoom / unit
        return distance if abs(distance) < _FARTHEST else None

    magnified = Program()
    for v, unit in enumerate([ONE] * form.width + form.scales):
        cost = max(-_DEAREST, min(_short(prices.get(v, 0), price_scale) * unit * dual_zoom, _DEAREST))
        value = basis.activity(v, x)
        magnified.columns.append(
            Column("", cost, room(form.lower[v], value, unit), room(form.upper[v], value, unit))
        )
    for v, row in enumerate(program.rows, form.width):
        magnified.rows.append(Row("", row.entries | {v: -ONE}, ZERO, ZERO))
    return magnified


def _short(value: Scalar, scale: Scalar) -> mpq:
    """value / scale to 64 bits, without the gcd of two long numbers."""
    top, bottom = value.numerator, value.denominator * scale
    shift = max(64 + bottom.bit_length() - top.bit_length(), 0)
    return mpq((top << shift) // bottom, 1 << shift) if top else ZERO
