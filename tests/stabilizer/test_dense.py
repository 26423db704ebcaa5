from itertools import product

import numpy as np
import pytest
from dense_reference import OMEGA, pauli_matrix

from exactdd.stabilizer.dense import act, find_stabilizer

ZERO, ONE, MINUS_ONE, I_UNIT, ROOT_OF_I = (0, 0, 0, 0), (1, 0, 0, 0), (-1, 0, 0, 0), (0, 0, 1, 0), (0, 1, 0, 0)


@pytest.mark.parametrize(
    ("qubits", "pool"), [(2, [ZERO, ONE, MINUS_ONE, I_UNIT, ROOT_OF_I]), (3, [ZERO, ONE]), (3, [ONE, I_UNIT])]
)
def test_the_search_finds_a_stabilizer_of_just_the_small_vectors_that_have_one(qubits, pool):
    matrices = np.array([pauli_matrix((mask, 0), qubits) for mask in range(1, 4**qubits)])
    outcomes = set()
    for entries in set(product(pool, repeat=2**qubits)) - {(ZERO,) * 2**qubits}:
        vector, floats = np.array(entries, dtype=object), np.array(entries) @ OMEGA ** np.arange(4)
        exists = np.isclose(abs(matrices @ floats @ floats.conj()), np.vdot(floats, floats)).any()
        found = find_stabilizer(vector)
        assert (found is not None) == exists
        if found:
            assert found.flips or found.signs
            assert (act(found, vector) == vector).all()
        outcomes.add(exists)
    assert outcomes == {False, True}
