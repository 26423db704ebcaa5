"""A candidate's score: how near it comes to an objective, made smooth by the surrogates.

A claim only ever sees whole numbers. To bring in a surrogate, the scorer asks the claim a second time with that
quantity one less, and interpolates between the two margins. That works for any claim, a user's function included.

Scoring is where the search spends its time, so it takes two shortcuts: it builds large states without a plan, and it
takes the EVDD's label level of a small state from a vector, with no diagram. `audit` holds both against the engines.
"""

from __future__ import annotations

import time
from collections.abc import Mapping
from contextlib import nullcontext
from typing import Any, NamedTuple

from exactdd.circuit.counts import Counts, without_toffolis
from exactdd.claims.observation import EXPANDS
from exactdd.claims.prefix import Prefix
from exactdd.claims.quantities import NoValue
from exactdd.claims.view import View
from exactdd.dd.diagram import Diagram
from exactdd.errors import BudgetExceeded, InputError, WitnessDisagreement
from exactdd.fuzzing.annealing import surrogates
from exactdd.fuzzing.annealing.candidate import Candidate
from exactdd.fuzzing.annealing.costs import MOST_DENSE_QUBITS, VIEW, Costs, dense_work
from exactdd.fuzzing.annealing.objective import Goal, Objective, Reading
from exactdd.fuzzing.annealing.surrogates import DENSE_QUANTITY
from exactdd.support.budget import Budget
from exactdd.support.engine import kernel_chosen
from exactdd.witnesses.engines import EngineWitness

_SLOWEST_TRUSTED_SECONDS = 1
"""If a score takes this much longer than its estimated work, the clock is believed instead."""


class Score(NamedTuple):
    reading: Reading
    """How near the candidate comes, with the smooth margin."""
    at: tuple[int, ...]
    """The values of the goal's `by`."""
    work: float
    known: Mapping[str, int]
    """The values that it took for quantities with a surrogate, for `audit`."""
    dense_height: int | None = None
    """The height of the EVDD's labels, if it came from the vector."""


class Scorer:
    """Scores candidates for the goal's objective of this number, and counts the work.

    `limits` is the user's budget for one circuit, and `budget` the time for all of them.
    """

    def __init__(self, goal: Goal, objective: int, limits: Budget, budget: Budget) -> None:
        self.goal, self.objective, self._limits, self.budget = goal, objective, limits, budget
        self._objective = Objective(goal.objectives[objective])
        self._witness: _UnplannedWitness | None = None
        self._assumes_toffolis = any("toffoli" in each.names for each in goal.claim.assumptions)
        names = self._objective.names
        self._dense_only = names is not None and {DENSE_QUANTITY} == {*names, *goal.by} - {"n", "t"}
        self._by_level: dict[tuple[int, int, int], tuple[Score, float]] = {}
        """If the objective reads only n, t and the dense quantity: the score and the slope for each value of them."""
        self.costs = Costs(goal.claim.info)
        self.work = 0.0
        self.faulty: Candidate | None = None
        """The smallest candidate on which the claim raised an error."""
        self.over_budget: list[str] = []
        """The reason for each candidate that the user's limits, and not the work limit, turned away."""

    def score(self, candidate: Candidate, work_limit: float) -> Score | None:
        """Return a candidate's score; or None if that takes too much work, or if the claim has no value there."""
        if self._dense_only and (height := _dense_height(candidate)):
            score = self._from_height(candidate, height, work_limit)
        else:
            score = self._from_view(candidate, work_limit)
        self.work += score.work if score else 0
        return score

    def budget_for(self, candidate: Candidate, work_limit: float) -> Budget:
        """Return a budget for one candidate: the user's limits, and no more nodes than the work limit pays for."""
        return self.budget.part(self._limits.timeout, self._most_nodes(candidate, work_limit))

    def _most_nodes(self, candidate: Candidate, work_limit: float) -> int:
        affordable = self.costs.most_nodes(candidate, work_limit)
        return min(affordable, self._limits.max_nodes or affordable)

    def _from_height(self, candidate: Candidate, height: int, work_limit: float) -> Score | None:
        """Score a candidate by its height alone. The claim is asked only once for each n, t and label level."""
        key = candidate.qubits, candidate.non_cliffords, surrogates.level_of(height)
        if key not in self._by_level:
            view = self._view(candidate, work_limit)
            try:
                score = self._unsmoothed(view)
            except (BudgetExceeded, InputError):
                return self._from_view(candidate, work_limit)
            if score is None:
                return None
            self._by_level[key] = score, self._slope(view, DENSE_QUANTITY, score.reading)
        (reading, at, _, known, _), slope = self._by_level[key]
        smooth = Reading(reading.margin - slope * surrogates.level_gap(height), *reading[1:])
        return Score(smooth, at, dense_work(candidate), known, height)

    def _from_view(self, candidate: Candidate, work_limit: float) -> Score | None:
        began, view = time.process_time(), self._view(candidate, work_limit)
        least_work = self.costs.least(candidate, view.prefix.length)
        if least_work > work_limit:
            self.work += VIEW + view.prefix.length
            return None
        try:
            # The alarm costs a tenth of a small score, so it is set only for the user's own limit.
            with view.engines.budget.enforced() if self._limits.timeout else nullcontext():
                if (score := self._unsmoothed(view)) is None:
                    return None
                margin, height = self._smoothed(view, score.reading)
        except NoValue:
            self.work += least_work
            return None
        except (BudgetExceeded, InputError) as error:
            self._note(candidate, error, view.engines.budget)
            self.drop_witness()  # It stopped in the middle of a gate.
            self.work += work_limit if isinstance(error, BudgetExceeded) else least_work
            return None
        if EXPANDS in self._objective.marks:
            self.costs.expands_states = True
        work = self.costs.spent(candidate, view.engines) + (dense_work(candidate) if height else 0)
        if (seconds := time.process_time() - began) > _SLOWEST_TRUSTED_SECONDS + 2e-5 * work:
            work = 1e6 * seconds
        return Score(score.reading._replace(margin=margin), score.at, work, view.known, height)

    def _note(self, candidate: Candidate, error: Exception, budget: Budget) -> None:
        """Remember why a candidate got no score, if the user must hear of it."""
        if isinstance(error, InputError):
            self.faulty = min(candidate, self.faulty or candidate, key=lambda each: (each.qubits, each.non_cliffords))
        elif not self.budget.out_of_time and (budget.out_of_time or budget.max_nodes == self._limits.max_nodes):
            self.over_budget.append(str(error))

    def _view(self, candidate: Candidate, work_limit: float) -> _ScoredView:
        """Return the candidate as a case. Neighbours share one witness, and so the states of their common prefix."""
        witness, most_nodes = self._witness, self._most_nodes(candidate, work_limit)
        if witness is None or (witness.qubits, witness.budget.max_nodes) != (candidate.qubits, most_nodes):
            self.drop_witness()
            witness = self._witness = _UnplannedWitness(candidate.qubits, self.budget_for(candidate, work_limit))
        witness.follow(candidate.gates)
        witness.budget.restart()
        return _ScoredView(witness, candidate, candidate.counts, {})

    def drop_witness(self) -> None:
        """Free the states of the latest candidate."""
        if self._witness:
            self._witness.forget()
        self._witness = None

    def _unsmoothed(self, case: _ScoredView) -> Score | None:
        view = self.goal.statement.view(case)
        if view is None:
            self.work += VIEW
            return None
        reading = self._objective.read(view, case if self._assumes_toffolis else view)
        if self._objective.erred:
            self.goal.claim.observe(case)  # It raises the error, unless that was guarded.
        return Score(reading, tuple(getattr(view, name) for name in self.goal.by if reading.feasible), 0, case.known)

    def _smoothed(self, view: _ScoredView, reading: Reading) -> tuple[float, int | None]:
        """Return the margin with each quantity replaced by its surrogate, and the dense height if one was used."""
        margin, height = reading.margin, None
        for name in () if reading.fails else tuple(view.known):
            dense = _dense_height(view.candidate) if name == DENSE_QUANTITY else None
            gap = surrogates.level_gap(dense) if dense else surrogates.GAPS[name](view)
            margin, height = margin - gap * self._slope(view, name, reading), height or dense
        return margin, height

    def _slope(self, view: _ScoredView, name: str, reading: Reading) -> float:
        """Return what the margin would lose if the quantity were one less."""
        try:
            lower = self._unsmoothed(view.one_less(name)) if name in view.known else None
        except (BudgetExceeded, InputError):
            return 0
        return max(-1, min(1, reading.margin - lower.reading.margin)) if lower else 0


