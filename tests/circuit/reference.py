"""What the circuit tests compare with: Qiskit's matrix for each gate, and random circuits over the whole gate set."""

import cmath
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit import library
from qiskit.quantum_info import Operator, Statevector

from exactdd.algebra.number import OMEGA_POWERS, Number
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import KINDS, make_gate

PYTHAGOREAN = Number(Fraction(3, 5), 0, Fraction(4, 5))
WITH_ROOT_TWO = Number(Fraction(1, 3), 0, 0, Fraction(2, 3))
EXACT_PHASES = (*OMEGA_POWERS, PYTHAGOREAN, WITH_ROOT_TWO, PYTHAGOREAN**40 * WITH_ROOT_TWO)

_STANDARD = library.get_standard_gate_name_mapping()


def to_qiskit(circuit):
    twin = QuantumCircuit(circuit.qubits, global_phase=circuit.global_phase)
    for name, qubits, phase in circuit:
        if name in ("mcx", "mcz", "p"):
            angle = np.pi if phase is None else phase if isinstance(phase, float) else cmath.phase(complex(phase))
            matrix = np.eye(2 ** len(qubits), dtype=complex)
            matrix[-2:, -2:] = [[0, 1], [1, 0]] if name == "mcx" else np.diag([1, cmath.rect(1, angle)])
            twin.unitary(matrix, qubits[::-1])
        else:
            twin.append(_STANDARD[name], qubits)
    return twin


def matrix(circuit):
    return Operator(to_qiskit(circuit) if isinstance(circuit, Circuit) else circuit).data


def state(circuit):
    return Statevector(to_qiskit(circuit) if isinstance(circuit, Circuit) else circuit).data


def equal_up_to_phase(left, right, tolerance=1e-8):
    overlap = np.vdot(left, right)
    return abs(overlap) > 0.5 and np.allclose(left * overlap / abs(overlap), right, rtol=0, atol=tolerance)


def same_operator(left, right):
    """Compare the matrices, global phase included."""
    return np.allclose(matrix(left), matrix(right), rtol=0, atol=1e-8)


@st.composite
def gates(draw, qubits):
    name = draw(st.sampled_from([name for name, kind in KINDS.items() if (kind.arity or 1) <= qubits]))
    width = KINDS[name].arity or draw(st.integers(1, qubits))
    phase = draw(st.sampled_from(EXACT_PHASES)) if name == "p" else None
    return make_gate(name, draw(st.permutations(range(qubits)))[:width], phase)


def circuits(most_qubits=5, most_gates=12):
    return st.integers(1, most_qubits).flatmap(
        lambda qubits: st.builds(Circuit, st.just(qubits), st.lists(gates(qubits), max_size=most_gates))
    )


def every_gate(most_qubits=5):
    """Return each gate of the set at each width, on qubits that are out of order."""
    return [
        make_gate(name, [*range(1, width), 0], phase)
        for name, kind in KINDS.items()
        for width in ([kind.arity] if kind.arity else range(1, most_qubits + 1))
        for phase in (EXACT_PHASES[:-1] if name == "p" else [None])
    ]


def alone(gate):
    return Circuit(len(gate.qubits), [gate])
