"""Running many lists of gates that begin alike."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, count
from operator import ne
from typing import TypeVar

from exactdd.circuit.gates import Gate

State = TypeVar("State")

_REMEMBERED_STEPS = 64


def shared_length(first: Sequence[Gate], second: Sequence[Gate]) -> int:
    """Count the gates with which both lists begin."""
    return next(compress(count(), map(ne, first, second)), min(len(first), len(second)))


def states_after(
    start: State, endings: Iterable[Sequence[Gate]], advance: Callable[[State, Gate], State]
) -> Iterator[State]:
    """Yield the state after each list. What one list shares with the one before is run once."""
    states = [start]
    before: Sequence[Gate] = ()
    for gates in endings:
        del states[shared_length(before, gates) + 1 :]
        state, before = states[-1], gates
        for gate in gates[len(states) - 1 :]:
            state = advance(state, gate)
            if len(states) <= _REMEMBERED_STEPS:
                states.append(state)
        yield state
