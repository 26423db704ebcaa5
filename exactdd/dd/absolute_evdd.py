"""The EVDD on weights with an absolute tolerance, where a product or a quotient can round to zero."""

from exactdd.dd.evdd import Evdd
from exactdd.dd.node import ZERO, Edge


class AbsoluteEvdd(Evdd):
    """Makes each edge whose weight has vanished the zero edge, as the recursions expect."""

    def make_edge(self, low: Edge, high: Edge) -> Edge:
        if not high[0] or (low[0] and not self.weights.divide(high[0], low[0])):
            high = ZERO
        return super().make_edge(low, high)

    def relabel(self, weight: int, pauli: int, edge: Edge) -> Edge:
        product = self.weights.multiply(weight, edge[0])
        return (product, 0, edge[2]) if product else ZERO
