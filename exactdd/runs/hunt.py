"""The run of `fuzz`: rounds 0, 1, 2… for each claim in turn, a round to a unit."""

from __future__ import annotations

import math
import time
from collections import deque
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import chain, count

from exactdd.checker.claims.claim import Claim
from exactdd.checker.families.family import Family
from exactdd.checker.search.fuzzing import DEFAULT_QUBITS, fuzz_round
from exactdd.checker.search.tally import Tally
from exactdd.errors import InputError
from exactdd.runs.ledger import Ledger, Totals, Watcher
from exactdd.runs.settings import Limits, RunSettings
from exactdd.runs.store import Command, Store, Unit
from exactdd.runs.workers import Lost, Workers

_GRACE_SECONDS = 3
"""A round under way may run this long past the end, which is enough for one on small circuits to finish."""


class Hunt:
    """Making one checks the whole request, before anything is written."""

    def __init__(self, settings: RunSettings) -> None:
        seconds, qubits, seed = settings.seconds, settings.qubits, settings.seed or 0
        if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 < seconds < math.inf:
            raise InputError(f"--seconds must be a positive number, not {seconds!r}")
        self._seconds = seconds
        self._limits = settings.limits
        self._claims = {
            claim.info.id: claim
            for claim in settings.chosen_claims(whole=not settings.assume)
            if settings.claims is not None or claim.info.expected != "measured"
        }
        # Qubits and seeds are spelt and limited as for a family.
        like = Family("mixed", qubits=DEFAULT_QUBITS if qubits is None else qubits, seed=seed)
        assert like.qubits is not None
        self._qubits, self._seed = like.qubits, like.seed
        infos = [claim.info.to_json() for claim in self._claims.values()]
        self.command = Command("fuzz", {"claims": infos, "qubits": self._qubits, "seed": self._seed})

    def run(self, store: Store, workers: Workers, watcher: Watcher) -> None:
        store.set("plan", {"seconds": self._seconds, **self._limits._asdict()})
        ledger = Ledger(store, list(self._claims.values()), self._limits)
        stored = {claim_id: Totals(store, claim_id) for claim_id in self._claims}
        retried = {unit: payload["cases"] for unit, payload in store.units() if ledger.worth_retrying(payload)}
        cases = sum(totals.cases for totals in stored.values())
        used = max(totals.seconds for totals in stored.values())
        started = time.monotonic() - used
        # A claim's rounds are entered in order, so its counterexample is that of the first round to find one,
        # whichever worker is quicker.
        awaited: dict[str, deque[Unit]] = {claim_id: deque() for claim_id in self._claims}
        arrived: dict[Unit, Tally | Lost] = {}

        def new_rounds() -> Iterator[Unit]:
            for index in count():
                for claim_id, totals in stored.items():
                    if used >= self._seconds or all(map(ledger.refuted, self._claims)):
                        return
                    if index >= totals.items:
                        yield Unit(claim_id, index, index + 1)

        def tasks() -> Iterator[tuple[Unit, tuple[Unit, float]]]:
            for unit in chain(retried, new_rounds()):
                if not ledger.refuted(unit.key):
                    awaited[unit.key].append(unit)
                    yield unit, (unit, max(0, self._seconds - used) + _GRACE_SECONDS)

        work = partial(_round, self._claims, self._qubits, self._seed, self._limits)
        for unit, outcome in workers.run(work, tasks(), ahead=False):
            arrived[unit] = outcome
            queue = awaited[unit.key]
            while queue and queue[0] in arrived and not ledger.refuted(unit.key):
                used, first = time.monotonic() - started, queue.popleft()
                cases += ledger.enter(first, arrived.pop(first), self._seed, seconds=used) - retried.get(first, 0)
            watcher.progress(int(min(used, self._seconds)), math.ceil(self._seconds), cases)
            if all(map(ledger.refuted, self._claims)):
                return


def _round(
    claims: Mapping[str, Claim], qubits: tuple[int, int], seed: int, limits: Limits, task: tuple[Unit, float]
) -> Tally:
    unit, seconds = task
    return fuzz_round(claims[unit.key], qubits, seed, unit.start, seconds=seconds, **limits._asdict())
