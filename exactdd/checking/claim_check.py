"""Checking one claim: evaluating it on cases, and entering in its tally what that shows."""

from collections.abc import Hashable, Sequence

from exactdd.checking.table import Table
from exactdd.checking.tally import ClaimTally, Extreme, shared_fraction
from exactdd.claims.arithmetic import MAX_BITS, Rounded, bits, rounded_down
from exactdd.claims.claim import Claim
from exactdd.claims.observation import SIGNS, Mark, Observation, Rational
from exactdd.claims.prefix import Prefix
from exactdd.claims.quantities import NoValue
from exactdd.claims.view import View

Answer = str | tuple[tuple[int, tuple[Observation, ...]], ...]
"""Why a case is left out; or for each of its views that meets the assumptions, its index and the comparisons on it."""

_Best = dict[tuple[str, str, str, int, Rational], tuple[Rational, Rational, Prefix]]
"""For a comparison's three texts, a t and a bound: the value that came nearest to it, the bound, and the case."""

_SYMMETRY_GATES = {"pauli": ("x", "y", "z"), "z": ("z",), "none": ()}


class ClaimCheck:
    """One claim, with the tally that it fills."""

    def __init__(self, claim: Claim, tally: ClaimTally, family_name: str) -> None:
        self.claim = claim
        self.seen: list[Observation] = []
        """The comparisons on the distinct rows of the latest table."""
        self.unchanged_by = frozenset(() if claim.assumptions else claim.unchanged_by).union(
            () if claim.info.reads_circuit else _SYMMETRY_GATES[claim.symmetry]
        )
        """The names of the gates after which the answer is provably the same as before."""
        self._tally = tally
        self._family_name = family_name
        self._may_read_t = claim.may_read_t
        self._expands_toffolis = claim.info.gate_set in ("clifford+t", "rotation")
        self._uncounted = set(claim.counts_spoken_of)
        """The sorts of gate that the claim counts, and that no case has had so far."""
        tally.reach.marks.update(Mark("named", count) for count in self._uncounted)

    def answer(self, views: Sequence[View]) -> Answer:
        """Evaluate the claim on one case. The views are its state with each number of T gates that it stands for."""
        claim = self.claim
        try:
            if len(views) > 1:
                return claim.leaves_out(views[0]) or self._answer_padded(views)
            view = claim.view(views[0])
            return claim.leaves_out(views[0]) or () if view is None else ((0, tuple(claim.check(view))),)
        except NoValue as error:
            return error.cases

    def leave_out(self, reason: str, cases: int) -> None:
        self.seen = []
        self._tally.reach.left_out[reason] += cases

    def judge(self, table: Table, names: tuple[Hashable, ...]) -> None:
        """Enter all cases of a table in the tally. The claim's answer must depend on these columns alone."""
        answers, self.seen = table.columns.get(self), []
        best: _Best = {}
        tested_t: set[int] = set()
        left_out: dict[int, str] = {}
        vacuous: list[int] = []
        for case in table.distinct(names):
            views = table.views(case)
            answer = answers[case] if answers else self.answer(views)
            if isinstance(answer, str):
                left_out[case] = answer
                continue
            tested = False
            for index, seen in answer:
                view = views[index]
                counts = view.without_toffolis.counts if view.counts.toffoli and self._expands_toffolis else view.counts
                if self._note(seen, view.prefix, counts.t, best):
                    tested = True
                    tested_t.add(counts.t)
                    if self._uncounted:
                        self._note_counted({name for name in self._uncounted if getattr(counts, name)})
            if not tested:
                vacuous.append(case)
        untested = [*left_out, *vacuous]
        weights = table.weights(names) if untested else {}
        for case, reason in left_out.items():
            self._tally.reach.left_out[reason] += weights[case]
        if tested_t:
            self._tally.cases[self._family_name] += table.weight - sum(map(weights.__getitem__, untested))
            for t in min(tested_t), max(tested_t):
                self._tally.reach.include(table.trials[0].qubits, t)
        self._offer(best)

    def _offer(self, best: _Best) -> None:
        for (value_text, relation, bound_text, t, _), (value, bound, prefix) in best.items():
            if bits(bound) <= MAX_BITS:
                sides = shared_fraction(value), shared_fraction(bound)
                rounded = type(value) is Rounded or type(bound) is Rounded
                self._tally.offer_extreme(
                    Extreme(value_text, relation, bound_text, prefix.qubits, t, *sides, prefix, rounded)
                )

    def _answer_padded(self, views: Sequence[View]) -> Answer:
        claim = self.claim
        assumed = enumerate(map(claim.view, views if self._may_read_t else views[:1]))
        answer = tuple((index, tuple(claim.check(view))) for index, view in assumed if view is not None)
        if answer and not self._may_read_t:  # It holds with the most T gates too, and its scope should say so.
            answer += ((len(views) - 1, answer[0][1]),)
        return answer

    def _note(self, seen: Sequence[Observation], prefix: Prefix, t: int, best: _Best) -> bool:
        """Keep any violation, and update the best value for each bound. Tell whether anything was tested."""
        tested = False
        self.seen += seen
        for observation in seen:
            holds, value_text, value, relation, bound_text, bound, _, marks, _ = observation
            if marks:
                self._tally.reach.marks.update(marks)
            if not holds:
                self._tally.offer_violation(prefix)
            if relation not in SIGNS:
                tested = tested or not observation.vacuous
                continue
            tested = True
            if type(value) is not int or type(bound) is not int:
                value, bound = rounded_down(value), rounded_down(bound)
            held = best.get(key := (value_text, relation, bound_text, t, bound))
            gain = 1 if held is None else SIGNS[relation] * (value - held[0])
            if gain > 0 or (gain == 0 and held and prefix.precedes(held[2])):
                best[key] = value, bound, prefix
        return tested

    def _note_counted(self, counted: set[str]) -> None:
        if counted:
            self._uncounted -= counted
            self._tally.reach.marks.update(Mark("counted", name) for name in counted)
