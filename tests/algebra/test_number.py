import math
import pickle
from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from exactdd.algebra.number import OMEGA_POWERS, SQRT_HALF, Number, square_root
from exactdd.errors import InputError

rationals = st.builds(Fraction, st.integers(-40, 40) | st.integers(-(2**90), 2**90), st.integers(1, 70))
numbers = st.builds(Number, rationals, rationals, rationals, rationals)
reals = st.builds(Number, rationals, rationals)


@settings(max_examples=25)
@given(numbers, numbers)
def test_arithmetic_matches_sympy(x, y):
    a, b = x.to_sympy(), y.to_sympy()
    for ours, theirs in [(x + y, a + b), (x - y, a - b), (x * y, a * b), (x.conjugate(), sympy.conjugate(a))]:
        assert sympy.expand(ours.to_sympy() - theirs) == 0
    if y:
        assert sympy.expand((x / y).to_sympy() * b - a) == 0


@given(numbers, numbers.filter(bool))
def test_a_value_has_one_form_however_it_was_reached(x, y):
    for same in (x * y / y, x + y - y, x * y**-3 * y * y * y, Number(*x.parts), pickle.loads(pickle.dumps(x))):
        assert (same, hash(same), same.parts) == (x, hash(x), x.parts)
    assert x + y != x


def test_rationals_mix_with_numbers():
    assert {Number(3), Number("1/2")} == {3, Fraction(1, 2)}
    assert (Number(1, "-1/2"), Number(0, 1), Number(0, 1)) == (1 - SQRT_HALF, 1 / SQRT_HALF, SQRT_HALF * 2)
    assert OMEGA_POWERS[1] == Number(0, "1/2", 0, "1/2")


@given(reals, reals)
def test_order_and_floor_match_sympy(x, y):
    difference = (x - y).to_sympy().evalf(150)
    assert (x < y, x <= y, x > y, x >= y) == (difference < 0, difference <= 0, difference > 0, difference >= 0)
    assert math.floor(x) <= x.to_sympy().evalf(150) < math.floor(x) + 1


def test_terms_that_nearly_cancel_keep_their_sign_and_size():
    tiny = Number(-1, 1) ** 200
    assert 0 < tiny < Fraction(1, 10**76)
    assert (math.floor(tiny), math.floor(-tiny)) == (0, -1)
    assert float(tiny) == pytest.approx((math.sqrt(2) - 1) ** 200, rel=1e-12, abs=0)


@pytest.mark.parametrize("k", [1, 2, 3])
def test_r_k_is_the_papers_set(k):
    members = {Fraction(p, q) for p in range(-(2**k), 2**k + 1) for q in range(1, 2**k + 1)}
    for p, q, position in product(range(-18, 19), range(1, 19), range(4)):
        parts = [1, 0, Fraction(-1, 2)]
        parts.insert(position, Fraction(p, q))
        assert Number(*parts).in_r(k) == (Fraction(p, q) in members)


@pytest.mark.parametrize(
    ("number", "level", "bits"), [(Number(0), 1, 4), (Number(2), 1, 6), (Number(3), 2, 6), (Number(0, "-3/9"), 2, 6)]
)
def test_level_and_bits(number, level, bits):
    assert (number.level, number.bits) == (level, bits)


def real_q(n, t):
    m_bound = 2 ** (n + t - 1) if t else 0
    ells, ms = range(-(2 ** (n + t)), 2 ** (n + t) + 1), range(-m_bound, m_bound + 1)
    first, second = SQRT_HALF**t, SQRT_HALF ** (t - 1)
    return {ell * first + m * second for ell in ells for m in ms}


@pytest.mark.parametrize("n", [0, 1])
def test_q_n_t_is_the_papers_set(n):
    sets = [real_q(n, t) for t in range(5)]
    for value in sets[4] | real_q(n + 1, 2):
        for t in range(4):
            assert value.in_q(n, t) == (1 + value * OMEGA_POWERS[2]).in_q(n, t) == (value in sets[t])
    for value in sets[3]:
        assert value.q_level(n) == min(t for t in range(4) if value in sets[t])


def test_a_denominator_that_is_no_power_of_two_is_in_no_q():
    assert Number("1/3").q_level(5) is None


@given(reals)
def test_the_square_root_of_a_square_is_found(x):
    assert square_root(x * x) == max(x, -x)
    assert not x or square_root(3 * x * x) is None


@pytest.mark.parametrize(
    ("number", "text"),
    [(Number(0), "0"), (Number("1/4", "1/4", "1/4"), "1/4 + √2/4 + i/4"), (Number(0, 0, -1, "-3/2"), "-i - 3i√2/2")],
)
def test_printing(number, text):
    assert str(number) == text


def test_json():
    assert Number("-3/8").to_json() == {"exact": ["-3/8", "0", "0", "0"], "float": -0.375}
    assert Number(0, 0, 2).to_json()["float"] == [0, 2]
    assert Number(10**400).to_json()["float"] is None


@pytest.mark.parametrize("part", [0.5, "1/0", "1e9", "", None])
def test_a_part_that_is_not_an_exact_rational_is_refused(part):
    with pytest.raises(InputError, match="integer or a fraction"):
        Number(part)


def test_undefined_operations_raise():
    with pytest.raises(ZeroDivisionError):
        Number(1) / 0
    with pytest.raises(TypeError, match="real"):
        sorted([OMEGA_POWERS[2], Number(0)])
    with pytest.raises(TypeError):
        Number(1) + 0.5
