"""One circuit, measured and checked after every gate."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from types import SimpleNamespace
from typing import Any, NamedTuple

from exactdd.algebra.number import Number
from exactdd.algebra.weights import ExactWeights
from exactdd.checker.claims.catalogue import PAPER_BOUNDS
from exactdd.checker.claims.claim import Claim, gate_set_for
from exactdd.checker.claims.expression import Formula
from exactdd.checker.claims.observation import Observation
from exactdd.checker.claims.selection import ClaimSources, listed, select_claims
from exactdd.checker.claims.view import View
from exactdd.checker.evidence.audit import calibrate
from exactdd.checker.evidence.certify import certify
from exactdd.checker.families.family import Trial
from exactdd.checker.search.results import ClaimResult, exit_status, find_claim, judge
from exactdd.checker.search.walk import Search
from exactdd.checker.witnesses.engines import EngineWitness
from exactdd.checker.witnesses.facts import CLAIMED_DIAGRAMS
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.counts import Counts, without_toffolis
from exactdd.circuit.formats.reading import as_circuit
from exactdd.circuit.gates import Gate
from exactdd.dd.diagram import Diagram
from exactdd.dd.kinds import new_engine
from exactdd.dd.summary import diagram_json, number_json
from exactdd.errors import BudgetExceeded, InputError
from exactdd.stabilizer.tableau import nullity_upper_bound
from exactdd.support.budget import Budget
from exactdd.support.display import display
from exactdd.support.engine import current_engine, using_engine

_PLOTTED = [(measure, Formula(text, None)) for measure, texts in PAPER_BOUNDS.items() for text in texts]


class Size(NamedTuple):
    width: int
    nodes: int
    label_level: int | None


@dataclass(frozen=True, slots=True)
class Step:
    """The state after `index` gates. With float weights it has no nullities and no label levels."""

    index: int
    gate: Gate | None
    counts: Counts
    nullity: int | None
    local_nullity: int | None
    sizes: Mapping[str, Size]
    qubits: int

    @property
    def bounds(self) -> dict[str, dict[str, int]]:
        """The paper's bounds on each measure, by their formulas."""
        known = {"n": self.qubits, "nullity": self.nullity, "local_nullity": self.local_nullity}
        bounds: dict[str, dict[str, int]] = {measure: {} for measure in PAPER_BOUNDS}
        for measure, formula in _PLOTTED:
            gate_set = gate_set_for(formula.names)
            counts = self.counts if gate_set == "any" else without_toffolis(self.counts)
            values = known | counts.to_json()
            if (gate_set == "any" or not counts.rotation) and all(values[name] is not None for name in formula.names):
                bounds[measure][formula.text] = formula.value(SimpleNamespace(**values))
        return bounds


@dataclass(frozen=True)
class Analysis:
    """What `analyze` found. If a budget ended it, `unfinished` says why, and nothing describes the final state."""

    name: str
    circuit: Circuit
    exact: bool
    steps: Sequence[Step]
    claims: tuple[ClaimResult, ...]
    final_observations: Mapping[str, Sequence[Observation]]
    """For each claim, its comparisons on the final state."""
    diagrams: Mapping[str, Diagram]
    seconds: Mapping[str, float]
    p0: Number | float | None
    nullity_witness: str | None
    """Which witness gave the final nullities: "core" or "limdd"."""
    unfinished: str | None
    engine: str = field(default_factory=current_engine)

    @property
    def nullity(self) -> int | None:
        return None if self.unfinished else self.steps[-1].nullity

    @property
    def local_nullity(self) -> int | None:
        return None if self.unfinished else self.steps[-1].local_nullity

    @property
    def nullity_upper_bound(self) -> int:
        """What the paper's tableau gives."""
        return nullity_upper_bound(self.circuit)

    @property
    def exit_status(self) -> int:
        return exit_status(self.claims, finished=not self.unfinished)

    def peak(self, kind: str) -> Size:
        """Return the greatest width, node count and label level that a diagram had at any step."""
        if not self.steps or kind not in self.steps[0].sizes:
            raise InputError(f"this analysis measured no {kind!r:.40}")
        widths, nodes, levels = zip(*(step.sizes[kind] for step in self.steps), strict=True)
        return Size(max(widths), max(nodes), max(levels) if self.exact else None)

    def __getitem__(self, claim_id: str) -> ClaimResult:
        return find_claim(self.claims, claim_id)

    def to_json(self) -> dict[str, Any]:
        fields: dict[str, Any] = {"qubits": self.circuit.qubits, "counts": self.circuit.counts.to_json()}
        if self.unfinished:
            fields["unfinished"] = self.unfinished
        elif self.exact:
            fields |= {name: getattr(self, name) for name in ("nullity", "local_nullity", "nullity_witness")}
            fields["nullity_upper_bound"] = self.nullity_upper_bound
        for kind, diagram in self.diagrams.items():
            peak = self.peak(kind)
            fields[kind] = diagram_json(diagram, self.seconds[kind]) | {
                "peak_nodes": peak.nodes,
                "peak_width": peak.width,
            }
        if self.p0 is not None:
            fields["p0"] = number_json(self.p0)
        # A witness circuit for each bound would repeat the user's own circuit dozens of times.
        fields["claims"] = [claim.verdict_json() for claim in self.claims]
        return fields | {"approximate": not self.exact, "engine": self.engine}

    def __repr__(self) -> str:
        state = self.unfinished or ", ".join(map(repr, self.diagrams.values()))
        return f"<Analysis of {self.name}: {state}; {len(self.claims)} claim(s)>"

    def _repr_html_(self) -> str:
        return display(self)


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
) -> Analysis:
    """Measure the state after every gate, and check claims there: by default, the catalogue's that apply."""
    with using_engine(engine):
        analyst = Analyst(claims, assume, dd, weights, norm, tolerance, Budget(timeout, max_nodes))
        return analyst.analyze(as_circuit(circuit, any_angle=not analyst.exact), "the circuit")


