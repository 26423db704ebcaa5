"""The short climb of a `verify` that names no family: one row, with a unit for each claim."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from exactdd.checker.claims.claim import Claim
from exactdd.checker.climbing.library import attack
from exactdd.checker.families.family import Family, Row, Span
from exactdd.checker.search.tally import Tally
from exactdd.runs.ledger import Certifier, Ledger
from exactdd.runs.settings import RunSettings
from exactdd.runs.store import Store, Unit
from exactdd.runs.workers import Workers

CLIMB = Row("climb", None)

_WORK_IN_ALL = 2_400_000
_MOST_ROUNDS = 12
_LEAST_ROUNDS = 2


class ShortClimb(NamedTuple):
    claims: Sequence[Claim]
    qubits: Span | None
    seed: int

    @classmethod
    def of(cls, settings: RunSettings, claims: Sequence[Claim]) -> ShortClimb:
        like = Family("mixed", qubits=settings.qubits, seed=settings.seed or 0)
        return cls(claims, None if settings.qubits is None else like.qubits, like.seed)

    def add_to(self, plan: dict[str, Any]) -> None:
        """Enter the climb in a run's plan, as its last family."""
        description = (
            f"The best circuits of a short climb toward each bound that is expected to hold, from seed {self.seed}. "
            "`fuzz` climbs for longer."
        )
        entry = {"name": CLIMB.name, "description": description, "samples": len(self.claims), "rows": [CLIMB]}
        plan["families"].append({**entry, "every_n": []})
        plan["settings"]["families"].append({"name": CLIMB.name, "qubits": self.qubits, "seed": self.seed})

    def run(self, key: str, store: Store, workers: Workers, ledger: Ledger) -> Iterator[int]:
        """Yield the cases of each unit as it is stored. A claim that the families have refuted is passed over."""
        done = {unit.start for unit, payload in store.units(key) if not ledger.worth_retrying(payload)}
        bounds = [claim for claim in self.claims if claim.info.expected == "holds"]
        tasks = (
            (Unit(key, index, index + 1), (claim, ledger.certifier(self.seed)))
            for index, claim in enumerate(self.claims)
            if index not in done
        )
        for unit, outcome in workers.run(partial(_climb, self.qubits, max(1, len(bounds))), tasks):
            yield ledger.enter(unit, outcome, self.seed)


def _climb(qubits: Span | None, sharers: int, task: tuple[Claim, Certifier]) -> Tally:
    claim, certifier = task
    if claim.info.expected != "holds" or claim.info.id in certifier.known:
        return Tally()
    rounds = max(_LEAST_ROUNDS, _MOST_ROUNDS // sharers)
    tally, _ = attack(
        claim, rounds=range(rounds), seed=certifier.seed, qubits=qubits, work=_WORK_IN_ALL / (sharers * rounds),
        family_name=CLIMB.name, **certifier.limits._asdict(),
    )  # fmt: skip
    return certifier.certified(tally, [claim])
