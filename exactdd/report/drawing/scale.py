"""An axis that takes exact values of any size."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

from exactdd.report.document.numbers import power_of_two

if TYPE_CHECKING:
    from matplotlib.axis import Axis

_LINEAR_LIMIT = 100
_MOST_INTERVALS = 6


class Scale:
    """Places exact values on an axis: linearly while all are small, and otherwise by log₂ outside [−1, 1]."""

    def __init__(self, values: Iterable[int | Fraction], *, linear_limit: int = _LINEAR_LIMIT) -> None:
        ratios = {value.as_integer_ratio() for value in values}
        self.logarithmic = any(abs(top) > linear_limit * bottom for top, bottom in ratios)
        self._whole = self.logarithmic or all(bottom == 1 for _, bottom in ratios)

    def __call__(self, value: int | Fraction) -> float:
        top, bottom = value.as_integer_ratio()
        if not self.logarithmic or abs(top) <= bottom:
            return top / bottom
        return (1 + math.log2(abs(top)) - math.log2(bottom)) * (1 if top > 0 else -1)

    def title(self, text: str) -> str:
        return text + (" (log scale)" if self.logarithmic else "")

    def ticks(self, low: float, high: float) -> list[float]:
        """Return round places between two places."""
        least = max((high - low) / _MOST_INTERVALS, 1 if self._whole else 1e-9)
        decade = 10 ** math.floor(math.log10(least))
        step = next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= least)
        shift = int(self.logarithmic)  # Round exponents: 2^k is placed at k + 1.
        first, last = math.ceil((low - shift) / step), math.floor((high - shift) / step)
        return [shift + step * count for count in range(first, last + 1)]

    def tick_text(self, place: float) -> str:
        sign, size = "−" if place < 0 else "", abs(place)
        if not self.logarithmic or size <= 1:
            return sign + (f"{size:,.0f}" if size >= 1000 else f"{size:.6g}")
        exponent = round(size) - 1
        return sign + (str(2**exponent) if exponent <= 12 else power_of_two(exponent))

    def label(self, axis: Axis, text: str) -> None:
        """Give an axis of Matplotlib this scale's title and ticks."""
        from matplotlib.ticker import FuncFormatter, Locator

        ticks = self.ticks

        class RoundPlaces(Locator):
            def __call__(self) -> list[float]:
                return ticks(*sorted(axis.get_view_interval()))

        axis.set_label_text(self.title(text))
        axis.set_major_locator(RoundPlaces())
        axis.set_major_formatter(FuncFormatter(lambda place, _: self.tick_text(place)))
