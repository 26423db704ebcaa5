"""The fast witness, on which claims are checked: the diagram engines, with the stabilizer core for the nullities."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, cast

from exactdd.algebra.number import Number
from exactdd.circuit.gates import KINDS, PROJECTIONS, Gate, inverse
from exactdd.circuit.kernel_gates import OutsideKernel
from exactdd.dd.diagram import Diagram
from exactdd.dd.kinds import ENGINES, new_engine
from exactdd.dd.planning.final_state import final_state
from exactdd.dd.state import State, StateEngine
from exactdd.errors import WitnessDisagreement
from exactdd.stabilizer.cores import Core, Nullities, zero_core
from exactdd.support.budget import Budget
from exactdd.support.engine import resolve_engine
from exactdd.witnesses import expansion
from exactdd.witnesses.facts import CLAIMED_DIAGRAMS, DiagramFacts, Growth, NodeSplit, greatest_losses
from exactdd.witnesses.oracle.state import DenseState
from exactdd.witnesses.structure import EngineStructure
from exactdd.witnesses.witness import Track, Witness, remembers_steps

if TYPE_CHECKING:
    from exactdd.dd.kernel_engine import KernelState

CORE = "core"
_RECORDED = {kind: f"recorded {kind}" for kind in CLAIMED_DIAGRAMS}
"""The tracks of the engines that note how numbers grow."""

_MOST_NODES_TO_TABULATE = 2000
"""On a larger diagram, Python's share of a gate is small anyway, and going gate by gate loses less to a budget."""
_MOST_GATES_TO_RUN_AGAIN = 256
"""The kernel finds the Pauli spectrum from the gates, in 64-bit integers, which few longer circuits would fit."""
_LONGEST_LEAP_OF_AN_OPERATORS_CORE = 256


