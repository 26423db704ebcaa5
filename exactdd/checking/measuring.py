"""Measuring cases: filling a table with what the claims need to know of each state.

There are three ways to a claim's answer, and each claim takes the quickest that it can.

1. The kernel can tabulate all that it reads, such as sizes, nullities and the work of the last gate. The kernel then
   runs a whole stretch of gates (see `kernel_columns`), and no Python runs for a single case.
2. It reads other quantities too, or the kernel cannot take the state. Python then reads the quantities case by case.
   The claim is still evaluated only once for each distinct row.
3. It is a function that does not say what it reads, or it reads single levels or the counts before the last gate. It
   is evaluated on each case, and its answers are a column of their own.

Measuring beforehand must not build a diagram that the claim would never have asked for, as `t > 6 or limdd_width <= 32`
does not for a large t. So a claim with an assumption or an `or` is first tried on the gate counts alone. If what it
skips depends on the state and could be costly, it takes the third way.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

from exactdd.algebra.number import Number
from exactdd.checking.claim_check import ClaimCheck
from exactdd.checking.kernel_columns import KERNEL_COLUMNS, kernel_columns
from exactdd.checking.table import COUNTED, NotMeasured, Row, Table
from exactdd.circuit.counts import Counts, count_gate, unpacked
from exactdd.circuit.prefixes import shared_length
from exactdd.claims.claim import Claim
from exactdd.claims.expression import Expression
from exactdd.claims.prefix import Prefix
from exactdd.claims.quantities import BEFORE, DETAILS, OUTSIDE_THE_FIELD, QUANTITIES, NoValue
from exactdd.claims.syntax import Tree
from exactdd.claims.view import View
from exactdd.errors import WitnessDisagreement
from exactdd.families.family import Trial
from exactdd.witnesses.engines import EngineWitness

_CHEAP_QUBITS = 8
"""Up to here, building a diagram that is not needed costs less than evaluating a claim on each case."""
_MOST_GATES_TO_RUN_TWICE = 256
"""Python must run the gates again for whatever it reads case by case. That is cheap while the numbers are short."""


class TrialKind(NamedTuple):
    """All that decides which claims apply to a trial, and how. Trials of one kind share a table."""

    qubits: int
    padding: range
    has_rotation: bool
    has_fine_rotation: bool
    """Whether a phase lies outside Q(i,√2)."""
    pads_no_gates: bool = False
    """Whether a case without gates is padded, so that an idle T becomes its last gate."""

    @classmethod
    def of(cls, trial: Trial) -> TrialKind:
        phases = [gate.phase for gate in filter(itemgetter(2), trial.gates) if count_gate(gate).rotation]
        fine = any(isinstance(phase, Number) and phase.order > 8 for phase in phases)
        return cls(trial.qubits, trial.padding, bool(phases), fine, trial.padding != range(1) and not trial.first_step)


class Plan:
    """Which way each claim takes on trials of one kind."""

    def __init__(self, checks: Sequence[ClaimCheck], kind: TrialKind) -> None:
        self.left_out: dict[ClaimCheck, str] = {}
        """The claims that say nothing of these trials, not even of the gates before a rotation, with the reason."""
        self.reads: dict[ClaimCheck, tuple[Hashable, ...]] = {}
        """For each other claim, the columns on which its answer depends."""
        self.case_by_case: list[ClaimCheck] = []
        self._always: list[str] = []
        self._guarded: dict[ClaimCheck, frozenset[str]] = {}
        self._needs_state: dict[tuple[ClaimCheck, tuple[int, ...]], bool] = {}
        for check in checks:
            self._add(check, kind)
        self._always.sort()

    def wanted(self, trial: Trial, steps: range, counts: list[int]) -> dict[str, int]:
        """Return each quantity to measure, with the number of these cases, from the first on, that need it."""
        wanted = dict.fromkeys(self._always, len(steps))
        for check, names in self._guarded.items():
            cases = len(steps)
            while cases and not self._reads_state(check, trial, steps[cases - 1], unpacked(counts[cases - 1])):
                cases -= 1
            wanted |= {name: max(cases, wanted.get(name, 0)) for name in names}
        return dict(sorted(wanted.items())) if self._guarded else wanted

    def _add(self, check: ClaimCheck, kind: TrialKind) -> None:
        claim, info = check.claim, check.claim.info
        if kind.has_rotation and not info.takes_rotations:
            self.left_out[check] = "rotation"
        elif kind.has_fine_rotation and claim.measures_numbers:
            self.left_out[check] = OUTSIDE_THE_FIELD
        elif kind.qubits > (info.max_qubits or kind.qubits):
            self.reads[check] = ()
        elif (names := _names_to_tabulate(claim, kind)) is None:
            self.reads[check] = (check, *sorted(claim.counts_spoken_of))
            self.case_by_case.append(check)
        else:
            self.reads[check] = tuple(sorted(names - {"n", "t"}))
            if _is_guarded(claim):
                self._guarded[check] = names - COUNTED
            else:
                self._always += names - COUNTED - {*self._always}

    def _reads_state(self, check: ClaimCheck, trial: Trial, step: int, counts: Counts) -> bool:
        """Tell whether the gate counts leave a claim's answer open."""
        read = (getattr(counts, name) for name in self.reads[check] if isinstance(name, str) and name in COUNTED)
        key = check, (counts.t, counts.toffoli, counts.rotation, counts.measured, *read)
        if key not in self._needs_state:
            row = Row(Prefix(trial.qubits, trial.gates, step), counts, {}, {})
            try:
                check.answer(list(map(row.padded, trial.padding)))
                self._needs_state[key] = False
            except NotMeasured:
                self._needs_state[key] = True
        return self._needs_state[key]


