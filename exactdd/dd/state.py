"""The one interface behind which the kernel and the Python engines stand. It is internal; users get a `Diagram`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from exactdd.algebra.group import Group
from exactdd.algebra.number import OMEGA_POWERS, ONE, Number
from exactdd.algebra.pauli import IDENTITY, Pauli, bit_positions
from exactdd.algebra.weights import Scalar
from exactdd.circuit.gates import Gate
from exactdd.dd.core_plan import CorePlan
from exactdd.dd.sweep import SweepPlan
from exactdd.support.budget import Budget

if TYPE_CHECKING:
    from exactdd.dd.python_engine import PythonState

Layer = tuple[bool, Pauli | None]
"""One more qubit on top of v: |bit⟩v, and if there is a Pauli P, plus |not bit⟩P·v."""
Split = tuple[int, int, int, bool]
"""The generators of a LIMDD node, the fewer and the more of its children's, and whether it has one child."""


class Shape(NamedTuple):
    """A diagram's width on each level, and its nodes if those with two equal edges are left out."""

    widths: tuple[int, ...]
    compact_nodes: int


class Sizes(NamedTuple):
    """What claims and searches read of an exact diagram over Q(i,√2)."""

    widths: tuple[int, ...]
    label_level: int
    label_bits: int
    label_height: int
    """The largest numerator or denominator among the parts of the bulk labels. The level is about its logarithm."""
    root_level: int
    """The level of |r|² for the root label r."""

    @property
    def width(self) -> int:
        return max(self.widths)

    @property
    def nodes(self) -> int:
        return sum(self.widths)


class IntegerVector(Protocol):
    """|0…0⟩ as a vector of cyclotomic integers over one denominator, which gates change in place."""

    def apply(self, gates: Sequence[Gate]) -> None:
        """Apply gates whose phases the engine can hold."""

    def to_state(self, layers: Sequence[Layer | None]) -> State:
        """Build the diagram from the bottom up. Each None is a qubit of the vector, and each other layer is |0⟩."""


class StateEngine(ABC):
    """Makes states of one kind of diagram. They share its tables and its budget."""

    name: str
    """As `--engine` has it."""
    kind: str
    exact: bool
    budget: Budget

    @property
    def has_pauli_labels(self) -> bool:
        return self.kind == "limdd"

    @property
    @abstractmethod
    def calls(self) -> int:
        """Recursive calls so far that no cache answered."""

    def zero(self, qubits: int) -> State:
        """Return |0…0⟩."""
        return self.layered(ONE, [(False, None)] * qubits)

    @abstractmethod
    def layered(self, amplitude: Number, layers: Sequence[Layer]) -> State:
        """Return the state that layers make of a number, from the bottom up. Their Paulis need Pauli labels."""

    @abstractmethod
    def from_entries(self, entries: Sequence[Scalar]) -> State:
        """Return the vector with these 2^n entries."""

    @abstractmethod
    def vector(self, qubits: int) -> IntegerVector:
        """Return |0…0⟩ as a dense vector, which can later become a state of this engine."""

    def from_core(self, plan: CorePlan) -> State | None:
        """Return the state of a plan, or None if this engine cannot run it. Needs Pauli labels."""
        return None

    @abstractmethod
    def rebuilt(self, source: State) -> State:
        """Return the same vector in this engine, which must have Pauli labels if the source has."""

    @abstractmethod
    def taking(self, numbers: Iterable[object]) -> StateEngine:
        """Return this engine, or if it cannot hold these numbers, a Python engine of its kind and budget."""

    @abstractmethod
    def take_growth(self) -> dict[int, int]:
        """Return what a recording engine has seen since the last call: see `RecordingWeights.growth`."""

    @abstractmethod
    def collect(self) -> None:
        """Forget all that no living state needs. This also happens by itself."""

    @abstractmethod
    def load(self) -> int:
        """Count the entries in all tables."""


