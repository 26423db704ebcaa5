"""Matplotlib plots as inline SVG, in one style, with axes that take exact values of any size."""

import io
import math
import re
import warnings
from collections.abc import Callable, Iterable
from fractions import Fraction

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, MaxNLocator

from exactdd.report.document.numbers import power_of_two
from exactdd.report.drawing.svg import BLUE, INK, MUTED, RED, opening_tag

COLOURS = (BLUE, "#c46a00", "#1d7f55", "#8a4fb0", RED, MUTED)

_STYLE = {
    "svg.fonttype": "none",
    "text.parse_math": False,  # A $ in a name is a dollar sign.
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Arial"],
    "text.color": INK,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.edgecolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8eaee",
    "legend.frameon": False,
    "legend.fontsize": 8.5,
}
_LINEAR_LIMIT = 100


def plot_svg(
    paint: Callable[[Axes], None], description: str, *, size: tuple[float, float] = (4.2, 2.9), fit: bool = True
) -> str:
    """Return the SVG of the plot that `paint` draws. `size` is in inches; `description` is for screen readers.

    `fit` grows the picture around its labels and legend. Without it there is room for short ticks and one line of
    label on each axis, and the plot takes half the time.
    """
    text = io.StringIO()
    # The salt makes ids repeatable, and keeps them apart on a page of many plots.
    style = {**_STYLE, "svg.hashsalt": ascii(description)}
    with matplotlib.style.context(["default", style]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The browser's fonts draw the text.
        figure = Figure(figsize=size)
        left, bottom = 0.75 / size[0], 0.5 / size[1]
        paint(figure.add_axes((left, bottom, 0.94 - left, 0.96 - bottom)))
        metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(text, format="svg", metadata=metadata, bbox_inches="tight" if fit else None)
    return _inline(text.getvalue(), description)


class Scale:
    """Places exact values on an axis: linearly while all are small, and otherwise by log₂ outside [−1, 1]."""

    def __init__(self, values: Iterable[int | Fraction], *, linear_limit: int = _LINEAR_LIMIT) -> None:
        distinct = set(values)
        self.logarithmic = any(not -linear_limit <= value <= linear_limit for value in distinct)
        self._whole = self.logarithmic or all(value.denominator == 1 for value in distinct)

    def __call__(self, value: int | Fraction) -> float:
        if not self.logarithmic or -1 <= value <= 1:
            return float(value)
        return (1 + math.log2(abs(value.numerator)) - math.log2(value.denominator)) * (1 if value > 0 else -1)

    def label(self, axis: Axis, text: str) -> None:
        axis.set_label_text(text + (" (log scale)" if self.logarithmic else ""))
        locator = _ExponentLocator if self.logarithmic else MaxNLocator
        axis.set_major_locator(locator(6, integer=self._whole, steps=[1, 2, 5, 10], min_n_ticks=1))
        axis.set_major_formatter(FuncFormatter(self._tick))

    def _tick(self, place: float, _: object) -> str:
        sign, size = "−" if place < 0 else "", abs(place)
        if not self.logarithmic or size <= 1:
            return sign + (f"{size:,.0f}" if size >= 1000 else f"{size:.3g}")
        exponent = round(size) - 1
        return sign + (str(2**exponent) if exponent <= 12 else power_of_two(exponent))


class _ExponentLocator(MaxNLocator):
    """Puts ticks at round exponents: `Scale` places 2^k at k + 1."""

    def tick_values(self, vmin: float, vmax: float) -> list[float]:
        return [exponent + 1 for exponent in super().tick_values(vmin - 1, vmax - 1)]


def _inline(svg: str, description: str) -> str:
    """Drop what a page must not get: the prologue, a style sheet that would reach every element, and repeated ids."""
    opening = re.search(r'<svg [^>]*viewBox="0 0 ([\d.]+) ([\d.]+)"[^>]*>', svg)
    assert opening
    body = re.sub(r"<defs>\s*<style.*?</defs>", "", svg[opening.end() :], count=1, flags=re.DOTALL)
    body = re.sub(r'<g id="[^"]*"', "<g", body)
    body = re.sub(r"<[^>]*>", lambda tag: re.sub(r"\s+", " ", tag[0]).replace(" xlink:href=", " href="), body)
    tag = opening_tag(float(opening[1]), float(opening[2]), description, zoom=4 / 3)  # Points to pixels.
    return tag + re.sub(r">\s+<", "><", body)
