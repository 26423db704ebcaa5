"""The plots of an analysis: width, nullity and label level gate by gate, against the bounds."""

from collections.abc import Callable, Mapping, Sequence
from itertools import cycle

from matplotlib.axes import Axes

from exactdd.checker.analysis import Step
from exactdd.report.document import Figure
from exactdd.report.plots import COLOURS, Scale, plot_svg
from exactdd.report.svg import INK, MUTED, RED

Series = Sequence[tuple[int, int]]
"""Pairs of a step's index and a value."""

_HEADROOM = 3
"""A plot ends at this many times the height of its values; a bound of 2^300 would otherwise flatten them."""


def step_figures(steps: Sequence[Step], name: str) -> list[Figure]:
    kinds = list(steps[0].sizes)
    step_bounds = [(step.index, step.bounds) for step in steps]

    def series(read: Callable[[Step], int | None]) -> Series:
        return [(step.index, value) for step in steps if (value := read(step)) is not None]

    def sizes(kind: str, field: str) -> Series:
        return series(lambda step: getattr(step.sizes[kind], field))

    plots = {f"{kind}_width": (f"{kind.upper()} width", {"width": sizes(kind, "width")}) for kind in kinds}
    nullities = {"nullity": series(lambda s: s.nullity), "local nullity": series(lambda s: s.local_nullity)}
    plots["nullity"] = ("Nullity", nullities)
    plots["label_level"] = ("Label level", {kind.upper(): sizes(kind, "label_level") for kind in kinds})
    figures = []
    for key, (title, lines) in plots.items():
        values = {label: line for label, line in lines.items() if line}
        bounds: dict[str, list[tuple[int, int]]] = {}
        for index, known in step_bounds:
            for text, bound in known.get(key, {}).items():
                bounds.setdefault(text, []).append((index, bound))
        if values:
            figures.append(_figure(f"{name}-{key.replace('_', '-')}", title, values, bounds))
    return figures


def _figure(name: str, title: str, values: Mapping[str, Series], bounds: Mapping[str, Series]) -> Figure:
    peak = max(value for line in values.values() for _, value in line)
    highest = max([peak, *(bound for line in bounds.values() for _, bound in line)])
    exponential = name.endswith("width")
    scale = (
        Scale([highest], linear_limit=8) if exponential else Scale([min(highest, _HEADROOM * peak)], linear_limit=10**5)
    )
    top = max(1, min(scale(highest), _HEADROOM * scale(peak) + 4))
    caption = f"{title} after each gate."
    if bounds:
        caption += f" Dashed: the bounds{' on the nullity' if 'nullity' in values else ''}"
        caption += ", which run on above the plot." if scale(highest) > top else "."

    def paint(axes: Axes) -> None:
        for (label, line), colour in zip(values.items(), cycle(COLOURS)):
            _staircase(axes, line, scale, top, label=label, color=colour, lw=1.8)
        dashes = cycle([(INK, (4, 2)), (RED, (1.5, 1.5)), (MUTED, (6, 2, 1, 2))])
        for (label, line), (colour, pattern) in zip(bounds.items(), dashes, strict=False):
            _staircase(axes, line, scale, top, label=label, color=colour, lw=1.1, dashes=pattern)
        scale.label(axes.yaxis, title)
        Scale([0]).label(axes.xaxis, "gates applied")
        axes.set_ylim((0.8 if exponential else 0) - 0.04 * top, 1.05 * top)
        axes.legend(loc="lower left", bbox_to_anchor=(-0.02, 1), ncols=2, borderaxespad=0.2, columnspacing=1.2)

    return Figure(name, plot_svg(paint, f"{name}: {caption}", size=(4.6, 2.4)), caption)


def _staircase(axes: Axes, line: Series, scale: Scale, top: float, **style: object) -> None:
    corners = [point for at, point in enumerate(line) if at in (0, len(line) - 1) or point[1] != line[at - 1][1]]
    xs, ys = [index for index, _ in corners], [min(scale(value), 2 * top) for _, value in corners]
    axes.step(xs, ys, where="post", marker="o" if len(line) == 1 else "", **style)  # type: ignore[arg-type]
