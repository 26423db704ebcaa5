"""A candidate of the search: a circuit in which a rotation about any Pauli string is one step.

Moving a T gate past the Cliffords before it turns it into a rotation about a Pauli string. So every Clifford+T state is
t such rotations of |0…0⟩, followed by a Clifford. In that form, changing one letter of one string changes the state a
little, whereas changing one early gate of a circuit changes everything after it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any, NamedTuple, cast

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.counts import Counts, count_gate, count_gates, without_toffolis
from exactdd.circuit.gates import Gate, inverse
from exactdd.claims.prefix import Prefix

LETTERS = ((0, 0), (1, 0), (0, 1), (1, 1))
"""I, X, Z and Y, as their x and z bits."""

_PHASE_GATES = {1: "t", 2: "s", 4: "z", 6: "sdg", 7: "tdg"}
_REMEMBERED_STEPS = 1 << 12


class PauliRotation(NamedTuple):
    """Multiplies the −1 eigenspace of a Pauli string by ω^eighths. Bit q of `x` and of `z` belongs to qubit q."""

    x: int
    z: int
    eighths: int

    @property
    def qubits(self) -> tuple[int, ...]:
        support = self.x | self.z
        return tuple(qubit for qubit in range(support.bit_length()) if support >> qubit & 1)

    def letter(self, qubit: int) -> tuple[int, int]:
        return self.x >> qubit & 1, self.z >> qubit & 1

    def with_letter(self, qubit: int, letter: tuple[int, int]) -> PauliRotation:
        others = ~(1 << qubit)
        return PauliRotation(self.x & others | letter[0] << qubit, self.z & others | letter[1] << qubit, self.eighths)


Step = Gate | PauliRotation


@dataclass(frozen=True)
class Candidate:
    """A circuit on so many qubits, each of whose steps is a gate or a Pauli rotation."""

    qubits: int
    steps: tuple[Step, ...]

    @classmethod
    def of(cls, circuit: Circuit) -> Candidate:
        return cls(circuit.qubits, circuit.gates)

    @cached_property
    def gates(self) -> tuple[Gate, ...]:
        if PauliRotation not in set(map(type, self.steps)):
            return cast("tuple[Gate, ...]", self.steps)
        return tuple(chain.from_iterable(map(_gates, self.steps)))

    @property
    def prefix(self) -> Prefix:
        gates = self.gates
        return Prefix(self.qubits, gates, len(gates))

    @cached_property
    def counts(self) -> Counts:
        return count_gates(self.gates)

    @cached_property
    def non_cliffords(self) -> int:
        """The number of T gates and rotations, with each Toffoli as 7 T."""
        if "counts" not in vars(self):  # A search by the vector alone never writes the steps as gates.
            return sum(map(non_cliffords_in, self.steps))
        counts = without_toffolis(self.counts)
        return counts.t + counts.rotation

    def spliced(self, start: int, stop: int, *steps: Step) -> Candidate:
        """Return the candidate with these steps in place of those from `start` up to `stop`."""
        return Candidate(self.qubits, self.steps[:start] + steps + self.steps[stop:])

    def renamed(self, qubits: int, rename: Callable[[int], int]) -> Candidate:
        """Return the candidate on so many qubits, with each of its own moved to where `rename` says."""
        return Candidate(qubits, tuple(renamed(step, rename) for step in self.steps))

    def without_qubits(self, start: int, stop: int) -> Candidate:
        """Drop the qubits from `start` up to `stop`, with their gates and their letters of each Pauli rotation."""
        gone = range(start, min(stop, self.qubits))
        others = ~sum(1 << qubit for qubit in gone)
        spared: list[Step] = []
        for step in self.steps:
            if isinstance(step, PauliRotation):
                step = PauliRotation(step.x & others, step.z & others, step.eighths)
            if step.qubits and not any(qubit in gone for qubit in step.qubits):
                spared.append(step)
        count = len(gone)
        return Candidate(self.qubits, tuple(spared)).renamed(self.qubits - count, lambda q: q - count * (q > start))

    def __reduce__(self) -> tuple[Any, ...]:
        return Candidate, (self.qubits, self.steps)

    def to_json(self) -> dict[str, Any]:
        """Return the gates as in any stored circuit, and as "turns" each Pauli rotation with its place among them."""
        gates = tuple(step for step in self.steps if isinstance(step, Gate))
        rotations = [
            [place, hex(step.x), hex(step.z), step.eighths]
            for place, step in enumerate(self.steps)
            if isinstance(step, PauliRotation)
        ]
        return {**Prefix(self.qubits, gates, len(gates)).to_json(), "turns": rotations}

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Candidate:
        steps: list[Step] = list(Prefix.from_json(fields).gates)
        for place, x, z, eighths in fields["turns"]:
            steps.insert(place, PauliRotation(int(x, 16), int(z, 16), eighths))
        return cls(fields["qubits"], tuple(steps))


def renamed(step: Step, rename: Callable[[int], int]) -> Step:
    if isinstance(step, Gate):
        return Gate(step.name, tuple(map(rename, step.qubits)), step.phase)
    rotation = PauliRotation(0, 0, step.eighths)
    for qubit in step.qubits:
        rotation = rotation.with_letter(rename(qubit), step.letter(qubit))
    return rotation


@lru_cache(maxsize=_REMEMBERED_STEPS)
def non_cliffords_in(step: Step) -> int:
    if isinstance(step, PauliRotation):
        return step.eighths % 2
    counts = without_toffolis(count_gate(step))
    return counts.t + counts.rotation


@lru_cache(maxsize=_REMEMBERED_STEPS)
def _gates(step: Step) -> tuple[Gate, ...]:
    """Write a step as gates. A Pauli rotation is a Clifford that makes its string one Z, a phase, and the inverse."""
    if isinstance(step, Gate):
        return (step,)
    *others, target = qubits = step.qubits
    onto_z = [Gate("sx" if step.letter(q)[1] else "h", (q,)) for q in qubits if step.letter(q)[0]]
    onto_z += [Gate("cx", (qubit, target)) for qubit in others]
    return *onto_z, Gate(_PHASE_GATES[step.eighths], (target,)), *map(inverse, reversed(onto_z))


def read_suspects(payload: Mapping[str, Any]) -> list[Candidate]:
    """Return the candidates of a stored, unfinished unit that may refute its claim. A retry might not meet them."""
    return list(map(Candidate.from_json, payload.get("suspects", ())))