class EngineWitness(Witness):
    """Has a track for each kind of diagram, and one for the core. Only those that a claim reads are ever made."""

    def __init__(
        self,
        qubits: int,
        budget: Budget,
        make_engine: Callable[..., StateEngine] = new_engine,
        *,
        engine: str | None = None,
    ) -> None:
        super().__init__(qubits)
        self.budget = budget
        self.engine = resolve_engine(engine)
        self._make_engine = partial(make_engine, budget=budget, engine=self.engine)
        # In Python, the steps that a leap would skip are worth keeping for the next circuit.
        self._leaps = self.engine == "kernel" or not remembers_steps(qubits)
        self._facts: dict[int, EngineFacts] = {}
        """Those of the latest step, and of the one before it."""
        self.probabilities: dict[int, tuple[int, Number]] = {}
        """For some qubits, the latest step at which the probability of 0 was asked for, and its value."""

    def follow(self, gates: tuple[Gate, ...]) -> None:
        super().follow(gates)
        self._facts, self.probabilities = {}, {}
        for name in _RECORDED.values():  # The numbers that a gate makes must not depend on earlier circuits.
            self.tracks.pop(name, None)

    def forget(self) -> None:
        super().forget()
        self._facts = {}

    def track(self, kind: str) -> Track[Diagram]:
        """Return the track of a kind of diagram."""
        if (track := self.tracks.get(kind)) is None:
            leap = self._leap if self._leaps else None
            track = self.tracks[kind] = Track(self, partial(self._zero_state, kind), self._advance, leap)
        return track

    @property
    def cores(self) -> Track[Core | None]:
        if (track := self.tracks.get(CORE)) is None:
            start, leap = partial(zero_core, self.qubits, self.engine), self._leap_core if self._leaps else None
            track = self.tracks[CORE] = Track(self, start, self._advance_core, leap)
        return track

    def held(self, name: str) -> Mapping[int, Any]:
        """Return the states by step that are held of a kind of diagram, or of the CORE."""
        return self.tracks[name].known if name in self.tracks else {}

    def resized(self, qubits: int) -> Witness:
        return _OperatorWitness(qubits, self.budget, self._make_engine, engine=self.engine)

    def at(self, step: int) -> EngineFacts:
        if (facts := self._facts.get(step)) is None:
            facts = EngineFacts(self, step)
            self._facts = {near: each for near, each in self._facts.items() if abs(near - step) == 1} | {step: facts}
        return facts

    def diagram(self, step: int, kind: str) -> Diagram:
        return self.track(kind).at(step)

    def state_before(self, step: int, kind: str, gate: Gate) -> State:
        """Return the state from which a gate makes that of this step. Unless it is still held, the gate is undone."""
        if (earlier := self.track(kind).known.get(step - 1)) is not None and gate == self.gates[step - 1]:
            return earlier.state
        return self.diagram(step, kind).state.after((inverse(gate),))

    def built(self, step: int) -> dict[str, Diagram]:
        """Return the diagrams that have been asked for at this step."""
        return {kind: self.held(kind)[step] for kind in ENGINES if step in self.held(kind)}

    def tabulate(self, kind: str, start: int, steps: int, columns: dict[str, list[Any]]) -> None:
        """Have the kernel append to each column its measure of some steps, of a kind of diagram or of the CORE.

        It stops early where the diagram grows large or the kernel cannot hold the state, and the Python engines give
        nothing at all. The caller then asks for the other steps one by one.
        """
        if self.engine != "kernel":
            return
        gates, first = self.gates[start : start + steps - 1], next(iter(columns.values()))
        with suppress(OutsideKernel, OverflowError):
            if kind == CORE:
                self._tabulate_core(start, gates, columns)
            elif "growth" in columns:
                if state := _in_kernel(self._recorded(kind).at(start)[0]):
                    last = state.tabulate(gates, columns, _MOST_NODES_TO_TABULATE)
                    if len(first) > 1:
                        self._recorded(kind).skip(start, start + len(first) - 1, (last, first[-1]))
            elif state := _in_kernel(self.diagram(start, kind).state):
                last = state.tabulate(gates, columns, _MOST_NODES_TO_TABULATE)
                self.track(kind).skip(start, start + len(first) - 1, Diagram(last))

    def compare_nullities(self, step: int, nullity: int | None) -> None:
        """Where the LIMDD has been built, its nullity must be the core's. A caller that knows the latter passes it."""
        if (limdd := self.held("limdd").get(step)) is None:
            return
        if nullity is None and (core := self.held(CORE).get(step)):
            nullity = core.nullities().nullity
        if nullity is not None and nullity != limdd.nullity:
            raise WitnessDisagreement(f"the nullity is {nullity} by the core but {limdd.nullity} by the LIMDD")

    def growth(self, step: int, kind: str) -> Growth:
        return self._recorded(kind).at(step)[1]

    def recorded_nodes(self, step: int) -> list[int]:
        """Return the size of each diagram whose `growth` has been asked for at this step."""
        return [Diagram(held[step][0]).nodes for held in map(self.held, _RECORDED.values()) if step in held]

    def _recorded(self, kind: str) -> Track[tuple[State, Growth]]:
        if (track := self.tracks.get(_RECORDED[kind])) is None:
            start = partial(self._start_recording, kind)
            track = self.tracks[_RECORDED[kind]] = Track(self, start, self._advance_recording, self._leap_recording)
        return track

    def _tabulate_core(self, start: int, gates: Sequence[Gate], columns: dict[str, list[Any]]) -> None:
        from exactdd.stabilizer.kernel_core import KernelCore

        rows: list[tuple[int, ...]] = []
        try:
            if isinstance(core := self.cores.at(start), KernelCore):
                last = core.tabulate(gates, rows)
                self.cores.skip(start, start + len(rows) - (last is not None), last)
        finally:
            for name, values in zip(Nullities._fields, zip(*rows, strict=True), strict=False):
                columns.get(name, []).extend(values)

    def _zero_state(self, kind: str) -> Diagram:
        return Diagram(self._make_engine(kind).zero(self.qubits))

    def _start_recording(self, kind: str) -> tuple[State, Growth]:
        return new_engine(kind, budget=self.budget, engine=self.engine, recording=True).zero(self.qubits), ()

    def _advance_recording(self, before: tuple[State, Growth], gate: Gate) -> tuple[State, Growth]:
        return _record(before[0], (gate,))

    def _leap_recording(self, before: tuple[State, Growth], start: int, stop: int) -> tuple[State, Growth]:
        return _record(before[0], self.gates[start:stop])

    def _advance(self, diagram: Diagram, gate: Gate) -> Diagram:
        return Diagram(diagram.state.after((gate,)))

    def _advance_core(self, core: Core | None, gate: Gate) -> Core | None:
        return core and core.after((gate,))

    def _leap(self, diagram: Diagram, start: int, stop: int) -> Diagram:
        if 2 * start < stop:  # Most of the way is left, and only a whole circuit can be planned.
            return Diagram(final_state(diagram.state.engine, self.qubits, self.gates[:stop]))
        return Diagram(diagram.state.after(self.gates[start:stop]))

    def _leap_core(self, core: Core | None, start: int, stop: int) -> Core | None:
        return core and core.after(self.gates[start:stop])


