"""The run of `fuzz`: rounds 0, 1, 2… for each claim in turn, a round to a unit."""

from __future__ import annotations

import math
import time
from collections import deque
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

from exactdd.checker.claims.claim import Claim
from exactdd.checker.climbing.course import Course, play
from exactdd.checker.climbing.goal import Goal
from exactdd.checker.climbing.pool import Pool, Record
from exactdd.checker.climbing.rounds import Plan, Round
from exactdd.checker.families.family import Family
from exactdd.checker.search.fuzzing import DEFAULT_QUBITS
from exactdd.errors import InputError
from exactdd.runs.first_release import doubts, stored_by_first_release
from exactdd.runs.ledger import Certifier, Ledger, Watcher
from exactdd.runs.settings import RunSettings
from exactdd.runs.store import Command, Store, Unit
from exactdd.runs.workers import Lost, Workers

_GRACE_SECONDS = 3
"""A round under way may run this long past the end, which is enough for one on small circuits to finish."""


class _Task(NamedTuple):
    unit: Unit
    pool: Pool
    seconds: float
    certifier: Certifier


class Hunt:
    """Making one checks the whole request, before anything is written."""

    def __init__(self, settings: RunSettings) -> None:
        seconds = settings.seconds
        if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 < seconds < math.inf:
            raise InputError(f"--seconds must be a positive number, not {seconds!r}")
        self._seconds = seconds
        self._limits = settings.limits
        self._claims = _chosen(settings, first_release=False)
        self._earlier_claims = _chosen(settings, first_release=True) if settings.claims is None else self._claims
        # Qubits and seeds are spelt and limited as for a family.
        like = Family("mixed", qubits=settings.qubits, seed=settings.seed or 0)
        self._qubits, self._seed = None if settings.qubits is None else like.qubits, like.seed
        self.command = Command(
            "fuzz",
            self._identity(self._claims, self._qubits),
            self._identity(self._earlier_claims, self._qubits or DEFAULT_QUBITS),
        )

    def run(self, store: Store, workers: Workers, watcher: Watcher) -> None:
        claims, qubits = self._claims, self._qubits
        if store.command.differences(Command("fuzz", self.command.settings)):
            watcher.note("It keeps the claims and the sizes that it began with. For today's, choose another --out.")
            claims, qubits = self._earlier_claims, qubits or DEFAULT_QUBITS
        store.set("plan", {"seconds": self._seconds, **self._limits._asdict()})
        plans = {claim.info.id: Plan(Goal(claim), self._seed, qubits, *self._limits) for claim in claims}
        chase = _Chase(store, Ledger(store, claims, self._limits), plans, self._seconds)
        work = partial(_round, plans)
        # The tasks run dry while each claim's next round waits for an earlier one; then they start again.
        while not chase.over:
            for unit, outcome in workers.run(work, chase.tasks(), ahead=False):
                chase.receive(unit, outcome)
                watcher.progress(int(min(chase.used, self._seconds)), math.ceil(self._seconds), chase.cases)
                if not chase.open_claims:
                    return

    def _identity(self, claims: list[Claim], qubits: tuple[int, int] | None) -> dict[str, Any]:
        return {"claims": [claim.info.to_json() for claim in claims], "qubits": qubits, "seed": self._seed}


class _Chase:
    """Hands out rounds, and stores them. A claim's rounds are stored in order, so its counterexample is that of the
    first round to find one, whichever worker is quicker."""

    def __init__(self, store: Store, ledger: Ledger, plans: Mapping[str, Plan], seconds: float) -> None:
        self._ledger, self._plans, self._seconds = ledger, plans, seconds
        self.cases, self.used = 0, 0.0
        self._courses: dict[str, Course] = {}
        self._retries: deque[Unit] = deque()
        self._replaced: dict[Unit, int] = {}
        """The cases of each stored round that is to be done again."""
        for claim_id, plan in plans.items():
            doubted, records = any(doubts(plan.goal.claim.info, {"name": "fuzz"})), []
            for unit, payload in store.units(claim_id):
                self.cases, self.used = self.cases + payload["cases"], max(self.used, payload["seconds"])
                records.append(list(map(Record.from_json, payload.get("records", ()))))
                if ledger.worth_retrying(payload) or (doubted and stored_by_first_release(payload)):
                    self._retries.append(unit)
                    self._replaced[unit] = payload["cases"]
            self._courses[claim_id] = Course(plan, records)
        self._started = time.monotonic() - self.used
        self._awaited: dict[str, deque[Unit]] = {claim_id: deque() for claim_id in plans}
        self._arrived: dict[Unit, Round | Lost] = {}

    @property
    def open_claims(self) -> list[str]:
        return [claim_id for claim_id in self._plans if not self._ledger.refuted(claim_id)]

    @property
    def over(self) -> bool:
        return not self.open_claims or (self.used >= self._seconds and not self._retries)

    def tasks(self) -> Iterator[tuple[Unit, _Task]]:
        while not self.over:
            if self._retries:
                unit, pool = self._retries.popleft(), Pool()
            elif ready := [claim_id for claim_id in self.open_claims if self._courses[claim_id].ready]:
                claim_id = min(ready, key=lambda each: self._courses[each].begun)
                index, pool = self._courses[claim_id].begin()
                unit = Unit(claim_id, index, index + 1)
            else:
                return
            if not self._ledger.refuted(unit.key):
                self._awaited[unit.key].append(unit)
                seconds = max(0, self._seconds - self.used) + _GRACE_SECONDS
                yield unit, _Task(unit, pool, seconds, self._ledger.certifier(self._plans[unit.key].seed))

    def receive(self, unit: Unit, outcome: Round | Lost) -> None:
        self._arrived[unit] = outcome
        queue = self._awaited[unit.key]
        while queue and queue[0] in self._arrived and not self._ledger.refuted(unit.key):
            self.used = time.monotonic() - self._started
            self._enter(queue[0], self._arrived.pop(queue.popleft()))

    def _enter(self, unit: Unit, outcome: Round | Lost) -> None:
        tally, records, scored, error = (outcome, [], 0, "") if isinstance(outcome, Lost) else outcome
        fields = {"records": [record.to_json() for record in records], "scored": scored, "error": error}
        kept = {name: value for name, value in fields.items() if value}
        self.cases += self._ledger.enter(unit, tally, self._plans[unit.key].seed, seconds=self.used, **kept)
        if unit in self._replaced:
            self.cases -= self._replaced[unit]
        else:
            self._courses[unit.key].finish(records)


def _chosen(settings: RunSettings, *, first_release: bool) -> list[Claim]:
    claims = settings.chosen_claims(whole=not settings.assume, first_release=first_release)
    return [claim for claim in claims if settings.claims is not None or claim.info.expected != "measured"]


def _round(plans: Mapping[str, Plan], task: _Task) -> Round:
    plan = plans[task.unit.key]
    outcome = play(plan, task.unit.start, task.pool, task.seconds)
    return outcome._replace(tally=task.certifier.certified(outcome.tally, [plan.goal.claim]))
