"""The exact arithmetic of claim expressions: rationals, and √2 where a power has half an exponent."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from exactdd.algebra.number import Number, square_root
from exactdd.errors import InputError

Value = int | Fraction | Number

MAX_BITS = 12_000
"""Python prints integers of up to 4,300 digits, and a certificate must be able to hold every value."""

FUNCTIONS: dict[str, Callable[..., Any]] = {
    "min": min,
    "max": max,
    "abs": lambda value: max(value, -value),
    "floor": math.floor,
    "ceil": lambda value: -math.floor(-value),
}


def bits(value: Value) -> int:
    if isinstance(value, Number):
        return value.level
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def plainest(value: Value) -> Value:
    if isinstance(value, Number) and not any(value.parts[1:]):
        value = value.parts[0]
    return value.numerator if isinstance(value, Fraction) and value.denominator == 1 else value


def calculate(symbol: str, left: Value, right: Value, max_bits: int | None) -> Value:
    if symbol == "^":
        return _power(left, right, max_bits)
    result = _OPERATORS[symbol](left, right)
    if max_bits and bits(result) > max_bits:
        raise _too_large(max_bits)
    return result if type(result) is int else plainest(result)


def _divide(left: Value, right: Value) -> Value:
    if not right:
        raise InputError("it divides by zero; guard the divisor with max(1, …) or with an assumption")
    return (Fraction(left) if isinstance(left, int) else left) / right


def _power(base: Value, exponent: Value, max_bits: int | None) -> Value:
    if not isinstance(exponent, int):
        halved = isinstance(exponent, Fraction) and exponent.denominator == 2 and base >= 0
        root = square_root(Number(1) * base) if halved else None
        if root is None:
            raise InputError("a power is not exact in Q(√2); round its exponent with floor or ceil")
        return _power(plainest(root), plainest(2 * exponent), max_bits)
    if base in (0, 1, -1):
        exponent = exponent and (2 - exponent % 2) * (1 if exponent > 0 else -1)
    if max_bits and max(1, bits(base) - 1) * abs(exponent) > max_bits:
        raise _too_large(max_bits)
    size = 1 << abs(exponent) if base == 2 else base ** abs(exponent)
    return calculate("/", 1, size, max_bits) if exponent < 0 else calculate("*", 1, size, max_bits)


def _too_large(max_bits: int) -> InputError:
    return InputError(f"a power or product is past the limit of {max_bits:,} bits; cap it, as in 2^min(t, n)")


_OPERATORS: dict[str, Callable[[Any, Any], Value]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
}
