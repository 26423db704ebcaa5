"""The two arithmetics that the oracle can run on, and a table that does each operation on distinct values once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from exactdd.algebra.number import OMEGA_POWERS, Number

Vector = tuple[int, ...]
"""Amplitudes, as entries of a table. The first qubit is the most significant bit of an index."""

ZERO, ONE, MINUS_ONE, IMAGINARY = range(4)


class Arithmetic(NamedTuple):
    """A field whose values hash and have +, −, × and ÷."""

    from_number: Callable[[Number], Any]
    to_number: Callable[[Any], Number]
    conjugate: Callable[[Any], Any]
    omega_powers: tuple[Any, ...]


NUMBERS = Arithmetic(lambda number: number, lambda number: number, Number.conjugate, OMEGA_POWERS)


@cache
def sympy_arithmetic() -> Arithmetic:
    """Return SymPy's eighth cyclotomic field. Its values are polynomials in ω, highest coefficient first."""
    from sympy import QQ

    field = QQ.cyclotomic_field(8)
    powers = tuple(field([1, 0]) ** exponent for exponent in range(8))
    root = powers[1] + powers[7]
    units = field.one, root, powers[2], root * powers[2]

    def from_number(number: Number) -> Any:
        parts = (field([QQ(part.numerator, part.denominator)]) for part in number.parts)
        return sum((part * unit for part, unit in zip(parts, units, strict=True)), field.zero)

    def to_number(value: Any) -> Number:
        d, c, b, a = [QQ.zero] * (4 - len(value.to_list())) + value.to_list()
        parts = a, (b - d) / 2, c, (b + d) / 2
        return Number(*(Fraction(int(part.numerator), int(part.denominator)) for part in parts))

    def conjugate(value: Any) -> Any:
        terms = enumerate(reversed(value.to_list()))
        return sum((field([coefficient]) * powers[-exponent] for exponent, coefficient in terms), field.zero)

    return Arithmetic(from_number, to_number, conjugate, powers)


class Table:
    """Numbers the values met so far. A state has few distinct amplitudes, so most operations are look-ups."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        one, _, imaginary, _, minus_one, *_ = arithmetic.omega_powers
        self.values: list[Any] = [one + minus_one, one, minus_one, imaginary]
        self._entries = {value: entry for entry, value in enumerate(self.values)}
        self._sums: dict[tuple[int, int], int] = {}
        self._products: dict[tuple[int, int], int] = {}
        self._inverses = {ONE: ONE}
        self._conjugates = {ZERO: ZERO}

    def entry(self, value: Any) -> int:
        entry = self._entries.setdefault(value, len(self.values))
        if entry == len(self.values):
            self.values.append(value)
        return entry

    def number(self, entry: int) -> Number:
        return self.arithmetic.to_number(self.values[entry])

    def numbers(self, entries: Iterable[int]) -> frozenset[Number]:
        return frozenset(map(self.number, set(entries)))

    def add(self, first: int, second: int) -> int:
        if first == ZERO or second == ZERO:
            return first or second
        if (total := self._sums.get((first, second))) is None:
            total = self._sums[first, second] = self.entry(self.values[first] + self.values[second])
        return total

    def multiply(self, first: int, second: int) -> int:
        if first <= ONE or second <= ONE:
            return first * second
        if (product := self._products.get((first, second))) is None:
            product = self._products[first, second] = self.entry(self.values[first] * self.values[second])
        return product

    def divide(self, first: int, second: int) -> int:
        if second not in self._inverses:
            self._inverses[second] = self.entry(self.values[ONE] / self.values[second])
        return self.multiply(first, self._inverses[second])

    def conjugate(self, entry: int) -> int:
        if entry not in self._conjugates:
            self._conjugates[entry] = self.entry(self.arithmetic.conjugate(self.values[entry]))
        return self._conjugates[entry]

    def times_i(self, entry: int, turns: int) -> int:
        """Return entry·i^turns."""
        entry = self.multiply(entry, IMAGINARY) if turns & 1 else entry
        return self.multiply(entry, MINUS_ONE) if turns & 2 else entry

    def abs_squared(self, entry: int) -> int:
        return self.multiply(entry, self.conjugate(entry))

    def squared_norm(self, entries: Iterable[int]) -> int:
        total = ZERO
        for entry, count in Counter(entries).items():
            term = self.abs_squared(entry)
            while count:  # By doubling, since the table holds no integers.
                total = self.add(total, term) if count & 1 else total
                count >>= 1
                term = self.add(term, term) if count else term
        return total

    def scaled(self, vector: Vector, factor: int) -> Vector:
        products = {entry: self.multiply(entry, factor) for entry in set(vector)}
        return tuple(map(products.__getitem__, vector))

    def monic(self, vector: Vector) -> Vector:
        """Return the multiple of a nonzero vector whose first nonzero entry is 1."""
        return self.scaled(vector, self.divide(ONE, leading(vector)))


def leading(vector: Vector) -> int:
    """Return the first nonzero entry, or zero."""
    return next(filter(None, vector), ZERO)
