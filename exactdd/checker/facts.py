"""The records in which every witness describes a diagram, so that two descriptions can be compared."""

from typing import NamedTuple

from exactdd.algebra.number import Number


class DiagramFacts(NamedTuple):
    widths: tuple[int, ...]
    labels: frozenset[Number]
    """The nonzero bulk labels, the low label 1 included. In a LIMDD, the factor before a string of I, X, Y and Z."""
    root_abs_squared: Number


class NodeSplit(NamedTuple):
    """How many stabilizer generators a LIMDD node and its children have. A zero branch counts as its sibling.

    The children are sorted by that number, so the record does not depend on which of them is low.
    """

    generators: int
    fewer: int
    more: int
    one_child: bool
