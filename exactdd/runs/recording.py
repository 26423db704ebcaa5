"""How the outcomes of `verify` and `fuzz` go into the store and come out again.

Counts stay with their unit and are added up on reading, so a unit that is done again replaces its own counts. Extremes
and violations are maxima, which a repeat cannot disturb.
"""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from exactdd.checking.reach import Reach
from exactdd.checking.tally import ClaimTally, Extreme, Tally
from exactdd.claims.claim import Claim
from exactdd.claims.prefix import Prefix
from exactdd.compat.doubts import stored_by_first_release
from exactdd.errors import BudgetExceeded
from exactdd.evidence.certificate import Certificate
from exactdd.evidence.certify import certify
from exactdd.runs.records import records_from_json, records_to_json
from exactdd.runs.store import Finding, Store, Unit
from exactdd.runs.workers import Lost
from exactdd.support.budget import Budget


class Unreadable(NamedTuple):
    """The outcome of a unit whose file cannot be read."""

    reason: str


class Watcher(NamedTuple):
    """The callbacks that are told how a run goes: with a note for the user, and with its progress."""

    note: Callable[[str], None] = lambda text: None
    progress: Callable[[int, int, int], None] = lambda done, total, cases: None


@dataclass
class _Certified(Tally):
    certificates: dict[str, Certificate] = field(default_factory=dict)


class Certifier(NamedTuple):
    """Shrinks and confirms the violations of a unit. It travels with the unit, so that the worker does that work."""

    seed: int
    budget: Budget
    known: Mapping[str, Prefix]
    """The smallest violation of each claim when the task was made."""

    def certified(self, tally: Tally, claims: Sequence[Claim]) -> _Certified:
        """Return the tally with a certificate for each violation that may be its claim's smallest.

        Certifying all of those keeps the final one independent of the order in which units arrive.
        """
        result = _Certified(tally.cases, tally.claims, list(tally.unfinished))
        for claim in claims:
            claim_id = claim.info.id
            violation = tally.claims[claim_id].violation if claim_id in tally.claims else None
            if violation and (claim_id not in self.known or violation.precedes(self.known[claim_id])):
                try:
                    result.certificates[claim_id] = certify(claim, violation.circuit, self.seed, self.budget)
                except BudgetExceeded as error:
                    result.unfinished.append((0, f"a violation of {claim_id} could not be confirmed: {error}"))
        return result


