"""Several routes to one state run in turns, since no rule tells beforehand which is the quickest.

Each route reports how many steps it has left. The race measures what its latest steps cost, and so predicts when it
will finish. The route with the earliest prediction is the favourite, and gets most of the time. The others get a small
share, so that a wrong prediction costs a bounded factor. Such a scheme is called an algorithm portfolio.

Work is measured in processor time, because a count of operations misses what matters most: one addition costs a hundred
times as much on numbers of thousands of bits, and a LIMDD's node costs more with every qubit. The clock picks only the
route. All routes end on the same canonical diagram, and the race fails only if each of them does.
"""

import time
from collections.abc import Callable, Generator, Iterable, Sequence
from typing import NamedTuple

from exactdd.circuit.gates import Gate
from exactdd.dd.state import State, StateEngine
from exactdd.errors import BudgetExceeded

_FAVOUR = 32
"""The favourite gets this many times the time of each other route."""
_SHORTEST_TURN_SECONDS = 1e-4
_TURN_SHARE = 1 / 16
"""A turn lasts this share of the route's time so far, so that long races are measured on long stretches."""
_GATES_A_BATCH = 8


class Step(NamedTuple):
    """What a route reports after a step."""

    left: float
    """How many steps like this one remain. If the number rises, a new stage with another kind of step has begun."""
    other_seconds: float = 0
    """An estimate for the remaining work of other kinds, which comes in long steps."""
    worsens: bool = False
    """Whether the steps work on a diagram, which most likely goes on growing if it has grown."""


Route = Generator[Step, None, State]
"""It yields a first estimate before it does any work."""


def race(engine: StateEngine, routes: Iterable[Route]) -> State:
    """Return the state of the first route to finish. One that runs out of nodes or memory drops out."""
    runners = list(map(_Runner, routes))
    while True:
        favourite = min(runners, key=_Runner.seconds_left)
        behind = [each for each in runners if _FAVOUR * (each.spent + each.step.other_seconds) < favourite.spent]
        runner = behind[0] if behind else favourite
        try:
            runner.take_turn(engine.budget.check_resources)
        except StopIteration as finish:
            state: State = finish.value
            return state
        except (BudgetExceeded, MemoryError):
            runners.remove(runner)
            if not runners or engine.budget.out_of_time:
                engine.budget.check_time()
                raise
            runner.route.close()
            engine.collect()


def in_steps(
    gates: Sequence[Gate], apply: Callable[[Sequence[Gate]], None], other_seconds: float = 0, *, worsens: bool = False
) -> Iterable[Step]:
    """Apply gates as the steps of a route. Quick gates go in batches, so that measuring them costs little."""
    done, size = 0, 1
    yield Step(len(gates), other_seconds, worsens)
    while done < len(gates):
        start = time.perf_counter()
        apply(gates[done : done + size])
        done += size
        size = _GATES_A_BATCH if time.perf_counter() - start < size * _SHORTEST_TURN_SECONDS else 1
        yield Step(max(0, len(gates) - done), other_seconds, worsens)


class _Runner:
    """A route, with the time that it has had and the speed of its latest steps."""

    def __init__(self, route: Route) -> None:
        self.route = route
        self.step = next(route)
        self.spent = 0.0
        self._steps_of_stage = self.step.left
        self._seconds_a_step = 0.0, 0.0
        """In the last two turns. The lesser counts, so that one slow turn, as for a garbage collection, does not."""

    def seconds_left(self) -> float:
        left, other_seconds, worsens = self.step
        rate = min(self._seconds_a_step)
        if worsens and rate:
            done = self._steps_of_stage - left
            # Steps slow down again by as much as they are now slower than their mean, unless few of them are left.
            rate *= max(1, rate * min(done, left) / self.spent)
        return left * rate + other_seconds

    def take_turn(self, check_budget: Callable[[], None]) -> None:
        start, first = time.process_time(), self.step
        length = max(_SHORTEST_TURN_SECONDS, _TURN_SHARE * self.spent)
        while True:
            check_budget()
            before, self.step = self.step, next(self.route)
            seconds, new_stage = time.process_time() - start, self.step.left > before.left
            if new_stage or seconds > length:
                break
        self.spent += seconds
        if new_stage:
            self._seconds_a_step, self._steps_of_stage = (0.0, 0.0), self.step.left
        elif self.step.left < first.left:
            self._seconds_a_step = self._seconds_a_step[1], seconds / (first.left - self.step.left)
