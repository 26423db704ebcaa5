"""What all witnesses share: following a circuit, and computing its states only when they are asked for.

A *step* is a number of gates: step k is the state after the first k. A witness may hold the state in several forms,
such as an EVDD and a LIMDD, and has a *track* for each. When it turns to the next circuit, it keeps the states of the
gates with which both begin.
"""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Generic, Self, TypeVar

from exactdd.circuit.choi import choi_gates, choi_qubits
from exactdd.circuit.gates import Gate
from exactdd.circuit.prefixes import shared_length
from exactdd.errors import InputError
from exactdd.witnesses.facts import Growth, StateFacts

State = TypeVar("State")

_REMEMBERED_STEPS = 64
_REMEMBERED_QUBITS = 8
"""Exhaustive families and the shrinker return to earlier steps of small circuits. Large states are too costly."""
_LONGEST_WALK = 4
"""A step that is further than this from any known one is reached by a leap, if the track can."""


class Witness(ABC):
    """One independent way to compute the facts of the states along a circuit on `qubits` qubits."""

    def __init__(self, qubits: int) -> None:
        self.qubits = qubits
        self.gates: tuple[Gate, ...] = ()
        self.tracks: dict[str, Track[Any]] = {}
        """Those that have been needed so far. They refer back to the witness, until it forgets them."""
        self._twin: Self | None = None
        self._twin_follows: tuple[Gate, ...] | None = None

    def follow(self, gates: tuple[Gate, ...]) -> None:
        """Turn to another circuit."""
        shared = shared_length(self.gates, gates)
        for track in self.tracks.values():
            if track.known:
                track.known = {step: state for step, state in track.known.items() if step <= shared}
        self.gates = gates

    def forget(self) -> None:
        """Drop all states, to free their memory now. The garbage collector may not come to a witness for long."""
        self.tracks.clear()
        if self._twin:
            self._twin.forget()

    @abstractmethod
    def at(self, step: int) -> StateFacts:
        """Return the facts of the state after `step` gates."""

    def of_operator(self, gates: tuple[Gate, ...]) -> Self:
        """Return a witness of this kind on twice the qubits, which follows the operator of the gates as a state."""
        self._twin = self._twin or self.resized(choi_qubits(self.qubits))
        if gates is not self._twin_follows:
            self._twin.follow(choi_gates(self.qubits, gates))
            self._twin_follows = gates
        return self._twin

    def resized(self, qubits: int) -> Any:
        """Return a new witness of the same kind for another number of qubits."""
        raise InputError("this measures states, so it has no quantity of an operator")

    def growth(self, step: int, kind: str) -> Growth:
        """Return how numbers grew in the gate before `step`. Without a gate or an engine, it is empty."""
        return ()


class Track(Generic[State]):
    """One representation of the state along a witness's circuit. It advances only when it is asked."""

    def __init__(
        self,
        witness: Witness,
        start: Callable[[], State],
        advance: Callable[[State, Gate], State],
        leap: Callable[[State, int, int], State] | None = None,
    ) -> None:
        """`leap` takes a state, its step and a later step, and gets there without the states between."""
        self._witness = witness
        self._start = start
        self._advance = advance
        self._leap = leap
        self._remembered = _REMEMBERED_STEPS if remembers_steps(witness.qubits) else 0
        self.known: dict[int, State] = {}
        """The states that are kept, by step."""
        self.seconds = 0.0

    def skip(self, start: int, stop: int, state: State) -> None:
        """Take a state that was computed elsewhere from the one at `start`, and forget those before that."""
        self.known = {step: each for step, each in self.known.items() if step <= self._remembered or step >= start}
        self.known[stop] = state

    def at(self, step: int) -> State:
        """Return the state after `step` gates, computed from the nearest earlier one that is known."""
        known = self.known
        if step in known:
            return known[step]
        began = time.perf_counter()
        if not known:
            known[0] = self._start()
        nearest = step - 1 if step - 1 in known else max([earlier for earlier in known if earlier <= step])
        if self._leap and step - nearest > _LONGEST_WALK:
            known[step] = self._leap(known[nearest], nearest, step)
            if nearest > self._remembered:
                self.known = known = {kept: known[kept] for kept in known if kept <= self._remembered or kept >= step}
        else:
            for done in range(nearest, step):
                known[done + 1] = self._advance(known[done], self._witness.gates[done])
                if done - 1 > self._remembered:  # The step before stays, for claims about one gate.
                    known.pop(done - 1, None)
        self.seconds += time.perf_counter() - began
        return known[step]


def remembers_steps(qubits: int) -> bool:
    """Tell whether a track keeps the first states of a circuit, for the next circuit to share."""
    return qubits <= _REMEMBERED_QUBITS
