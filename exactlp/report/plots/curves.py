"""A formula's curve, with its break points marked and its undecided stretches shaded."""

from gmpy2 import mpq

from exactlp.exact import Number, approximate
from exactlp.formulas.result import Formula, Piece
from exactlp.report.claims import short, subject
from exactlp.report.formula import general_claim
from exactlp.report.picture import Picture, new_figure, picture_format

__all__ = ["picture_format", "plot_formula"]

_SIZE_IN_INCHES = (7, 4.5)
_TITLE_WIDTH = 70  # In characters: what fits the figure.
_POINTS = 200  # Over the whole range, which makes the curve look smooth.
_FEWEST_POINTS = 4  # Of a piece, however short.
_FLOAT_BITS = 60  # A few more than a float holds.
_HIGHEST = 10**300  # Leaves matplotlib room for margins below the largest float.
_LOGARITHMIC_FROM = 50  # With bounds this many times apart, a linear scale flattens the small ones.


def plot_formula(formula: Formula) -> Picture:
    """An end that a piece holds is a full dot. An excluded one has none."""
    claim = general_claim(formula)
    figure = new_figure(short(claim.labels.title or subject(claim), _TITLE_WIDTH), *_SIZE_IN_INCHES)
    axes = figure.subplots()
    heights = []
    for piece in formula.pieces:
        if piece.gamma is None:
            axes.axvspan(_drawable(piece.start), _drawable(piece.end), color="0.85")
            continue
        values = _values_in(piece, formula)
        curve = [_drawable(piece.gamma.value_at(formula.parameter, value)) for value in values]
        dots = [index for index, value in enumerate(values) if value in (piece.start, piece.end)]
        axes.plot(list(map(_drawable, values)), curve, color="C0", marker="o", markersize=4, markevery=dots)
        heights += curve
    is_shaded = formula.verdict != "proved"
    axes.set_xlabel(f"{formula.parameter} (undecided where shaded)" if is_shaded else formula.parameter)
    axes.set_ylabel(f"proved bound {short(str(claim.objective), _TITLE_WIDTH // 2)}")
    axes.grid(alpha=0.3)
    if heights and min(heights) > 0 and max(heights) > _LOGARITHMIC_FROM * min(heights):
        axes.set_yscale("log")
    return Picture(figure)


def _values_in(piece: Piece, formula: Formula) -> list[Number]:
    """The ends that it holds, and rationals between them, so that no number field grows."""
    if piece.start == piece.end:
        return [piece.start]
    width = approximate(piece.end - piece.start, _FLOAT_BITS)
    whole = approximate(formula.pieces[-1].end - formula.pieces[0].start, _FLOAT_BITS)
    count = max(int(_POINTS * width / whole), _FEWEST_POINTS)
    start = approximate(piece.start, _FLOAT_BITS)
    between = [start + width * mpq(step, count) for step in range(1, count)]
    return [value for value in (piece.start, *between, piece.end) if piece.holds(value)]


def _drawable(value: Number) -> float:
    return float(min(max(approximate(value, _FLOAT_BITS), mpq(-_HIGHEST)), mpq(_HIGHEST)))
