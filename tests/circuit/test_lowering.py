import numpy as np
from circuit.reference import alone, every_gate, matrix

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import KINDS, Gate
from exactdd.circuit.lowering import lower, sites_of


def test_lowering_keeps_the_matrix_with_its_global_phase():
    for gate in every_gate():
        assert np.allclose(matrix(Circuit(len(gate.qubits), lower(gate))), matrix(alone(gate))), gate


def test_lowering_leaves_only_elementary_gates():
    names = {part.name for gate in every_gate() for part in lower(gate)}
    assert {name for name in names if KINDS[name].base != "phase"} == {"h", "x", "cx", "swap"}


def test_sites_count_from_the_bottom():
    assert sites_of(Gate("cx", (0, 3)), 5) == [4, 1]
