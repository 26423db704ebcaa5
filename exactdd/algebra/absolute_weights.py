"""Floating-point weights with an absolute tolerance, as the paper's experiments have them."""

import math

from exactdd.algebra.float_weights import DEFAULT_TOLERANCE, FloatWeights
from exactdd.algebra.weights import ONE, rotate
from exactdd.errors import InputError

_LEAST_TOLERANCE = 1e-30
_LARGEST = 1e250
"""So that a number over the tolerance is still a double."""


class AbsoluteWeights(FloatWeights):
    """Complex doubles on a grid: two numbers are one if both parts round to the same multiples of the tolerance.

    So small numbers lose digits, and the smallest are zero. A product of nonzero weights can be zero, which only
    `AbsoluteEvdd` allows for.
    """

    def __init__(self, tolerance: float = DEFAULT_TOLERANCE) -> None:
        if not isinstance(tolerance, int | float) or not _LEAST_TOLERANCE <= tolerance <= 0.01:
            raise InputError(f"an absolute tolerance must be between {_LEAST_TOLERANCE} and 0.01, not {tolerance!r}")
        self._grid: dict[tuple[int, int], int] = {}
        super().__init__(tolerance)

    def multiply(self, first: int, second: int) -> int:
        product = first and second and super().multiply(first, second)
        return product if product >= ONE else 0

    def divide(self, first: int, second: int) -> int:
        """Divide directly, since the inverse of a large number has few digits."""
        if not second:
            raise InputError("a divisor is zero, within the tolerance")
        return self.weight(self.value(first) / self.value(second))

    def unit_pair(self, ratio: int) -> tuple[int, int, int]:
        """The paper's tool stores the high weight b alone, and takes √(1 − |b|²) for the low one."""
        value = self.value(ratio)
        length = math.hypot(1, abs(value))
        high = self.weight(value / length)
        return self.weight(length), self.weight(math.sqrt(max(0, 1 - abs(self.value(high)) ** 2))), high

    def _intern(self, value: complex) -> int:
        if not abs(value) < _LARGEST:
            raise InputError("a weight has left the range of floating point; use --norm l2 or exact weights")
        value, eighths = self._split_phase(value)
        point = self._point(value)
        if point == (0, 0):
            return 0
        if point not in self._grid:
            self._grid[point] = self._store(value)
        return rotate(self._grid[point] * ONE, eighths)

    def _point(self, value: complex) -> tuple[int, int]:
        return round(value.real / self.tolerance), round(value.imag / self.tolerance)

    def _sum(self, x: complex, y: complex, eighths: int) -> int:
        return self._intern(x + y * self.value(rotate(ONE, eighths)))

    def _keep_only(self, classes: set[int]) -> None:
        self._grid = {point: index for point, index in self._grid.items() if index in classes}
