"""Plain references for states and Pauli strings: Qiskit's vectors, and matrices built by Kronecker products."""

from functools import reduce

import numpy as np
from circuit.reference import to_qiskit
from qiskit.quantum_info import Statevector

LETTERS = {"I": np.eye(2), "X": np.array([[0, 1], [1, 0]]), "Y": np.array([[0, -1j], [1j, 0]]), "Z": np.diag([1, -1])}
OMEGA = np.exp(1j * np.pi / 4)

_DIGITS = LETTERS["I"], LETTERS["Z"], LETTERS["X"], LETTERS["X"] @ LETTERS["Z"]


def qiskit_amplitudes(circuit):
    """Return the state with qubit 0 as the most significant bit."""
    return Statevector(to_qiskit(circuit)).reverse_qargs().data


def close(values, expected):
    return np.allclose([complex(value) for value in values], [complex(value) for value in expected], rtol=0, atol=1e-9)


def string_matrix(letters):
    return reduce(np.kron, [LETTERS[letter] for letter in letters], np.eye(1))


def pauli_matrix(pauli, sites):
    mask, eighths = pauli
    return OMEGA**eighths * reduce(np.kron, [_DIGITS[mask >> 2 * site & 3] for site in reversed(range(sites))])
