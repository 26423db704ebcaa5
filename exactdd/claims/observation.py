"""One comparison that a claim makes on one case, with the exact values on both sides."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from exactdd.algebra.number import Number
from exactdd.claims.arithmetic import DECIMALS, Rounded, comparable, in_field, rounded_down

Rational = int | Fraction

BIG_O = "~"
"""The relation of X to Y in `X <= O(Y)`. No single case breaks it."""

RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "==": operator.eq,
    "!=": operator.ne,
    BIG_O: lambda value, scale: True,
}
SIGNS = {"<=": 1, "<": 1, BIG_O: 1, ">=": -1, ">": -1}
"""The relations that bound a value: 1 from above, −1 from below."""

_ROUNDED = f", to {DECIMALS} decimals"
GUARDED, UNDEFINED = "guarded", "undefined"
"""In place of a relation where nothing was tested: a premise failed, or a value does not exist on this case."""


class Mark(NamedTuple):
    """A note on how far a case tested its claim. A run's warnings are worked out from these."""

    kind: Literal["awaited", "reached", "named", "counted", "read"]
    """A conclusion was awaited or reached; a sort of gate is named or was counted; more than the state was read."""
    subject: str
    place: int = 0
    """Tells parts of one statement apart, which may have the same text."""


READS_ORDER, READS_COUNTS, READS_PHASE = (Mark("read", subject) for subject in ("order", "counts", "phase"))
EXPANDS = Mark("read", "expanded")
"""A function took the circuit or the amplitudes, at a cost that cannot be known."""


class Observation(NamedTuple):
    """A comparison `value relation bound` on one case, with the text of each side and whether it holds."""

    holds: bool
    value_text: str
    value: Rational | Number
    relation: str
    bound_text: str
    bound: Rational | Number
    pressure: Fraction | None = None
    """How near an `or` or a `not` is to failing, on the scale of `closeness`. It steers the fuzzer, and only that."""
    marks: tuple[Mark, ...] = ()
    level: int | None = None
    """For a claim over all levels, the one on which it fails."""

    @property
    def vacuous(self) -> bool:
        """Whether nothing was tested, because a premise failed or a value does not exist."""
        return self.relation in (GUARDED, UNDEFINED)

    def for_record(self) -> Observation:
        """Return what a certificate holds: the texts say on which level it is, and which side is rounded."""
        value_text, bound_text = (
            text + _ROUNDED if isinstance(side, Rounded) else text
            for text, side in ((self.value_text, self.value), (self.bound_text, self.bound))
        )
        place = "" if self.level is None else f"on level {self.level}, "
        return Observation(self.holds, place + value_text, self.value, self.relation, bound_text, self.bound)


def compare(value_text: str, value: Any, relation: str, bound_text: str, bound: Any) -> Observation:
    """Decide a comparison exactly. A side that the number field does not hold is then kept rounded."""
    if type(value) is int and type(bound) is int:
        return Observation(RELATIONS[relation](value, bound), value_text, value, relation, bound_text, bound)
    holds = RELATIONS[relation](*comparable((value, bound)))
    value, bound = (side if in_field(side) else rounded_down(side) for side in (value, bound))
    return Observation(holds, value_text, value, relation, bound_text, bound)


def closeness(value: Rational, relation: str, bound: Rational) -> Fraction:
    """Return 0 where the value meets its bound, less where it falls short, and more where it passes it."""
    return Fraction(SIGNS[relation] * (value - bound), max(abs(Fraction(bound)), Fraction(1)))


def pressure(observation: Observation) -> Fraction:
    """Return how near any observation comes to failing, on the scale of `closeness`. It only steers the search."""
    relation = observation.relation
    if observation.pressure is not None:
        return observation.pressure
    if relation not in RELATIONS or not all(map(_is_real, (observation.value, observation.bound))):
        return Fraction(-1 if observation.holds else 1)
    value, bound = rounded_down(observation.value), rounded_down(observation.bound)
    if relation in SIGNS:
        return closeness(value, relation, bound)
    return abs(closeness(value, "<=", bound)) * (1 if relation == "==" else -1)


def _is_real(value: Rational | Number) -> bool:
    return not isinstance(value, Number) or value.is_real


def describe(failure: Observation) -> str:
    """Spell a comparison that fails, as in "limdd_width <= 2^t fails: 4 against 2"."""
    if failure.relation == "is":
        return f"{failure.value_text} is false"
    if failure.relation == "in":
        return f"{failure.value_text} = {failure.value} is not in {failure.bound_text} = {failure.bound}"
    value, bound = side_text(failure.value_text, failure.value), side_text(failure.bound_text, failure.bound)
    return f"{failure.value_text} {failure.relation} {failure.bound_text} fails: {value} against {bound}"


def side_text(text: str, value: Rational | Number) -> str:
    """Spell one side of a recorded comparison."""
    return str(Rounded(value) if text.endswith(_ROUNDED) and not isinstance(value, Number) else value)