class Analyst:
    """The settings of an analysis, checked once for any number of circuits."""

    def __init__(
        self, claims: ClaimSources, assume: str | Iterable[str], dd: str | Iterable[str], weights: str, norm: str,
        tolerance: float | None, budget: Budget,
    ) -> None:  # fmt: skip
        self._kinds = listed(dd) or list(CLAIMED_DIAGRAMS)
        self._make_engine = partial(new_engine, weights=weights, norm=norm, tolerance=tolerance)
        self._budget = budget
        self.exact = all([self._make_engine(kind).exact for kind in self._kinds])  # noqa: C419 - checks each
        if not self.exact and (claims is not None or listed(assume)):
            raise InputError("floating-point results are approximate, and never confirm or refute a claim")
        self._claims = select_claims(claims, assume=assume, dd=self._kinds) if self.exact else []
        self._unasked = claims is None
        if self.exact:
            calibrate()

    def analyze(self, circuit: Circuit, name: str, on_step: Callable[[int], None] = lambda index: None) -> Analysis:
        for phase in {gate.phase for gate in circuit if gate.phase is not None and self.exact}:
            ExactWeights().phase(phase)  # An angle that exact weights cannot take is refused before any work.
        search = Search(self._claims, "analyze", self._budget, self._make_engine)
        steps, unfinished = [], None
        try:
            for case in search.walk(Trial(circuit.qubits, circuit.gates)):
                steps.append(self._measure(search.witness, case))
                on_step(len(steps) - 1)
        except BudgetExceeded as error:
            unfinished = str(error)
        witness, last = search.witness, len(circuit)
        diagrams = {} if unfinished else {kind: witness.diagram(last, kind) for kind in self._kinds}
        seconds = {kind: witness.diagrams[kind].seconds for kind in diagrams}
        for diagram in diagrams.values():
            diagram.state.engine.budget = Budget()
        results = [self._judge(claim, search, finished=not unfinished) for claim in self._claims]
        final = {watch.claim.info.id: [each for each in watch.seen if not each.vacuous] for watch in search.watches}
        met = [result for result in results if result.cases]
        return Analysis(
            name, circuit, self.exact, steps,
            tuple(met if self._unasked and met else results),
            {} if unfinished else final,
            diagrams, seconds,
            min(diagrams.values(), key=lambda diagram: diagram.nodes).probability() if diagrams else None,
            ("limdd" if witness.cores.at(last) is None else "core") if diagrams and self.exact else None,
            unfinished,
        )  # fmt: skip

    def _measure(self, witness: EngineWitness, case: View) -> Step:
        qubits, gates, index = case.prefix
        diagrams = {kind: witness.diagram(index, kind) for kind in self._kinds}
        sizes = {kind: Size(dd.width, dd.nodes, dd.label_level if dd.exact else None) for kind, dd in diagrams.items()}
        nullity, local_nullity = (case.nullity, case.local_nullity) if self.exact else (None, None)
        return Step(index, gates[index - 1] if index else None, case.counts, nullity, local_nullity, sizes, qubits)

    def _judge(self, claim: Claim, search: Search, *, finished: bool) -> ClaimResult:
        tally, limits = search.tally.claims[claim.info.id], self._budget
        certificate = tally.violation and certify(
            claim, tally.violation.circuit, 0, timeout=limits.timeout, max_nodes=limits.max_nodes
        )
        return judge(claim.info, tally, finished=finished, counterexample=certificate)
