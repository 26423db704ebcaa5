"""The circuit of a case, and the form in which a run stores it."""

from __future__ import annotations

from functools import lru_cache
from itertools import count
from operator import itemgetter
from typing import Any, NamedTuple

from exactdd.algebra.number import Number
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import PROJECTIONS, Gate, Phase, gate_text
from exactdd.circuit.qasm_writer import write_qasm
from exactdd.circuit.steps import Measure


class Prefix(NamedTuple):
    """The first `length` of some gates. Cases of one circuit share the tuple, so keeping one costs nothing."""

    qubits: int
    gates: tuple[Gate, ...]
    length: int

    @property
    def circuit(self) -> Circuit:
        if not self.measures:
            return Circuit(self.qubits, self.gates[: self.length])
        bits = count()
        steps = [
            Measure(gate.qubits[0], next(bits)) if gate.name in PROJECTIONS else gate
            for gate in self.gates[: self.length]
        ]
        return Circuit.from_steps(self.qubits, steps, bits=next(bits))

    @property
    def measures(self) -> bool:
        """Whether it is a branch of a circuit that measures. Its `circuit` then leaves out the results."""
        return not set(map(itemgetter(0), self.gates[: self.length])).isdisjoint(PROJECTIONS)

    def to_qasm(self) -> str:
        """Return the text of its `circuit`, without checking each gate again."""
        return self.circuit.to_qasm() if self.measures else write_qasm(self.qubits, 0, 0.0, self.gates[: self.length])

    def precedes(self, other: Prefix) -> bool:
        """Tell whether it comes first by size and then by content, so that a run's choice is not left to chance."""
        if (self.qubits, self.length) != (other.qubits, other.length):
            return (self.qubits, self.length) < (other.qubits, other.length)
        pairs = zip(self.gates[: self.length], other.gates, strict=False)
        return next((gate_text(mine) < gate_text(theirs) for mine, theirs in pairs if mine != theirs), False)

    def to_json(self) -> dict[str, Any]:
        """Return the gates as one text, such as "h 0;cx 0,1", which is compact: a run stores thousands of circuits."""
        return {"qubits": self.qubits, "gates": ";".join(map(_gate_to_text, self.gates[: self.length]))}

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Prefix:
        stored = fields["gates"]
        if isinstance(stored, str):
            gates = _gates_from_text(stored)
        else:  # Format 1 has a list for each gate.
            gates = tuple(Gate(name, tuple(qubits), _phase_from_json(phase)) for name, qubits, *phase in stored)
        return cls(fields["qubits"], gates, len(gates))


@lru_cache(maxsize=1 << 14)
def _gate_to_text(gate: Gate) -> str:
    return " ".join([gate.name, ",".join(map(str, gate.qubits)), *_phase_to_json(gate.phase)])


@lru_cache(maxsize=1 << 14)
def _gate_from_text(text: str) -> Gate:
    name, qubits, *phase = text.split(" ")
    return Gate(name, tuple(map(int, qubits.split(","))), _phase_from_json(phase))


@lru_cache(maxsize=1 << 10)
def _gates_from_text(text: str) -> tuple[Gate, ...]:
    return tuple(map(_gate_from_text, text.split(";"))) if text else ()


def _phase_to_json(phase: Phase | None) -> list[str]:
    """Return four parts in Q(i,√2); and outside it the angle over π, or failing that eight or more coefficients."""
    if not isinstance(phase, Number):
        return []
    if phase.order == 8:
        return list(map(str, phase.parts))
    return list(map(str, phase.coefficients if phase.angle_over_pi is None else [phase.angle_over_pi]))


def _phase_from_json(texts: list[str]) -> Number | None:
    if len(texts) > 4:
        return Number.cyclotomic(2 * len(texts), texts)
    if len(texts) == 1:
        return Number.exp_i_pi(texts[0])
    return Number(*texts) if texts else None
