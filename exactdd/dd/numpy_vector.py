"""The Python engines' vector of integers, for a state of few qubits whose diagram fills up."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactdd.algebra import field
from exactdd.algebra.number import SQRT_HALF, from_element
from exactdd.circuit.gates import KINDS, Gate, phase_eighths
from exactdd.circuit.lowering import lower
from exactdd.dd.engine import deep_recursion
from exactdd.dd.node import TERMINAL, Edge
from exactdd.dd.python_engine import PythonEngine, PythonState
from exactdd.dd.vectors import join_edges

_ENTRIES_A_CALL = {"int64": 4000, "object": 100}
_MOST_HALVINGS_IN_INT64 = 120
_ROWS_AT_ONCE = 4096


class NumpyVector:
    """Entries (a + bω + cω² + dω³)/√2^halvings, with an axis for the four integers and one for each qubit.

    The vector and its image under √2 ↦ −√2 both have norm 1, so no integer is above √2^halvings.
    """

    def __init__(self, engine: PythonEngine, qubits: int) -> None:
        self._engine = engine
        self.entries: NDArray[Any] = np.zeros((4,) + (2,) * qubits, np.int64)
        self.entries.flat[0] = 1
        self._halvings = 0

    @property
    def entries_a_call(self) -> float:
        return _ENTRIES_A_CALL[self.entries.dtype.name]

    def apply(self, gates: Sequence[Gate]) -> None:
        """The gates have no SWAP."""
        for gate in gates:
            for part in lower(gate):
                self._apply(part)

    def _apply(self, gate: Gate) -> None:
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

    def to_state(self) -> PythonState:
        engine = self._engine.tables

        @cache
        def leaf(a: int, b: int, c: int, d: int) -> Edge:
            return engine.weights.weight(from_element(field.reduced(a, b, c, d, 1))), 0, TERMINAL

        def join(edges: list[Edge]) -> Edge:
            engine.budget.check_time()
            return join_edges(make_edge, edges)

        make_edge = cache(engine.make_edge)
        columns = self.entries.reshape(4, -1)
        starts = range(0, columns.shape[1], _ROWS_AT_ONCE)
        with deep_recursion():
            blocks = [join(list(map(leaf, *columns[:, start : start + _ROWS_AT_ONCE].tolist()))) for start in starts]
            edge = engine.relabel(engine.weights.weight(SQRT_HALF**self._halvings), 0, join(blocks))
            return self._engine.finish(edge, self.entries.ndim - 1)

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
