"""Tallies: what checking some cases has found for each claim.

Workers fill tallies for their own cases, and the coordinator merges them. Each part of a tally is a sum or a maximum
with a fixed rule for ties, so the whole is the same in any order and with any number of workers.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from exactdd.checking.reach import Reach
from exactdd.circuit.circuit import Circuit
from exactdd.claims.observation import SIGNS, closeness
from exactdd.claims.prefix import Prefix

ExtremeKey = tuple[str, int, int, int | Fraction]

shared_fraction: Callable[[int | Fraction | str], Fraction] = lru_cache(maxsize=1 << 12)(Fraction)
"""Extremes have few distinct values, and a shared one is made and pickled once."""


_joined = lru_cache(maxsize=1 << 10)(" ".join)


def plain(value: Fraction) -> int | Fraction:
    """Return a whole value as an int, which compares and hashes ten times as fast."""
    top, bottom = value.as_integer_ratio()
    return top if bottom == 1 else value


class Extreme(NamedTuple):
    """A record: the case that came nearest to breaking a comparison, among those with one n, t and bound."""

    value_text: str
    """The left side as it is written, such as "limdd_width"."""
    relation: str
    """One of <, <=, >, >=; or ~ where an asymptotic claim measures the value against a scale."""
    bound_text: str
    """The right side as it is written, such as "2^t"."""
    qubits: int
    t: int
    value: Fraction
    bound: Fraction
    witness: Prefix
    """The gates of the case. Use `circuit`; this field keeps its name because stored runs have it."""
    rounded: bool = False
    """Whether a side is irrational, and is kept rounded down."""

    @property
    def comparison(self) -> str:
        """The whole comparison, such as "limdd_width <= 2^t"."""
        return _joined(self[:3])

    @property
    def key(self) -> ExtremeKey:
        """A run keeps one record for each of these: the comparison, n, t and the bound."""
        return self.comparison, self.qubits, self.t, plain(self.bound)

    @property
    def sign(self) -> int:
        """1 for an upper bound, −1 for a lower one."""
        return SIGNS[self.relation]

    @property
    def closeness(self) -> Fraction:
        """Minus the slack, as a share of the bound: 0 if the bound is met, and more if it is passed."""
        return closeness(self.value, self.relation, self.bound)

    @property
    def circuit(self) -> Circuit:
        """The circuit of the case."""
        return self.witness.circuit

    def to_json(self) -> dict[str, Any]:
        return {**self._asdict(), "value": str(self.value), "bound": str(self.bound), "witness": self.witness.to_json()}

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Extreme:
        numbers = {name: shared_fraction(fields[name]) for name in ("value", "bound")}
        return cls(**{**fields, **numbers, "witness": Prefix.from_json(fields["witness"])})


@dataclass
class ClaimTally:
    """What has been found for one claim."""

    cases: Counter[str] = field(default_factory=Counter)
    """The cases that tested the claim, by family."""
    extremes: dict[ExtremeKey, Extreme] = field(default_factory=dict)
    violation: Prefix | None = None
    """The smallest case on which the engines saw the claim fail. It is no counterexample until it is certified."""
    reach: Reach = field(default_factory=Reach)
    """Which sizes, and which parts of the claim, the cases tested."""

    def offer_extremes(self, extremes: Mapping[ExtremeKey, Extreme]) -> list[Extreme]:
        """Keep each of another tally's extremes that beats the one held, and return those."""
        return [extreme for key, extreme in extremes.items() if self.offer_extreme(extreme, key)]

    def offer_extreme(self, extreme: Extreme, key: ExtremeKey | None = None) -> bool:
        """Keep the extreme if it beats the one held, and tell whether it did. A caller that has its key passes it."""
        held = self.extremes.get(key := key or extreme.key)
        if held is None:
            better = True
        elif extreme.value is held.value or extreme.value == held.value:
            better = extreme.witness.precedes(held.witness)
        else:
            better = extreme.sign * (plain(extreme.value) - plain(held.value)) > 0
        if better:
            self.extremes[key] = extreme
        return better

    def offer_violation(self, violation: Prefix) -> bool:
        """Keep the violation if it is smaller than the one held, and tell whether it was."""
        smaller = self.violation is None or violation.precedes(self.violation)
        if smaller:
            self.violation = violation
        return smaller


@dataclass
class Tally:
    """What has been found for all claims, by their ids."""

    cases: int = 0
    claims: defaultdict[str, ClaimTally] = field(default_factory=lambda: defaultdict(ClaimTally))
    unfinished: list[tuple[int, str]] = field(default_factory=list)
    """For each trial that a budget ended: its index among the trials given, and the reason."""
