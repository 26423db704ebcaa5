"""A state as a decision diagram: the one interface to MTBDD, EVDD and LIMDD."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NoReturn

from exactdd.algebra.number import Number
from exactdd.algebra.pauli import Pauli, anticommute, signed_letters
from exactdd.algebra.weights import Scalar
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.reading import as_circuit
from exactdd.circuit.gates import Gate
from exactdd.dd import audit, export, vectors
from exactdd.dd.engine import Engine, deep_recursion
from exactdd.dd.gates import apply_gate
from exactdd.dd.kinds import new_engine
from exactdd.dd.measurement import Masses, project
from exactdd.dd.node import Edge, Node, levels
from exactdd.errors import InputError, WitnessDisagreement, require_integer
from exactdd.support.display import display
from exactdd.support.limits import MAX_DENSE_QUBITS


class Diagram:
    """An immutable nonzero vector. `simulate` and `from_vector` make one.

    With exact weights its numbers are `Number`s; with float weights they are `complex`, or `float` where real.
    """

    def __init__(self, engine: Engine, edge: Edge) -> None:
        if not edge[0]:
            raise InputError("the vector is zero" + ("" if engine.weights.exact else ", within the tolerance"))
        self._engine = engine
        self._edge = engine.root_edge(edge)
        engine.hold(self)

    @property
    def kind(self) -> str:
        return self._engine.kind

    @property
    def qubits(self) -> int:
        return self._edge[2].height

    @property
    def exact(self) -> bool:
        return self._engine.weights.exact

    @property
    def widths(self) -> list[int]:
        """The nodes on each level, from the top."""
        return [len(level) for level in self._levels]

    @property
    def width(self) -> int:
        return max(self.widths)

    @property
    def nodes(self) -> int:
        return sum(self.widths)

    @property
    def compact_nodes(self) -> int:
        """Q-Sylvan's count: the terminal, and the nodes whose two edges differ."""
        return 1 + sum(node.low != node.high for level in self._levels for node in level)

    @cached_property
    def labels(self) -> frozenset[Scalar]:
        """The nonzero bulk labels. In a LIMDD, the factors before the Pauli strings."""
        edges = {edge[:2]: edge for level in self._levels for node in level for edge in (node.low, node.high)}
        return frozenset(map(self._engine.weights.value, set(map(export.plain_weight, edges.values())) - {0}))

    @property
    def label_level(self) -> int:
        return max(label.level for label in self._exact_labels())

    @property
    def label_bits(self) -> int:
        return max(label.bits for label in self._exact_labels())

    @property
    def root_label(self) -> tuple[Scalar, str]:
        """The root's factor r, and its Pauli string, which is empty outside a LIMDD."""
        return export.label(self._engine, self._edge)

    @property
    def root_abs_squared(self) -> Number | float:
        weights = self._engine.weights
        return _real(weights.value(weights.abs_squared(self._edge[0])))

    @property
    def squared_norm(self) -> Number | float:
        return _real(self._masses().squared_norm())

    @property
    def stabilizers(self) -> list[str]:
        """Signed generators of the stabilizer group, such as "-XZI"."""
        return [signed_letters(pauli, self.qubits) for pauli in self._generators]

    @property
    def nullity(self) -> int:
        return self.qubits - len(self._generators)

    @property
    def local_nullity(self) -> int:
        """The number of qubits that have no stabilizer of their own."""
        return self.qubits - len(self._local_stabilizers())

    def amplitude(self, bits: str) -> Scalar:
        """Return the amplitude of a basis state such as "010", whose first character is qubit 0."""
        if not isinstance(bits, str) or len(bits) != self.qubits or set(bits) - {"0", "1"}:
            raise InputError(f"a basis state of {self.qubits} qubit(s) is that many of 0 and 1, not {bits!r:.80}")
        return vectors.amplitude(self._engine, self._edge, list(map(int, bits)))

    def amplitudes(self) -> list[Scalar]:
        if self.qubits > MAX_DENSE_QUBITS:
            raise InputError(f"a vector of {self.qubits} qubits is past the dense limit of {MAX_DENSE_QUBITS} qubits")
        return vectors.amplitudes(self._engine, self._edge)

    def probability(self, qubit: int = 0, outcome: int = 0) -> Number | float:
        """Return the probability that measuring `qubit` gives `outcome`."""
        return _real(self._masses().probability(*self._measured(qubit, outcome)))

    def collapse(self, qubit: int, outcome: int) -> Diagram:
        """Return the state after that outcome. It is not rescaled, since the root of a probability is seldom exact."""
        with deep_recursion():
            edge = project(self._engine, self._edge, *self._measured(qubit, outcome))
            if not edge[0]:
                raise InputError(f"outcome {outcome} on qubit {qubit} has probability 0")
            return Diagram(self._engine, edge)

    def sample(self, shots: int, *, seed: int = 0) -> dict[str, int]:
        """Measure every qubit, `shots` times, and count the outcomes."""
        shots, seed = require_integer("shots", shots, 1), require_integer("the seed", seed, 0)
        return self._masses().sample(shots, seed)

    def apply(self, gates: object) -> Diagram:
        """Return the state after a gate, a list of gates or a circuit, applied gate by gate."""
        if not isinstance(gates, list | tuple):
            gates = as_circuit(gates, any_angle=not self.exact).gates
        state = self
        for gate in Circuit(self.qubits, [gates] if isinstance(gates, Gate) else gates):
            state = state._after(gate)
        return state

    def same_state(self, other: Diagram) -> bool:
        """Tell whether the two vectors are equal up to a factor; `==` asks for equal amplitudes."""
        if not isinstance(other, Diagram):
            raise InputError(f"a diagram is compared with a diagram, not with {type(other).__name__}")
        first, second = self._side_by_side(other)
        return first[1:] == second[1:]

    def to_networkx(self) -> Any:
        """Return a MultiDiGraph. Node 0 is the root and the last node the terminal; each has a `level`.

        An edge's key is 0 for low and 1 for high. Edges, and the graph for the root's, have a `weight` and a `pauli`.
        """
        return export.to_networkx(self._engine, self._edge)

    def check_invariants(self) -> None:
        """Raise WitnessDisagreement unless the diagram is reduced and canonical."""
        with deep_recursion():
            for fault in audit.faults(self._engine, self._edge):
                raise WitnessDisagreement(f"the {self.kind.upper()} is broken: {fault}")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Diagram):
            return NotImplemented
        first, second = self._side_by_side(other)
        return first == second

    def __deepcopy__(self, memo: object = None) -> Diagram:
        return self

    __copy__ = __deepcopy__

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Diagram cannot be pickled; keep its circuit, or to_networkx()")

    def __repr__(self) -> str:
        kind = self.kind.upper() if self.exact else f"approximate {self.kind.upper()}"
        return f"<{kind} of {self.qubits} qubit(s): {self.nodes} node(s), width {self.width}>"

    def _repr_svg_(self) -> str:
        return display(self)

    @cached_property
    def _levels(self) -> list[list[Node]]:
        return levels(self._edge[2])

    @cached_property
    def _generators(self) -> list[Pauli]:
        edge = self._edge
        if self.kind != "limdd":
            edge = vectors.transfer(self._engine, edge, new_engine("limdd", "exact" if self.exact else "float"))
        return [(mask, eighths ^ 4 * anticommute(mask, edge[1])) for mask, eighths in edge[2].group.generators()]

    def _local_stabilizers(self) -> list[int]:
        """Return the masks of the one-qubit stabilizers. In reduced echelon form each is a generator itself."""
        return [mask for mask, _ in self._generators if not mask & (1 << (mask.bit_length() - 1 & -2)) - 1]

    def _after(self, gate: Gate) -> Diagram:
        """Apply a gate that is known to fit."""
        with deep_recursion():
            state = Diagram(self._engine, apply_gate(self._engine, self._edge, gate))
            self._engine.end_step(state._edge)
        return state

    def _masses(self) -> Masses:
        return Masses(self._engine, self._edge, self._levels)

    def _exact_labels(self) -> list[Number]:
        if not self.exact:
            raise InputError("floating-point labels have no level and no length")
        return [label for label in self.labels if isinstance(label, Number)]

    def _measured(self, qubit: int, outcome: int) -> tuple[int, int]:
        site = self.qubits - 1 - require_integer("the qubit", qubit, 0, self.qubits - 1)
        return site, require_integer("the outcome", outcome, 0, 1)

    def _side_by_side(self, other: Diagram) -> tuple[Edge, Edge]:
        if self._engine is other._engine and self.kind != "mtbdd":
            return self._edge, other._edge
        kind = "limdd" if "limdd" in (self.kind, other.kind) else "evdd"
        engine = new_engine(kind, "exact" if self.exact and other.exact else "float")
        return vectors.transfer(self._engine, self._edge, engine), vectors.transfer(other._engine, other._edge, engine)


def _real(value: Scalar) -> Number | float:
    return value if isinstance(value, Number) else value.real
