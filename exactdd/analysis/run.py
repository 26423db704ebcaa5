"""Carrying out an analysis: one circuit, gate by gate, and along its branches if it measures on its way."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from exactdd.algebra.weights import ExactWeights
from exactdd.analysis.result import Analysis, Branches, Size, Step
from exactdd.checking.checker import Checker
from exactdd.checking.results import ClaimResult, judge
from exactdd.checking.tally import ClaimTally
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import PROJECTIONS, Gate
from exactdd.claims.claim import Claim
from exactdd.claims.observation import Observation
from exactdd.claims.selection import ClaimSources, listed, select_claims
from exactdd.claims.view import View
from exactdd.dd.diagram import Diagram, with_phase
from exactdd.dd.kinds import EngineOptions
from exactdd.dd.ordering import Order, OrderLike, checked_order, on_levels
from exactdd.dd.simulation import final_diagram
from exactdd.dd.state import StateEngine
from exactdd.dd.summary import label_level_of
from exactdd.errors import BudgetExceeded, InputError, require_integer
from exactdd.evidence.audit import calibrate
from exactdd.evidence.certify import certify, certify_branch
from exactdd.families.units import Trial
from exactdd.readers.reading import as_circuit
from exactdd.simulation.branches import Branch, Walker
from exactdd.support.budget import Budget
from exactdd.support.collection import rare_collections
from exactdd.support.engine import using_engine
from exactdd.support.limits import DEFAULT_BRANCHES
from exactdd.witnesses.engines import BranchWitness, EngineWitness
from exactdd.witnesses.facts import CLAIMED_DIAGRAMS

_MOST_T = 64
"""Unless they are named, the costly claims are checked up to this many T gates, and then on the final state."""


def analyze(
    circuit: object,
    claims: ClaimSources = None,
    *,
    assume: str | Iterable[str] = (),
    dd: str | Iterable[str] = CLAIMED_DIAGRAMS,
    weights: str = "exact",
    norm: str = "low",
    tolerance: float | None = None,
    timeout: float | None = None,
    max_nodes: int | None = None,
    engine: str | None = None,
    order: OrderLike = None,
    max_branches: int = DEFAULT_BRANCHES,
    ignore_noise: bool = False,
) -> Analysis:
    """Measure the diagrams and nullities of one circuit's state after every gate, and check claims there.

    Args:
        circuit: A `Circuit`, or anything else that `simulate` takes, such as a Qiskit circuit. `read` reads a file.
        claims: An id from the catalogue, an expression, a TOML file, a function of a `Case`, or a list of those. By
            default, the catalogue's bounds that apply to this circuit.
        assume: Conditions such as "t <= 3". Only the cases that meet them are checked.
        dd: The kinds of diagram to build: "evdd", "limdd", "mtbdd", or a list of those.
        weights: "exact" or "float". Floats take any angle, but give no verdicts, nullities or label levels.
        norm: How a node's labels are normalised: "low", the paper's rule, or with floats also "l2".
        tolerance: With floats, how near two numbers must be to count as one.
        timeout: The seconds after which to stop. The result then has the steps so far, and is `unfinished`.
        max_nodes: The number of nodes past which to stop in the same way.
        engine: "kernel" or "python". By default it is the kernel, if that is compiled.
        order: The qubit on each level from the top, as a list; or "reverse"; or "best" for the final state.
        max_branches: For a circuit that measures on its way, how many sequences of results to check.
        ignore_noise: Whether to drop the noise in a circuit, and not refuse it.

    Returns:
        The `Analysis`, with the sizes after each gate, the final diagrams, and a verdict for each claim.

    Raises:
        InputError: If the circuit cannot be read, or a claim or an option is not valid.
        BudgetExceeded: If the time is up before the circuit has even been read.
        WitnessDisagreement: If an audit finds a fault in exactdd itself.

    Example:
        >>> import exactdd
        >>> analysis = exactdd.analyze(exactdd.Circuit(2).h(0).t(0).cx(0, 1), "nullity <= t")
        >>> [step.nullity for step in analysis.steps]
        [0, 0, 1, 1]
        >>> analysis.claims[0].verdict
        'holds'
    """
    with using_engine(engine):
        options, limits = EngineOptions("evdd", weights, norm, tolerance), Budget(timeout, max_nodes)
        analyzer = Analyzer(claims, assume, dd, options, order, max_branches)
        budget = limits.anew()
        with budget.enforced():
            read = as_circuit(circuit, any_angle=not options.exact, ignore_noise=ignore_noise)
        return analyzer.analyze(read, "the circuit", budget)


class Analyzer:
    """The settings of an analysis, checked once for any number of circuits."""

    def __init__(
        self, claims: ClaimSources, assume: str | Iterable[str], dd: str | Iterable[str], options: EngineOptions,
        order: OrderLike, max_branches: int,
    ) -> None:  # fmt: skip
        """The kinds of diagram are `dd`, whichever one `options` names."""
        self._kinds = listed(dd) or list(CLAIMED_DIAGRAMS)
        self._options = [options.of_kind(kind) for kind in self._kinds]
        self._order = order
        self._max_branches = require_integer("--max-branches", max_branches, 1)
        self._exact = options.exact
        if not self._exact and (claims is not None or listed(assume)):
            raise InputError("floating-point results are approximate, and never confirm or refute a claim")
        self._claims = select_claims(claims, assume=assume, dd=self._kinds) if self._exact else []
        self._by_default = claims is None
        if self._by_default:
            self._claims = [replace(each, max_t=_MOST_T) if _is_costly(each) else each for each in self._claims]
        if self._exact:
            calibrate()

    @rare_collections()
    def analyze(
        self, circuit: Circuit, name: str, budget: Budget, on_step: Callable[[int], None] = lambda index: None
    ) -> Analysis:
        """Analyse one circuit. `on_step` is told the number of gates after each, to show progress."""
        for phase in {gate.phase for gate in circuit.written_gates if gate.phase is not None and self._exact}:
            ExactWeights().phase(phase)  # An angle that exact weights cannot take is refused before any work.
        dynamic = circuit.is_dynamic
        claims = [each for each in self._claims if each.takes_measurements or not (dynamic and self._by_default)]
        checker = Checker(claims, "analyze", budget, self._make_engine, BranchWitness if dynamic else EngineWitness)
        recorder = _Recorder(circuit, checker, self._kinds, on_step, exact=self._exact)
        unfinished = None
        try:
            order = checked_order(self._order, circuit.qubits) or self._best_order(circuit, budget)
            if dynamic:
                recorder.follow_branches(Walker(circuit, self._options[-1], budget, order), order, self._max_branches)
            else:
                recorder.follow(circuit.gates, 0, order)
                recorder.keep_final_state(order, circuit.global_phase)
            p0 = min(recorder.diagrams.values(), key=lambda diagram: diagram.nodes).probability()
        except BudgetExceeded as error:
            unfinished, p0 = str(error), None
        diagrams = {} if unfinished else recorder.diagrams
        for diagram in diagrams.values():  # The user may go on working with them.
            diagram.state.engine.budget = Budget()
        results = [
            _judged(claim, checker.tally.claims[claim.info.id], recorder.branches, budget, finished=not unfinished)
            for claim in claims
        ]
        tested = [result for result in results if result.cases]
        return Analysis(
            name, circuit, self._exact, recorder.steps,
            tuple(tested if self._by_default and tested else results),
            {} if unfinished else recorder.observations,
            diagrams, {kind: checker.witness.track(kind).seconds for kind in diagrams}, p0,
            recorder.nullity_witness if diagrams and self._exact else None,
            unfinished, branches=recorder.branches,
        )  # fmt: skip

    def _make_engine(self, kind: str, budget: Budget, engine: str) -> StateEngine:
        return replace(self._options[0], dd=kind, engine=engine).new_engine(budget)

    def _best_order(self, circuit: Circuit, budget: Budget) -> Order:
        if circuit.is_dynamic:
            raise InputError("each branch of this circuit has its own best order; name one order for all of them")
        with budget.enforced():
            return tuple(final_diagram(circuit, self._options[0], budget, "best").order)


def _is_costly(claim: Claim) -> bool:
    """Tell whether a claim reduces 4^n fractions after each gate, where the diagrams reduce 2^n."""
    return claim.info.subject == "operator" or claim.info.id in ("quotient-level", "label-is-quotient")


def _judged(
    claim: Claim, tally: ClaimTally, branches: Branches | None, budget: Budget, *, finished: bool
) -> ClaimResult:
    """Give a claim its verdict, after certifying any violation."""
    certificate, warnings = None, []
    try:
        if (violation := tally.violation) and violation.measures:
            certificate = certify_branch(claim, violation, budget)
        elif violation:
            certificate = certify(claim, violation.circuit, 0, budget)
    except BudgetExceeded as error:
        warnings.append(f"The engines saw the claim fail, but that could not be confirmed: {error}.")
    if branches and not branches.complete:
        warnings.append(f"Only the first {branches.checked:,} branches were checked; --max-branches allows more.")
    return judge(claim.info, tally, finished=finished, counterexample=certificate, warnings=warnings)


class _Recorder:
    """Takes the checker along a circuit, and records the sizes on the way.

    The claims are checked on every branch, but the steps and the final state are those of the first.
    """

    def __init__(
        self, circuit: Circuit, checker: Checker, kinds: list[str], on_step: Callable[[int], None], *, exact: bool
    ) -> None:
        self._circuit, self._checker, self._kinds, self._on_step, self._exact = circuit, checker, kinds, on_step, exact
        self._budget = checker.witness.budget
        self._latest: View | None = None
        self.steps: list[Step] = []
        self.diagrams: dict[str, Diagram] = {}
        self.observations: dict[str, list[Observation]] = {}
        self.nullity_witness = ""
        self.branches: Branches | None = None

    def follow(self, gates: tuple[Gate, ...], first_step: int, order: Order) -> None:
        """Check the prefixes of `first_step` or more gates."""
        trial = Trial(self._circuit.qubits, on_levels(gates, order), first_step)
        self._checker.check(trial, self._budget, partial(self._record, gates))

    def follow_branches(self, walker: Walker, order: Order, most: int) -> None:
        """Check up to `most` branches. What several of them share is checked once."""
        paths: dict[Branch, tuple[Gate, ...]] = {}
        checked, first = 0, ""
        for fork, branch in walker.tree():
            if checked == most:
                self.branches = Branches(first, checked, complete=False)
                return
            before: tuple[Gate, ...] = ()
            if fork and (end := fork.parent.segment.end):
                before = (*paths[fork.parent], Gate(PROJECTIONS[fork.result], (end.qubit,)))
            self.follow(before + branch.segment.gates, len(before), order)
            if not branch.is_complete:
                paths[branch] = before + branch.segment.gates
                continue
            if not checked:
                first = branch.results
                self.keep_final_state(order, branch.segment.global_phase)
            checked += 1
        self.branches = Branches(first, checked, complete=True)

    def keep_final_state(self, order: Order, global_phase: float) -> None:
        """Keep the diagrams of the latest case, and each claim's comparisons there."""
        assert self._latest is not None
        witness, last, gates = self._checker.witness, self._latest.step, self._circuit.written_gates
        self.diagrams = {
            kind: with_phase(witness.diagram(last, kind).state, global_phase, gates, order) for kind in self._kinds
        }
        self.nullity_witness = "core" if self._exact and witness.cores.at(last) else "limdd"
        with self._budget.enforced():
            for check in self._checker.checks:
                seen = check.claim.observe(self._latest) if check.seen else ()
                self.observations[check.claim.info.id] = [each for each in seen if not each.vacuous]

    def _record(self, gates: tuple[Gate, ...], case: View) -> None:
        self._latest = case
        if not self.diagrams:
            diagrams = {kind: self._checker.witness.diagram(case.step, kind) for kind in self._kinds}
            sizes = {kind: Size(dd.width, dd.nodes, label_level_of(dd)) for kind, dd in diagrams.items()}
            nullity, local_nullity = (case.nullity, case.local_nullity) if self._exact else (None, None)
            gate = gates[case.step - 1] if case.step else None
            self.steps.append(Step(case.step, gate, case.counts, nullity, local_nullity, sizes, case.n))
        self._on_step(case.step)