class State(ABC):
    """An immutable vector, which may be zero. Sites count from the bottom, as in Pauli masks.

    Only `is_zero`, `times`, `plus` and the comparisons take the zero vector. Nothing here checks a user's input.
    """

    __slots__ = ()

    engine: StateEngine
    qubits: int

    @property
    @abstractmethod
    def is_zero(self) -> bool: ...

    @abstractmethod
    def after(self, gates: Sequence[Gate]) -> State:
        """Apply gates one by one, with the budget checked between them."""

    @abstractmethod
    def swept(self, plan: SweepPlan) -> State | None:
        """Apply many gates in one pass, without Pauli labels. Return None if that proves wasteful."""

    @abstractmethod
    def times(self, factor: Scalar, pauli: Pauli = IDENTITY) -> State:
        """Return factor·Pauli·self. A Pauli string needs Pauli labels; `image` takes one on any diagram."""

    @abstractmethod
    def plus(self, other: State) -> State:
        """Add a state of the same engine and size."""

    @abstractmethod
    def project(self, site: int, outcome: int) -> State:
        """Return the part of the vector in which `site` has the value `outcome`."""

    def image(self, pauli: Pauli) -> State:
        """Return Pauli·self."""
        if self.engine.has_pauli_labels:
            return self.times(ONE, pauli)
        gates = [Gate("zx"[bit % 2], (self.qubits - 1 - bit // 2,)) for bit in bit_positions(pauli[0])]
        return self.after(gates[::-1]).times(OMEGA_POWERS[pauli[1]])

    def rotated(self, axis: Pauli, phase: Number) -> State:
        """Multiply the −1 eigenspace of a Hermitian Pauli by a phase: one addition."""
        state = self if self.engine.taking([phase]) is self.engine else self.in_python()
        return state.times((1 + phase) / 2).plus(state.image(axis).times((1 - phase) / 2))

    @abstractmethod
    def identity(self) -> tuple[Hashable, ...]:
        """Return the root's weight, Pauli mask and node. They hold only until the engine makes another state."""

    def __eq__(self, other: object) -> bool:
        """Compare the amplitudes of two states of one engine."""
        return isinstance(other, State) and self._beside(other) and self.identity() == other.identity()

    def parallel(self, other: State) -> bool:
        """Tell whether two EVDDs or LIMDDs of one engine are equal up to a factor."""
        return self._beside(other) and self.identity()[1:] == other.identity()[1:]

    @abstractmethod
    def root(self) -> tuple[Scalar, int]:
        """Return the root's factor, which goes with a string of I, X, Y and Z, and its Pauli mask."""

    @abstractmethod
    def root_abs_squared(self) -> Scalar:
        """Return |r|² for the root label r."""

    @abstractmethod
    def shape(self) -> Shape:
        """Count the diagram's nodes."""

    @abstractmethod
    def labels(self) -> frozenset[Scalar]:
        """Return the distinct nonzero numbers of the bulk labels."""

    @abstractmethod
    def sizes(self) -> Sizes:
        """Measure the widths and the labels, which must lie in Q(i,√2)."""

    @abstractmethod
    def survey(self, endings: Sequence[Sequence[Gate]]) -> list[Sizes]:
        """Return the sizes after each list of gates. What one list shares with the one before is run once."""

    @abstractmethod
    def subproblems(self, gate: Gate) -> int:
        """Count the distinct subproblems of applying a gate to this EVDD or LIMDD: see `dd/subproblems.py`."""

    @abstractmethod
    def splits(self) -> Iterable[Split]:
        """Return how many stabilizer generators a LIMDD's nodes and their children have."""

    @abstractmethod
    def group(self) -> Group:
        """Return the stabilizers of a LIMDD's root node. The root label changes only their signs."""

    @abstractmethod
    def generators(self) -> int:
        """Count that group's generators."""

    def nullities(self) -> tuple[int, int, int]:
        """Return a LIMDD's nullity, its local nullity, and the number of qubits that have a stabilizer ±Z."""
        masks = [mask for mask, _ in self.group().generators()]
        # In reduced echelon form, a stabilizer on one qubit is a generator itself. Each qubit has a Z bit and an X bit.
        on_one_qubit = [mask for mask in masks if not mask & (1 << (mask.bit_length() - 1 & -2)) - 1]
        z_stabilizers = sum(mask.bit_length() % 2 for mask in on_one_qubit)
        return self.qubits - len(masks), self.qubits - len(on_one_qubit), z_stabilizers

    @abstractmethod
    def amplitude(self, bits: Sequence[int]) -> Scalar:
        """Return the amplitude of a basis state, whose first bit is the top qubit's."""

    @abstractmethod
    def amplitudes(self) -> list[Scalar]: ...

    @abstractmethod
    def squared_norm(self) -> Scalar: ...

    @abstractmethod
    def probability(self, site: int, outcome: int) -> Scalar:
        """Return the chance that measuring a site gives this outcome."""

    @abstractmethod
    def in_python(self) -> PythonState:
        """Return the diagram, node for node, in a Python engine."""

    @abstractmethod
    def faults(self) -> Iterable[str]:
        """Describe each broken invariant."""

    def _beside(self, other: State) -> bool:
        if self.engine is not other.engine:
            raise ValueError("only states of one engine are compared; see StateEngine.rebuilt")
        return self.qubits == other.qubits
