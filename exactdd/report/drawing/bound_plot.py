"""The plot of one comparison of a claim: the values seen, against their bound or scale."""

from collections.abc import Sequence
from fractions import Fraction

from matplotlib.axes import Axes

from exactdd.checker.search.tally import Extreme
from exactdd.report.document.blocks import Figure
from exactdd.report.document.numbers import rounded
from exactdd.report.drawing.plots import Scale, plot_svg
from exactdd.report.drawing.svg import BLUE, INK, PALE_RED, RED, Point
from exactdd.report.summaries.verdicts import fails, greatest_ratio, ratio

_CELLS = 50
"""Points that share one of this many parts of each axis are drawn once, which bounds the size of the picture."""
_MARKERS = {"o": (BLUE, 4), ">": (BLUE, 5), "X": (RED, 7)}


def bound_figure(name: str, extremes: Sequence[Extreme]) -> Figure:
    """Plot the extremes of one comparison."""
    first = extremes[0]
    caption = f"Value: {first.value_text}. {'Scale' if first.relation == '~' else 'Bound'}: {first.bound_text}."
    if steepest := greatest_ratio(extremes):
        caption += f" Dashed: {rounded(ratio(steepest))} times the scale."
    # Against a bound that never varies, all points would lie in one column.
    paint = _against_bound if len({extreme.bound for extreme in extremes}) > 1 else _against_size
    svg = plot_svg(lambda axes: paint(axes, extremes), f"{name}: {caption}", size=(4, 2.5), fit=False)
    return Figure(name, svg, caption)


def _against_bound(axes: Axes, extremes: Sequence[Extreme]) -> None:
    first, bounds = extremes[0], sorted({extreme.bound for extreme in extremes})
    values = [extreme.value for extreme in extremes]
    exponential = "^" in first.bound_text or "**" in first.bound_text
    scale = Scale([*values, *bounds], linear_limit=16 if exponential else 1000)
    peak = max(map(scale, values))
    # A bound of 2^100 would press the cases that matter, those near their bound, into a corner.
    reach = 2 * max(abs(peak), scale(bounds[0])) + 4
    xs = [min(scale(extreme.bound), reach) for extreme in extremes]
    left, right = _frame(axes, scale, scale, "scale" if first.relation == "~" else "bound", extremes, xs, min(xs))
    if first.relation != "~":
        _limit(axes, first.sign, (left, left), (right, right))
    elif steepest := greatest_ratio(extremes):
        shown = [bound for bound in bounds if scale(bound) <= reach]
        axes.plot(list(map(scale, shown)), [scale(ratio(steepest) * bound) for bound in shown], "--", color=INK, lw=1)
    markers = ["X" if fails(each) else ">" if scale(each.bound) > reach else "o" for each in extremes]
    _scatter(axes, xs, list(map(scale, values)), markers)


def _against_size(axes: Axes, extremes: Sequence[Extreme]) -> None:
    first = extremes[0]
    across = "t" if len({extreme.t for extreme in extremes}) > 1 else "qubits"
    sizes = [Fraction(getattr(extreme, across)) for extreme in extremes]
    x_scale, scale = Scale(sizes, linear_limit=1000), Scale([first.bound, *(extreme.value for extreme in extremes)])
    xs, height = list(map(x_scale, sizes)), scale(first.bound)
    left, right = _frame(axes, x_scale, scale, across, extremes, xs, height)
    if first.relation != "~":
        _limit(axes, first.sign, (left, height), (right, height))
    elif steepest := greatest_ratio(extremes):
        axes.axhline(scale(steepest.value), ls="--", color=INK, lw=1)
    _scatter(axes, xs, [scale(each.value) for each in extremes], ["X" if fails(each) else "o" for each in extremes])


def _frame(
    axes: Axes, x_scale: Scale, y_scale: Scale, across: str, extremes: Sequence[Extreme], xs: list[float], bound: float
) -> tuple[float, float]:
    """Label the axes, and make room for the points and for one height of the bound. Return the range of x."""
    x_scale.label(axes.xaxis, across)
    y_scale.label(axes.yaxis, "greatest value" if extremes[0].sign > 0 else "least value")
    axes.set_ylim(_padded([bound, *(y_scale(extreme.value) for extreme in extremes)], 0.15))
    return axes.set_xlim(_padded(xs, 0.05))


def _limit(axes: Axes, sign: int, start: Point, end: Point) -> None:
    xs, ys = zip(start, end, strict=True)
    edge = max(*ys, *axes.get_ylim()) if sign > 0 else min(*ys, *axes.get_ylim())
    axes.fill_between(xs, ys, edge, color=PALE_RED, lw=0, zorder=0)
    axes.plot(xs, ys, color=INK, lw=1)


def _scatter(axes: Axes, xs: list[float], ys: list[float], markers: list[str]) -> None:
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    points = sorted(zip(xs, ys, markers, strict=True))
    for marker, (colour, size) in _MARKERS.items():
        cells = {
            (round(_CELLS * x / (right - left)), round(_CELLS * y / (top - bottom))): (x, y)
            for x, y, own in points
            if own == marker
        }
        if cells:
            axes.plot(*zip(*cells.values(), strict=True), marker, color=colour, ms=size, mew=0)


def _padded(places: Sequence[float], share: float) -> tuple[float, float]:
    low, high = min(places), max(places)
    margin = share * (high - low) or 1
    return low - margin, high + margin
