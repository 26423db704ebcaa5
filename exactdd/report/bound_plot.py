"""The plot of one comparison of a claim: the values seen, against their bound or scale."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from exactdd.checker.claims.observation import RELATIONS
from exactdd.checker.tally import Extreme
from exactdd.report.document import Figure
from exactdd.report.numbers import rounded
from exactdd.report.plots import Scale, plot_svg
from exactdd.report.svg import BLUE, INK, PALE_RED, RED
from exactdd.report.verdicts import greatest_ratio, ratio

_CELLS = 60
"""Points nearer than this share of an axis are drawn once, which bounds the size of the picture."""


def bound_figure(name: str, extremes: Sequence[Extreme]) -> Figure:
    """Plot the extremes of one comparison."""
    first = extremes[0]
    caption = f"{first.value_text} against {first.bound_text}."
    if steepest := greatest_ratio(extremes):
        caption += f" Dashed: {rounded(ratio(steepest))} times the scale."
    svg = plot_svg(lambda axes: _paint(axes, extremes), f"{name}: {caption}", size=(3.4, 2.4), fit=False)
    return Figure(name, svg, caption)


def _paint(axes: Axes, extremes: Sequence[Extreme]) -> None:
    first, bounds = extremes[0], sorted({extreme.bound for extreme in extremes})
    measured = first.relation == "~"
    constant = len(bounds) == 1
    # Against a bound that never varies, all points would lie in one column.
    across = "bound" if not constant else "t" if len({extreme.t for extreme in extremes}) > 1 else "qubits"
    xs = [getattr(extreme, across) for extreme in extremes]
    values = [extreme.value for extreme in extremes]
    y_scale = Scale([*values, *bounds])
    x_scale = Scale(xs) if constant else y_scale
    x_scale.label(axes.xaxis, "scale" if measured and not constant else across)
    y_scale.label(axes.yaxis, "greatest value" if first.sign > 0 else "least value")
    left, right = _padded([x_scale(x) for x in xs])
    bottom, top = _padded([y_scale(y) for y in (values if measured else [*values, *bounds])])
    axes.set(xlim=(left, right), ylim=(bottom, top))

    if not measured:
        limit = [y_scale(bounds[0])] * 2 if constant else [left, right]
        axes.fill_between([left, right], limit, top if first.sign > 0 else bottom, color=PALE_RED, lw=0, zorder=0)
        axes.plot([left, right], limit, color=INK, lw=1)
    elif steepest := greatest_ratio(extremes):
        line = [(left, bounds[0]), (right, bounds[0])] if constant else [(x_scale(scale), scale) for scale in bounds]
        axes.plot([x for x, _ in line], [y_scale(ratio(steepest) * y) for _, y in line], "--", color=INK, lw=1)

    for holds, marker, colour in ((True, "o", BLUE), (False, "X", RED)):
        points = [
            (x_scale(x), y_scale(extreme.value))
            for x, extreme in zip(xs, extremes, strict=True)
            if RELATIONS[extreme.relation](extreme.value, extreme.bound) == holds
        ]
        cells = {
            (round(_CELLS * x / (right - left)), round(_CELLS * y / (top - bottom))): (x, y) for x, y in sorted(points)
        }
        if cells:
            axes.plot(*zip(*cells.values(), strict=True), marker, color=colour, ms=4 if holds else 6.5, mew=0)


def _padded(places: Sequence[float]) -> tuple[float, float]:
    low, high = min(places), max(places)
    margin = 0.08 * (high - low) or 1
    return low - margin, high + margin
