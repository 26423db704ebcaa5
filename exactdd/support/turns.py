"""Several ways to one answer, of which none is always the quickest: they take turns of growing length."""

import math
import time
from collections.abc import Callable, Sequence
from typing import TypeVar

from exactdd.errors import BudgetExceeded
from exactdd.support.budget import Budget

Answer = TypeVar("Answer")

_GROWTH = 3
_LEAST_SECONDS = 1e-6


class Clock:
    """A budget for a whole job, which hands out shorter ones."""

    def __init__(self, timeout: float | None = None, max_nodes: int | None = None) -> None:
        self.budget = Budget(timeout, max_nodes)
        self._start = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def part(self, seconds: float) -> "Clock":
        """Return a clock that ends after so many seconds, or with this one."""
        seconds = max(min(seconds, (self.budget.timeout or math.inf) - self.elapsed), _LEAST_SECONDS)
        return Clock(seconds if seconds < math.inf else None, self.budget.max_nodes)

    def first_answer(self, ways: Sequence[Callable[[Budget], Answer]], first_turn: float) -> Answer:
        """Return the answer of the first way to finish within a turn. The clock picks the way, never the answer.

        A way that raises BudgetExceeded before its turn is over has met another limit, and gets no more turns.
        """
        left, seconds, limits = list(ways), first_turn, []
        while True:
            for way in list(left):
                turn = self.part(seconds if len(left) > 1 else math.inf)
                try:
                    return way(turn.budget)
                except (BudgetExceeded, MemoryError) as error:
                    self.budget.check_time()
                    if turn.elapsed < (turn.budget.timeout or math.inf):
                        left.remove(way)
                        limits.append(str(error) or "out of memory")
                    if not left:
                        raise BudgetExceeded("; ".join(dict.fromkeys(limits))) from None
            seconds *= _GROWTH
