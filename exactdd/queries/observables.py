"""Pauli strings and basis states as users type them, and the gates on which a Pauli's expectation value depends."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from exactdd.algebra.number import Number
from exactdd.circuit.gates import Gate
from exactdd.circuit.steps import to_z_basis
from exactdd.dd.diagram import Diagram
from exactdd.errors import InputError


class Observable(NamedTuple):
    sign: int
    gates: tuple[Gate, ...]
    """An X, Y or Z for each qubit on which it acts."""

    @classmethod
    def parse(cls, text: str, qubits: int) -> "Observable":
        match = re.fullmatch(r"([+-]?)([IXYZ_]*)", text) if isinstance(text, str) else None
        if not match or len(match[2]) != qubits:
            raise InputError(
                f"a Pauli string on {qubits} qubit(s) is that many of I, X, Y and Z, q[0] first, not {text!r:.80}"
            )
        gates = tuple(Gate(letter.lower(), (qubit,)) for qubit, letter in enumerate(match[2]) if letter in "XYZ")
        return cls(-1 if match[1] == "-" else 1, gates)

    def expectation(self, state: Diagram) -> Number | float:
        """Gather the parity of its qubits on the last of them, and measure that."""
        if not self.gates:
            return Number(self.sign) if state.exact else float(self.sign)
        *others, last = (gate.qubits[0] for gate in self.gates)
        change = [step for gate in self.gates for step in to_z_basis(gate.name, gate.qubits[0])]
        state = state.apply([*change, *(Gate("cx", (qubit, last)) for qubit in others)])
        return (state.probability(last) * 2 - 1) * self.sign


def ones_of(bits: str, qubits: int) -> list[int]:
    """Return the qubits that are 1 in a basis state."""
    if not isinstance(bits, str) or len(bits) != qubits or set(bits) - {"0", "1"}:
        raise InputError(f"a basis state of {qubits} qubit(s) is that many of 0 and 1, not {bits!r:.80}")
    return [qubit for qubit, bit in enumerate(bits) if bit == "1"]


def light_cone(gates: Sequence[Gate], qubits: Iterable[int]) -> tuple[Gate, ...]:
    """Return the gates that can reach these qubits at the end."""
    reached, kept = set(qubits), []
    for gate in reversed(gates):
        if not reached.isdisjoint(gate.qubits):
            kept.append(gate)
            if gate.name == "swap" and not reached.issuperset(gate.qubits):
                reached.symmetric_difference_update(gate.qubits)
            else:
                reached.update(gate.qubits)
    return tuple(reversed(kept))
