"""Exact Pauli spectra of many states at once: Cliffords permute and negate the entries, and T mixes pairs.

A spectrum is a row of 4^n expectations. Bit q of a column's index says that its Pauli string has X or Y on qubit q,
and bit n + q that it has Z or Y. An entry (a + b√2)/√2^most_t is packed in one integer, a·2^shift + b.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactdd.circuit.gates import Gate

Array = NDArray[Any]


class Spectra:
    """The arithmetic for states of `qubits` qubits that are made with at most `most_t` T gates."""

    def __init__(self, qubits: int, most_t: int) -> None:
        self._qubits = qubits
        self._most_t = most_t
        # √2 → −√2 maps a state to a state, so |a| and |b| are at most √2^most_t; a sum of two must fit as well.
        self._shift = 8 if most_t <= 11 else 16
        self._dtype = np.dtype(f"int{2 * self._shift}")
        self._columns = np.arange(4**qubits, dtype=np.uint16)

    def zero_state(self) -> Array:
        one = 2 ** (self._most_t // 2) << (0 if self._most_t % 2 else self._shift)
        return np.where(self._columns % 2**self._qubits == 0, one, 0).astype(self._dtype)[None, :]

    def apply(self, gate: Gate, spectra: Array) -> Array:
        """Return the spectra after an H, S, CZ or T."""
        n, columns, q = self._qubits, self._columns, gate.qubits[0]
        x, z = columns >> q & 1, columns >> (n + q) & 1
        if gate.name == "h":
            return self._moved(spectra, columns ^ (x ^ z) * (1 << q | 1 << n + q), x & z)
        if gate.name == "cz":
            r = gate.qubits[1]
            other_x, other_z = columns >> r & 1, columns >> (n + r) & 1
            return self._moved(spectra, columns ^ other_x << (n + q) ^ x << (n + r), x & other_x & (z ^ other_z))
        after_s = self._moved(spectra, columns ^ x << (n + q), x & (1 - z))
        if gate.name == "s":
            return after_s
        # T turns X and Y half as far as S does.
        return np.where(x == 1, self._over_root_two(spectra + after_s), spectra)

    def canonical(self, spectra: Array) -> tuple[Array, Array]:
        """Return one fixed spectrum from each state's orbit under Pauli strings, and each orbit's generators.

        A Pauli string negates the entries on which a linear function of the index is 1. Each round takes the first
        non-zero entry whose sign is still free, and makes it positive. The generators are a bit mask: bit q for Z on
        qubit q, bit n + q for X. Their products give each state of the orbit once, and since the rounds prefer low
        bits, the products of the Z generators alone give the orbit under Z strings.
        """
        rows = np.arange(len(spectra))
        negative = spectra < 0
        free = self._columns * (spectra != 0)  # Each index, reduced by those whose sign is fixed.
        generators = np.zeros(len(spectra), np.uint16)
        for _ in range(2 * self._qubits):
            column = (free != 0).argmax(axis=1)
            pivot = free[rows, column]
            if not pivot.any():
                break
            bit = pivot & -pivot
            generators |= bit
            affected = (free & bit[:, None]) != 0
            free ^= affected * pivot[:, None]
            negative ^= affected & negative[rows, column][:, None]
        return np.abs(spectra) * (1 - 2 * negative.astype(self._dtype)), generators

    def _moved(self, spectra: Array, origins: Array, negated: Array) -> Array:
        moved: Array = spectra.take(origins, axis=1) * (1 - 2 * negated.astype(self._dtype))
        return moved

    def _over_root_two(self, entries: Array) -> Array:
        a = (entries + (1 << self._shift - 1)) >> self._shift
        b = entries - (a << self._shift)
        halved: Array = (b << self._shift) + (a >> 1)
        return halved
