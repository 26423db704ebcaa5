"""The exact number type: an element of the paper's Q(i,√2), or of a cyclotomic field of order 2^k above it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import starmap
from math import gcd, isqrt, lcm
from operator import attrgetter
from typing import Any

from exactdd.algebra import cyclotomic, field
from exactdd.errors import InputError

Parts = tuple[Fraction, Fraction, Fraction, Fraction]

MAX_ORDER = 1024
"""Of the largest field, which holds the multiples of π/512. A number has up to half as many coefficients."""

_FRACTION = re.compile(r"[+-]?[0-9]{1,4000}(/0*[1-9][0-9]{0,4000})?")


class Number:
    """An exact number a + b√2 + ci + di√2, with rational a, b, c and d. Amplitudes and labels have this type.

    Numbers are immutable. They can be added, multiplied, divided and raised to whole powers, also with integers and
    fractions, and real ones can be ordered. `complex` and `float` round them.

    `exp_i_pi` and `cyclotomic` make the numbers that rotations finer than T need. They mix freely with the others, and
    each is held in the least field that has it. Outside Q(i,√2) a number has no `parts` and no `level`.

    Args:
        a: The rational part. Like the others, it is an int, a Fraction or a string such as "-3/8".
        b: The multiple of √2.
        c: The multiple of i.
        d: The multiple of i√2.

    Raises:
        InputError: If a part is anything else, such as a float.

    Example:
        >>> from exactdd import Number
        >>> omega = Number(0, "1/2", 0, "1/2")
        >>> print(omega**2, 1 / (1 + omega), sep=", ")
        i, 1/2 + i/2 - i√2/2
    """

    __slots__ = ("_element",)
    _element: field.Element

    def __init__(
        self, a: int | Fraction | str = 0, b: int | Fraction | str = 0, c: int | Fraction | str = 0,
        d: int | Fraction | str = 0,
    ) -> None:  # fmt: skip
        parts = [_rational(part) for part in (a, b, c, d)]
        q = lcm(*(part.denominator for part in parts))
        one, root, imaginary, both = (part.numerator * (q // part.denominator) for part in parts)
        self._element = field.reduced(one, both + root, imaginary, both - root, q)

    @staticmethod
    def exp_i_pi(multiple: int | Fraction | str) -> Number:
        """Return the root of unity e^(iπ·multiple).

        Args:
            multiple: A rational such as "3/128", whose denominator is a power of two up to 512.

        Raises:
            InputError: If it has another denominator.
        """
        power, degree = _rational(multiple).as_integer_ratio()
        if degree.bit_count() != 1 or 2 * degree > MAX_ORDER:
            raise InputError(f"an exact angle is a multiple of π/{MAX_ORDER // 2}, and {multiple!s:.60}·π is not")
        if degree <= cyclotomic.LEAST_DEGREE:
            return OMEGA_POWERS[power * 4 // degree % 8]
        coefficients = [0] * degree
        coefficients[power % degree] = -1 if power // degree % 2 else 1
        return from_element((*coefficients, 1))

    @staticmethod
    def cyclotomic(order: int, coefficients: Iterable[int | Fraction | str]) -> Number:
        """Return the sum of c_j·ζ^j, for the root of unity ζ = e^(2πi/order).

        Args:
            order: A power of two from 8 to 1,024.
            coefficients: The order/2 rationals c_j, from j = 0 up.

        Raises:
            InputError: If the order or the number of coefficients is another.
        """
        if not isinstance(order, int) or order.bit_count() != 1 or not 8 <= order <= MAX_ORDER:
            raise InputError(f"the order of a field is a power of two from 8 to {MAX_ORDER:,}, not {order!r:.60}")
        rationals = list(map(_rational, coefficients))
        if len(rationals) != order // 2:
            raise InputError(f"a number of order {order} has {order // 2} coefficients, not {len(rationals)}")
        q = lcm(*(each.denominator for each in rationals))
        return from_element(cyclotomic.reduced([each.numerator * (q // each.denominator) for each in rationals], q))

    @staticmethod
    def from_json(fields: Mapping[str, Any]) -> Number:
        """Return the number that `to_json` wrote.

        Args:
            fields: The dictionary that `to_json` returned.

        Raises:
            InputError: If it holds no exact number.
        """
        match fields:
            case {"exact": [a, b, c, d]}:
                return Number(a, b, c, d)
            case {"cyclotomic": {"order": order, "coefficients": [*coefficients]}}:
                return Number.cyclotomic(order, coefficients)
        raise InputError("an exact number has four parts in 'exact', or an order and coefficients in 'cyclotomic'")

    @property
    def order(self) -> int:
        """The order of the least cyclotomic field that has the number, from 8 for Q(i,√2) up."""
        return 2 * cyclotomic.degree(self._element)

    @property
    def coefficients(self) -> tuple[Fraction, ...]:
        """The rationals c_j of Σ c_j·ζ^j, with ζ = e^(2πi/order) and j < order/2."""
        return tuple(Fraction(each, self._element[-1]) for each in self._element[:-1])

    @property
    def angle_over_pi(self) -> Fraction | None:
        """The f with −1 < f ≤ 1 if the number is e^(iπf) for a rational f, and otherwise None."""
        *coefficients, q = self._element
        if q != 1 or sum(map(abs, coefficients)) != 1:
            return None
        if 1 in coefficients:
            return Fraction(coefficients.index(1), len(coefficients))
        return Fraction(coefficients.index(-1), len(coefficients)) - 1 if coefficients[0] == 0 else Fraction(1)

    @property
    def is_real(self) -> bool:
        """Whether the imaginary part is zero."""
        return self._element == field.conjugate(self._element)

    @property
    def rational(self) -> Fraction | None:
        """The number as a fraction, or None if it is not rational."""
        return None if any(self._element[1:-1]) else Fraction(self._element[0], self._element[-1])

    @property
    def parts(self) -> Parts:
        """The rationals (a, b, c, d)."""
        a, b, c, d = starmap(Fraction, _unreduced_parts(self._element))
        return a, b, c, d

    @property
    def level(self) -> int:
        """The label level: the least k ≥ 1 such that the number is in the paper's set R_k."""
        return _size(self._element)[0]

    @property
    def bits(self) -> int:
        """The number's length: the bits of its four reduced numerators and denominators, added up.

        Outside Q(i,√2), the nonzero `coefficients` count in place of the four parts.
        """
        if len(self._element) > 5:
            return sum(part.bit_length() for each in self.coefficients if each for part in each.as_integer_ratio())
        return _size(self._element)[1]

    def in_r(self, k: int) -> bool:
        """Tell whether the number is in the paper's set R_k.

        Args:
            k: The set allows numerators and denominators up to 2^k in size.
        """
        return self.order == 8 and self.level <= k

    def in_q(self, n: int, t: int) -> bool:
        """Tell whether the number is in the paper's set Q_{n,t}, which holds 2^n times each density matrix entry.

        Args:
            n: The number of qubits.
            t: The T-count.

        Raises:
            InputError: If either is negative.
        """
        if n < 0 or t < 0:
            raise InputError(f"Q_{{n,t}} needs n ≥ 0 and t ≥ 0, not n = {n} and t = {t}")
        if self.order > 8:
            return False
        a, b, c, d, q = self._element
        half, unit = 2 ** (t // 2), 2 * q
        ell_bound, m_bound = unit << (n + t), unit << (n + t - 1) if t else 0
        for rational, irrational in ((2 * a, b - d), (2 * c, b + d)):  # The parts, times `unit`.
            # Of ℓ/√2^t and m/√2^(t−1), one is rational and the other a multiple of √2, by the parity of t.
            ell, m = (2 * irrational * half, rational * half) if t % 2 else (rational * half, irrational * half)
            if ell % unit or m % unit or abs(ell) > ell_bound or abs(m) > m_bound:
                return False
        return True

    def q_level(self, n: int) -> int | None:
        """Return the least t such that the number is in Q_{n,t}, or None if there is none.

        Args:
            n: The number of qubits.
        """
        if self.order > 8:
            return None
        low, high = 0, 2 * self.level + 4
        if not self.in_q(n, high):
            return None
        while low < high:  # The sets grow with t.
            middle = (low + high) // 2
            low, high = (low, middle) if self.in_q(n, middle) else (middle + 1, high)
        return low

    def conjugate(self) -> Number:
        """Return the complex conjugate."""
        return from_element(field.conjugate(self._element))

    def abs_squared(self) -> Number:
        """Return the squared modulus. Unlike the modulus, it always lies in the number's own field."""
        return self * self.conjugate()

    def to_sympy(self) -> Any:
        """Return the same number as a SymPy expression."""
        import sympy

        if self.order > 8:
            turn = 2 * sympy.pi * sympy.I / self.order
            terms = enumerate(self.coefficients)
            return sympy.Add(*(sympy.Rational(*c.as_integer_ratio()) * sympy.exp(j * turn) for j, c in terms if c))
        a, b, c, d = (sympy.Rational(part.numerator, part.denominator) for part in self.parts)
        return a + b * sympy.sqrt(2) + c * sympy.I + d * sympy.I * sympy.sqrt(2)

    def to_json(self) -> dict[str, Any]:
        """Return the number as a dictionary for JSON: `{"exact": [a, b, c, d], "float": x}`.

        The parts are strings. The rounded value x is `[re, im]` if it is not real, and None if no float can hold it.
        Outside Q(i,√2), "exact" is None, and "cyclotomic" has the "order" and the "coefficients".
        """
        approximation: float | list[float] | None
        try:
            value = complex(self)
            approximation = value.real if self.is_real else [value.real, value.imag]
        except OverflowError:
            approximation = None
        if self.order > 8:
            exact = {"order": self.order, "coefficients": list(map(str, self.coefficients))}
            return {"exact": None, "cyclotomic": exact, "float": approximation}
        return {"exact": [str(part) for part in self.parts], "float": approximation}

    def __add__(self, other: Operand) -> Number:
        element = _element_of(other)
        return NotImplemented if element is None else from_element(field.add(self._element, element))

    __radd__ = __add__

    def __mul__(self, other: Operand) -> Number:
        element = other._element if type(other) is Number else _element_of(other)
        return NotImplemented if element is None else from_element(field.multiply(self._element, element))

    __rmul__ = __mul__

    def __neg__(self) -> Number:
        return from_element(field.rotate(self._element, 4))

    def __sub__(self, other: Operand) -> Number:
        return self + -other

    def __rsub__(self, other: Operand) -> Number:
        return -self + other

    def __truediv__(self, other: Operand) -> Number:
        element = _element_of(other)
        return (
            NotImplemented if element is None else from_element(field.multiply(self._element, field.inverse(element)))
        )

    def __rtruediv__(self, other: Operand) -> Number:
        return from_element(field.inverse(self._element)) * other

    def __pow__(self, exponent: int) -> Number:
        if exponent < 0:
            return (1 / self) ** -exponent
        if exponent == 0:
            return ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __eq__(self, other: object) -> bool:
        element = other._element if type(other) is Number else _element_of(other)
        return NotImplemented if element is None else self._element == element

    def __hash__(self) -> int:
        element = self._element
        if element[1] or element[2] or element[3] or len(element) > 5:
            return hash(element)
        return hash(element[0]) if element[4] == 1 else _hash_of_fraction(element[0], element[4])

    def __lt__(self, other: Operand) -> bool:
        return _sign(self - other) < 0

    def __le__(self, other: Operand) -> bool:
        return _sign(self - other) <= 0

    def __gt__(self, other: Operand) -> bool:
        return _sign(self - other) > 0

    def __ge__(self, other: Operand) -> bool:
        return _sign(self - other) >= 0

    def __floor__(self) -> int:
        if self.order > 8:  # Irrational, so some interval around it has no integer.
            return next(low // scale for low, high, scale in _intervals(self) if low // scale == high // scale)
        a, b, q = _real_parts(self)
        root = isqrt(2 * b * b)  # b√2 is irrational unless b is 0, so it lies strictly between two integers.
        return (a + (root if b >= 0 else -root - 1)) // q

    def __bool__(self) -> bool:
        return self._element != field.ZERO

    def __complex__(self) -> complex:
        if self.order > 8:
            mirrored = self.conjugate()
            return complex(_nearest_float((self + mirrored) / 2), _nearest_float((self - mirrored) / Number(0, 0, 2)))
        a, b, c, d, q = self._element
        return complex(_approximate(2 * a, b - d, 2 * q), _approximate(2 * c, b + d, 2 * q))

    def __float__(self) -> float:
        if not self.is_real:
            raise TypeError(f"{self} is not real")
        return complex(self).real

    def __str__(self) -> str:
        text = ""
        for part, unit in _terms(self):
            if part:
                size = abs(part.numerator)
                text += (" - " if part < 0 else " + ") if text else ("-" if part < 0 else "")
                text += unit if size == 1 and unit else f"{size}{unit}"
                text += f"/{part.denominator}" if part.denominator != 1 else ""
        return text or "0"

    def __repr__(self) -> str:
        return f"<Number {self}>"


Operand = Number | int | Fraction


def from_element(element: field.Element) -> Number:
    number = object.__new__(Number)
    number._element = element
    return number


to_element: Callable[[Number], field.Element] = attrgetter("_element")


def square_root(number: Number) -> Number | None:
    """Return the non-negative root of a non-negative real, or None if it lies outside Q(√2)."""
    if number.order > 8:
        return None
    a, b, _, _ = number.parts
    # (x + y√2)² = a + b√2 makes x² − 2y² a rational root of a² − 2b², and x² + 2y² = a.
    difference = _rational_root(a * a - 2 * b * b)
    if difference is None:
        return None
    for signed in (difference, -difference):
        x, y = _rational_root((a + signed) / 2), _rational_root((a - signed) / 4)
        if x is not None and y is not None:
            root = Number(x, -y if b < 0 else y)
            return -root if root < 0 else root
    return None


def height(number: Number) -> int:
    """Return the largest numerator or denominator of a number's four parts. Its level is about the logarithm."""
    return _size(number._element)[2]


def _unreduced_parts(element: field.Element) -> tuple[tuple[int, int], ...]:
    """Return the numerator and the denominator of each of a, b, c and d."""
    if len(element) > 5:
        raise InputError(
            f"a number of the cyclotomic field of order {from_element(element).order} is outside Q(i,√2), so it has no "
            "level and no parts a + b√2 + ci + di√2"
        )
    a, b, c, d, q = element
    return (a, q), (b - d, 2 * q), (c, q), (b + d, 2 * q)


@lru_cache(maxsize=1 << 14)
def _size(element: field.Element) -> tuple[int, int, int]:
    """Return the level, the bits and the height. Diagrams repeat few labels, and claims ask after every gate."""
    integers: list[int] = []
    for top, bottom in _unreduced_parts(element):
        common = gcd(top, bottom)
        integers += abs(top) // common, bottom // common
    return max(1, (max(integers) - 1).bit_length()), sum(map(int.bit_length, integers)), max(integers)


def _rational_root(value: Fraction) -> Fraction | None:
    root = Fraction(isqrt(abs(value.numerator)), isqrt(value.denominator))
    return root if root * root == value else None


def _rational(part: object) -> Fraction:
    if isinstance(part, int | Fraction) or (isinstance(part, str) and _FRACTION.fullmatch(part)):
        return Fraction(part)
    raise InputError(f"a part of an exact number is an integer or a fraction such as '-3/8', not {part!r:.60}")


@lru_cache(maxsize=1 << 10)
def _hash_of_fraction(numerator: int, denominator: int) -> int:
    """Hash a rational as a Fraction does, since a Number can equal one."""
    return hash(Fraction(numerator, denominator))


def _element_of(value: object) -> field.Element | None:
    if isinstance(value, Number):
        return value._element
    if isinstance(value, int | Fraction):
        return value.numerator, 0, 0, 0, value.denominator
    return None


def _real_parts(number: Number) -> tuple[int, int, int]:
    """Return (a, b, q) for the number (a + b√2)/q."""
    a, b, c, d, q = number._element
    if c or b + d:
        raise TypeError("only real numbers are ordered")
    return a, b, q


def _terms(number: Number) -> Iterable[tuple[Fraction, str]]:
    """Return each rational of the number, with the text of what it multiplies."""
    if number.order == 8:
        return zip(number.parts, ("", "√2", "i", "i√2"), strict=True)

    def unit(power: int) -> str:
        top, bottom = Fraction(2 * power, number.order).as_integer_ratio()
        return {1: "", 2: "i"}.get(bottom, f"e^({top if top > 1 else ''}iπ/{bottom})")

    return [(each, unit(power)) for power, each in enumerate(number.coefficients) if each]


def _intervals(number: Number) -> Iterator[tuple[int, int, int]]:
    """Yield ever narrower (low, high, scale) with low ≤ number·scale ≤ high."""
    if not number.is_real:
        raise TypeError("only real numbers are ordered")
    precision = 128
    while True:
        middle, error = cyclotomic.real_part(number._element, precision)
        yield middle - error, middle + error, number._element[-1] << precision
        precision *= 2


def _nearest_float(real: Number) -> float:
    if real.order == 8:
        return float(real)
    return next(low / scale for low, high, scale in _intervals(real) if (high - low) << 64 < abs(low))


def _sign(number: Number) -> int:
    if number.order > 8:  # Not zero, so some interval around it lies on one side.
        return next(1 if low > 0 else -1 for low, high, _ in _intervals(number) if low > 0 or high < 0)
    a, b, _ = _real_parts(number)
    leading = a if a * a > 2 * b * b else b
    return (leading > 0) - (leading < 0)


def _approximate(rational: int, irrational: int, denominator: int) -> float:
    """Round (rational + irrational·√2)/denominator to a float."""
    # The two terms can cancel in as many bits as they have, so take √2 to twice that.
    precision = 2 * max(rational.bit_length(), irrational.bit_length()) + 64
    return ((rational << precision) + irrational * isqrt(2 << 2 * precision)) / (denominator << precision)


ZERO = Number(0)
ONE = Number(1)
SQRT_HALF = Number(0, Fraction(1, 2))
OMEGA_POWERS = tuple(from_element(field.rotate(field.ONE, eighths)) for eighths in range(8))
