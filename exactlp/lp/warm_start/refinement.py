"""Iterative refinement of a guessed basis.

A basis that is optimal within a tolerance can be hundreds of exact pivots from the optimum. Moving the origin
to its exact vertex and prices, and magnifying what is wrong there, gives a program with the same optimal
bases whose faults are large enough for floating point to see.
"""

from gmpy2 import mpq

from exactlp.lp.model.program import Column, Constraint, Program
from exactlp.lp.model.scalars import ONE, ZERO, Number, Scalar, rational
from exactlp.lp.simplex.basis import Basis
from exactlp.lp.simplex.form import SimplexForm
from exactlp.lp.simplex.solver import BasisGuess, Simplex
from exactlp.lp.warm_start.highs import improve_basis
from exactlp.lp.watch import announce, check_deadline

_ROUNDS = 12  # Each gains about ten digits, and exact pivots finish what is left.
_FEW_FAULTS = 3  # Exact pivots repair so few for less than a round costs.
_SEEN = mpq(1, 8)  # The size to which the worst fault is magnified.
_SHORT_BITS = 64
_DEAREST = mpq(10**9)  # A magnified cost is cut to this.
_FARTHEST = 10**19  # A magnified bound beyond this is dropped.


def refined(program: Program, guess: BasisGuess | None) -> Simplex:
    """A simplex that starts from the guess, or from a better one. The program is rational."""
    simplex = Simplex(program, guess)
    if guess is None:
        return simplex
    primal_zoom = dual_zoom = ONE
    for number in range(1, _ROUNDS + 1):
        basis = simplex.basis
        misplaced, mispriced = _faults(basis)
        if len(misplaced) + len(mispriced) <= _FEW_FAULTS:
            break
        announce(f"refining the basis, round {number}")
        # One side at a time: mending a tiny price can take a long step, which must stay in range.
        if len(misplaced) > len(mispriced):
            primal_zoom = _SEEN / max(misplaced)
        else:
            dual_zoom = _SEEN / max(mispriced)
        better = _improved(basis, _magnified(program, basis, primal_zoom, dual_zoom))
        if better is None:
            break
        simplex = Simplex(program, better)
    return simplex


def _units(form: SimplexForm) -> list[mpq]:
    """For each variable, how many of the form's units make one of the program's."""
    return [ONE] * form.width + [rational(scale) for scale in form.scales]


def _faults(basis: Basis) -> tuple[list[mpq], list[mpq]]:
    """The sizes of the violated bounds, and of the prices with the wrong sign."""
    units = _units(basis.form)
    prices, scale = basis.objective_prices()
    misplaced = []
    for v, move in basis.violations().items():
        distance = mpq.from_float(move) if isinstance(move, float) else move
        misplaced.append(abs(distance) / units[v])
    mispriced = [abs(_short(prices[v], scale)) * units[v] for v in basis.improving(prices)]
    return misplaced, mispriced


def _improved(basis: Basis, magnified: Program) -> BasisGuess | None:
    """The other basis that HiGHS reaches in the magnified program, as one of the original."""
    form = basis.form
    count, height = len(magnified.columns), len(magnified.rows)
    start = {v: value != form.lower[v] for v, value in basis.nonbasic.items()}
    start |= dict.fromkeys(range(count, count + height), False)
    better = improve_basis(magnified, start)
    if better is None or better == start:
        return None
    # A row is nonbasic when both its variable and the equation that defines that variable are.
    return {v: better[v] for v in range(count) if v in better and (v < form.width or v + height in better)}


def _magnified(program: Program, basis: Basis, primal_zoom: mpq, dual_zoom: mpq) -> Program:
    """The correction program. Its columns are the changes in all variables, the rows' included."""
    form = basis.form
    x, scale = basis.vertex()
    prices, price_scale = basis.objective_prices()

    def room(bound: Number | None, value: Scalar, unit: mpq) -> mpq | None:
        if bound is None:
            return None
        distance = _short(bound * scale - value, scale) * primal_zoom / unit
        return distance if abs(distance) < _FARTHEST else None

    magnified = Program()
    for v, unit in enumerate(_units(form)):
        check_deadline()
        cost = _short(prices.get(v, 0), price_scale) * unit * dual_zoom
        value = basis.activity(v, x)
        lower, upper = room(form.lower[v], value, unit), room(form.upper[v], value, unit)
        magnified.columns.append(Column("", max(-_DEAREST, min(cost, _DEAREST)), lower, upper))
    for v, row in enumerate(program.rows, form.width):
        magnified.rows.append(Constraint("", row.entries | {v: -ONE}, ZERO, ZERO))
    return magnified


def _short(value: Scalar, scale: Scalar) -> mpq:
    """value / scale to a few more bits than a double has, without the gcd of two long numbers."""
    if not value:
        return ZERO
    fraction = rational(value)
    numerator, denominator = fraction.numerator, fraction.denominator * rational(scale).numerator
    shift = max(_SHORT_BITS + denominator.bit_length() - numerator.bit_length(), 0)
    return mpq((numerator << shift) // denominator, 1 << shift)