class _OperatorWitness(EngineWitness):
    """Follows a circuit's operator, as a state on twice the qubits."""

    def _leap_core(self, core: Core | None, start: int, stop: int) -> Core | None:
        """The core must take every gate of a deep circuit, in Python. The LIMDD gets to the end far sooner."""
        return None if stop - start > _LONGEST_LEAP_OF_AN_OPERATORS_CORE else super()._leap_core(core, start, stop)


class BranchWitness(EngineWitness):
    """Follows one branch of a circuit that measures. Its gates list each measurement as one of PROJECTIONS.

    The state is not rescaled. The core cannot follow a measurement, so the LIMDD gives the nullities from there.
    """

    def _advance(self, diagram: Diagram, gate: Gate) -> Diagram:
        if gate.name in PROJECTIONS:
            return diagram.collapse(gate.qubits[0], PROJECTIONS.index(gate.name))
        return super()._advance(diagram, gate)

    def _advance_core(self, core: Core | None, gate: Gate) -> Core | None:
        return None if gate.name in PROJECTIONS else super()._advance_core(core, gate)

    def _leap(self, diagram: Diagram, start: int, stop: int) -> Diagram:
        for gate in self.gates[start:stop]:
            diagram = self._advance(diagram, gate)
        return diagram

    def _leap_core(self, core: Core | None, start: int, stop: int) -> Core | None:
        measures = any(gate.name in PROJECTIONS for gate in self.gates[start:stop])
        return None if measures else super()._leap_core(core, start, stop)


