"""The exact arithmetic of claim expressions. It stays in the rationals or the number field wherever it can."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, cast

from exactdd.algebra.number import Number, square_root
from exactdd.errors import InputError

if TYPE_CHECKING:
    from exactdd.claims.reals import Real

    Value = int | Fraction | Number | Real

MAX_BITS = 12_000
"""Python prints integers of up to 4,300 digits, and a certificate must be able to hold every value."""

DECIMALS = 12


class Rounded(Fraction):
    """An irrational value, rounded down for tables and plots. It decides nothing."""

    __slots__ = ()

    def __str__(self) -> str:
        whole, part = divmod(abs(self.numerator) * 10**DECIMALS // self.denominator, 10**DECIMALS)
        return f"≈{'-' * (self < 0)}{whole}.{part:0{DECIMALS}}"


def rounded_down(value: Value) -> int | Fraction:
    """Return a rational as it is, and any other real number as `Rounded`."""
    if isinstance(value := plainest(value), int | Fraction):
        return value
    return Rounded(math.floor(calculate("*", value, 10**DECIMALS, None)), 10**DECIMALS)


def in_field(value: Value) -> bool:
    """Tell whether a value is rational or a `Number`, so that no interval is needed to compare it."""
    return type(value) is int or isinstance(value, Number | Fraction | int)


def comparable(values: tuple[Any, ...]) -> tuple[Any, ...]:
    """Return the values in one type in which they can be ordered."""
    if all(map(in_field, values)):
        return values
    from exactdd.claims.reals import as_real

    return tuple(map(as_real, values))


def bits(value: Value) -> int:
    """Return about how many bits a value takes, to hold it against the limit."""
    if type(value) is int:
        return value.bit_length() or 1
    if isinstance(value, Number):
        return value.level if value.order == 8 else value.bits
    if isinstance(value, int | Fraction):
        return max(value.numerator.bit_length(), value.denominator.bit_length())
    return math.floor(value).bit_length()


def plainest(value: Any) -> Any:
    """Return a rational value as an int or a Fraction, and any other as it is."""
    if isinstance(value, Number) and (rational := value.rational) is not None:
        value = rational
    return value.numerator if type(value) is Fraction and value.denominator == 1 else value


def calculate(symbol: str, left: Value, right: Value, max_bits: int | None) -> Value:
    """Apply one of + − * / ^ exactly. Raise InputError if the result is undefined or longer than `max_bits`."""
    if symbol == "^":
        return cast("Value", _power(left, right, max_bits))
    if symbol != "/" and type(left) is int and type(right) is int:  # By far the most common case.
        whole: int = _OPERATORS[symbol](left, right)
        if not max_bits or whole.bit_length() <= max_bits:
            return whole
    if symbol == "/" and not right:
        raise InputError("it divides by zero; guard the divisor with max(1, …) or with an assumption")
    result: Value = (
        _OPERATORS[symbol](left, right) if in_field(left) and in_field(right) else _real(symbol, left, right)
    )
    if max_bits and bits(result) > max_bits:
        raise _too_large(max_bits)
    return result if type(result) is int else plainest(result)


def _power(base: Any, exponent: Any, max_bits: int | None) -> Any:
    if not isinstance(exponent, int) or not in_field(base):
        return _real_power(base, exponent, max_bits)
    if base in (0, 1, -1):
        exponent = exponent and (2 - exponent % 2) * (1 if exponent > 0 else -1)
    if max_bits and max(1, bits(base) - 1) * abs(exponent) > max_bits:
        raise _too_large(max_bits)
    size = 1 << abs(exponent) if base == 2 else base ** abs(exponent)
    return calculate("/", 1, size, max_bits) if exponent < 0 else calculate("*", 1, size, max_bits)


def _real_power(base: Any, exponent: Any, max_bits: int | None) -> Any:
    if not isinstance(exponent, int) and base < 0:
        raise InputError("a negative number has no real power with this exponent; round the exponent, or use abs")
    if not base:
        return _power(0, (exponent > 0) - (exponent < 0), max_bits)
    halved = isinstance(exponent, Fraction) and exponent.denominator == 2 and in_field(base)
    if halved and (root := square_root(Number(1) * base)) is not None:
        return _power(plainest(root), plainest(2 * exponent), max_bits)
    if max_bits and max(1, bits(base) - 1) * abs(math.floor(exponent)) > max_bits:
        raise _too_large(max_bits)
    return plainest(_real("^", base, exponent))


def _real(symbol: str, left: Value, right: Value) -> Value:
    from exactdd.claims.reals import combine  # It loads SymPy, which few claims need.

    return combine(symbol, left, right)


def _log2(value: Any) -> Any:
    if not value > 0:
        raise InputError("log2 needs a positive number; guard it with max(1, …) or with an assumption")
    if isinstance(value, int | Fraction) and value.numerator.bit_count() == value.denominator.bit_count() == 1:
        return value.numerator.bit_length() - value.denominator.bit_length()
    from exactdd.claims.reals import log2

    return plainest(log2(value))


def _extreme(choose: Callable[..., Any]) -> Callable[..., Any]:
    def extreme(*values: Any) -> Any:
        ordered = comparable(values)
        return choose(values) if ordered is values else values[choose(range(len(values)), key=ordered.__getitem__)]

    return extreme


def _too_large(max_bits: int) -> InputError:
    return InputError(f"a power or product is past the limit of {max_bits:,} bits; cap it, as in 2^min(t, n)")


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "min": _extreme(min),
    "max": _extreme(max),
    "abs": lambda value: max(value, -value),
    "floor": math.floor,
    "ceil": lambda value: -math.floor(-value),
    "log2": _log2,
}
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: (Fraction(left) if isinstance(left, int) else left) / right,
}
