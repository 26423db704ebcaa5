"""What a run found: the objects that the Python API returns, and that tables and reports show."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

from exactdd.checking.reach import Scope
from exactdd.checking.tally import ClaimTally, Extreme, plain
from exactdd.checking.trend import Growth, Trend, growths, ratio, trend_warnings
from exactdd.claims.claim import ClaimInfo
from exactdd.errors import InputError, unknown_name
from exactdd.evidence.certificate import Certificate
from exactdd.support.display import display

Verdict = Literal["holds", "refuted", "measured", "inconclusive"]

_SEARCHES = ("fuzz", "climb")
"""The names under which the cases of a search are counted, in `fuzz` and in `verify`."""

LEFT_OUT = "left_out"
"""The setting of a run that lists the claims which do not apply to its circuits."""


class Coverage(NamedTuple):
    """One row of a family, and how much of it was checked."""

    name: str
    qubits: int | None
    t: int | None
    label: str
    cases: int
    complete: bool
    """Whether every case that was asked for was checked to its end."""

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if value != ""}


class Unfinished(NamedTuple):
    """Work that a budget or a fault ended early. It never counts as a pass."""

    where: str
    reason: str


@dataclass(frozen=True)
class ClaimResult:
    """What a run found about one claim.

    Attributes:
        verdict: "holds", "refuted", "measured" or "inconclusive".
        cases_by_family: How many of the cases came from each family.
        counterexample: The `Certificate`, if the claim is refuted, and otherwise None.
        certificate_path: Where that was saved, if the run has a directory.
        scope: The ranges of `qubits` and `t` that tested the claim, and `all_qubits` if it is settled for every n.

    Example:
        >>> claim = exactdd.verify("nullity <= t", "t-states", qubits=2).claims[0]
        >>> record = claim.nearest[0]
        >>> claim.verdict, record.comparison, record.qubits, record.t, int(record.value), int(record.bound)
        ('holds', 'nullity <= t', 2, 2, 2, 2)
        >>> len(record.circuit)
        4
    """

    info: ClaimInfo
    verdict: Verdict
    cases: int
    """The cases that tested it."""
    extremes: tuple[Extreme, ...] = ()
    """For each comparison, n, t and bound, the value that came nearest to breaking it."""
    cases_by_family: Mapping[str, int] = field(default_factory=dict)
    counterexample: Certificate | None = None
    certificate_path: Path | None = None
    scope: Scope = field(default_factory=Scope)
    warnings: tuple[str, ...] = ()
    """Each way in which a pass says less than a reader would assume."""
    growths: tuple[Growth, ...] = ()
    """For a big-O claim, the trend and the records of each of its comparisons, the worst first."""

    @property
    def id(self) -> str:
        """The claim's id, such as "limdd-width-t", or "user-1" for your first expression."""
        return self.info.id

    @property
    def as_expected(self) -> bool:
        """Whether the verdict is the expected one; and for a big-O claim, whether the trend is that or unclear."""
        surprising_trend = "bounded" if self.info.expects_growth else "grows"
        return self.verdict == self.info.expected and self.trend != surprising_trend

    @property
    def trend(self) -> Trend | None:
        """For a claim X ≤ O(Y), what X/Y did on ever larger cases: "grows", "bounded" or "unclear". Otherwise None."""
        if self.info.expected != "measured":
            return None
        return self.growths[0].trend if self.growths else "unclear"

    @property
    def growth(self) -> tuple[Extreme, ...]:
        """The records of X/Y behind the trend, in rising order. Each has X as its `value` and Y as its `bound`."""
        return self.growths[0].records if self.growths else ()

    @cached_property
    def frontier(self) -> list[Extreme]:
        """For each comparison and value of its bound, the most extreme value. Only these can be the nearest."""
        best: dict[tuple[str, int | Fraction], Extreme] = {}
        for extreme in self._by_value:
            best[extreme.comparison, plain(extreme.bound)] = extreme
        return list(best.values())

    @cached_property
    def _by_value(self) -> list[Extreme]:
        return sorted(self.extremes, key=lambda each: (each.sign * plain(each.value), -each.sign * plain(each.bound)))

    @cached_property
    def nearest(self) -> list[Extreme]:
        """For each comparison, the extreme that came nearest to its bound; of equals, the one with the greatest."""
        best: dict[str, Extreme] = {}
        for extreme in sorted(self.frontier, key=_nearness):
            best[extreme.comparison] = extreme
        return [best[comparison] for comparison in sorted(best)]

    @cached_property
    def tightness(self) -> list[Extreme]:
        """For each comparison, n and t, the greatest value seen (the least, for a lower bound)."""
        best: dict[tuple[str, int, int], Extreme] = {}
        for extreme in self._by_value:
            best[extreme.comparison, extreme.qubits, extreme.t] = extreme
        return [best[key] for key in sorted(best)]

    def to_json(self) -> dict[str, Any]:
        return {**self.verdict_json(), "nearest": [_extreme_json(extreme) for extreme in self.nearest]}

    def verdict_json(self) -> dict[str, Any]:
        fields: dict[str, Any] = {
            "id": self.id,
            "statement": self.info.statement,
            "expected": self.info.expected,
            "verdict": self.verdict,
            "cases": self.cases,
            "origin": self.info.origin,
            "scope": self.scope.to_json(),
            "warnings": list(self.warnings),
        }
        if self.trend:
            fields["expected_trend"] = "grows" if self.info.expects_growth else "bounded"
            fields |= {"trend": self.trend, "growth": list(map(_record_json, self.growth))}
        if self.counterexample:
            path = self.certificate_path
            fields["counterexample"] = {"qasm": self.counterexample.qasm, "certificate": path and str(path)}
        return fields

    def __repr__(self) -> str:
        verdict = f"{self.verdict}, {self.trend}" if self.trend else self.verdict
        return "\n  ".join([f"{self.id}: {verdict} ({self.cases:,} cases)", *self.warnings])

    def _repr_html_(self) -> str:
        return display(self)