class EngineFacts:
    """The facts of one step, each worked out when it is first asked for."""

    def __init__(self, witness: EngineWitness, step: int) -> None:
        self._witness = witness
        self.step = step
        self.asked_spectrum = False
        """Whether the kernel gave the Pauli spectrum, which an audit then compares."""
        self._nullities: Nullities | None = None

    @property
    def nullity(self) -> int:
        return self.nullities.nullity

    @property
    def local_nullity(self) -> int:
        return self.nullities.local_nullity

    @property
    def z_stabilizers(self) -> int:
        return self.nullities.z_stabilizers

    @property
    def nullities(self) -> Nullities:
        """By the core while it is small, and past that by the LIMDD's root."""
        if self._nullities is None:
            core = self._witness.cores.at(self.step)
            self._nullities = core.nullities() if core else nullities_of(self._witness.diagram(self.step, "limdd"))
        return self._nullities

    @cached_property
    def structure(self) -> EngineStructure:
        witness, step = self._witness, self.step
        return EngineStructure(
            partial(witness.diagram, step), partial(witness.cores.at, step), partial(witness.state_before, step)
        )

    @cached_property
    def amplitudes(self) -> list[Number]:
        return cast(list[Number], self._any_diagram().amplitudes())

    def probability(self, qubit: int) -> Number:
        """It changes only at a gate that can flip the qubit, and on long numbers it costs more than a gate does."""
        witness = self._witness
        step, value = witness.probabilities.get(qubit, (0, None))
        if value is None or step > self.step or any(_may_flip(gate, qubit) for gate in witness.gates[step : self.step]):
            value = cast(Number, self._any_diagram().probability(qubit))
        witness.probabilities[qubit] = self.step, value
        return value

    def diagram(self, kind: str) -> DiagramFacts:
        # An exact Diagram has the same three attributes, and computes only those that are read.
        return cast(DiagramFacts, self._witness.diagram(self.step, kind))

    def node_splits(self) -> frozenset[NodeSplit]:
        return frozenset(map(NodeSplit._make, self._witness.diagram(self.step, "limdd").state.splits()))

    def generator_losses(self) -> tuple[int | None, ...]:
        state = self._witness.diagram(self.step, "limdd").state
        if compiled := _in_kernel(state):
            return compiled.handle.generator_losses()
        return greatest_losses(list(state.splits()))

    def pauli_spectrum(self) -> frozenset[Number]:
        return self._spectrum_by_kernel() or self._expanded.pauli_spectrum()

    def spectrum_extremes(self) -> frozenset[Number]:
        return self._spectrum_by_kernel() or expansion.spectrum_extremes(self.amplitudes) or self.pauli_spectrum()

    def density_entries(self) -> frozenset[Number]:
        return self._expanded.density_entries()

    def density_extremes(self) -> frozenset[Number]:
        return expansion.density_extremes(self._distinct_amplitudes) or self.density_entries()

    def quotients(self) -> frozenset[Number]:
        return self._quotients

    def _spectrum_by_kernel(self) -> frozenset[Number] | None:
        witness = self._witness
        if witness.engine != "kernel" or self.step > _MOST_GATES_TO_RUN_AGAIN:
            return None
        from exactdd.dd.kernel_engine import pauli_spectrum

        self.asked_spectrum = True
        return pauli_spectrum(witness.qubits, witness.gates[: self.step])

    @cached_property
    def _quotients(self) -> frozenset[Number]:
        return expansion.quotients(self._distinct_amplitudes)

    @cached_property
    def _distinct_amplitudes(self) -> frozenset[Number]:
        return frozenset(self.amplitudes)

    @cached_property
    def _expanded(self) -> DenseState:
        return DenseState.from_amplitudes(self.amplitudes)

    def _any_diagram(self) -> Diagram:
        """Return the LIMDD, unless only the EVDD is being built."""
        witness = self._witness
        return witness.diagram(self.step, "limdd" if witness.held("limdd") or not witness.held("evdd") else "evdd")


def _may_flip(gate: Gate, qubit: int) -> bool:
    """Tell whether a gate can change the probabilities of a qubit. A measurement of any qubit can."""
    if gate.name in PROJECTIONS:
        return True
    base = KINDS[gate.name].base
    return base != "phase" and qubit in gate.qubits[-2 if base == "swap" else -1 :]


def nullities_of(limdd: Diagram) -> Nullities:
    """Read the nullities off the stabilizers of a LIMDD's root."""
    return Nullities._make(limdd.state.nullities())


def _in_kernel(state: State) -> KernelState | None:
    return cast("KernelState", state) if state.engine.name == "kernel" and state.engine.exact else None


def _record(state: State, gates: Sequence[Gate]) -> tuple[State, Growth]:
    """Apply gates in an engine that records its numbers, and measure the top qubit after each. Keep the last growth."""
    if compiled := _in_kernel(state):
        column: list[Growth] = []
        with suppress(OutsideKernel):
            return compiled.tabulate(gates, {"growth": column}), column[-1]
    for gate in gates:
        engine = state.engine
        engine.take_growth()
        state = state.after((gate,))
        state.probability(state.qubits - 1, 0)
    return state, tuple(engine.take_growth().items())
