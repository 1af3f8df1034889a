"""Drawing a map of the slack: the plane of loads with its marks, and the least slack along each row."""

from typing import TYPE_CHECKING

import numpy as np

from exactlp.bounds.verify import Counterexample, Verification
from exactlp.prover.tightness import TightPair, TightRay
from exactlp.report.phrases import brief
from exactlp.report.plots.picture import Picture, new_figure
from exactlp.report.plots.slack_map import SlackMap

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FARTHEST = 10**15
"""The largest load drawn. Floats still tell whole numbers apart there."""
_SIZE_IN_INCHES = (10.5, 4.4)
_RED = "#d62728"
_FEW_LOADS = 80  # Below this, each load has room for a mark of full size.
_DARKEST = 1e-7  # Smaller relative slacks share one shade, so that the others stay distinct.
_FLOAT_NOISE = 1e-15  # A relative slack below this is rounding.


def draw_slack(title: str, drawn: SlackMap, result: Verification, label: str) -> Picture:
    """The map of the term `label`, marked with what the result says of that term."""
    figure = new_figure(title, *_SIZE_IN_INCHES)
    plane, profile = figure.subplots(1, 2, width_ratios=(3, 2))
    _draw_plane(figure, plane, drawn)
    K, O = result.claim.load_names if result.claim else ("K", "O")
    for ray in result.tight_rays:
        if ray.latency == label:
            _draw_ray(plane, ray, K, O)
    _mark(plane, result, label, drawn)
    _draw_profile(profile, drawn)
    plane.set(xlabel=K, ylabel=O)
    profile.set(xlabel=O, ylabel=f"least relative slack over {K}")
    return Picture(figure)


def _draw_plane(figure: "Figure", axes: "Axes", drawn: SlackMap) -> None:
    shades = np.clip(drawn.relative, _DARKEST, 1)
    half_k, half_o = (loads[1] / 2 if len(loads) > 1 else 0.5 for loads in (drawn.k, drawn.o))
    k_edges = (-half_k, drawn.k[-1] + half_k)
    o_edges = (-half_o, drawn.o[-1] + half_o)
    lowest = np.min(shades, where=drawn.relative > 0, initial=0.1)
    image = axes.imshow(
        shades,
        "Blues_r",
        norm="log",
        vmin=lowest,
        vmax=1,
        origin="lower",
        extent=(*k_edges, *o_edges),
        aspect="auto",
        interpolation="nearest",
    )
    figure.colorbar(image, ax=axes, label="slack, relative to the size of its terms")
    axes.set(xlim=k_edges, ylim=o_edges)
    if drawn.violations:
        k, o = zip(*drawn.violations, strict=True)
        size = 30 if len(drawn.k) < _FEW_LOADS else 1
        axes.scatter(k, o, s=size, c=_RED, marker="s", linewidths=0, label="violations", rasterized=True)


def _mark(axes: "Axes", result: Verification, label: str, drawn: SlackMap) -> None:
    def in_view(place: TightPair | Counterexample) -> bool:
        return place.latency == label and drawn.k[-1].item() >= place.K and drawn.o[-1].item() >= place.O

    pairs = [(float(pair.K), float(pair.O)) for pair in result.tight_pairs if in_view(pair)]
    if pairs:
        k, o = zip(*pairs, strict=True)
        axes.scatter(k, o, s=60, c="gold", edgecolors="black", label="tight pairs", zorder=3)
    found = result.counterexample
    if found is not None and in_view(found):
        kind = "first violation" if found.is_least else "violation"
        name = f"{kind} ({brief(found.K)}, {brief(found.O)})"
        axes.scatter(float(found.K), float(found.O), s=90, c="none", edgecolors="black", label=name, zorder=4)
    handles, _ = axes.get_legend_handles_labels()
    if handles:
        for handle in axes.legend(loc="upper left", fontsize="small").legend_handles:
            if hasattr(handle, "set_sizes"):
                handle.set_sizes([40])  # A mark of one pixel could not be seen in the legend.


def _draw_ray(axes: "Axes", ray: TightRay, K: str, O: str) -> None:
    if ray.slope is None:
        through, name = (1.0, 0.0), f"tight along {O} = 0"
    else:
        slope = float(ray.slope) if ray.slope < FARTHEST else float(FARTHEST)
        through, name = (slope, 1.0), f"tight ray {K}/{O} = {brief(ray.slope)}"
    axes.axline((0, 0), through, color="darkorange", linestyle="--", label=name)


def _draw_profile(axes: "Axes", drawn: SlackMap) -> None:
    """For each O from the first step on, the least relative slack over K."""
    least = np.min(drawn.relative, axis=1, where=~np.isnan(drawn.relative), initial=1)[1:]
    rows = drawn.o[1:]
    failing = np.isin(rows, list({o for _, o in drawn.violations}))
    is_sparse = len(rows) < _FEW_LOADS
    axes.axhline(0, color="black", linewidth=0.8)
    axes.plot(rows, least, marker="o" if is_sparse else "", linewidth=1)
    axes.plot(rows[failing], least[failing], ".", color=_RED, markersize=8 if is_sparse else 2)
    typical = np.median(abs(least[least != 0])) if least.any() else 1
    axes.set_yscale("symlog", linthresh=10 ** np.floor(np.log10(max(typical, _FLOAT_NOISE))))
    axes.grid(alpha=0.3)
