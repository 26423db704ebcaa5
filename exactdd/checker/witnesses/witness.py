"""A witness follows one circuit at a time, and keeps what the next one shares with it."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from exactdd.checker.witnesses.facts import StateFacts, Work
from exactdd.circuit.gates import Gate

State = TypeVar("State")

_REMEMBERED_STEPS = 64
_REMEMBERED_QUBITS = 8
"""Exhaustive families and the shrinker return to earlier steps of small circuits. Large states are too costly."""


class Witness(ABC):
    def __init__(self, qubits: int) -> None:
        self.qubits = qubits
        self.gates: tuple[Gate, ...] = ()
        self.tracks: list[Track[Any]] = []

    def follow(self, gates: tuple[Gate, ...]) -> None:
        pairs = enumerate(zip(self.gates, gates, strict=False))
        shared = next((step for step, (old, new) in pairs if old != new), min(len(self.gates), len(gates)))
        for track in self.tracks:
            track.forget_after(shared)
        self.gates = gates

    @abstractmethod
    def at(self, step: int) -> StateFacts:
        """Return the facts of the state after `step` gates."""

    def work(self, step: int, kind: str) -> Work | None:
        """Return what the gate before `step` cost an engine, or None if this witness has no engine."""
        return None


class Track(Generic[State]):
    """One representation of the state along a witness's circuit. It advances only when it is asked."""

    def __init__(self, witness: Witness, start: Callable[[], State], advance: Callable[[State, Gate], State]) -> None:
        witness.tracks.append(self)
        self._witness = witness
        self._start = start
        self._advance = advance
        self._remembered = _REMEMBERED_STEPS if witness.qubits <= _REMEMBERED_QUBITS else 0
        self.known: dict[int, State] = {}
        self.seconds = 0.0

    def at(self, step: int) -> State:
        known = self.known
        if step in known:
            return known[step]
        began = time.perf_counter()
        if not known:
            known[0] = self._start()
        for done in range(max(earlier for earlier in known if earlier <= step), step):
            known[done + 1] = self._advance(known[done], self._witness.gates[done])
            if done - 1 > self._remembered:  # The step before stays, for claims about one gate.
                known.pop(done - 1, None)
        self.seconds += time.perf_counter() - began
        return known[step]

    def forget_after(self, step: int) -> None:
        if self.known:
            self.known = {earlier: state for earlier, state in self.known.items() if earlier <= step}
