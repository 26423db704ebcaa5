"""The compiled EVDD and LIMDD behind the interface of `state.py`.

The kernel's numbers are those of Q(i,√2). A state that meets any other goes on in a Python engine.
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from exactdd._kernel import dd as kernel
from exactdd.algebra import field
from exactdd.algebra.group import Group
from exactdd.algebra.number import Number, from_element
from exactdd.algebra.pauli import IDENTITY, Pauli, hermitian
from exactdd.algebra.weights import ExactWeights, Scalar
from exactdd.circuit.gates import KINDS, Gate
from exactdd.circuit.kernel_gates import GATE_SET, OutsideKernel, kernel_element
from exactdd.dd.core_plan import CorePlan
from exactdd.dd.evdd import Evdd
from exactdd.dd.limdd import Limdd
from exactdd.dd.node import TERMINAL, Edge
from exactdd.dd.python_engine import PythonEngine, PythonState
from exactdd.dd.state import Layer, Shape, Sizes, Split, State, StateEngine
from exactdd.dd.sweep import SweepPlan
from exactdd.support.budget import Budget
from exactdd.support.memory import reserve_released

_MOST_SPECTRUM_QUBITS = 10

_sizes = lru_cache(maxsize=1 << 12)(Sizes._make)
"""A search meets few distinct sizes, and finding one is quicker than making it."""
_short_number = lru_cache(maxsize=1 << 12)(from_element)


def _number(element: field.Element) -> Number:
    """Small states repeat few numbers. Sets compare quickly if those are the same objects."""
    return _short_number(element) if element[4] < 1 << 32 else from_element(element)


class KernelEngine(StateEngine):
    """Makes states in the kernel, with one set of tables for each width of Pauli mask that it meets."""

    name = "kernel"
    exact = True

    def __init__(self, kind: str, budget: Budget, *, recording: bool = False) -> None:
        self.kind = kind
        self._budget = budget
        self._recording = recording
        self._by_capacity: dict[int, kernel.Tables] = {}
        self._by_qubits: dict[int, kernel.Tables] = {}

    @property
    def budget(self) -> Budget:
        return self._budget

    @budget.setter
    def budget(self, budget: Budget) -> None:
        self._budget = budget
        for tables in self._by_capacity.values():
            tables.set_budget(budget)

    @property
    def calls(self) -> int:
        return sum([tables.calls for tables in self._by_capacity.values()])

    def layered(self, amplitude: Number, layers: Sequence[Layer]) -> KernelState:
        return KernelState(self, self.tables(len(layers)).layered(kernel_element(amplitude), layers))

    def from_entries(self, entries: Sequence[Scalar]) -> State:
        try:
            elements = list(map(kernel_element, entries))
        except OutsideKernel:
            return self.python_twin().from_entries(entries)
        return KernelState(self, self.tables(len(entries).bit_length() - 1).from_entries(elements))

    def vector(self, qubits: int) -> _KernelVector:
        return _KernelVector(self, qubits)

    def from_core(self, plan: CorePlan) -> KernelState | None:
        core = kernel.CoreVector(plan.qubits, plan.basis, plan.generators)
        for axis, eighths in plan.rotations:
            self._budget.check_resources()
            if not core.rotate(axis, eighths):
                return None
        scale = kernel_element(plan.amplitude / Number(2) ** core.halvings)
        return KernelState(self, self.tables(len(plan.layers)).from_core(core, plan.layers, scale))

    def rebuilt(self, source: State) -> KernelState:
        if not isinstance(source, KernelState):
            raise TypeError("the kernel rebuilds only its own states")
        return KernelState(self, self.tables(source.qubits).rebuilt(source.handle))

    def taking(self, numbers: Iterable[object]) -> StateEngine:
        try:
            for number in numbers:
                kernel_element(number)
        except OutsideKernel:
            return self.python_twin()
        return self

    def take_growth(self) -> dict[int, int]:
        (tables,) = self._by_capacity.values()
        return tables.take_growth()

    def collect(self) -> None:
        for tables in self._by_capacity.values():
            tables.collect()

    def load(self) -> int:
        return sum(tables.load for tables in self._by_capacity.values())

    def tables(self, qubits: int) -> kernel.Tables:
        """Return the tables with the narrowest Pauli masks that hold this many qubits."""
        if qubits not in self._by_qubits:
            fresh = kernel.Tables(self.has_pauli_labels, qubits, self._budget, self._recording)
            self._by_qubits[qubits] = self._by_capacity.setdefault(fresh.capacity, fresh)
        return self._by_qubits[qubits]

    def python_twin(self) -> PythonEngine:
        """Return a new Python engine of the same kind and budget."""
        return PythonEngine((Limdd if self.has_pauli_labels else Evdd)(ExactWeights(), budget=self._budget))


def pauli_spectrum(qubits: int, gates: Sequence[Gate]) -> frozenset[Number] | None:
    """Return the distinct ⟨φ|P|φ⟩ of a circuit's state, or None if that is past what the kernel's vector holds."""
    if qubits > _MOST_SPECTRUM_QUBITS or any(gate.phase is not None or gate.name not in KINDS for gate in gates):
        return None
    vector = kernel.Vector(qubits)
    vector.apply(GATE_SET, gates)
    return frozenset(map(from_element, vector.pauli_spectrum())) or None


class _KernelVector:
    def __init__(self, engine: KernelEngine, qubits: int) -> None:
        self._engine = engine
        self._vector = kernel.Vector(qubits)

    def apply(self, gates: Sequence[Gate]) -> None:
        self._vector.apply(GATE_SET, gates)

    def to_state(self, layers: Sequence[Layer | None]) -> KernelState:
        return KernelState(self._engine, self._engine.tables(len(layers)).from_vector(self._vector, layers))


class KernelState(State):
    """A state that lives in the kernel's tables."""

    __slots__ = ("engine", "handle", "qubits")
    engine: KernelEngine

    def __init__(self, engine: KernelEngine, handle: kernel.State) -> None:
        self.engine = engine
        self.handle = handle
        self.qubits = handle.qubits

    @property
    def is_zero(self) -> bool:
        return self.handle.is_zero

    def after(self, gates: Sequence[Gate]) -> State:
        try:
            return KernelState(self.engine, self.handle.after(GATE_SET, gates))
        except OutsideKernel:
            return self.in_python().after(gates)
        except MemoryError:
            with reserve_released():
                self.engine.collect()  # The tables are full of what the gates had built, and this state lives on.
            raise

    def swept(self, plan: SweepPlan) -> KernelState | None:
        handle = self.handle.swept(plan)
        return None if handle is None else KernelState(self.engine, handle)

    def times(self, factor: Scalar, pauli: Pauli = IDENTITY) -> State:
        try:
            return KernelState(self.engine, self.handle.times(kernel_element(factor), pauli))
        except OutsideKernel:
            return self.in_python().times(factor, pauli)

    def plus(self, other: State) -> KernelState:
        if not (self._beside(other) and isinstance(other, KernelState)):
            raise ValueError("a sum needs states of one size")
        return KernelState(self.engine, self.handle.plus(other.handle))

    def project(self, site: int, outcome: int) -> KernelState:
        return KernelState(self.engine, self.handle.projected(site, bool(outcome)))

    def identity(self) -> tuple[Hashable, ...]:
        return self.handle.identity()

    def root(self) -> tuple[Number, int]:
        factor, mask = self.handle.root()
        return from_element(field.rotate(factor, -hermitian(mask)[1] & 7)), mask

    def root_abs_squared(self) -> Number:
        return from_element(self.handle.root_abs_squared())

    def shape(self) -> Shape:
        return Shape._make(self.handle.shape())

    def labels(self) -> frozenset[Scalar]:
        return frozenset(map(_number, self.handle.labels()))

    def sizes(self) -> Sizes:
        return _sizes(self.handle.sizes())

    def survey(self, endings: Sequence[Sequence[Gate]]) -> list[Sizes]:
        try:
            return list(map(_sizes, self.handle.survey(GATE_SET, endings)))
        except OutsideKernel:
            return self.in_python().survey(endings)

    def subproblems(self, gate: Gate) -> int:
        return self.handle.subproblems(GATE_SET, gate._replace(phase=None))  # Any phase takes the same work.

    def tabulate(
        self, gates: Sequence[Gate], columns: dict[str, list[Any]], most_nodes: int = sys.maxsize
    ) -> KernelState:
        """Apply gates, and append each state on the way to the columns. The kernel's stub lists those."""
        return KernelState(self.engine, self.handle.tabulate(GATE_SET, gates, columns, most_nodes))

    def splits(self) -> list[Split]:
        return self.handle.splits()

    def group(self) -> Group:
        return Group(*self.handle.group())

    def generators(self) -> int:
        return self.handle.generators()

    def nullities(self) -> tuple[int, int, int]:
        return self.handle.nullities()

    def amplitude(self, bits: Sequence[int]) -> Number:
        return from_element(self.handle.amplitude(bits))

    def amplitudes(self) -> list[Scalar]:
        return self.handle.amplitudes(_number)

    def squared_norm(self) -> Number:
        return from_element(self.handle.squared_norm())

    def probability(self, site: int, outcome: int) -> Number:
        return from_element(self.handle.probability(site, bool(outcome)))

    def in_python(self) -> PythonState:
        """Copy the diagram to a Python engine. Nothing is normalised, so a fault of the kernel's shows in the copy."""
        engine = self.engine.python_twin()
        root, listed = self.handle.listing()
        nodes = [TERMINAL] * (len(listed) + 1)
        weight_of = lru_cache(maxsize=None)(lambda element: engine.tables.weights.weight(from_element(element)))

        def copied(edge: tuple[field.Element, int, int]) -> Edge:
            return weight_of(edge[0]), edge[1], nodes[edge[2]]

        for place in reversed(range(len(listed))):
            (low_weight, _, low), high = copied(listed[place][0]), copied(listed[place][1])
            nodes[place] = engine.tables.node(low_weight, low, *high)
        return PythonState(engine, copied(root), self.qubits)

    def faults(self) -> Iterator[str]:
        """Have the Python engine audit a copy, for which it works out each node's stabilizers itself."""
        copy, (_, listed) = self.in_python(), self.handle.listing()
        yield from copy.faults()
        if copy.shape() != self.shape():
            yield "two nodes have the same edges"
        elif [len(node.group) for level in copy.levels for node in level] != [count for _, _, count in listed]:
            yield "a node has the wrong number of stabilizers"
        if copy.group().generators() != self.group().generators():
            yield "the root has the wrong stabilizers"
        if copy.root() != self.root():
            yield "the root label is not the least of its equals"
