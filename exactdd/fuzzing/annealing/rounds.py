"""One round of the search: a fixed amount of annealing, after which the exact engines check what it found.

A round is fixed by its goal, its settings, its number and an excerpt of the archive, so it can run on any worker.

Nobody knows beforehand how large a counterexample must be. So each round has a work limit for one candidate, and the
limits of rounds 0, 1, 2… are in the ratio 1, 2, 1, 4, 1, 2, 1, 8…: a limit that is twice as high comes half as often.
A round's work is a fixed amount or four times its limit, whichever is more. So all but the smallest scales get the same
share of the time, and no size is out of reach for good.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from random import Random
from typing import NamedTuple

from exactdd.checking.checker import Checker
from exactdd.checking.tally import Tally
from exactdd.errors import BudgetExceeded, InputError
from exactdd.evidence.certify import SHRINK_SECONDS
from exactdd.families.family import Span, Trial
from exactdd.fuzzing.annealing.annealer import MOST_EXPANDED_QUBITS, Annealer, LikelyViolation
from exactdd.fuzzing.annealing.archive import Archive, Cell, Elite, Rank, foremost
from exactdd.fuzzing.annealing.candidate import Candidate
from exactdd.fuzzing.annealing.moves import Sampler, random_candidate
from exactdd.fuzzing.annealing.objective import Goal
from exactdd.fuzzing.annealing.scoring import Score, Scorer, audit
from exactdd.fuzzing.annealing.shrinking import shrunk
from exactdd.support.budget import Budget
from exactdd.support.limits import MAX_QUBITS

ROUND_WORK = 200_000
"""The work of an ordinary round, in the units of `costs`."""

_LEAST_WORK_LIMIT = 10_000
_BIG_O_SCALE = 4
"""A trend shows only on large cases, so the work limits for a big-O claim are this much higher."""
_ORDINARY_QUBITS = 12
"""The least work limit suits this many qubits. It rises if the user asks for more."""
_SMALL_QUBITS = 6
"""Up to here an error in a claim ends the run. Past it, the search has only gone beyond what the claim can say."""
_AUDIT_SLOWDOWN = 100
"""How much longer the independent witnesses take over a case than its score did."""
_EXCERPT_SIZE = 16
_MOST_CHECKED = 32
_TOO_WIDE = (
    f"on more than {MOST_EXPANDED_QUBITS} qubits, since the function reads the circuit or the amplitudes; "
    "give --qubits a larger least number to search there"
)


@dataclass(frozen=True)
class Settings:
    """What all rounds of a search share."""

    seed: int
    qubits: Span | None = None
    """The least and greatest number of qubits. With None, the search picks the sizes."""
    limits: Budget = field(default_factory=Budget)
    """The user's budget for one circuit."""
    work: float = ROUND_WORK
    """The work of a round. One with a high work limit takes a multiple of it."""
    family_name: str = "fuzz"
    """The name under which the cases are counted."""

    def work_limit(self, index: int) -> float:
        """Return the most work that one candidate may take in a round."""
        least_qubits = self.qubits[0] if self.qubits else 1
        return _LEAST_WORK_LIMIT * (index + 1 & ~index) * max(1, least_qubits / _ORDINARY_QUBITS) ** 2


class Outcome(NamedTuple):
    """What one or more rounds found."""

    tally: Tally
    """The cases that the exact engines checked."""
    elites: list[Elite]
    """The candidates that entered the archive. Each has been checked."""
    scored: int = 0
    """How many candidates were scored."""
    unchecked: tuple[Candidate, ...] = ()
    """Candidates whose score showed a violation, and whose exact check a budget ended."""

    @property
    def suspects(self) -> list[Candidate]:
        """Whatever may refute the claim. If the work is left unfinished, these must go to `recheck` later."""
        violations = [found.violation for found in self.tally.claims.values() if found.violation]
        return [*self.unchecked, *(Candidate.of(violation.circuit) for violation in violations)]


def excerpt_for(goal: Goal, settings: Settings, index: int, archive: Archive) -> Archive:
    """Return the part of the archive from which a round starts."""
    rng, objective = Random(f"{settings.seed} excerpt {index}"), _objective_of(goal, index)
    work_limit = _work_limit(goal, settings, index)
    excerpt = archive.excerpt(rng, objective, _EXCERPT_SIZE, work_limit, evenly=bool(goal.by))
    if goal.seeks_growth:
        excerpt.elites |= {elite.cell: elite for elite in archive.leaders(objective, work_limit)}
    return excerpt