def audit(score: Score, view: View) -> None:
    """Compare the values that a score rests on with an exact view. One that was too low would hide violations."""
    pairs = {name: (value, getattr(view, name)) for name, value in score.known.items()}
    if score.dense_height:
        pairs["the height of the EVDD's labels"] = score.dense_height, surrogates.label_height("evdd", view)
    for subject, (scored, exact) in pairs.items():
        if scored != exact:
            raise WitnessDisagreement(
                f"the search's score has {scored} for {subject}, but the diagram {exact}, on {view.prefix.circuit!r}"
            )


class _UnplannedWitness(EngineWitness):
    """Builds a large state gate by gate. The search keeps only cheap states, for which planning a route costs more."""

    def diagram(self, step: int, kind: str) -> Diagram:
        track = self.track(kind)
        if self.qubits > MOST_DENSE_QUBITS and step not in track.known:
            state = track.at(0).state.after(self.gates[:step])
            track.known = {0: track.known[0], step: Diagram(state)}
        return track.at(step)

    def resized(self, qubits: int) -> _UnplannedWitness:
        return _UnplannedWitness(qubits, self.budget)


class _ScoredView(View):
    """A case that keeps the quantities with a surrogate in `known`, where they can also be set to other values."""

    def __init__(self, witness: EngineWitness, candidate: Candidate, counts: Counts, known: dict[str, Any]) -> None:
        super().__init__(witness, Prefix(candidate.qubits, witness.gates, len(witness.gates)), counts)
        self.engines, self.candidate, self.known = witness, candidate, known

    def __getattr__(self, name: str) -> Any:
        if name not in surrogates.GAPS:
            return super().__getattr__(name)
        if name not in self.known:
            height = name == DENSE_QUANTITY and _dense_height(self.candidate)
            if not height and name in surrogates.LABEL_LEVELS:
                height = surrogates.label_height(surrogates.LABEL_LEVELS[name], self)
            self.known[name] = surrogates.level_of(height) if height else super().__getattr__(name)
        return self.known[name]

    @property
    def without_toffolis(self) -> View:
        return _ScoredView(self.engines, self.candidate, without_toffolis(self.counts), self.known)

    def one_less(self, name: str) -> _ScoredView:
        return _ScoredView(self.engines, self.candidate, self.counts, self.known | {name: self.known[name] - 1})


def _dense_height(candidate: Candidate) -> int | None:
    small = candidate.qubits <= MOST_DENSE_QUBITS
    return surrogates.dense_label_height(candidate) if small and kernel_chosen() else None
