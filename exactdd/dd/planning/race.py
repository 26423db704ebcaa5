"""Several routes to one state, run in turns, since no rule tells beforehand which is the quickest."""

from collections.abc import Generator
from typing import NamedTuple

from exactdd.dd.state import State, StateEngine
from exactdd.errors import BudgetExceeded

_FAVOUR = 16
"""The route that expects the least further work gets this many times the work of each other route."""


class Step(NamedTuple):
    steps_left: float
    work: float = 1
    """What the step cost beside the engine's recursive calls, in the same unit."""


Route = Generator[Step, None, State]


class Runner:
    """A route, and the work that it has done and expects. Work is counted, not timed, so that runs repeat.

    It starts when the others have done `delay` work. A planned route has put its growth off to its last steps; an
    `unplanned` one whose steps have grown must expect them to grow as much again.
    """

    def __init__(self, route: Route, *, delay: float = 0, unplanned: bool = False) -> None:
        self.route = route
        self.delay = delay
        self._unplanned = unplanned
        self._steps = 0
        self.spent = self.expected = self._step_cost = 0.0

    def advance(self, engine: StateEngine) -> None:
        calls = engine.calls
        steps_left, work = next(self.route)
        work += engine.calls - calls
        self._step_cost += (work - self._step_cost) / 4 if self.spent else work
        self.spent += work
        self._steps += 1
        self.expected = steps_left * self._step_cost
        if self._unplanned:
            self.expected *= max(1, self._step_cost * self._steps / self.spent)


def race(engine: StateEngine, runners: list[Runner]) -> State:
    """Return the state of the first route to finish. One that passes the node budget leaves the others to go on."""
    while True:
        engine.budget.check_time()
        runner = _next_turn(runners) if len(runners) > 1 else runners[0]
        try:
            runner.advance(engine)
        except StopIteration as finish:
            state: State = finish.value
            return state
        except BudgetExceeded:
            runners.remove(runner)
            if not runners:
                raise
            engine.collect()


def _next_turn(runners: list[Runner]) -> Runner:
    least = min([runner.expected for runner in runners if runner.spent], default=0)
    return min(runners, key=lambda runner: runner.delay + runner.spent * (_FAVOUR if runner.expected > least else 1))
