"""Numbers outside Q(i,√2), against mpmath at 400 digits and against closed forms."""

import json
import math
import pickle
import random
from fractions import Fraction

import mpmath
import pytest

from exactdd import InputError, Number
from exactdd.algebra import field
from exactdd.algebra.number import MAX_ORDER, OMEGA_POWERS, to_element


@pytest.fixture(autouse=True)
def _many_digits():
    with mpmath.workdps(400):
        yield


def value(number):
    terms = enumerate(number.coefficients)
    return sum(mpmath.expjpi(mpmath.mpf(2 * j) / number.order) * c.numerator / c.denominator for j, c in terms if c)


def random_number(generator):
    order = generator.choice([8, 16, 16, 32, 64])
    coefficients = [0] * (order // 2)
    for power in generator.sample(range(order // 2), generator.choice([1, 2, 4, order // 2])):
        coefficients[power] = Fraction(generator.choice([-7, -2, -1, 1, 3, 12]), generator.randint(1, 6))
    return Number.cyclotomic(order, coefficients)


def cosine(multiple):
    return (Number.exp_i_pi(multiple) + Number.exp_i_pi(-Fraction(multiple))) / 2


@pytest.mark.parametrize("seed", range(25))
def test_arithmetic_across_fields_agrees_with_mpmath(seed):
    generator = random.Random(seed)
    x, y = random_number(generator), random_number(generator)
    a, b = value(x), value(y)
    for found, expected in (
        (x + y, a + b),
        (x - y, a - b),
        (x * y, a * b),
        (x / y, a / b),
        (x.conjugate(), a.conjugate()),
    ):
        assert abs(value(found) - expected) < 1e-300
        assert field.is_normal(to_element(found))
        assert complex(found) == pytest.approx(complex(expected), rel=1e-15)
    assert x / y * y == x and hash(x + y - y) == hash(x)
    assert (x.abs_squared() < y.abs_squared()) == (abs(a) < abs(b))
    assert math.floor(-x.abs_squared() * 10**60 / 7) == int(mpmath.floor(-(abs(a) ** 2) * 10**60 / 7 + 1e-200))
    assert complex(x.to_sympy().evalf(30)) == pytest.approx(complex(a))
    assert Number.from_json(json.loads(json.dumps(x.to_json()))) == x == pickle.loads(pickle.dumps(x))


@pytest.mark.parametrize("seed", range(10))
def test_all_eight_turns_of_a_number_share_a_representative(seed):
    x = random_number(random.Random(seed))
    splits = [field.split_phase(to_element(x * power)) for power in OMEGA_POWERS]
    assert len({representative for representative, _ in splits}) == 1
    assert [field.rotate(*split) for split in splits] == [to_element(x * power) for power in OMEGA_POWERS]


def test_a_result_falls_back_to_its_least_field():
    assert Number.exp_i_pi("1/512") ** 128 == OMEGA_POWERS[1]
    assert (cosine("1/8") ** 2).parts == (Fraction(1, 2), Fraction(1, 4), 0, 0)
    assert math.prod(2 * cosine(Fraction(k, 64)) for k in range(1, 32, 2)) == Number(0, 1)
    assert {Number.exp_i_pi("1/16").abs_squared(): "one"}[1] == "one"
    assert [Number.exp_i_pi(Fraction(1, 2**k)).order for k in range(6)] == [8, 8, 8, 16, 32, 64]


def test_roots_of_unity_are_recognised():
    for multiple in (Fraction(j, 32) for j in range(-31, 33)):
        assert Number.exp_i_pi(multiple).angle_over_pi == Number.exp_i_pi(multiple - 4).angle_over_pi == multiple
        assert abs(value(Number.exp_i_pi(multiple)) - mpmath.expjpi(float(multiple))) < 1e-300
    assert [each.angle_over_pi for each in (Number("3/5", 0, "4/5"), Number(0), Number(2), cosine("1/8"))] == [None] * 4


def test_sign_and_floor_see_past_cancellation():
    tiny = (1 - cosine("1/128")) ** 40
    assert 0 < tiny < Fraction(1, 10**140) and -tiny < 0
    assert (math.floor(3 + tiny), math.floor(3 - tiny)) == (3, 2)
    assert float(tiny) == pytest.approx(float((1 - mpmath.cospi(mpmath.mpf(1) / 128)) ** 40), rel=1e-15, abs=0)
    with pytest.raises(TypeError, match="only real"):
        _ = Number.exp_i_pi("1/8") < 1


def test_text_and_json():
    number = (1 - 3 * Number.exp_i_pi("3/8")) / 2
    assert str(number) == "1/2 - 3e^(3iπ/8)/2"
    assert number.to_json()["exact"] is None
    assert number.to_json()["cyclotomic"] == {"order": 16, "coefficients": ["1/2", "0", "0", "-3/2", *"0000"]}
    assert cosine("1/8").to_json()["float"] == pytest.approx(math.cos(math.pi / 8))


def test_the_papers_sets_do_not_reach_these_numbers():
    number = Number.exp_i_pi("1/8")
    assert (number.in_r(99), number.in_q(9, 9), number.q_level(9), number.rational) == (False, False, None, None)
    with pytest.raises(InputError, match="outside Q"):
        _ = number.level


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Number.exp_i_pi("1/3"), "multiple of π/512"),
        (lambda: Number.exp_i_pi(Fraction(1, MAX_ORDER)), "multiple of π/512"),
        (lambda: Number.exp_i_pi(0.125), "fraction"),
        (lambda: Number.cyclotomic(2**40, []), "power of two from 8 to 1,024"),
        (lambda: Number.cyclotomic(16, [1]), "8 coefficients"),
        (lambda: Number.from_json({"exact": None}), "four parts"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
