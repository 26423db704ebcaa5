"""A circuit: a number of qubits and a list of gates, applied to |0…0⟩."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Self

from exactdd.circuit.counts import Counts, count_gates
from exactdd.circuit.gates import Gate, Phase, inverse, make_gate
from exactdd.errors import InputError, require_integer
from exactdd.support.display import display
from exactdd.support.limits import MAX_GATES, MAX_QUBITS


class Circuit:
    """A circuit on `qubits` qubits. Each gate method appends and returns the circuit: `Circuit(2).h(0).cx(0, 1)`.

    `notes` lists what a reader dropped or assumed, such as final measurements.
    """

    def __init__(self, qubits: int, gates: Iterable[Gate] = ()) -> None:
        self.qubits = require_integer("the number of qubits", qubits, 1, MAX_QUBITS)
        self.notes: list[str] = []
        self._gates: list[Gate] = []
        checked: dict[Gate, Gate] = {}  # Long circuits repeat few gates: check each once, and share it.
        for gate in gates:
            if not isinstance(gate, Gate):
                raise InputError(f"a circuit is made of gates, not of {type(gate).__name__}")
            if gate not in checked or gate.phase is not None:
                checked[gate] = self._checked(*gate)
            self._push(checked[gate])

    @property
    def gates(self) -> tuple[Gate, ...]:
        return tuple(self._gates)

    @property
    def counts(self) -> Counts:
        return count_gates(self._gates)

    def append(self, name: str, *qubits: int, phase: Phase | None = None) -> Self:
        """Append the gate called `name`; controls come first."""
        return self._push(self._checked(name, qubits, phase))

    def inverse(self) -> Circuit:
        return Circuit(self.qubits, map(inverse, reversed(self._gates)))

    def to_qasm(self) -> str:
        """Return the circuit as OpenQASM 2, one gate a line."""
        from exactdd.circuit.formats.qasm_writer import to_qasm

        return to_qasm(self)

    def x(self, qubit: int) -> Self:
        return self.append("x", qubit)

    def y(self, qubit: int) -> Self:
        return self.append("y", qubit)

    def z(self, qubit: int) -> Self:
        return self.append("z", qubit)

    def h(self, qubit: int) -> Self:
        return self.append("h", qubit)

    def s(self, qubit: int) -> Self:
        return self.append("s", qubit)

    def sdg(self, qubit: int) -> Self:
        return self.append("sdg", qubit)

    def sx(self, qubit: int) -> Self:
        return self.append("sx", qubit)

    def sxdg(self, qubit: int) -> Self:
        return self.append("sxdg", qubit)

    def t(self, qubit: int) -> Self:
        return self.append("t", qubit)

    def tdg(self, qubit: int) -> Self:
        return self.append("tdg", qubit)

    def cx(self, control: int, target: int) -> Self:
        return self.append("cx", control, target)

    def cy(self, control: int, target: int) -> Self:
        return self.append("cy", control, target)

    def cz(self, control: int, target: int) -> Self:
        return self.append("cz", control, target)

    def ch(self, control: int, target: int) -> Self:
        return self.append("ch", control, target)

    def swap(self, first: int, second: int) -> Self:
        return self.append("swap", first, second)

    def cswap(self, control: int, first: int, second: int) -> Self:
        return self.append("cswap", control, first, second)

    def ccx(self, first: int, second: int, target: int) -> Self:
        return self.append("ccx", first, second, target)

    def ccz(self, first: int, second: int, target: int) -> Self:
        return self.append("ccz", first, second, target)

    def mcx(self, controls: Sequence[int], target: int) -> Self:
        return self.append("mcx", *controls, target)

    def mcz(self, controls: Sequence[int], target: int) -> Self:
        return self.append("mcz", *controls, target)

    def p(self, phase: Phase, qubit: int, *, controls: Sequence[int] = ()) -> Self:
        """Append the Z rotation diag(1, phase).

        An exact phase is a Number of modulus 1. A float is an angle in radians, for floating-point weights only.
        """
        return self.append("p", *controls, qubit, phase=phase)

    def __add__(self, other: Circuit) -> Circuit:
        if not isinstance(other, Circuit):
            return NotImplemented
        return Circuit(max(self.qubits, other.qubits), self._gates + other._gates)

    def __iter__(self) -> Iterator[Gate]:
        return iter(self._gates)

    def __len__(self) -> int:
        return len(self._gates)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Circuit) and (self.qubits, self._gates) == (other.qubits, other._gates)

    def __repr__(self) -> str:
        shown = "; ".join(map(str, self._gates[:40])) + ("; …" if len(self) > 40 else "")
        return f"<Circuit on {self.qubits} qubit(s): {shown or 'no gates'}>"

    def _repr_svg_(self) -> str:
        return display(self)

    def _checked(self, name: str, qubits: Iterable[int], phase: Phase | None) -> Gate:
        gate = make_gate(name, qubits, phase)
        if max(gate.qubits) >= self.qubits:
            raise InputError(f"{name} acts on qubit {max(gate.qubits)}, but the circuit has {self.qubits} qubit(s)")
        return gate

    def _push(self, gate: Gate) -> Self:
        if len(self._gates) >= MAX_GATES:
            raise InputError(f"the circuit is past the limit of {MAX_GATES:,} gates")
        self._gates.append(gate)
        return self
