"""Exact values of any size as text: in full for tables of data, and short for reading."""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from exactdd.algebra.number import Number

_SHORT_BITS = 40
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def in_full(value: int | Fraction) -> str:
    top, bottom = value.as_integer_ratio()
    if bottom == 1 and top.bit_length() <= _SHORT_BITS:
        return str(top)
    # `str` refuses an integer of more than 4,300 digits.
    return f"{Decimal(top):f}" + (f"/{Decimal(bottom):f}" if bottom != 1 else "")


def exact(value: int | Fraction | Number) -> str:
    return str(value) if isinstance(value, Number) else in_full(value)


def short(value: int | Fraction) -> str:
    """Return the value exactly if that takes few characters, and otherwise rounded, after a ≈."""
    if max(value.numerator.bit_length(), value.denominator.bit_length()) <= _SHORT_BITS:
        return f"{value.numerator:,}" if value.denominator == 1 else str(value)
    if value > 0 and value.numerator.bit_count() == value.denominator.bit_count() == 1:
        return power_of_two(value.numerator.bit_length() - value.denominator.bit_length())
    return rounded(value)


def rounded(value: int | Fraction) -> str:
    """Return four significant digits, after a ≈ if they are not the whole value."""
    digits = Context(prec=4, Emax=MAX_EMAX, Emin=MIN_EMIN).divide(value.numerator, value.denominator)
    return ("" if Fraction(digits) == value else "≈") + f"{digits:g}"


def power_of_two(exponent: int) -> str:
    return "2" + str(exponent).translate(_SUPERSCRIPTS)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
