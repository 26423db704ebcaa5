from itertools import permutations, product

import numpy as np
import pytest
from circuit.reference import matrix
from dense_reference import pauli_matrix, string_matrix

from exactdd.algebra.pauli import CLIFFORDS, anticommute, conjugate, hermitian, letters, multiply, signed_letters
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import KINDS


def test_products_and_commutation_match_matrices():
    for left, right in product(range(16), repeat=2):
        a, b = pauli_matrix((left, 1), 2), pauli_matrix((right, 6), 2)
        assert np.allclose(pauli_matrix(multiply((left, 1), (right, 6)), 2), a @ b)
        assert anticommute(left, right) == np.allclose(a @ b, -b @ a)


def test_letters_spell_the_hermitian_string():
    for mask in range(64):
        eighths = hermitian(mask)[1]
        assert np.allclose(pauli_matrix((mask, eighths), 3), string_matrix(letters(mask, 3)))
        assert [signed_letters((mask, eighths ^ sign), 3)[0] for sign in (0, 4)] == ["+", "-"]


@pytest.mark.parametrize("name", sorted(CLIFFORDS))
def test_conjugation_matches_matrices(name):
    for sites in permutations(range(3), KINDS[name].arity):
        gate = matrix(Circuit(3).append(name, *sites))  # Qiskit counts qubits from the bottom, as sites do.
        for mask in range(64):
            expected = gate @ pauli_matrix((mask, 3), 3) @ gate.conj().T
            assert np.allclose(pauli_matrix(conjugate((mask, 3), name, sites), 3), expected)
