"""The route for few qubits whose diagram fills up: run the gates on a vector of integers, then build the diagram."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactdd.algebra import field
from exactdd.algebra.number import SQRT_HALF, from_element
from exactdd.circuit.gates import KINDS, Gate, phase_eighths
from exactdd.circuit.lowering import lower
from exactdd.dd.engine import Engine
from exactdd.dd.node import TERMINAL, ZERO, Edge
from exactdd.dd.planning.race import Route, Step
from exactdd.dd.planning.simplification import without_swaps
from exactdd.dd.vectors import join_edges

_ENTRIES_A_CALL = {"int64": 4000, "object": 100}
"""A gate on this many entries takes about as long as one recursive call."""
_ENTRIES_A_CALL_TO_BUILD = 8
"""Building costs more than this only if the diagram is large, and then it does on every route."""
_MOST_HALVINGS_IN_INT64 = 120
_ROWS_AT_ONCE = 4096


def dense_route(engine: Engine, gates: list[Gate], qubits: int) -> Route:
    """Every phase must be a power of ω."""
    parts = [part for gate in without_swaps(gates, qubits) for part in lower(gate)]
    vector = _Vector(qubits)
    for done, gate in enumerate(parts, 1):
        vector.apply(gate)
        work = 2 + 2**qubits / _ENTRIES_A_CALL[vector.entries.dtype.name]
        yield Step(ZERO, len(parts) - done + 2**qubits / _ENTRIES_A_CALL_TO_BUILD / work, work)
    return vector.to_edge(engine)


class _Vector:
    """Entries (a + bω + cω² + dω³)/√2^halvings, with an axis for the four integers and one for each qubit.

    The vector and its image under √2 ↦ −√2 both have norm 1, so no integer is above √2^halvings.
    """

    def __init__(self, qubits: int) -> None:
        self.entries: NDArray[Any] = np.zeros((4,) + (2,) * qubits, np.int64)
        self.entries.flat[0] = 1
        self._halvings = 0

    def apply(self, gate: Gate) -> None:
        if KINDS[gate.name].base == "phase":
            self._turn(self._part(gate.qubits), phase_eighths(gate) or 0)
            return
        if gate.name == "h":
            self._make_room()
        low, high = self._part(gate.qubits, last=0), self._part(gate.qubits)
        if gate.name == "h":
            low[...], high[...] = low + high, low - high
            self._halvings += 1
        else:
            low[...], high[...] = high, low.copy()

    def to_edge(self, engine: Engine) -> Edge:
        @cache
        def leaf(a: int, b: int, c: int, d: int) -> Edge:
            return engine.weights.weight(from_element(field.reduced(a, b, c, d, 1))), 0, TERMINAL

        def join(edges: list[Edge]) -> Edge:
            engine.budget.check_time()
            return join_edges(make_edge, edges)

        make_edge = cache(engine.make_edge)
        columns = self.entries.reshape(4, -1)
        starts = range(0, columns.shape[1], _ROWS_AT_ONCE)
        edge = join([join(list(map(leaf, *columns[:, start : start + _ROWS_AT_ONCE].tolist()))) for start in starts])
        return engine.relabel(engine.weights.weight(SQRT_HALF**self._halvings), 0, edge)

    def _part(self, qubits: tuple[int, ...], last: int = 1) -> NDArray[Any]:
        """Return a view of the entries where the last of these qubits has the given value, and the others are 1."""
        index: list[int | slice] = [slice(None)] * self.entries.ndim
        for qubit in qubits:
            index[qubit + 1] = last if qubit == qubits[-1] else 1
        return self.entries[tuple(index)]

    @staticmethod
    def _turn(part: NDArray[Any], eighths: int) -> None:
        before = part.copy()
        for power in range(4):
            turned = power + eighths
            part[turned & 3] = -before[power] if turned & 4 else before[power]

    def _make_room(self) -> None:
        """Before an H could overflow, cancel factors of 2, and failing that go over to unbounded integers."""
        if self._halvings < _MOST_HALVINGS_IN_INT64:
            return
        while not (self.entries & 1).any():
            self.entries >>= 1
            self._halvings -= 2
        if self._halvings >= _MOST_HALVINGS_IN_INT64:
            self.entries = self.entries.astype(object, copy=False)
