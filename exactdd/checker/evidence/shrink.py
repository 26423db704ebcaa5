"""Shrinking a failing circuit in qubits, non-Clifford gates and length."""

from collections.abc import Callable, Iterator
from itertools import combinations

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import Gate, make_gate
from exactdd.dd.planning.simplification import without_swaps

_PLAINER = {
    "t": ("s",), "tdg": ("s", "t"), "sdg": ("s",), "y": ("x",), "sx": ("h",), "sxdg": ("h", "sx"), "cy": ("cx",),
    "ch": ("cx",), "p": ("mcz",),
}  # fmt: skip
_PAIRWISE_GATES = 24
"""Up to this length pairs of gates are tried too: H·H or T·T† cannot go one at a time."""


def shrink(circuit: Circuit, fails: Callable[[Circuit], bool]) -> Circuit:
    """Return a circuit that still fails, and from which no one gate and no one qubit can go."""
    while True:
        circuit = _without_runs(circuit, fails)
        smaller = next(filter(fails, _simplifications(circuit)), None)
        if smaller is None:
            return circuit
        circuit = smaller


def without_qubit(circuit: Circuit, qubit: int) -> Circuit:
    """Return the circuit without a qubit and the gates on it."""
    return _merged(circuit, qubit, into=None)


def _without_runs(circuit: Circuit, fails: Callable[[Circuit], bool]) -> Circuit:
    """Drop runs of gates, long ones first, and from the end, where a try shares most with the one before."""
    length = max(1, len(circuit) // 2)
    while length:
        dropped = False
        for start in reversed(range(0, len(circuit), length)):
            gates = circuit.gates
            candidate = Circuit(circuit.qubits, gates[:start] + gates[start + length :])
            if fails(candidate):
                circuit, dropped = candidate, True
        length = length // 2 or int(dropped)
    return circuit


def _simplifications(circuit: Circuit) -> Iterator[Circuit]:
    qubits, gates = circuit.qubits, circuit.gates
    used = sorted({qubit for gate in gates for qubit in gate.qubits}) or [0]
    if len(used) < qubits:
        yield Circuit(len(used), (gate._replace(qubits=tuple(map(used.index, gate.qubits))) for gate in gates))
    if any(gate.name == "swap" for gate in gates):
        yield Circuit(qubits, without_swaps(list(gates), qubits))
    if qubits > 1:
        yield from (without_qubit(circuit, qubit) for qubit in reversed(range(qubits)))
    for index, gate in enumerate(gates):
        yield from (Circuit(qubits, (*gates[:index], plainer, *gates[index + 1 :])) for plainer in _plainer(gate))
    if len(gates) <= _PAIRWISE_GATES:
        yield from (_merged(circuit, second, into=first) for first, second in combinations(used, 2))
        for pair in combinations(range(len(gates)), 2):
            yield Circuit(qubits, (gate for index, gate in enumerate(gates) if index not in pair))


def _plainer(gate: Gate) -> Iterator[Gate]:
    for name in _PLAINER.get(gate.name, ()):
        yield make_gate(name, gate.qubits)
    if gate.name == "p" and len(gate.qubits) == 1:
        yield make_gate("t", gate.qubits)
    if gate.name in ("ccx", "mcx", "ccz", "mcz"):
        for control in gate.qubits[:-1]:
            yield make_gate(f"mc{gate.name[-1]}", (qubit for qubit in gate.qubits if qubit != control))


def _merged(circuit: Circuit, qubit: int, into: int | None) -> Circuit:
    """Remove a qubit. Its gates move to the lower qubit `into` where they fit, and go otherwise."""
    gates = []
    for gate in circuit:
        if qubit not in gate.qubits or (into is not None and into not in gate.qubits):
            moved = (into or 0 if each == qubit else each - (each > qubit) for each in gate.qubits)
            gates.append(gate._replace(qubits=tuple(moved)))
    return Circuit(circuit.qubits - 1, gates)
