"""The fast witness: the diagram engines, with the stabilizer core for the nullities."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import cast

from exactdd.algebra.number import Number
from exactdd.algebra.recording_weights import RecordingWeights
from exactdd.checker.witnesses.facts import CLAIMED_DIAGRAMS, DiagramFacts, NodeSplit, Work
from exactdd.checker.witnesses.oracle.state import DenseState
from exactdd.checker.witnesses.witness import Track, Witness
from exactdd.circuit.gates import Gate
from exactdd.dd.diagram import Diagram
from exactdd.dd.engine import Engine
from exactdd.dd.kinds import ENGINES, new_engine
from exactdd.dd.node import Node
from exactdd.dd.simulation import zero_state
from exactdd.errors import WitnessDisagreement
from exactdd.stabilizer.core import CoreState
from exactdd.support.budget import Budget


class EngineWitness(Witness):
    def __init__(self, qubits: int, budget: Budget, make_engine: Callable[..., Engine] = new_engine) -> None:
        super().__init__(qubits)
        self.budget = budget
        self._make_engine = make_engine
        self.diagrams = {kind: Track(self, partial(self._zero_state, kind), Diagram._after) for kind in ENGINES}
        self.cores: Track[CoreState | None] = Track(self, partial(CoreState.zero, qubits), _advance_core)
        self._recorded = {kind: Track(self, partial(self._start_recording, kind), _record) for kind in CLAIMED_DIAGRAMS}
        self._latest: EngineFacts | None = None

    def follow(self, gates: tuple[Gate, ...]) -> None:
        super().follow(gates)
        self._latest = None
        for track in self._recorded.values():  # The work for a gate must not depend on earlier circuits.
            track.known.clear()

    def at(self, step: int) -> EngineFacts:
        if self._latest is None or self._latest.step != step:
            self._latest = EngineFacts(self, step)
        return self._latest

    def diagram(self, step: int, kind: str) -> Diagram:
        return self.diagrams[kind].at(step)

    def built(self, step: int) -> dict[str, Diagram]:
        """Return the diagrams that have been asked for at this step."""
        return {kind: track.known[step] for kind, track in self.diagrams.items() if step in track.known}

    def work(self, step: int, kind: str) -> Work | None:
        return self._recorded[kind].at(step)[1]

    def _zero_state(self, kind: str) -> Diagram:
        return zero_state(self._make_engine(kind, budget=self.budget), self.qubits)

    def _start_recording(self, kind: str) -> tuple[Diagram, Work | None]:
        return zero_state(ENGINES[kind](RecordingWeights(), budget=self.budget), self.qubits), None


class EngineFacts:
    """The facts of one step, each worked out when it is first asked for."""

    def __init__(self, witness: EngineWitness, step: int) -> None:
        self._witness = witness
        self.step = step

    @property
    def stabilizer_witness(self) -> CoreState | Diagram:
        """The core while it is small, and past that the LIMDD's root."""
        core = self._witness.cores.at(self.step)
        return self._witness.diagram(self.step, "limdd") if core is None else core

    @property
    def nullity(self) -> int:
        return self.stabilizer_witness.nullity

    @property
    def local_nullity(self) -> int:
        return self.stabilizer_witness.local_nullity

    @property
    def z_stabilizers(self) -> int:
        witness = self.stabilizer_witness
        if isinstance(witness, CoreState):
            return witness.z_stabilizers
        return sum(generator[1:].strip("I") == "Z" for generator in witness.stabilizers)

    @property
    def amplitudes(self) -> list[Number]:
        return cast(list[Number], self._any_diagram().amplitudes())

    def probability(self, qubit: int) -> Number:
        return cast(Number, self._any_diagram().probability(qubit))

    def diagram(self, kind: str) -> DiagramFacts:
        # An exact Diagram has the same three attributes, and computes only those that are read.
        return cast(DiagramFacts, self._witness.diagram(self.step, kind))

    def node_splits(self) -> frozenset[NodeSplit]:
        return frozenset(_split(node) for level in self._witness.diagram(self.step, "limdd")._levels for node in level)

    def pauli_spectrum(self) -> frozenset[Number]:
        return self._expanded.pauli_spectrum()

    def density_entries(self) -> frozenset[Number]:
        return self._expanded.density_entries()

    def quotients(self) -> frozenset[Number]:
        return self._expanded.quotients()

    def compare_nullities(self) -> None:
        """Where both the core and the LIMDD have answered, they must agree."""
        core, limdd = self._witness.cores.known.get(self.step), self._witness.built(self.step).get("limdd")
        if core is not None and limdd is not None and core.nullity != limdd.nullity:
            raise WitnessDisagreement(f"the nullity is {core.nullity} by the core but {limdd.nullity} by the LIMDD")

    @cached_property
    def _expanded(self) -> DenseState:
        return DenseState.from_amplitudes(self.amplitudes)

    def _any_diagram(self) -> Diagram:
        started = [kind for kind in ("limdd", "evdd") if self._witness.diagrams[kind].known]
        return self._witness.diagram(self.step, started[0] if started else "limdd")


def _advance_core(core: CoreState | None, gate: Gate) -> CoreState | None:
    return None if core is None else core.apply(gate)


def _record(before: tuple[Diagram, Work | None], gate: Gate) -> tuple[Diagram, Work]:
    engine = before[0]._engine
    weights, calls = cast(RecordingWeights, engine.weights), engine.calls
    weights.reset()
    after = before[0]._after(gate)
    after.probability()
    return after, Work(engine.calls - calls, weights.highest_level, weights.growth)


def _split(node: Node) -> NodeSplit:
    low = node.low[2]
    high = node.high[2] if node.high[0] else low
    fewer, more = sorted((len(low.group), len(high.group)))
    return NodeSplit(len(node.group), fewer, more, low is high)
