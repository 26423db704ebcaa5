"""The facts of a state that few claims ask for, such as Schmidt ranks and magic, from its diagrams and its core."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import groupby, product
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from exactdd.algebra.number import ONE, ZERO, Number
from exactdd.circuit.gates import Gate
from exactdd.dd.diagram import Diagram
from exactdd.dd.ordering import least_width
from exactdd.dd.state import State
from exactdd.stabilizer.cores import Core

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")
Row = dict[int, Number]
"""The nonzero coordinates of a vector."""


def _noted(
    method: Callable[Concatenate[EngineStructure, Arguments], Answer],
) -> Callable[Concatenate[EngineStructure, Arguments], Answer]:
    """Make a method keep its answers, for an audit to compare."""

    def noted(self: EngineStructure, /, *arguments: Arguments.args, **named: Arguments.kwargs) -> Answer:
        answer = self.answers[method.__name__, arguments] = method(self, *arguments, **named)
        return answer

    return noted


class EngineStructure:
    """The engines' implementation of `Structure`."""

    def __init__(
        self, diagram: Callable[[str], Diagram], core: Callable[[], Core | None], before: Callable[[str, Gate], State]
    ) -> None:
        """The three give the state's diagram of a kind, its core, and that diagram before a last gate."""
        self._diagram, self._core, self._before = diagram, core, before
        self.answers: dict[tuple[str, tuple[object, ...]], object] = {}
        """By method and arguments, so that an audit can ask the oracle the same."""

    @_noted
    def support(self) -> int:
        """Count the nonzero amplitudes. They are the LIMDD's paths, since no label makes an amplitude zero."""
        graph = self._graph("limdd")
        paths = {len(graph) - 1: 1}
        for node in reversed(range(len(graph) - 1)):
            paths[node] = sum(paths[child] for _, child in graph.out_edges(node))
        return paths[0]

    @_noted
    def schmidt_ranks(self) -> tuple[int, ...]:
        """Return the rank across each cut. It is the dimension of the span of the EVDD's nodes on the level below.

        From the bottom up, each node is written in a basis of its level, so no vector is ever expanded.
        """
        graph, ranks = self._graph("evdd"), [1]
        coordinates: dict[int, Row] = {len(graph) - 1: {0: ONE}}
        for level in reversed(list(_levels(graph))):
            basis: dict[int, Row] = {}
            for node in level:
                self._diagram("evdd").state.engine.budget.check_time()
                row = {
                    branch * ranks[-1] + index: weight * value
                    for _, child, branch, weight in graph.out_edges(node, keys=True, data="weight")
                    for index, value in coordinates[child].items()
                }
                coordinates[node] = _expressed(row, basis)
            ranks.append(len(basis))
        return tuple(ranks[:0:-1])

    @_noted
    def labels_by_level(self, kind: str) -> list[frozenset[Number]]:
        graph = self._graph(kind)
        return [frozenset(weight for *_, weight in graph.out_edges(level, data="weight")) for level in _levels(graph)]

    @_noted
    def least_width(self, kind: str) -> int:
        return least_width(self._diagram(kind).state)

    @_noted
    def calls(self, kind: str, last_gate: Gate) -> int:
        return self._before(kind, last_gate).subproblems(last_gate)

    @_noted
    def exp_renyi(self) -> Number:
        from exactdd.stabilizer.magic import exp_renyi  # It loads NumPy.

        return exp_renyi(self._core_amplitudes)

    @_noted
    def stabilizer_fidelity(self) -> Number:
        from exactdd.stabilizer.magic import stabilizer_fidelity

        return stabilizer_fidelity(self._core_amplitudes)

    @_noted
    def nullity_after_measuring(self, qubit: int) -> int:
        state = self._diagram("limdd").state
        parts = [state.project(state.qubits - 1 - qubit, outcome) for outcome in (0, 1)]
        return max(state.qubits - part.generators() for part in parts if not part.is_zero)

    @cached_property
    def _core_amplitudes(self) -> list[Number]:
        if core := self._core():
            return core.amplitudes()
        return _core_of(self._diagram("limdd"))

    def _graph(self, kind: str) -> Any:
        return self._diagram(kind).to_networkx()


def _core_of(limdd: Diagram) -> list[Number]:
    """Return the core of a LIMDD's state, for a circuit whose core grew too large on the way and then shrank.

    Clifford gates turn each stabilizer into Z on one qubit, and the core is what the other qubits hold.
    """
    fixed: dict[int, str] = {}
    while moving := [
        each[1:] for each in limdd.stabilizers if any(each[1 + q] != "I" for q in range(limdd.qubits) if q not in fixed)
    ]:
        first, *others = acted_on = [
            qubit for qubit, letter in enumerate(moving[0]) if letter != "I" and qubit not in fixed
        ]
        turns = [
            Gate(name, (qubit,)) for qubit in acted_on for name in {"X": "h", "Y": "sh", "Z": ""}[moving[0][qubit]]
        ]
        limdd = limdd.apply([*turns, *(Gate("cx", (qubit, first)) for qubit in others)])
        fixed[first] = "0" if limdd.probability(first) else "1"
    choices = [fixed.get(qubit, "01") for qubit in range(limdd.qubits)]
    return [cast(Number, limdd.amplitude("".join(bits))) for bits in product(*choices)]


def _levels(graph: Any) -> Iterator[list[int]]:
    nodes = groupby(range(len(graph) - 1), key=lambda node: graph.nodes[node]["level"])
    return (list(level) for _, level in nodes)


def _expressed(row: Row, basis: dict[int, Row]) -> Row:
    """Return a row's coordinates in a basis, which is kept by pivot and gains whatever the row has beyond it."""
    found: Row = {}
    for place, (pivot, known) in enumerate(basis.items()):
        if factor := row.get(pivot):
            found[place] = factor
            changed = {index: row.get(index, ZERO) - factor * value for index, value in known.items()}
            row = {index: value for index, value in (row | changed).items() if value}
    if row:
        pivot = min(row)
        found[len(basis)], scale = row[pivot], 1 / row[pivot]
        basis[pivot] = {index: value * scale for index, value in row.items()}
    return found
