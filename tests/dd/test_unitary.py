import cmath
from itertools import product

import numpy as np
import pytest
from circuit.reference import matrix, to_qiskit
from qiskit.quantum_info import Operator, Pauli
from random_circuits import CLIFFORD, CLIFFORD_T, random_circuit

from exactdd.circuit.choi import interleaved
from exactdd.circuit.circuit import Circuit
from exactdd.dd.unitary import operator


@pytest.mark.parametrize("settings", [{"dd": "evdd"}, {"dd": "limdd"}, {"dd": "mtbdd"}, {"weights": "float"}])
def test_the_amplitudes_are_qiskits_matrix(settings):
    for seed in range(6):
        circuit = random_circuit(seed, 1 + seed % 3, 10)
        circuit.global_phase = seed * np.pi / 8
        diagram, expected = operator(circuit, **settings), Operator(to_qiskit(circuit)).reverse_qargs().data
        spelled = ["".join(bits) for bits in product("01", repeat=circuit.qubits)]
        entries = [[complex(diagram.amplitude(interleaved(row, column))) for column in spelled] for row in spelled]
        assert np.array(entries) * cmath.rect(1, diagram.global_phase) == pytest.approx(expected, abs=1e-9)


def test_the_nullity_counts_the_paulis_that_stay_paulis():
    paulis = [Pauli("".join(letters)).to_matrix() for letters in product("IXYZ", repeat=2)]
    seen = set()
    for seed in range(20):
        circuit = random_circuit(seed, 2, 2 * seed, CLIFFORD_T)
        unitary = matrix(circuit)
        images = [unitary @ pauli @ unitary.conj().T for pauli in paulis]
        staying = sum(abs(np.vdot(pauli, image)) > 4 - 1e-9 for pauli in paulis for image in images)
        seen.add(nullity := operator(circuit).nullity)
        assert 2 ** (4 - nullity) == staying
    assert len(seen) > 3


def test_a_clifford_has_one_node_a_level():
    assert operator(random_circuit(1, 20, 200, CLIFFORD)).widths == [1] * 40
    assert operator(Circuit(3), "evdd").widths == [1, 2] * 3
