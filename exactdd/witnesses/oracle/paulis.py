"""Pauli strings acting on dense vectors, and the search for those that carry one vector to a multiple of another.

A string is an integer with one base-4 digit for each qubit: 0 for I, 1 for Z, 2 for X and 3 for X·Z. It has no phase;
every phase is read off a vector.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache
from itertools import compress

from exactdd.witnesses.oracle.arithmetic import MINUS_ONE, Table, Vector

_Scalings = tuple[Mapping[int, int], Mapping[int, int]]


@lru_cache(maxsize=1 << 12)
def string_of(flips: int, signs: int) -> int:
    """Return the string X^flips·Z^signs, whose arguments are masks on a vector's indices."""
    return 2 * int(f"{flips:b}", 4) + int(f"{signs:b}", 4)


@lru_cache(maxsize=1 << 12)
def flips_and_signs(string: int) -> tuple[int, int]:
    """Undo `string_of`."""
    digits = f"0{string:b}"
    return int(digits[-2::-2][::-1], 2), int(digits[::-2][::-1], 2)


def y_count(string: int) -> int:
    """Count the digits X·Z. The string of I, X, Y and Z is this one times i to that power."""
    flips, signs = flips_and_signs(string)
    return (flips & signs).bit_count()


def act(table: Table, string: int, vector: Vector) -> Vector:
    """Return the string applied to the vector."""
    if not string:
        return vector
    flips, signs = flips_and_signs(string)
    signed = vector, table.scaled(vector, MINUS_ONE) if signs else vector
    return tuple([signed[((index ^ flips) & signs).bit_count() & 1][index ^ flips] for index in range(len(vector))])


def reduced_basis(strings: Iterable[int]) -> list[int]:
    """Return the one basis of the strings' span in which none has another's leading bit, greatest first."""
    basis: list[int] = []
    for string in strings:
        for row in basis:
            string = min(string, string ^ row)
        if string:
            basis = [*(min(row, row ^ string) for row in basis), string]
    return sorted(basis, reverse=True)


class Orbit:
    """All multiples of Pauli strings applied to one nonzero vector.

    A string's flips must take one chosen index into the other vector's support, and a few probes then fix its signs.
    So a search tries 2^n candidates, not 4^n, and drops each at the first amplitude that does not fit.
    """

    def __init__(self, table: Table, vector: Vector) -> None:
        self.vector = vector
        self._table = table
        self._scalings: dict[int, _Scalings] = {}
        # Rare values first, since they refute a candidate soonest.
        frequencies = list(map(Counter(vector).__getitem__, vector))
        self._support = sorted(compress(range(len(vector)), vector), key=frequencies.__getitem__)
        self._probes: dict[int, int] = {}
        """For each probed index, the signs that negate it and neither the first index nor another probed one."""
        self._idle_signs = [1 << bit for bit in range(len(vector).bit_length() - 1)]
        """A basis of the signs that are constant on the support."""
        for index in self._support[1:]:
            if not self._idle_signs:
                break
            self._probe(index)

    def string_to(self, other: Vector) -> int | None:
        """Return a string that makes the vector a multiple of `other`, if there is one."""
        if other.count(0) != len(self.vector) - len(self._support):
            return None
        for index, entry in enumerate(other):
            if entry and (string := self._string_with(index ^ self._support[0], other)) is not None:
                return string
        return None

    @cached_property
    def stabilizers(self) -> list[int]:
        """The reduced basis of the strings of which the vector is an eigenvector."""
        strings = [string_of(0, signs) for signs in self._idle_signs]
        leading_bits = 0
        for flips in sorted(index ^ self._support[0] for index in self._support[1:]):
            # With a leading bit of an earlier find, these flips reduce to smaller ones, which were tried.
            if not flips & leading_bits and (string := self._string_with(flips, self.vector)) is not None:
                strings.append(string)
                leading_bits |= 1 << flips.bit_length() - 1
        return reduced_basis(strings)

    def eigenvalue(self, string: int) -> int:
        """Return the eigenvalue of one of the stabilizers."""
        flips, signs = flips_and_signs(string)
        index = self._support[0]
        ratio = self._table.divide(self.vector[index], self.vector[index ^ flips])
        return self._table.times_i(ratio, 2 * (index & signs).bit_count())

    def _probe(self, index: int) -> None:
        """Make an index a probe, if some signs that the earlier probes do not notice negate it."""
        step = index ^ self._support[0]
        for chosen in self._idle_signs:
            if (chosen & step).bit_count() & 1:
                break
        else:
            return
        self._idle_signs.remove(chosen)
        self._idle_signs = [signs ^ chosen * ((signs & step).bit_count() & 1) for signs in self._idle_signs]
        for probed, signs in self._probes.items():
            self._probes[probed] = signs ^ chosen * ((signs & step).bit_count() & 1)
        self._probes[index] = chosen

    def _scaling_to(self, entry: int) -> _Scalings:
        """Return the products with the factor that takes the first index's value to `entry`, and with minus that."""
        table = self._table
        factor = table.divide(entry, self.vector[self._support[0]])
        scalings = self._scalings[entry] = table.times(factor), table.times(table.multiply(factor, MINUS_ONE))
        return scalings

    def _string_with(self, flips: int, other: Vector) -> int | None:
        """Return the string with these flips that makes the vector a multiple of `other`, if there is one."""
        vector, first = self.vector, self._support[0]
        plus, minus = self._scalings.get(other[first ^ flips]) or self._scaling_to(other[first ^ flips])
        signs = 0
        for index, negating in self._probes.items():
            if other[index ^ flips] != plus[vector[index]]:
                if other[index ^ flips] != minus[vector[index]]:
                    return None
                signs ^= negating
        for index in self._support:
            if other[index ^ flips] != (minus if ((index ^ first) & signs).bit_count() & 1 else plus)[vector[index]]:
                return None
        return string_of(flips, signs)
