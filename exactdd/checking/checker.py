"""Checking claims on circuits. `verify`, `fuzz` and `analyze` all do it here.

It takes two steps. First the cases are measured into a table (see `measuring`), and then each claim is judged on the
table's distinct rows (see `table` and `claim_check`). Now and then, a circuit's final state is audited.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from exactdd.checking.claim_check import ClaimCheck
from exactdd.checking.measuring import Plan, Stretch, TrialKind
from exactdd.checking.table import Table, running_counts
from exactdd.checking.tally import Tally
from exactdd.claims.claim import Claim
from exactdd.claims.view import View
from exactdd.dd.kinds import new_engine
from exactdd.dd.state import StateEngine
from exactdd.errors import BudgetExceeded
from exactdd.evidence.audit import Auditor
from exactdd.families.family import Trial
from exactdd.support.budget import Budget
from exactdd.witnesses.engines import EngineWitness

_CASES_IN_A_STRETCH = 512
"""A longer circuit is judged piece by piece, so that little of that work can come after its time is up."""
_CASES_IN_A_TABLE = 8192
"""A larger table has more rows that are alike, and takes more memory."""


def check_trials(
    claims: Sequence[Claim],
    trials: Iterable[Trial],
    family_name: str,
    budget: Budget | None = None,
    audit_every: int | None = None,
) -> Tally:
    """Check the claims on every case of the trials. The budget starts anew for each trial."""
    checker = Checker(claims, family_name, budget.anew() if budget else Budget(), audit_every=audit_every)
    for index, trial in enumerate(trials):
        try:
            checker.measure(trial)
        except BudgetExceeded as error:
            checker.tally.unfinished.append((index, str(error)))
    checker.judge()
    return checker.tally


class Checker:
    """Checks some claims on one trial after another, and adds up what it finds in `tally`."""

    def __init__(
        self,
        claims: Sequence[Claim],
        family_name: str,
        budget: Budget,
        make_engine: Callable[..., StateEngine] = new_engine,
        witness: type[EngineWitness] = EngineWitness,
        audit_every: int | None = None,
    ) -> None:
        self.tally = Tally()
        self.checks = [ClaimCheck(claim, self.tally.claims[claim.info.id], family_name) for claim in claims]
        self._new_witness = partial(witness, make_engine=make_engine)
        self.witness = self._new_witness(0, budget)
        """It follows the latest trial, and holds whatever was built for that trial's final state."""
        self._auditor = Auditor(audit_every)
        self._plans: dict[TrialKind, Plan] = {}
        self._tables: dict[TrialKind, Table] = {}

    def check(self, trial: Trial, budget: Budget | None = None, on_case: Callable[[View], None] | None = None) -> None:
        """Measure the cases of one trial and judge them at once. If the budget ends, the earlier cases still count."""
        try:
            self.measure(trial, budget, on_case)
        except BudgetExceeded:
            self.judge()
            raise
        self.judge()

    def measure(
        self, trial: Trial, budget: Budget | None = None, on_case: Callable[[View], None] | None = None
    ) -> None:
        """Measure the cases of a trial. They may wait in a table until `judge` is called.

        Args:
            trial: The circuit, and the first of its prefixes to check.
            budget: The limits for this trial and the later ones. Without one, the last budget starts anew.
            on_case: Called with each case in turn, while the witness holds its state.
        """
        if budget is None:
            budget = self.witness.budget
            budget.restart()
        if self.witness.qubits != trial.qubits or self.witness.budget is not budget:
            self._replace_witness(trial.qubits, budget)
        try:
            self._measure(trial, on_case)
        except BudgetExceeded:
            self._replace_witness(0, budget)  # The old one stopped in the middle of a gate.
            raise
        if sum(map(len, self._tables.values())) >= _CASES_IN_A_TABLE:
            self.judge()

    def judge(self) -> None:
        """Enter all cases that have been measured in the tally."""
        tables, self._tables = self._tables, {}
        for kind, table in tables.items():
            if table:
                weight = table.weight
                self.tally.cases += weight * (0 in kind.padding)
                for check, reason in self._plans[kind].left_out.items():
                    check.leave_out(reason, weight)
                for check, names in self._plans[kind].reads.items():
                    check.judge(table, names)

    def _replace_witness(self, qubits: int, budget: Budget) -> None:
        self.witness.forget()
        self.witness = self._new_witness(qubits, budget)

    def _measure(self, trial: Trial, on_case: Callable[[View], None] | None) -> None:
        witness, gates, kind = self.witness, trial.gates, TrialKind.of(trial)
        if kind not in self._plans:
            self._plans[kind] = Plan(self.checks, kind)
        witness.follow(gates)
        audited = self._auditor.is_due(len(gates) - trial.first_step + 1)
        counts = running_counts(gates)
        for start in range(trial.first_step, len(gates) + 1, _CASES_IN_A_STRETCH):
            if start > trial.first_step:
                self.judge()
            stop = start + _CASES_IN_A_STRETCH
            steps = range(start, min(stop, len(gates) + 1))
            if kind not in self._tables:
                self._tables[kind] = Table()
            stretch = Stretch(self._plans[kind], self._tables[kind], witness, trial, steps, counts[start:stop])
            try:
                with witness.budget.enforced():
                    stretch.measure(on_case, audited=audited and stop > len(gates))
            finally:
                stretch.commit()
        with witness.budget.enforced():
            self._auditor.after_trial(witness, len(gates) - trial.first_step + 1)
