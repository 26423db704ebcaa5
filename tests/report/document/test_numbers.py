from fractions import Fraction

import pytest

from exactdd.report.document.numbers import rounded, short


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1234567, "1,234,567"),
        (Fraction(-3, 8), "-3/8"),
        (2**5000, "2⁵⁰⁰⁰"),
        (Fraction(1, 2**70), "2⁻⁷⁰"),
        (10**5000 + 1, "≈1.000e+5000"),
        (-(10**50) - 1, "≈-1.000e+50"),
    ],
    ids=range(6),
)
def test_a_short_value_is_exact_or_says_that_it_is_not(value, text):
    assert short(value) == text


def test_a_ratio_is_marked_only_when_rounded():
    assert [rounded(Fraction(5, 2)), rounded(Fraction(2, 3)), rounded(20)] == ["2.5", "≈0.6667", "20"]