class Recorder:
    """Writes each finished unit to the store, with any record or counterexample that beats the stored one."""

    def __init__(self, store: Store, claims: Sequence[Claim], budget: Budget) -> None:
        self._store, self._budget = store, budget
        self._claims = claims
        self._kept = read_findings(store)

    def refuted(self, claim_id: str) -> bool:
        return self._kept[claim_id].violation is not None

    def certifier(self, seed: int) -> Certifier:
        """Return a certifier that knows the smallest violations so far."""
        known = {claim_id: tally.violation for claim_id, tally in self._kept.items() if tally.violation}
        return Certifier(seed, self._budget, known)

    def worth_retrying(self, payload: dict[str, Any], *, doubted: bool = False) -> bool:
        """Tell whether a stored unit might get further now: always after a fault, and after a budget if it grew.

        Where the passes of release 0.1.0 are `doubted`, so might each unit that it stored.
        """
        if doubted and stored_by_first_release(payload):
            return True
        if "limits" in payload:
            return self._budget.allows_more_than(Budget(*payload["limits"]))
        return "unfinished" in payload or "unreadable" in payload

    def enter(
        self,
        unit: Unit,
        outcome: Tally | Lost | Unreadable,
        seed: int,
        *,
        suspects: Sequence[Any] = (),
        **fields: Any,
    ) -> int:
        """Store a unit with what it adds to the findings, and return its number of cases.

        A tally that has not been through a `Certifier` on its worker goes through one here.
        """
        payload: dict[str, Any] = {"cases": 0, "met": {}, "reach": {}, **fields}
        findings: list[Finding] = []
        if isinstance(outcome, Unreadable):
            payload["unreadable"] = outcome.reason
        elif isinstance(outcome, Lost):
            payload["unfinished"] = {outcome.reason: unit.stop - unit.start}
        else:
            if not isinstance(outcome, _Certified):
                outcome = self.certifier(seed).certified(outcome, self._claims)
            unfinished = Counter(reason for _, reason in outcome.unfinished)
            payload["cases"] = outcome.cases
            records: list[tuple[str, Extreme]] = []
            for claim_id, tally in outcome.claims.items():
                if met := tally.cases.total():
                    payload["met"][claim_id] = met
                if reach := tally.reach.to_json():
                    payload["reach"][claim_id] = reach
                records += ((claim_id, each) for each in self._kept[claim_id].offer_extremes(tally.extremes))
                findings += self._new_violation(claim_id, tally.violation, outcome.certificates.get(claim_id))
            if records:
                findings.append(Finding("records", self._store.next_key("records"), records_to_json(records)))
            if unfinished:
                payload.update(unfinished=unfinished, limits=list(self._budget.to_json().values()))
        if suspects and "unfinished" in payload:
            payload["suspects"] = [point.to_json() for point in suspects]
        self._store.record(unit, payload, findings)
        return int(payload["cases"])

    def _new_violation(
        self, claim_id: str, violation: Prefix | None, certificate: Certificate | None
    ) -> Iterator[Finding]:
        if violation and certificate and self._kept[claim_id].offer_violation(violation):
            yield Finding("violation", claim_id, violation.to_json())
            yield Finding("certificate", claim_id, certificate.to_json())


def read_findings(store: Store) -> defaultdict[str, ClaimTally]:
    """Return each claim's extremes and violation, without its counts."""
    tallies: defaultdict[str, ClaimTally] = defaultdict(ClaimTally)
    for key, fields in store.findings("extreme"):  # Formats 1 and 2 have a finding for each record.
        tallies[json.loads(key)[0]].offer_extreme(Extreme.from_json(fields))
    for _, fields in store.findings("records"):
        for claim_id, extreme in records_from_json(fields):
            tallies[claim_id].offer_extreme(extreme)
    for claim_id, fields in store.findings("violation"):
        tallies[claim_id].offer_violation(Prefix.from_json(fields))
    return tallies


def read_certificates(store: Store) -> dict[str, Certificate]:
    return {claim_id: Certificate.from_json(fields) for claim_id, fields in store.findings("certificate")}


class Totals:
    """The sums over the stored units of one key."""

    def __init__(self, store: Store, key: str) -> None:
        self.items = self.cases = 0
        self.seconds = 0.0
        """For a fuzz run, the time used when the latest of them was stored."""
        self.size: int | None = None
        """The number of items in all, once the unit that ends them is stored."""
        self.met: Counter[str] = Counter()
        self.reach: defaultdict[str, Reach] = defaultdict(Reach)
        self.from_first_release = False
        self.unfinished: Counter[str] = Counter()
        self.unreadable: list[str] = []
        for unit, payload in store.units(key):
            self.items += unit.stop - unit.start
            self.cases += payload["cases"]
            self.seconds = max(self.seconds, payload.get("seconds", 0))
            self.met.update(payload["met"])
            for claim_id, reach in payload.get("reach", {}).items():
                self.reach[claim_id].merge(Reach.from_json(reach))
            self.from_first_release |= stored_by_first_release(payload)
            self.unfinished.update(payload.get("unfinished", {}))
            if payload.get("last"):
                self.size = unit.stop
            if "unreadable" in payload:
                self.unreadable.append(payload["unreadable"])

    def covers(self, samples: int | None) -> bool:
        """Tell whether every item was tried: `samples` of them, or with None, all that there are."""
        return self.items == (samples or self.size)

    @property
    def flawless(self) -> bool:
        """Whether no unit was cut short, and no file was unreadable."""
        return not self.unfinished and not self.unreadable