def kernel_tabulates(claim: Claim) -> bool:
    """Tell whether a claim takes the first way on small circuits."""
    names = _names_to_tabulate(claim, TrialKind(1, range(1), False, False))
    return names is not None and names - COUNTED <= KERNEL_COLUMNS.keys()


@lru_cache(maxsize=1 << 10)
def _kinds_in(expression: Expression) -> frozenset[str]:
    return expression.tree.kinds


@lru_cache(maxsize=1 << 10)
def _names_now(expression: Expression) -> frozenset[str]:
    return expression.tree.names_now


@lru_cache(maxsize=1 << 10)
def _columns_before(tree: Tree) -> frozenset[str] | None:
    """Return the columns that a tree reads under `before`; or None if it reads a count there, or no state at all."""
    if tree.kind == "before":
        names = tree.names - {"n"}
        return frozenset(BEFORE + name for name in names) if names and not names & COUNTED else None
    found = list(map(_columns_before, tree.operands))
    return None if None in found else frozenset[str]().union(*filter(None, found))


def _quantities_in(names: frozenset[str]) -> set[str]:
    """Return the quantities that these columns hold, now or before the last gate, without the counts."""
    return {name.removeprefix(BEFORE) for name in names} - COUNTED - DETAILS.keys()


def _looks_back(names: frozenset[str]) -> bool:
    return any(name.startswith(BEFORE) for name in names)


def _padding_may_change(names: frozenset[str], kind: TrialKind) -> bool:
    """Tell whether the idle T gates of padding could change what is measured, as they change a circuit's operator."""
    quantities = [QUANTITIES[name] for name in _quantities_in(names)]
    reads_last_gate = "last_step" in names or _looks_back(names) or any(each.of_last_gate for each in quantities)
    return (reads_last_gate and kind.pads_no_gates) or any(each.source != "state" for each in quantities)


def _is_guarded(claim: Claim) -> bool:
    """Tell whether a claim that holds may leave some of its quantities unread."""
    return bool(claim.assumptions or (claim.expression and {"or", "implies", "not"} & _kinds_in(claim.expression)))


def _names_to_tabulate(claim: Claim, kind: TrialKind) -> frozenset[str] | None:
    """Return the quantities whose values decide a claim, or None if it must be evaluated on each case."""
    expressions = [each for each in (claim.expression, *claim.assumptions) if each]
    if (claim.expression is None and claim.reads is None) or claim.max_t:
        return None
    before = [_columns_before(each.tree) for each in expressions]
    if None in before or any({"at", "level"} & _kinds_in(each) for each in expressions):
        return None
    names = frozenset(claim.reads or ()).union(*(_names_now(each) for each in expressions), *filter(None, before))
    if any(QUANTITIES[name].source == "circuit" for name in _quantities_in(names)):
        return None
    if kind.padding != range(1) and _padding_may_change(names, kind):
        return None
    if _is_guarded(claim):
        if _looks_back(names) or not names - COUNTED <= KERNEL_COLUMNS.keys():
            return None
        if len({KERNEL_COLUMNS[name].source for name in names - COUNTED}) > 1 and kind.qubits > _CHEAP_QUBITS:
            return None
    return names


