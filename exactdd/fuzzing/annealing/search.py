"""A whole search in one process, for other packages to call. The package's docstring explains the method.

    outcome = search(Goal(claim), Settings(seed=0), range(8), budget=budget.part(5))
    violation = outcome.tally.claims[claim.info.id].violation

With `Goal.maximising(formula, by)` it looks for a formula's greatest values instead.
"""

from collections.abc import Iterable

from exactdd.checking.tally import Tally
from exactdd.fuzzing.annealing.archive import Archive
from exactdd.fuzzing.annealing.candidate import Candidate
from exactdd.fuzzing.annealing.objective import Goal
from exactdd.fuzzing.annealing.rounds import Outcome, Settings, anneal_round, excerpt_for, recheck
from exactdd.support.budget import Budget

__all__ = ["Candidate", "Goal", "Outcome", "Settings", "recheck", "search"]


def search(
    goal: Goal, settings: Settings, rounds: range, *, starts: Iterable[Candidate] = (), budget: Budget | None = None
) -> Outcome:
    """Do these rounds one after another, and stop at the first violation.

    Args:
        goal: The claim to break, or the formula to maximise.
        settings: The seed, the sizes, and the limits on each circuit.
        rounds: The rounds' numbers. A round takes about a quarter of a second. Higher numbers try larger cases, and
            round 2^k − 1 is the first that allows 2^k times the work for one candidate.
        starts: Candidates to go on from, such as the elites of an earlier search.
        budget: The time for the whole search. When it ends, what was found so far is returned.

    Returns:
        The tally of all exact checks, in which any violation is ready for `certify`, and the archive's elites.
    """
    tally, archive, budget, starts = Tally(), Archive(), budget or Budget(), list(starts)
    scored = 0
    unchecked: tuple[Candidate, ...] = ()
    for index in rounds:
        if budget.out_of_time or tally.claims[goal.claim.info.id].violation:
            break
        given = starts if index - rounds.start < len(goal.objectives) else ()
        outcome = anneal_round(goal, settings, index, excerpt_for(goal, settings, index, archive), budget, given)
        _add(tally, outcome.tally)
        scored, unchecked = scored + outcome.scored, unchecked + outcome.unchecked
        for elite in outcome.elites:
            archive.offer(elite)
    return Outcome(tally, list(archive.elites.values()), scored, unchecked)


def _add(whole: Tally, part: Tally) -> None:
    whole.cases += part.cases
    whole.unfinished += part.unfinished
    for claim_id, found in part.claims.items():
        kept = whole.claims[claim_id]
        kept.cases += found.cases
        kept.reach.merge(found.reach)
        kept.offer_extremes(found.extremes)
        if found.violation:
            kept.offer_violation(found.violation)
