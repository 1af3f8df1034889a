"""A table's bounds against degree, epsilon or players."""

from exactlp.api.tables import Table
from exactlp.errors import InputError
from exactlp.exact import Scalar, approximate
from exactlp.report.picture import Picture, new_figure
from exactlp.report.table import title

_SIZE_IN_INCHES = (7, 4.5)
_LOGARITHMIC_FROM = 50  # With bounds this many times apart, a linear scale flattens the small ones.
_FLOAT_BITS = 60  # A few more than a float holds.
_HIGHEST = 1e300  # Leaves matplotlib room for margins below the largest float.


def plot_table(table: Table) -> Picture:
    """The axis with the most values runs along the bottom, and the others give one line each."""
    given = list(table.rows[0].place)
    if not given:
        raise InputError("the table has no axis to draw: set some values of the claim")
    counts = {axis: len({cell.place[axis] for cell in table.rows}) for axis in given}
    along = max(given, key=counts.__getitem__)
    across = [axis for axis in given if axis != along and counts[axis] > 1]

    lines: dict[str, list[tuple[float, float]]] = {}
    heights = []
    for cell in table.rows:
        if cell.gamma is not None:
            label = ", ".join(f"{axis} {cell.place[axis]}" for axis in across)
            height = _drawable(cell.gamma)
            lines.setdefault(label, []).append((_drawable(cell.place[along]), height))
            heights.append(height)

    figure = new_figure(title(table), *_SIZE_IN_INCHES)
    axes = figure.subplots()
    for label, points in lines.items():
        axes.plot(*zip(*sorted(points), strict=True), marker="o", label=label)
    axes.set(xlabel=along, ylabel="proved bound gamma")
    axes.grid(alpha=0.3)
    axes.locator_params("x", integer=along in ("degree", "players"))
    if heights and min(heights) > 0 and max(heights) > _LOGARITHMIC_FROM * min(heights):
        axes.set_yscale("log")
    if len(lines) > 1:
        axes.legend(fontsize="small")
    return Picture(figure)


def _drawable(value: Scalar) -> float:
    near = approximate(value, _FLOAT_BITS)
    return float(near) if near < int(_HIGHEST) else _HIGHEST
