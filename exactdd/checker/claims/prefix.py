"""The circuit of a case."""

from __future__ import annotations

from typing import Any, NamedTuple

from exactdd.algebra.number import Number
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import Gate


class Prefix(NamedTuple):
    """The first `length` of some gates. Cases of one circuit share the tuple, so keeping one costs nothing."""

    qubits: int
    gates: tuple[Gate, ...]
    length: int

    @property
    def circuit(self) -> Circuit:
        return Circuit(self.qubits, self.gates[: self.length])

    def precedes(self, other: Prefix) -> bool:
        """Order by size, then by content: which witness is kept must not depend on which came first."""
        if (self.qubits, self.length) != (other.qubits, other.length):
            return (self.qubits, self.length) < (other.qubits, other.length)
        pairs = zip(self.gates[: self.length], other.gates, strict=False)
        return next((str(mine) < str(theirs) for mine, theirs in pairs if mine != theirs), False)

    def to_json(self) -> dict[str, Any]:
        gates = [
            [gate.name, gate.qubits, *map(str, gate.phase.parts if isinstance(gate.phase, Number) else ())]
            for gate in self.gates[: self.length]
        ]
        return {"qubits": self.qubits, "gates": gates}

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Prefix:
        gates = [
            Gate(name, tuple(qubits), Number(*parts) if parts else None) for name, qubits, *parts in fields["gates"]
        ]
        return cls(fields["qubits"], tuple(gates), len(gates))
