"""Nodes and edges, shared by all three diagrams."""

from __future__ import annotations

from exactdd.algebra.group import Group
from exactdd.algebra.weights import ONE

TRIVIAL_GROUP = Group(0, ())


class Node:
    """The vector |0⟩⊗low + |1⟩⊗high on `height` qubits. Nodes are unique in their engine, so `is` compares them."""

    __slots__ = ("group", "height", "high", "low", "serial")

    def __init__(self, height: int, low: Edge, high: Edge, serial: int) -> None:
        self.height = height
        self.low = low
        self.high = high
        self.serial = serial
        """The order of creation. It orders cache keys, and must never shape a diagram."""
        self.group = TRIVIAL_GROUP
        """The stabilizers, in a LIMDD."""


Edge = tuple[int, int, Node]
"""A weight, a Pauli mask (0 outside a LIMDD) and a node: the vector weight·Pauli·node."""

TERMINAL = Node.__new__(Node)
ZERO: Edge = (0, 0, TERMINAL)
UNIT: Edge = (ONE, 0, TERMINAL)
Node.__init__(TERMINAL, 0, ZERO, ZERO, 0)


def levels(*roots: Node) -> list[list[Node]]:
    """Return the nodes below the roots, a step at a time from the top, in an order that depends on content alone."""
    found: list[list[Node]] = []
    level = dict.fromkeys(roots)
    while True:
        level.pop(TERMINAL, None)
        if not level:
            return found
        found.append(list(level))
        level = dict.fromkeys([edge[2] for node in level for edge in (node.low, node.high)])
