"""Budgets for the work on one circuit."""

import math
import time

from exactdd.errors import BudgetExceeded, InputError, require_integer
from exactdd.support.memory import check_memory


class Budget:
    """A time limit, counted from creation, and a limit on a diagram's nodes. None means no limit."""

    def __init__(self, timeout: float | None = None, max_nodes: int | None = None) -> None:
        if timeout is not None and not (isinstance(timeout, int | float) and 0 < timeout < math.inf):
            raise InputError(f"the timeout must be a positive number of seconds, not {timeout!r}")
        self.timeout = timeout
        self.max_nodes = None if max_nodes is None else require_integer("the node budget", max_nodes, 1)
        self.restart()

    def restart(self) -> None:
        self._deadline = math.inf if self.timeout is None else time.monotonic() + self.timeout

    def check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise BudgetExceeded(f"out of time after {self.timeout:g} s (--timeout)")

    def check_resources(self) -> None:
        """For an engine in the middle of its work."""
        self.check_time()
        check_memory()

    def check_nodes(self, nodes: int) -> None:
        if self.max_nodes is not None and nodes > self.max_nodes:
            raise BudgetExceeded(f"the diagram passed {self.max_nodes:,} nodes (--max-nodes)")
