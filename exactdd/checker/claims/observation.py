"""One comparison that a claim makes on one case, with the exact values on both sides."""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from exactdd.algebra.number import Number

Rational = int | Fraction

RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "==": operator.eq,
    "!=": operator.ne,
    "~": lambda value, scale: True,
}
SIGNS = {"<=": 1, "<": 1, "~": 1, ">=": -1, ">": -1}
"""The relations that bound a value: 1 from above, −1 from below."""


class Observation(NamedTuple):
    holds: bool
    value_text: str
    value: Rational | Number
    relation: str
    bound_text: str
    bound: Rational | Number
    pressure: Fraction | None = None
    """How near an `or` or a `not` is to failing, on the scale of `closeness`. It steers the fuzzer, and only that."""


def compare(value_text: str, value: Any, relation: str, bound_text: str, bound: Any) -> Observation:
    return Observation(RELATIONS[relation](value, bound), value_text, value, relation, bound_text, bound)


def closeness(value: Rational, relation: str, bound: Rational) -> Fraction:
    """Return 0 where the value meets its bound, less where it falls short, and more where it passes it."""
    return Fraction(SIGNS[relation] * (value - bound), max(abs(Fraction(bound)), Fraction(1)))


def pressure(observation: Observation) -> Fraction:
    _, _, value, relation, _, bound, known = observation
    if known is not None:
        return known
    if isinstance(value, Number) or isinstance(bound, Number) or relation not in RELATIONS:
        return Fraction(-1 if observation.holds else 1)
    if relation in SIGNS:
        return closeness(value, relation, bound)
    return abs(closeness(value, "<=", bound)) * (1 if relation == "==" else -1)


def describe(failure: Observation) -> str:
    """Spell a comparison that fails, as in "limdd_width <= 2^t fails: 4 against 2"."""
    if failure.relation == "is":
        return f"{failure.value_text} is false"
    if failure.relation == "in":
        return f"{failure.value_text} = {failure.value} is not in {failure.bound_text} = {failure.bound}"
    claimed = f"{failure.value_text} {failure.relation} {failure.bound_text}"
    return f"{claimed} fails: {failure.value} against {failure.bound}"
