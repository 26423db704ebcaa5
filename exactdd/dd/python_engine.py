"""The Python engines behind the interface of `state.py`."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, cast

from exactdd.algebra.group import Group
from exactdd.algebra.number import Number, height
from exactdd.algebra.pauli import IDENTITY, Pauli
from exactdd.algebra.weights import ONE, RecordingWeights, Scalar, rotate
from exactdd.circuit.gates import Gate
from exactdd.circuit.prefixes import states_after
from exactdd.dd import audit, export, vectors
from exactdd.dd.engine import Engine, deep_recursion
from exactdd.dd.gates import apply_gate
from exactdd.dd.measurement import Masses, project
from exactdd.dd.node import TERMINAL, ZERO, Edge, Node, levels
from exactdd.dd.recursions import Addition
from exactdd.dd.state import IntegerVector, Layer, Shape, Sizes, Split, State, StateEngine
from exactdd.dd.subproblems import count_subproblems
from exactdd.dd.sweep import SweepPlan, run_sweep
from exactdd.support.budget import Budget


class PythonEngine(StateEngine):
    """Makes states in the tables of one Python `Engine`."""

    name = "python"

    def __init__(self, tables: Engine) -> None:
        self.tables = tables
        self.kind = tables.kind
        self.exact = tables.weights.exact

    @property
    def budget(self) -> Budget:
        return self.tables.budget

    @budget.setter
    def budget(self, budget: Budget) -> None:
        self.tables.budget = budget

    @property
    def calls(self) -> int:
        return self.tables.calls

    def layered(self, amplitude: Number, layers: Sequence[Layer]) -> PythonState:
        tables = self.tables
        edge: Edge = tables.weights.weight(amplitude), 0, TERMINAL
        with deep_recursion():
            for bit, pauli in layers:
                other = tables.relabel(rotate(ONE, pauli[1]), pauli[0], edge) if pauli else ZERO
                edge = tables.make_edge(other, edge) if bit else tables.make_edge(edge, other)
            return self.finish(edge, len(layers))

    def from_entries(self, entries: Sequence[Scalar]) -> PythonState:
        with deep_recursion():
            edge = vectors.edge_of_weights(self.tables, map(self.tables.weights.weight, entries))
            return self.finish(edge, len(entries).bit_length() - 1)

    def vector(self, qubits: int) -> IntegerVector:
        from exactdd.dd.numpy_vector import NumpyVector

        return NumpyVector(self, qubits)

    def rebuilt(self, source: State) -> PythonState:
        state = source.in_python()
        with deep_recursion():
            return self.finish(vectors.transfer(state.tables, state.edge, self.tables), source.qubits)

    def taking(self, numbers: Iterable[object]) -> PythonEngine:
        return self

    def take_growth(self) -> dict[int, int]:
        return cast(RecordingWeights, self.tables.weights).take_growth()

    def collect(self) -> None:
        self.tables.collect()

    def load(self) -> int:
        return self.tables.load()

    def finish(self, edge: Edge, qubits: int) -> PythonState:
        """Return the state of an edge, and end the step that made it."""
        state = PythonState(self, edge, qubits)
        self.tables.end_step(state.edge)
        return state


class PythonState(State):
    """A root edge in a Python engine, which it keeps alive."""

    engine: PythonEngine

    def __init__(self, engine: PythonEngine, edge: Edge, qubits: int) -> None:
        self.engine = engine
        self.tables = engine.tables
        self.qubits = qubits
        self.edge = self.tables.root_edge(edge) if edge[0] else ZERO
        self.tables.hold(self)

    @property
    def is_zero(self) -> bool:
        return not self.edge[0]

    @cached_property
    def levels(self) -> list[list[Node]]:
        return levels(self.edge[2])

    def after(self, gates: Sequence[Gate]) -> PythonState:
        state = self
        with deep_recursion():
            for gate in gates:
                if state.is_zero:  # Rounding can do that.
                    break
                state = self.engine.finish(apply_gate(self.tables, state.edge, gate), self.qubits)
        return state

    def swept(self, plan: SweepPlan) -> PythonState | None:
        with deep_recursion():
            edge = run_sweep(self.tables, self.edge, plan)
            return edge and self.engine.finish(edge, self.qubits)

    def times(self, factor: Scalar, pauli: Pauli = IDENTITY) -> PythonState:
        weight = self.tables.weights.weight(factor)
        with deep_recursion():
            edge = self.tables.relabel(rotate(weight, pauli[1]), pauli[0], self.edge) if weight else ZERO
            return PythonState(self.engine, edge, self.qubits)

    def plus(self, other: State) -> PythonState:
        if not self._beside(other):
            raise ValueError("a sum needs states of one size")
        with deep_recursion():
            return self.engine.finish(Addition(self.tables).add(self.edge, other.in_python().edge), self.qubits)

    def project(self, site: int, outcome: int) -> PythonState:
        with deep_recursion():
            return self.engine.finish(project(self.tables, self.edge, site, outcome), self.qubits)

    def identity(self) -> tuple[Hashable, ...]:
        return self.edge

    def root(self) -> tuple[Scalar, int]:
        return self.tables.weights.value(export.plain_weight(self.edge)), self.edge[1]

    def root_abs_squared(self) -> Scalar:
        return self.tables.weights.value(self.tables.weights.abs_squared(self.edge[0]))

    def shape(self) -> Shape:
        branching = sum(node.low != node.high for level in self.levels for node in level)
        return Shape(tuple(map(len, self.levels)), 1 + branching)

    def labels(self) -> frozenset[Scalar]:
        edges = {edge[:2]: edge for level in self.levels for node in level for edge in (node.low, node.high)}
        return frozenset(map(self.tables.weights.value, set(map(export.plain_weight, edges.values())) - {0}))

    def sizes(self) -> Sizes:
        labels = cast(frozenset[Number], self.labels())
        return Sizes(
            tuple(map(len, self.levels)),
            max(label.level for label in labels),
            max(label.bits for label in labels),
            max(map(height, labels)),
            cast(Number, self.root_abs_squared()).level,
        )

    def survey(self, endings: Sequence[Sequence[Gate]]) -> list[Sizes]:
        return [state.sizes() for state in states_after(self, endings, lambda state, gate: state.after((gate,)))]

    def subproblems(self, gate: Gate) -> int:
        count = count_subproblems(self.tables, self.edge[2], gate)
        self.tables.end_step(self.edge)
        return count

    def splits(self) -> Iterator[Split]:
        """Yield a record for each node, from the top."""
        for level in self.levels:
            for node in level:
                low = node.low[2]
                high = node.high[2] if node.high[0] else low
                fewer, more = sorted((len(low.group), len(high.group)))
                yield len(node.group), fewer, more, low is high

    def group(self) -> Group:
        return self.edge[2].group

    def generators(self) -> int:
        return len(self.group())

    def amplitude(self, bits: Sequence[int]) -> Scalar:
        return vectors.amplitude(self.tables, self.edge, bits)

    def amplitudes(self) -> list[Scalar]:
        return vectors.amplitudes(self.tables, self.edge)

    def squared_norm(self) -> Scalar:
        return self._masses().squared_norm()

    def probability(self, site: int, outcome: int) -> Scalar:
        return self._masses().probability(site, outcome)

    def sample(self, shots: int, seed: int) -> dict[str, int]:
        return self._masses().sample(shots, seed)

    def to_networkx(self) -> Any:
        return export.to_networkx(self.tables, self.edge)

    def in_python(self) -> PythonState:
        return self

    def faults(self) -> list[str]:
        """Describe the first broken invariant only, since it can make nonsense of the later checks."""
        with deep_recursion():
            return next(([fault] for fault in audit.faults(self.tables, self.edge)), [])

    def _masses(self) -> Masses:
        return Masses(self.tables, self.edge, self.levels)
