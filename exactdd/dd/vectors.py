"""Converts vectors to diagrams and back, and a diagram of one Python engine to another's."""

from collections.abc import Iterable, Sequence

from exactdd.algebra.weights import Scalar
from exactdd.dd.engine import Engine
from exactdd.dd.node import TERMINAL, UNIT, ZERO, Edge, Node, levels


def edge_of_weights(engine: Engine, weights: Iterable[int]) -> Edge:
    """Return the vector with these 2^n entries."""
    edges: list[Edge] = [(weight, 0, TERMINAL) for weight in weights]
    while len(edges) > 1:
        pairs = list(zip(edges[::2], edges[1::2], strict=True))
        joined = {pair: engine.make_edge(*pair) for pair in dict.fromkeys(pairs)}
        edges = list(map(joined.__getitem__, pairs))
    return edges[0]


def amplitude(engine: Engine, edge: Edge, bits: Sequence[int]) -> Scalar:
    for bit in bits:
        edge = engine.follow(*edge)[bit] if edge[0] else ZERO
    return engine.weights.value(edge[0])


def amplitudes(engine: Engine, edge: Edge) -> list[Scalar]:
    edges = [edge]
    for _ in range(edge[2].height):
        halves = {edge: engine.follow(*edge) if edge[0] else (ZERO, ZERO) for edge in set(edges)}
        edges = [half for edge in edges for half in halves[edge]]
    values = {edge: engine.weights.value(edge[0]) for edge in set(edges)}
    return [values[edge] for edge in edges]


def transfer(source: Engine, edge: Edge, target: Engine) -> Edge:
    """Return the same vector in another engine, which must have Pauli labels if the source has."""
    images: dict[Node, Edge] = {TERMINAL: UNIT}

    def image(edge: Edge) -> Edge:
        weight = target.weights.weight(source.weights.value(edge[0]))
        return target.relabel(weight, edge[1], images[edge[2]]) if weight else ZERO

    for level in reversed(levels(edge[2])):
        for node in level:
            images[node] = target.make_edge(image(node.low), image(node.high))
    return target.root_edge(image(edge))
