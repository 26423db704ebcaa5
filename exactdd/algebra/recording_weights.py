"""Exact weights that record the size of every number the algorithms make, for the asymptotic claims."""

from collections.abc import Iterable

from exactdd.algebra.weights import ExactWeights


class RecordingWeights(ExactWeights):
    """Every sum, product, quotient and inverse is recorded, memoised or not.

    The engines also turn weights by powers of i on their own; that never changes a level.
    """

    def __init__(self) -> None:
        super().__init__()
        self._levels: dict[int, int] = {}
        self.growth: dict[int, int] = {}
        """For the higher level of an operation's operands, the highest level of a result."""

    def take_growth(self) -> dict[int, int]:
        """Return the record, and start it afresh."""
        growth, self.growth = self.growth, {}
        return dict(sorted(growth.items()))

    def multiply(self, first: int, second: int) -> int:
        return self._record(super().multiply(first, second), first, second)

    def divide(self, first: int, second: int) -> int:
        return self._record(super().divide(first, second), first, second)

    def add(self, first: int, second: int) -> int:
        return self._record(super().add(first, second), first, second)

    def inverse(self, weight: int) -> int:
        return self._record(super().inverse(weight), weight, weight)

    def abs_squared(self, weight: int) -> int:
        return self._record(super().abs_squared(weight), weight, weight)

    def collect(self, live: Iterable[int]) -> None:
        super().collect(live)
        self._levels.clear()

    def _record(self, result: int, first: int, second: int) -> int:
        made, given = self._level(result), max(self._level(first), self._level(second))
        if made > self.growth.get(given, 0):
            self.growth[given] = made
        return result

    def _level(self, weight: int) -> int:
        if weight not in self._levels:
            self._levels[weight] = self.value(weight).level
        return self._levels[weight]
