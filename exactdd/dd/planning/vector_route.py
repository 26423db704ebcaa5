"""The route for deep circuits on few qubits: run the gates on a vector of integers, and build the diagram once.

A diagram that has filled up saves nothing over a vector, and each of its gates divides labels and reduces fractions. On
a vector whose entries share one denominator, a gate only adds and moves integers. The vector holds only the qubits that
the gates touch, so idle qubits cost next to nothing.
"""

import sys
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter, itemgetter

from exactdd.algebra.number import Number
from exactdd.circuit.gates import Gate, phase_eighths
from exactdd.dd.planning.race import Route, Step, in_steps
from exactdd.dd.planning.simplification import simplify, without_swaps
from exactdd.dd.state import Layer, State, StateEngine
from exactdd.support.limits import MAX_DENSE_QUBITS

_SMALL_QUBITS = 10
_SMALL_GATES = 512
_ENTRIES_TO_BUILD_A_GATE = 8
"""A small vector has at most so many qubits and gates, and at least one gate for so many entries."""
_LEAST_QUBITS_TO_SIMPLIFY = 15
"""From here on a gate costs far more than simplifying it. At 20 qubits, that halves the time for the gates."""
_COST_OF_A_GATE_ON_A_DIAGRAM = 100
"""As a multiple of its cost on the vector, if the diagram is full."""
_SECONDS_AN_EDGE = {"kernel": 5e-8, "python": 1e-6}
"""The least that building takes, for each machine word of the integers. A large diagram takes more, on every route."""
_GATES_A_WORD = 32
"""It takes both H and T gates to lengthen the integers. So many of each make building about a word slower."""
_SECONDS_TO_IMPORT_NUMPY = 0.1


def small_vector_state(engine: StateEngine, qubits: int, gates: Sequence[Gate]) -> State | None:
    """Return the state by the kernel's vector if that is surely quicker than a race, and otherwise None.

    The many small circuits of `verify` and `fuzz` go this way.
    """
    if (
        engine.name == "kernel"
        and engine.exact
        and qubits <= min(_SMALL_QUBITS, _most_qubits(engine))
        and 2**qubits / _ENTRIES_TO_BUILD_A_GATE <= len(gates) <= _SMALL_GATES
        and all(gate.phase is None or phase_eighths(gate) is not None for gate in gates)
    ):
        vector = engine.vector(qubits)
        vector.apply(gates)
        return vector.to_state([None] * qubits)
    return None


def may_suit_a_vector(gates: Sequence[Gate]) -> bool:
    """Tell quickly whether half of the gates might act on few enough qubits, as `vector_prefixes` asks."""
    uses = Counter(map(itemgetter(0), map(attrgetter("qubits"), gates)))
    return 2 * sum(count for _, count in uses.most_common(MAX_DENSE_QUBITS)) >= len(gates)


def bystanders_last(qubits: int, gates: Sequence[Gate]) -> Sequence[Gate]:
    """Move to the end the gates on qubits that no gates join to the busiest one, so a vector need not hold them."""
    if qubits <= _SMALL_QUBITS:
        return gates
    uses = Counter(gate.qubits for gate in gates)
    groups = {qubit: {qubit} for operands in uses for qubit in operands}
    for first, *others in uses:
        for qubit in others:
            if groups[qubit] is not groups[first]:
                smaller, larger = sorted((groups[qubit], groups[first]), key=len)
                larger |= smaller
                groups.update(dict.fromkeys(smaller, larger))
    joined = groups[uses.most_common(1)[0][0][0]]
    return sorted(gates, key=lambda gate: gate.qubits[0] not in joined)


def vector_prefixes(engine: StateEngine, gates: Sequence[Gate]) -> list[int]:
    """Return how many of the first gates are worth running on a vector, before the others go on its diagram.

    The first choice is as many as fit. If the last few gates bring in many more qubits, as when a result is copied out,
    a second choice stops before those. Each holds at least half of the gates. Each halving of the finest angle below
    π/4 doubles the integers of an entry, as one more qubit would.
    """
    touched: set[int] = set()
    room = most = _most_qubits(engine)
    costs: dict[int, int] = {}

    def consider(count: int, qubits: int) -> None:
        if 2 * count >= len(gates):
            costs[count] = 2**qubits * (count + _COST_OF_A_GATE_ON_A_DIAGRAM * (len(gates) - count))

    for count, (_, qubits, phase) in enumerate(gates):
        if isinstance(phase, Number):
            room = min(room, most - (phase.order // 16).bit_length())
        if len(touched) > room or not touched.issuperset(qubits):
            consider(count, len(touched))
            touched.update(qubits)
            if len(touched) > room:
                break
    else:
        consider(len(gates), len(touched))
    return sorted({max(costs), min(costs, key=costs.__getitem__)}, reverse=True) if costs else []


def vector_route(engine: StateEngine, qubits: int, gates: Sequence[Gate]) -> Route:
    """Run a prefix that `vector_prefixes` allows."""
    touched = sorted({qubit for gate in gates for qubit in gate.qubits}) or [0]
    places = {qubit: place for place, qubit in enumerate(touched)}
    edges = sum(2**place * (below - qubit) for place, (qubit, below) in enumerate(pairwise([*touched, qubits]), 1))
    names = Counter(gate.name for gate in gates)
    words = 1 + min(names["h"], names["t"] + names["tdg"] + names["p"]) / _GATES_A_WORD
    building = edges * words * _SECONDS_AN_EDGE[engine.name]
    yield Step(0, building + _SECONDS_TO_IMPORT_NUMPY * (engine.name == "python" and "numpy" not in sys.modules))
    if len(touched) < qubits:
        gates = [gate._replace(qubits=tuple([places[qubit] for qubit in gate.qubits])) for gate in gates]
    phase = Number(1)
    if len(touched) >= _LEAST_QUBITS_TO_SIMPLIFY:
        simpler, phase = simplify(gates, len(touched), engine.budget)
        gates = without_swaps(simpler, len(touched))
    vector = engine.vector(len(touched))
    yield from in_steps(gates, vector.apply, building)
    idle: Layer = False, None
    return vector.to_state([None if qubit in places else idle for qubit in reversed(range(qubits))]).times(phase)


def _most_qubits(engine: StateEngine) -> int:
    """A vector may be about as large as the node budget allows a diagram to be."""
    max_nodes = engine.budget.max_nodes
    return MAX_DENSE_QUBITS if max_nodes is None else min(MAX_DENSE_QUBITS, max_nodes.bit_length())