def anneal_round(
    goal: Goal, settings: Settings, index: int, archive: Archive, budget: Budget, starts: Iterable[Candidate] = ()
) -> Outcome:
    """Anneal from an excerpt of the archive and from `starts`. Stop at the first violation, or when `budget` ends."""
    rng, ranks_before = Random(f"{settings.seed} anneal {index}"), dict(archive.ranks)
    low, high = settings.qubits or (1, MAX_QUBITS)
    high = max(low, min(high, goal.claim.info.max_qubits or high))
    work_limit = _work_limit(goal, settings, index)
    work = settings.work * max(1, 4 * work_limit / ROUND_WORK)
    scorer = Scorer(goal, _objective_of(goal, index), settings.limits, budget)
    start_qubits = 8 + int(2 * math.log2(1 + index))
    annealer = Annealer(scorer, archive, rng, (low, high), work_limit, start_qubits, work)
    checks = _ExactChecks(goal, settings)

    # A small case goes first: it shows what a user's function reads before a large one can cost too much.
    pending = [*reversed(list(starts)), random_candidate(Sampler(rng), max(low, min(high, 3)), 2)]
    while not checks.violated and (pending or scorer.work < work) and not budget.out_of_time:
        try:
            with budget.enforced():
                if pending:
                    annealer.visit(pending.pop())
                else:
                    annealer.attempt()
        except BudgetExceeded:
            break
        except LikelyViolation as found:
            # Shrinking has a budget of its own, so that what was found in time is not lost to the round's.
            shrinker = Scorer(goal, scorer.objective, settings.limits, Budget(SHRINK_SECONDS))
            checks.confirm(shrunk(found.candidate, shrinker, rng, low, max(work_limit, found.score.work)), None)
            scorer.work += shrinker.work
            if not checks.violated:
                checks.confirm(found.candidate, found.score)

    scorer.drop_witness()
    if scorer.faulty and not checks.violated:  # This raises the claim's error, or notes what it leaves out.
        checks.check(scorer.faulty, None, scorer, work_limit)
    if annealer.too_wide:
        checks.leave_out(_TOO_WIDE, annealer.too_wide)
    if settings.qubits:  # Sizes that the user asked for may not be dropped in silence.
        checks.tally.unfinished += enumerate(scorer.over_budget)
    elites = [] if checks.violated else _checked_elites(annealer, checks, ranks_before, work_limit, work / 2)
    return Outcome(checks.tally, elites, annealer.scored, tuple(checks.unchecked))


def recheck(goal: Goal, settings: Settings, suspects: Iterable[Candidate]) -> Outcome | None:
    """Check the suspects of unfinished work exactly. Return None if they are all cleared."""
    checks = _ExactChecks(goal, settings)
    for candidate in suspects:
        checks.confirm(candidate, None)
    return Outcome(checks.tally, [], 0, tuple(checks.unchecked)) if checks.violated or checks.unchecked else None


def _work_limit(goal: Goal, settings: Settings, index: int) -> float:
    return settings.work_limit(index) * (_BIG_O_SCALE if goal.seeks_growth else 1)


def _objective_of(goal: Goal, index: int) -> int:
    """Return the number of the objective that a round works on.

    With k objectives it is the sum of the round's digits in base k, modulo k. Taking them plainly in turn would give
    every high work limit to the same one.
    """
    count, total = len(goal.objectives), 0
    while index and count > 1:
        index, total = index // count, total + index
    return total % count


def _checked_elites(
    annealer: Annealer, checks: _ExactChecks, ranks_before: dict[Cell, Rank], work_limit: float, work: float
) -> list[Elite]:
    """Check the round's new elites, and then its other best candidates, for this much work. Return the new ones."""
    best = [elite for elite, _ in annealer.best.values()]
    new = {each.cell for each in best if each.cell not in ranks_before or each.rank > ranks_before[each.cell]}
    most = len(best) if annealer.scorer.goal.by else _MOST_CHECKED
    queue = foremost([each for each in best if each.cell in new], most) + foremost(best, _MOST_CHECKED)
    # The first case is also audited by the far slower witnesses, so it is the largest that they can afford.
    audited = min(queue, key=lambda each: abs(math.log(each.work * _AUDIT_SLOWDOWN / work_limit)), default=None)
    passed = []
    for elite in {each.cell: each for each in [*filter(None, [audited]), *queue]}.values():
        if checks.violated or (checks.work > work and checks.tally.cases):
            break
        _, score = annealer.best[elite.cell]
        if checks.check(elite.candidate, score, annealer.scorer, 2 * work_limit) and elite.cell in new:
            passed.append(elite)
    return passed


class _ExactChecks:
    """Checks candidates with the exact engines. Only these checks count as cases, and only they can refute."""

    def __init__(self, goal: Goal, settings: Settings) -> None:
        self._info, self._settings = goal.claim.info, settings
        self._checker = Checker([goal.claim], settings.family_name, Budget())
        self.tally = self._checker.tally
        self.work = 0.0
        self.unchecked: list[Candidate] = []

    @property
    def violated(self) -> bool:
        return self.tally.claims[self._info.id].violation is not None

    def confirm(self, candidate: Candidate, score: Score | None) -> None:
        """Check a likely violation, under the user's limits alone. If they leave it in doubt, that rules a pass out."""
        try:
            self._walk(candidate, score, self._settings.limits.anew())
        except BudgetExceeded as error:
            self.unchecked.append(candidate)
            self.tally.unfinished.append((len(self.tally.unfinished), f"a likely violation is unchecked: {error}"))

    def check(self, candidate: Candidate, score: Score | None, scorer: Scorer, work_limit: float) -> bool:
        """Check a candidate, and tell whether that was affordable. One that was not is no case of the run."""
        try:
            self._walk(candidate, score, scorer.budget_for(candidate, work_limit))
        except BudgetExceeded:
            self.work += work_limit / 2
            return False
        self.work += scorer.costs.spent(candidate, self._checker.witness)
        return True

    def leave_out(self, reason: str, cases: int) -> None:
        self.tally.claims[self._info.id].reach.left_out[reason] += cases

    def _walk(self, candidate: Candidate, score: Score | None, budget: Budget) -> None:
        gates = candidate.gates
        try:
            trial = Trial(candidate.qubits, gates, len(gates))
            self._checker.check(trial, budget, partial(audit, score) if score else None)
        except InputError as error:
            if self._settings.qubits or max(candidate.qubits, candidate.non_cliffords // 2) <= _SMALL_QUBITS:
                raise
            cause = "" if self._info.origin == "function" else f": {str(error).rpartition(': ')[2]}"
            self.leave_out(f"past the small sizes, on which the claim raises an error{cause}", 1)
            raise BudgetExceeded(str(error)) from error
