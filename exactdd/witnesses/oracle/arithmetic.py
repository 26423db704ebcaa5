"""The oracle's numbers. It can compute with exactdd's own or with SymPy's, through a table that remembers results."""

from __future__ import annotations

import weakref
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from exactdd.algebra.number import MAX_ORDER, OMEGA_POWERS, Number, to_element

Vector = tuple[int, ...]
"""Amplitudes, as entries of a table. The first qubit is the most significant bit of an index."""

ZERO, ONE, MINUS_ONE, IMAGINARY = range(4)


class Arithmetic(NamedTuple):
    """A field whose values hash and have +, −, × and ÷."""

    order: int
    """It holds the numbers up to this order."""
    from_number: Callable[[Number], Any]
    to_number: Callable[[Any], Number]
    conjugate: Callable[[Any], Any]
    inverse: Callable[[Any], Any]
    omega_powers: tuple[Any, ...]
    key: Callable[[Any], Hashable] = lambda value: value
    """Gives what stands for a value in a dictionary: equal for equal values only, and as quick to hash as can be."""


NUMBERS = Arithmetic(MAX_ORDER, lambda x: x, lambda x: x, Number.conjugate, lambda x: 1 / x, OMEGA_POWERS, to_element)


@cache
def sympy_arithmetic(order: int = 8) -> Arithmetic:
    """Return a cyclotomic field in SymPy. Its values are polynomials in ζ modulo ζ^(order/2) + 1."""
    from sympy import QQ
    from sympy.polys.polyclasses import ANP

    degree = order // 2
    modulus = [QQ.one, *[QQ.zero] * (degree - 1), QQ.one]

    def polynomial(terms: Mapping[int, Any]) -> Any:
        """Return the sum of coefficient·ζ^power. The powers differ modulo the degree."""
        coefficients = [QQ.zero] * degree
        for power, coefficient in terms.items():
            coefficients[-1 - power % degree] = -coefficient if power % order >= degree else coefficient
        return ANP(coefficients, modulus, QQ)

    def terms_of(value: Any) -> dict[int, Any]:
        return {power: coefficient for power, coefficient in enumerate(reversed(value.to_list())) if coefficient}

    def image(value: Any, exponent: int) -> Any:
        """Apply the automorphism ζ ↦ ζ^exponent."""
        return polynomial({power * exponent: coefficient for power, coefficient in terms_of(value).items()})

    def from_number(number: Number) -> Any:
        step = order // number.order
        return polynomial({j * step: QQ(*each.as_integer_ratio()) for j, each in enumerate(number.coefficients)})

    def to_number(value: Any) -> Number:
        terms = {power: Fraction(int(c.numerator), int(c.denominator)) for power, c in terms_of(value).items()}
        return Number.cyclotomic(order, [terms.get(power, 0) for power in range(degree)])

    def inverse(value: Any) -> Any:
        # Euclid's algorithm takes seconds in a large field. Each image here halves the field of the denominator.
        numerator = powers[0]
        for halvings in range(degree.bit_length() - 1):
            other = image(value, 1 + (degree >> halvings))
            if other != value:
                numerator, value = numerator * other, value * other
        return numerator / value

    powers = tuple(polynomial({eighths * degree // 4: QQ.one}) for eighths in range(8))
    return Arithmetic(order, from_number, to_number, lambda value: image(value, -1), inverse, powers)


class Table:
    """Gives each value that it meets an index, its *entry*, and does arithmetic on entries.

    A state has few distinct amplitudes, so most operations are look-ups.
    """

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        one, _, imaginary, _, minus_one, *_ = arithmetic.omega_powers
        self.values: list[Any] = [one + minus_one, one, minus_one, imaginary]
        self._key = arithmetic.key
        self._entries = {self._key(value): entry for entry, value in enumerate(self.values)}
        self._sums: dict[tuple[int, int], int] = {}
        self._products: dict[int, _Products] = {}
        self._inverses = {ONE: ONE}
        self._conjugates = {ZERO: ZERO}

    def entry(self, value: Any) -> int:
        """Return the entry of a value, which is added if it is new."""
        values = self.values
        entry = self._entries.setdefault(self._key(value), len(values))
        if entry == len(values):
            values.append(value)
        return entry

    def number(self, entry: int) -> Number:
        """Return the value of an entry as one of exactdd's numbers."""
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
        return (self._products.get(second) or self.times(second))[first]

    def times(self, factor: int) -> Mapping[int, int]:
        """Return the product of each entry with a factor, as a mapping that works one out when it is first read."""
        if (products := self._products.get(factor)) is None:
            products = self._products[factor] = _Products(self, factor)
        return products

    def divide(self, first: int, second: int) -> int:
        if second not in self._inverses:
            self._inverses[second] = self.entry(self.arithmetic.inverse(self.values[second]))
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
        if factor == ONE:
            return vector
        return tuple(map(self.times(factor).__getitem__, vector))

    def monic(self, vector: Vector) -> Vector:
        """Return the multiple of a nonzero vector whose first nonzero entry is 1."""
        return self.scaled(vector, self.divide(ONE, leading(vector)))


class _Products(dict[int, int]):
    def __init__(self, table: Table, factor: int) -> None:
        super().__init__({ZERO: ZERO, ONE: factor})
        self._table, self._factor = weakref.proxy(table), factor  # So a table is freed as soon as it is dropped.

    def __missing__(self, entry: int) -> int:
        table = self._table
        values = table.values
        product: int = table.entry(values[entry] * values[self._factor])
        self[entry] = product
        return product


def leading(vector: Vector) -> int:
    """Return the first nonzero entry, or zero."""
    return next(filter(None, vector), ZERO)