class Stretch:
    """Consecutive cases of one trial, while they are being measured. The witness must follow the trial's gates."""

    def __init__(
        self, plan: Plan, table: Table, witness: EngineWitness, trial: Trial, steps: range, counts: list[int]
    ) -> None:
        self._plan, self._table, self._witness = plan, table, witness
        self._trial, self._steps, self._counts = trial, steps, counts
        self._wanted = plan.wanted(trial, steps, counts)
        self._quantities: dict[str, list[Any]] = {name: [] for name in self._wanted}
        self._answers: dict[ClaimCheck, list[Any]] = {check: [] for check in plan.case_by_case}
        self._done = 0
        """How many cases are measured in full. A budget that ends one earlier must leave no trace of it."""

    def measure(self, on_case: Callable[[View], None] | None, *, audited: bool) -> None:
        """Measure the cases in order. A final state that is audited or shown reuses no earlier answer."""
        one_by_one = bool(self._answers or self._quantities.keys() - KERNEL_COLUMNS.keys())
        costly_twice = one_by_one and len(self._trial.gates) > _MOST_GATES_TO_RUN_TWICE
        if not on_case and not costly_twice:
            self._quantities |= kernel_columns(self._witness, self._steps, self._wanted)
        if not (self._answers or on_case):
            short = [len(column) for name, column in self._quantities.items() if len(column) < self._wanted[name]]
            self._done = min(short, default=len(self._steps))
        from_kernel = {name: len(column) for name, column in self._quantities.items()}
        while self._done < len(self._steps):
            view = self._view(self._done)
            self._measure_one(
                view, from_kernel, afresh=(audited or bool(on_case)) and view.step == len(self._trial.gates)
            )
            if on_case:
                on_case(view)
            self._done += 1
        self._witness.budget.check_time()
        if audited:
            self._audit_last_row([name for name, cases in from_kernel.items() if cases == self._done])

    def commit(self) -> None:
        """Add the cases that are measured in full to the table."""
        columns: list[tuple[Hashable, list[Any]]] = [*self._quantities.items(), *self._answers.items()]
        self._table.extend(self._trial, self._steps[: self._done], self._counts, columns)

    def _view(self, case: int) -> View:
        prefix = Prefix(self._trial.qubits, self._trial.gates, self._steps[case])
        return View(self._witness, prefix, unpacked(self._counts[case]))

    def _measure_one(self, view: View, from_kernel: dict[str, int], *, afresh: bool) -> None:
        case = self._done
        self._witness.budget.check_time()
        for name, column in self._quantities.items():
            if case < from_kernel[name]:
                view.__dict__[name] = column[case]
            elif case < self._wanted[name]:
                try:
                    column.append(getattr(view, name))
                except NoValue as error:
                    column.append(NoValue(error.cases))  # Without the traceback, which holds the states.
                    self._table.has_gaps = True
        if self._answers:
            views = list(map(view.padded, self._trial.padding))
            between = None if afresh else self._gates_since_last_case()
            for check, column in self._answers.items():
                if between and between <= check.unchanged_by:
                    column.append(column[-1] if column else self._table.columns[check][-1])
                else:
                    column.append(check.answer(views))
        self._witness.compare_nullities(view.step, view.__dict__.get("nullity"))

    def _gates_since_last_case(self) -> set[str] | None:
        """Return the names of the gates to undo and to apply, to get from the table's latest case to the next."""
        gates, step = self._trial.gates, self._steps[self._done]
        if self._done:
            return {gates[step - 1].name}
        if not self._table:
            return None
        earlier = self._table.trials[-1].gates[: self._table.steps[-1]]
        shared = min(step, shared_length(earlier, gates))
        return {gate.name for gate in earlier[shared:] + gates[shared:step]}

    def _audit_last_row(self, names: Sequence[str]) -> None:
        """Compare what the kernel tabulated with what the witness says of the same state, which is audited in turn."""
        view = self._view(self._done - 1)
        for name in names:
            if (tabulated := self._quantities[name][-1]) != getattr(view, name):
                raise WitnessDisagreement(
                    f"the kernel's table has {name} = {tabulated}, but the state itself {getattr(view, name)}, "
                    f"on {view.prefix.circuit!r}"
                )
