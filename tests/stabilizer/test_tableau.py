from itertools import product

import numpy as np
import pytest
from circuit.reference import matrix
from dense_reference import string_matrix
from random_circuits import CLIFFORD, doped_circuit, random_circuit

from exactdd.algebra.number import Number
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import Gate
from exactdd.stabilizer.tableau import nullity_upper_bound


@pytest.mark.parametrize(
    ("circuit", "bound"),
    [
        (Circuit(1).t(0), 0),
        (Circuit(1).h(0).t(0), 1),
        (Circuit(1).h(0).t(0).tdg(0), 1),
        (Circuit(1).h(0).p(Number(1), 0), 0),
        (Circuit(1).h(0).p(0.3, 0), 1),
        (Circuit(2).h(0).cx(0, 1).t(0).t(1), 1),
        (Circuit(4).h(0).h(1).ccx(0, 1, 2), 3),
    ],
)
def test_known_bounds(circuit, bound):
    assert nullity_upper_bound(circuit) == bound


@pytest.mark.parametrize("seed", range(20))
def test_the_bound_counts_the_stabilizers_that_commute_with_every_t(seed):
    circuit = doped_circuit(seed, 3, seed % 4)
    group = [string_matrix(letters) for letters in product("IZ", repeat=3)]
    for gate in circuit:
        unitary = matrix(Circuit(3, [gate]))
        if gate.name == "t":
            group = [element for element in group if np.allclose(element @ unitary, unitary @ element)]
        group = [unitary @ element @ unitary.conj().T for element in group]
    assert len(group) == 2 ** (3 - nullity_upper_bound(circuit))


@pytest.mark.parametrize("seed", range(20))
def test_the_bound_keeps_within_the_papers_count(seed):
    circuit = random_circuit(seed, 30, 300, CLIFFORD) + random_circuit(seed, 30, 8)
    counts = circuit.counts
    assert nullity_upper_bound(circuit) <= counts.t + counts.rotation + 3 * counts.toffoli


def test_the_bound_needs_no_small_core():
    circuit = Circuit(400, [Gate(name, (qubit,)) for qubit in range(250) for name in ("h", "t")])
    assert nullity_upper_bound(circuit + random_circuit(0, 400, 2000, CLIFFORD)) == 250