@dataclass(frozen=True)
class RunResult:
    """The outcome of `verify` or `fuzz`. Index it by a claim's id to get that claim's `ClaimResult`.

    Attributes:
        claims: A `ClaimResult` for each claim, in the order in which they were given.
        families: For each row of each family: its `name`, `qubits`, `t` and `cases`, and whether it is `complete`.
        unfinished: For each piece of work that ended early: `where`, and the `reason`.
        interrupted: Whether the run stopped before its end.
        directory: Where the run is stored, or None.

    Example:
        >>> result = exactdd.verify("nullity-t", "ghz", qubits=3)
        >>> result["nullity-t"].verdict, result.exit_status
        ('holds', 0)
    """

    command: Literal["verify", "fuzz"]
    claims: tuple[ClaimResult, ...]
    families: tuple[Coverage, ...]
    descriptions: Mapping[str, str]
    """For each family's name, a sentence on what it covers."""
    settings: Mapping[str, Any]
    versions: Mapping[str, str]
    unfinished: tuple[Unfinished, ...] = ()
    interrupted: bool = False
    directory: Path | None = None
    bad_input: bool = False
    """Whether a file of a folder could not be read. It is listed in `unfinished`."""

    @property
    def exit_status(self) -> int:
        """The status with which the command would exit: 0 if all is finished and as expected."""
        if self.bad_input:
            return InputError.exit_status
        return exit_status(self.claims, finished=not self.unfinished and not self.interrupted)

    def __getitem__(self, claim_id: str) -> ClaimResult:
        return find_claim(self.claims, claim_id)

    def to_json(self) -> dict[str, Any]:
        """Return the fields that `--json` prints."""
        return {
            "claims": [claim.to_json() for claim in self.claims],
            "families": [row.to_json() for row in self.families],
            "unfinished": [entry._asdict() for entry in self.unfinished],
            "interrupted": self.interrupted,
            "directory": self.directory and str(self.directory),
        }

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.claims))

    def _repr_html_(self) -> str:
        return display(self)


def judge(
    info: ClaimInfo,
    tally: ClaimTally,
    *,
    finished: bool,
    counterexample: Certificate | None = None,
    all_qubits: bool = False,
    warnings: Iterable[str] = (),
) -> ClaimResult:
    """Give the verdict. Only a confirmed counterexample refutes, and only finished work on all of a claim passes."""
    extremes = tuple(tally.extremes[key] for key in sorted(tally.extremes))
    complete = finished and bool(tally.cases) and not tally.violation and not tally.reach.untested
    verdict: Verdict = "refuted" if counterexample else "holds" if complete else "inconclusive"
    found: tuple[Growth, ...] = ()
    if info.expected == "measured":
        found = growths(info, extremes, searched=complete and any(tally.cases[name] for name in _SEARCHES))
        trend = found[0].trend if found else "unclear"
        has_ratios = bool(found) and all(each.records for each in found)
        verdict = "measured" if trend == "grows" or (complete and has_ratios) else "inconclusive"
        warnings = [*warnings, *(trend_warnings(info, extremes, trend) if found else ())]
    by_family = dict(sorted(tally.cases.items()))
    scope = Scope(tally.reach.qubits, tally.reach.t, all_qubits and verdict == "holds")
    cautions = () if counterexample else tuple(dict.fromkeys([*warnings, *tally.reach.warnings(info, by_family)]))
    cases = tally.cases.total()
    return ClaimResult(info, verdict, cases, extremes, by_family, counterexample, None, scope, cautions, found)


def with_saved_certificates(claims: Iterable[ClaimResult], folder: Path) -> tuple[ClaimResult, ...]:
    """Write each counterexample into the folder, and return the claims with those paths."""
    return tuple(
        replace(claim, certificate_path=claim.counterexample.save(folder)) if claim.counterexample else claim
        for claim in claims
    )


def exit_status(claims: Iterable[ClaimResult], *, finished: bool) -> int:
    surprises = {claim.verdict for claim in claims if not claim.as_expected}
    return 1 if surprises - {"inconclusive"} else 3 if surprises or not finished else 0


def find_claim(claims: Iterable[ClaimResult], claim_id: str) -> ClaimResult:
    by_id = {claim.id: claim for claim in claims}
    if claim_id not in by_id:
        raise unknown_name("claim", claim_id, by_id)
    return by_id[claim_id]


def _nearness(extreme: Extreme) -> tuple[Fraction, Fraction]:
    return extreme.closeness, extreme.sign * extreme.value


def _record_json(record: Extreme) -> dict[str, Any]:
    """The ratio is a JSON number, and so rounded. `value` and `bound` have its two sides as they are."""
    exact = ratio(record)
    return {"ratio": round(exact) if abs(exact) > 2**53 else float(exact), **_extreme_json(record)}


def _extreme_json(extreme: Extreme) -> dict[str, Any]:
    return {
        "comparison": extreme.comparison,
        "qubits": extreme.qubits,
        "t": extreme.t,
        "value": str(extreme.value),
        "bound": str(extreme.bound),
        "qasm": extreme.witness.to_qasm(),
        **({"rounded": True} if extreme.rounded else {}),
    }
