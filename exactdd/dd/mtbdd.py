"""The MTBDD: one node for each distinct vector. Its leaves are kept as the weights of the lowest edges."""

from exactdd.algebra.weights import ONE, AnyWeights
from exactdd.dd.evdd import Evdd
from exactdd.dd.node import TERMINAL, ZERO, Edge, Node
from exactdd.errors import InputError
from exactdd.support.budget import Budget


class Mtbdd(Evdd):
    """Runs the EVDD's algorithms, and pushes each weight that they factor out down to the leaves."""

    kind = "mtbdd"

    def __init__(self, weights: AnyWeights, *, l2: bool = False, budget: Budget | None = None) -> None:
        if l2:
            raise InputError("an MTBDD has no edge labels to normalise, so it cannot take --norm l2")
        super().__init__(weights, budget=budget)
        self._scaled: dict[Edge, Edge] = {}

    def make_edge(self, low: Edge, high: Edge) -> Edge:
        if not low[0] and not high[0]:
            return ZERO
        low, high = self.root_edge(low), self.root_edge(high)
        return ONE, 0, self.node(low[0], low[2], high[0], 0, high[2])

    def root_edge(self, edge: Edge) -> Edge:
        if edge[0] == ONE or edge[2] is TERMINAL:
            return edge
        if edge not in self._scaled:
            low, high = self.follow(*edge)
            self._scaled[edge] = self.make_edge(low, high)  # No star-call: see `deep_recursion`.
        return self._scaled[edge]

    def _keep_only(self, live: set[Node]) -> None:
        self._scaled.clear()
