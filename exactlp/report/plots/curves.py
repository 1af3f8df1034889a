"""Bounds against one parameter: the curve of a formula, and the cells of a table."""

from typing import TYPE_CHECKING

from gmpy2 import mpq

from exactlp.bounds.table import Table
from exactlp.errors import InputError
from exactlp.exact import Number, Scalar, approximate
from exactlp.formulas.result import Formula, Piece
from exactlp.report.formula import general_claim
from exactlp.report.phrases import short, subject
from exactlp.report.plots.picture import FLOAT_BITS, Picture, new_figure
from exactlp.report.table import title

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SIZE_IN_INCHES = (7, 4.5)
_TITLE_WIDTH = 70  # In characters: what fits the figure.
_POINTS = 200  # Over the whole range, which makes the curve look smooth.
_FEWEST_POINTS = 4  # Of a piece, however short.
_HIGHEST = 10**300  # Leaves matplotlib room for margins below the largest float.
_LOGARITHMIC_FROM = 50  # With bounds this many times apart, a linear scale flattens the small ones.


def plot_formula(formula: Formula) -> Picture:
    """The curve, with a dot at each end that a piece includes. Undecided pieces are shaded."""
    claim = general_claim(formula)
    figure = new_figure(short(claim.labels.title or subject(claim), _TITLE_WIDTH), *_SIZE_IN_INCHES)
    axes = figure.subplots()
    for piece in formula.pieces:
        if piece.gamma is None:
            axes.axvspan(_drawable(piece.start), _drawable(piece.end), color="0.85")
            continue
        values = _values_in(piece, formula)
        curve = [_drawable(piece.gamma.value_at(formula.parameter, value)) for value in values]
        dots = [index for index, value in enumerate(values) if value in (piece.start, piece.end)]
        axes.plot(list(map(_drawable, values)), curve, color="C0", marker="o", markersize=4, markevery=dots)
    is_shaded = formula.verdict != "proved"
    axes.set_xlabel(f"{formula.parameter} (undecided where shaded)" if is_shaded else formula.parameter)
    axes.set_ylabel(f"proved bound {short(str(claim.objective), _TITLE_WIDTH // 2)}")
    _set_scale(axes)
    return Picture(figure)


def _values_in(piece: Piece, formula: Formula) -> list[Number]:
    """Where to evaluate a piece: at its ends, and at rationals between, so that no number field grows."""
    if piece.start == piece.end:
        return [piece.start]
    width = approximate(piece.end - piece.start, FLOAT_BITS)
    whole = approximate(formula.pieces[-1].end - formula.pieces[0].start, FLOAT_BITS)
    count = max(int(_POINTS * width / whole), _FEWEST_POINTS)
    start = approximate(piece.start, FLOAT_BITS)
    between = [start + width * mpq(step, count) for step in range(1, count)]
    return [value for value in (piece.start, *between, piece.end) if piece.holds(value)]


def plot_table(table: Table) -> Picture:
    """The axis with the most values runs along the bottom, and the others give one line each."""
    given = list(table.rows[0].place)
    if not given:
        raise InputError("the table has no axis to draw: set some values of the claim")
    counts = {axis: len({cell.place[axis] for cell in table.rows}) for axis in given}
    along = max(given, key=counts.__getitem__)
    across = [axis for axis in given if axis != along and counts[axis] > 1]

    lines: dict[str, list[tuple[float, float]]] = {}
    for cell in table.rows:
        if cell.gamma is not None:
            label = ", ".join(f"{axis} {cell.place[axis]}" for axis in across)
            lines.setdefault(label, []).append((_drawable(cell.place[along]), _drawable(cell.gamma)))

    figure = new_figure(title(table), *_SIZE_IN_INCHES)
    axes = figure.subplots()
    for label, points in lines.items():
        axes.plot(*zip(*sorted(points), strict=True), marker="o", label=label)
    axes.set(xlabel=along, ylabel="proved bound gamma")
    axes.locator_params("x", integer=along in ("degree", "players"))
    _set_scale(axes)
    if len(lines) > 1:
        axes.legend(fontsize="small")
    return Picture(figure)


def _set_scale(axes: "Axes") -> None:
    """Add a grid, and make the scale logarithmic if the bounds that were drawn lie far apart."""
    axes.grid(alpha=0.3)
    heights = [float(height) for line in axes.lines for height in line.get_ydata()]
    if heights and min(heights) > 0 and max(heights) > _LOGARITHMIC_FROM * min(heights):
        axes.set_yscale("log")


def _drawable(value: Scalar) -> float:
    return float(min(max(approximate(value, FLOAT_BITS), mpq(-_HIGHEST)), mpq(_HIGHEST)))
