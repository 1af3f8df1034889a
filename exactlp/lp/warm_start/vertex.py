"""The exact vertex and duals of a guessed basis, with no pivot.

Most guesses are right, and then this is all the solving there is. Only the core is turned into integers:
the tight rows, on the basic columns. A whole row of long fractions can have a far longer denominator.
"""

from gmpy2 import mpq, mpz

from exactlp.kernels.rationals import all_within, dot, resting_values
from exactlp.lp.factor.dixon import Lifting
from exactlp.lp.model.program import Program
from exactlp.lp.model.scalars import ZERO, Number, Scalar, quotient
from exactlp.lp.model.solution import Solution
from exactlp.lp.simplex.solver import BasisGuess
from exactlp.lp.watch import check_deadline

_QUICK_BITS = 1000  # The gcd of shorter numbers takes little longer than a look at the clock.


def claimed_optimum(program: Program, guess: BasisGuess) -> Solution | None:
    """The solution of a rational program if the guess is optimal, which is still to be verified.

    None if the guess is no basis, or is soon seen to be wrong.
    """
    if len(guess) != len(program.columns):
        return None
    columns, rows, width = program.columns, program.rows, len(program.columns)
    basic = [j for j in range(width) if j not in guess]
    tight = {v - width: rows[v - width].entries for v in guess if v >= width}
    lifting = Lifting(tight, basic)
    if not lifting.is_regular:
        return None
    scales = lifting.scales
    at_rest = resting_values(columns, guess, 0)
    right = _right_side(program, guess, at_rest, scales)
    x, x_scale, digits = lifting.solve(right, transposed=False)
    if not all_within([columns[j] for j in x], list(x.values()), x_scale, check_deadline):
        return None
    costs = [column.cost for column in columns]
    basic_costs: dict[int, Scalar] = {j: costs[j] for j in basic if costs[j]}
    y, y_scale, _ = lifting.solve(basic_costs, transposed=True, digits=digits)

    nonbasic_cost = dot(dict(enumerate(at_rest)), costs, check_deadline)
    objective = program.constant + quotient(dot(x, costs), x_scale) + nonbasic_cost
    primal = _with_quotients(at_rest, x, x_scale)
    unscaled = {i: numerator * scales[i] for i, numerator in y.items()}
    dual = _with_quotients([ZERO] * len(rows), unscaled, y_scale)
    return Solution("optimal", objective, primal, dual)


def _right_side(
    program: Program, guess: BasisGuess, at_rest: list[Number], scales: dict[int, int | mpz]
) -> dict[int, Scalar]:
    """What the basic columns, which are zero in `at_rest`, must make up in each tight row, scaled."""
    bounds = resting_values(program.rows, guess, len(at_rest))
    all_at_zero = not any(at_rest)
    right: dict[int, Scalar] = {}
    for i, scale in scales.items():
        side = bounds[i]
        if not all_at_zero and (known := dot(program.rows[i].entries, at_rest, check_deadline)):
            side -= known
        if side:
            right[i] = side * scale
    return right


def _with_quotients(values: list[Number], numerators: dict[int, mpz], denominator: mpz) -> tuple[Number, ...]:
    """The values, with each numerator over the denominator put in at its index."""
    values = list(values)
    is_slow = denominator.bit_length() > _QUICK_BITS
    for k, numerator in numerators.items():
        if is_slow:
            check_deadline()
        values[k] = mpq(numerator, denominator)
    return tuple(values)
