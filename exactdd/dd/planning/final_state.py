"""The final state of a circuit: the same diagram as gate by gate, by the quickest of a few routes.

Applying gates one by one rebuilds a large part of the diagram for each, and the diagrams on the way can be far larger
than the last. A diagram is canonical, so any other order of work ends on the same one. Three routes race (`race.py`),
because each is far quicker than the others on some circuits. `benchmarks/routes.py` measures what each part buys.

- The circuit's own order, gate by gate, is best on arithmetic, oracles and state preparation, whose authors have
  already kept the states on the way simple.
- A plan is best on shallow circuits with many qubits. It is `rotation_route.py` for a LIMDD, and `sweep_route.py` for
  the other diagrams.
- A vector (`vector_route.py`) is best on deep circuits with few qubits, whose diagrams fill up and have long labels.
"""

from collections.abc import Sequence
from contextlib import suppress

from exactdd.circuit.gates import Gate
from exactdd.dd.kinds import new_engine
from exactdd.dd.planning.race import Route, Step, in_steps, race
from exactdd.dd.planning.rotation_route import rotation_route
from exactdd.dd.planning.simplification import simplify, without_swaps
from exactdd.dd.planning.sweep_route import sweep_route
from exactdd.dd.planning.vector_route import (
    bystanders_last,
    may_suit_a_vector,
    small_vector_state,
    vector_prefixes,
    vector_route,
)
from exactdd.dd.state import State, StateEngine
from exactdd.errors import BudgetExceeded

_LEAST_GATES_TO_RACE = 24
_LEAST_QUBITS_TO_START_ON_AN_EVDD = 129
"""From here on, the kernel's Pauli strings no longer fit a few machine words."""
_MOST_CALLS_A_LEVEL_OF_A_THIN_EVDD = 8
_SECONDS_TO_PLAN_A_GATE = 30e-6
"""Plans are made in Python, so none is begun while another route expects to finish sooner than planning would."""


def final_state(engine: StateEngine, qubits: int, gates: Sequence[Gate]) -> State:
    """Return the state that gates make from |0…0⟩. It is in a Python engine if `engine` cannot hold their phases."""
    phases = [gate.phase for gate in gates if gate.phase is not None]
    if phases:
        engine = engine.taking(phases)
    if (state := small_vector_state(engine, qubits, gates)) is not None:
        return state
    # Floats go gate by gate, since another order would round differently.
    if len(gates) < _LEAST_GATES_TO_RACE or not engine.exact or any(isinstance(phase, float) for phase in phases):
        return engine.zero(qubits).after(gates)
    return race(engine, routes(engine, qubits, gates).values())


def routes(engine: StateEngine, qubits: int, gates: Sequence[Gate]) -> dict[str, Route]:
    """Return the routes that can take these exact gates, by name. None has begun its work."""
    found = {"gates": _gate_route(engine, qubits, gates), "plan": _planned_route(engine, qubits, gates)}
    if may_suit_a_vector(gates):
        gates = bystanders_last(qubits, gates)
        for name, prefix in zip(("vector", "smaller vector"), vector_prefixes(engine, gates), strict=False):
            found[name] = _vector_then_gates(engine, qubits, gates, prefix)
    return found


def _gate_route(engine: StateEngine, qubits: int, gates: Sequence[Gate]) -> Route:
    yield Step(0)
    if engine.has_pauli_labels and qubits >= _LEAST_QUBITS_TO_START_ON_AN_EVDD:
        return (yield from _gate_by_gate_from_an_evdd(engine, qubits, gates))
    return (yield from gate_by_gate(engine.zero(qubits), gates))


def _gate_by_gate_from_an_evdd(engine: StateEngine, qubits: int, gates: Sequence[Gate]) -> Route:
    """Make a LIMDD, but run the gates on an EVDD for as long as that is thin.

    On many qubits, a LIMDD's node with its stabilizer group costs several times what an EVDD's does. On W states and
    adders the EVDD is hardly larger, so it is quicker to convert it once.
    """
    evdd = new_engine("evdd", budget=engine.budget, engine=engine.name)
    state = evdd.zero(qubits)

    def apply(batch: Sequence[Gate]) -> None:
        nonlocal state
        if state.engine is evdd:
            calls = evdd.calls
            with suppress(BudgetExceeded):  # The LIMDD may fit the node budget. If it was the time, that ends it too.
                after = state.after(batch)
                if evdd.calls - calls <= _MOST_CALLS_A_LEVEL_OF_A_THIN_EVDD * qubits * len(batch):
                    state = after
                    return
            state = engine.rebuilt(state)
        state = state.after(batch)

    yield from in_steps(gates, apply, worsens=True)
    return engine.rebuilt(state) if state.engine is evdd else state


def _planned_route(engine: StateEngine, qubits: int, gates: Sequence[Gate]) -> Route:
    yield Step(0, _SECONDS_TO_PLAN_A_GATE * len(gates))
    simpler, phase = simplify(gates, qubits, engine.budget)
    route = rotation_route if engine.has_pauli_labels else sweep_route
    return (yield from route(engine, qubits, without_swaps(simpler, qubits))).times(phase)


def _vector_then_gates(engine: StateEngine, qubits: int, gates: Sequence[Gate], prefix: int) -> Route:
    state = yield from vector_route(engine, qubits, gates[:prefix])
    return (yield from gate_by_gate(state, gates[prefix:])) if prefix < len(gates) else state


def gate_by_gate(state: State, gates: Sequence[Gate]) -> Route:
    """The route that applies gates to a state in their own order."""

    def apply(batch: Sequence[Gate]) -> None:
        nonlocal state
        state = state.after(batch)

    yield from in_steps(gates, apply, worsens=True)
    return state
