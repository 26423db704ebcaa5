"""The final state of a circuit: the same diagram as gate by gate, by the quickest of a few routes."""

from collections.abc import Sequence

from exactdd.circuit.gates import Gate, phase_eighths
from exactdd.dd.planning.dense_route import dense_route
from exactdd.dd.planning.race import Route, Runner, Step, race
from exactdd.dd.planning.rotation_form import has_rotation_form
from exactdd.dd.planning.rotation_route import rotation_route
from exactdd.dd.planning.simplification import simplify, without_swaps
from exactdd.dd.planning.sweep_route import sweep_route
from exactdd.dd.state import State, StateEngine
from exactdd.errors import BudgetExceeded
from exactdd.support.limits import MAX_DENSE_QUBITS

_LEAST_GATES_TO_PLAN = 24
_QUBITS_A_GATE_TO_PLAN = 16
"""A tableau costs the square of the qubits, however few the gates."""
_HEAD_START_A_GATE = 16
_LEAST_WORK_BEFORE_DENSE = 10_000
"""About what importing NumPy costs, or planning beside the kernel."""

# Planning is done in Python, and takes longer for a gate than the kernel does on a small vector or diagram.
_SMALL_VECTOR_QUBITS = 10
_MOST_GATES_ON_A_SMALL_VECTOR = 4096
_ENTRIES_TO_BUILD_A_GATE = 8
_CALLS_TO_PLAN_A_GATE = 100
_UNPLANNED_GATES_AT_ONCE = 8


def final_state(engine: StateEngine, qubits: int, gates: Sequence[Gate]) -> State:
    """The state's engine is another if `engine` cannot hold the gates' phases."""
    phases = [gate for gate in gates if gate.phase is not None]
    if phases:
        engine = engine.taking(gate.phase for gate in phases)
    fits_a_vector = _fits_a_vector(engine, phases, qubits)
    if engine.name == "kernel" and fits_a_vector and _is_small_vector(qubits, len(gates)):
        vector = engine.vector(qubits)
        vector.apply(gates)
        return vector.to_state()
    if not _worth_planning(engine, phases, qubits, len(gates)):
        return engine.zero(qubits).after(gates)
    if engine.name == "kernel" and (state := _while_cheaper_than_planning(engine, qubits, gates)) is not None:
        return state
    simpler, phase = simplify(gates, qubits, engine.budget)
    return race(engine, _runners(engine, simpler, qubits)).times(phase)


def plain_route(engine: StateEngine, gates: Sequence[Gate], qubits: int) -> Route:
    state = engine.zero(qubits)
    for done, gate in enumerate(gates, 1):
        state = state.after((gate,))
        yield Step(len(gates) - done)
    return state


def _is_small_vector(qubits: int, gates: int) -> bool:
    return (
        qubits <= _SMALL_VECTOR_QUBITS
        and 2**qubits / _ENTRIES_TO_BUILD_A_GATE <= gates <= _MOST_GATES_ON_A_SMALL_VECTOR
    )


def _worth_planning(engine: StateEngine, phases: list[Gate], qubits: int, gates: int) -> bool:
    """Floats go gate by gate, since another order would round differently."""
    return (
        engine.exact
        and gates >= max(_LEAST_GATES_TO_PLAN, qubits // _QUBITS_A_GATE_TO_PLAN)
        and not any(isinstance(gate.phase, float) for gate in phases)
    )


def _while_cheaper_than_planning(engine: StateEngine, qubits: int, gates: Sequence[Gate]) -> State | None:
    """Go gate by gate, and give up once the gates that are left look costlier than a plan for them all."""
    try:
        state = engine.zero(qubits)
        for start in range(0, len(gates), _UNPLANNED_GATES_AT_ONCE):
            calls, stop = engine.calls, start + _UNPLANNED_GATES_AT_ONCE
            state = state.after(gates[start:stop])
            calls_a_gate = (engine.calls - calls) / _UNPLANNED_GATES_AT_ONCE
            if calls_a_gate * (len(gates) - stop) > _CALLS_TO_PLAN_A_GATE * len(gates):
                return None
    except BudgetExceeded:
        return None  # Another route may need fewer nodes. If it was the time, the next check says so again.
    return state


def _runners(engine: StateEngine, gates: list[Gate], qubits: int) -> list[Runner]:
    """The circuit's own order always takes part: on arithmetic and oracles it can be far better than any other."""
    runners = []
    if not engine.has_pauli_labels:
        runners.append(Runner(sweep_route(engine, gates, qubits)))
    elif all(map(has_rotation_form, gates)):
        runners.append(Runner(rotation_route(engine, without_swaps(gates, qubits), qubits)))
    delay = _HEAD_START_A_GATE * len(gates) if runners else 0
    runners.append(Runner(plain_route(engine, gates, qubits), delay=delay, unplanned=bool(runners)))
    if _fits_a_vector(engine, gates, qubits):
        runners.append(Runner(dense_route(engine, gates, qubits), delay=_LEAST_WORK_BEFORE_DENSE + 2**qubits / 16))
    return runners


def _fits_a_vector(engine: StateEngine, gates: list[Gate], qubits: int) -> bool:
    max_nodes = engine.budget.max_nodes
    return (
        qubits <= MAX_DENSE_QUBITS
        and (max_nodes is None or 2**qubits <= 2 * max_nodes)
        and all(gate.phase is None or phase_eighths(gate) is not None for gate in gates)
    )
