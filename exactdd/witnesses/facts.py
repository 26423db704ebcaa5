"""The terms in which every witness describes a state, so that a claim can be put to any of them."""

from collections.abc import Collection, Sequence
from typing import NamedTuple, Protocol

from exactdd.algebra.number import Number
from exactdd.circuit.gates import Gate

CLAIMED_DIAGRAMS = ("evdd", "limdd")


class DiagramFacts(NamedTuple):
    """What claims read of one diagram."""

    widths: tuple[int, ...]
    labels: frozenset[Number]
    """The nonzero bulk labels, the low label 1 included. In a LIMDD, the factor before a string of I, X, Y and Z."""
    root_abs_squared: Number
    """|r|² for the root label r."""


class NodeSplit(NamedTuple):
    """How many stabilizer generators a LIMDD node and its children have. A zero branch counts as its sibling.

    The children are sorted by that number, so the record does not depend on which of them is low.
    """

    generators: int
    fewer: int
    more: int
    one_child: bool


def greatest_losses(splits: Collection[tuple[int, int, int, bool]]) -> tuple[int | None, ...]:
    """Return the most generators that are lost from a node to a child: among nodes with one child, and with two."""
    return tuple(
        max([generators - fewer for generators, fewer, _, one_child in splits if one_child == wanted], default=None)
        for wanted in (True, False)
    )


Growth = tuple[tuple[int, int], ...]
"""The numbers that an engine made for one gate and for the measurement after it. For each level of the operands, in
rising order, it has that level and the highest level of a result."""


class Structure(Protocol):
    """The facts that few claims ask for."""

    def support(self) -> int:
        """Count the amplitudes that are not zero."""

    def schmidt_ranks(self) -> tuple[int, ...]:
        """Return for each level the rank across the cut above it."""

    def labels_by_level(self, kind: str) -> list[frozenset[Number]]:
        """Return for each level the labels on the edges that leave it."""

    def least_width(self, kind: str) -> int:
        """Return the diagram's least width over all variable orders."""

    def calls(self, kind: str, last_gate: Gate) -> int:
        """Count the distinct subproblems of the gate that made this state. `dd/subproblems.py` defines them."""

    def exp_renyi(self) -> Number:
        """Return exp(M₂), for the stabilizer Rényi entropy M₂."""

    def stabilizer_fidelity(self) -> Number:
        """Return the greatest |⟨s|φ⟩|² over the stabilizer states s."""

    def nullity_after_measuring(self, qubit: int) -> int:
        """Return the nullity after measuring a qubit. If both results can occur, it is the greater of the two."""


class StateFacts(Protocol):
    """What a witness can say of one state. docs/reference/definitions.md defines the quantities."""

    @property
    def structure(self) -> Structure: ...

    @property
    def nullity(self) -> int: ...

    @property
    def local_nullity(self) -> int: ...

    @property
    def z_stabilizers(self) -> int: ...

    @property
    def amplitudes(self) -> Sequence[Number]: ...

    def probability(self, qubit: int) -> Number:
        """Return the probability that measuring the qubit gives 0."""

    def diagram(self, kind: str) -> DiagramFacts: ...

    def node_splits(self) -> frozenset[NodeSplit]:
        """Return the distinct splits of the LIMDD's nodes."""

    def generator_losses(self) -> tuple[int | None, ...]:
        """Return `greatest_losses` of those splits, which is all that the bound on them reads."""

    def pauli_spectrum(self) -> frozenset[Number]:
        """Return the distinct ⟨φ|P|φ⟩ over the Pauli strings P."""

    def spectrum_extremes(self) -> frozenset[Number]:
        """Return some numbers that are all in a set Q_{n,t} exactly if the whole Pauli spectrum is."""

    def density_entries(self) -> frozenset[Number]:
        """Return the distinct entries of the density matrix."""

    def density_extremes(self) -> frozenset[Number]:
        """Return some numbers that stand for those entries in the same way, also when all are multiplied by 2^n."""

    def quotients(self) -> frozenset[Number]:
        """Return each amplitude over each nonzero amplitude."""
