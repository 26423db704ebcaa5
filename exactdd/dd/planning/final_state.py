"""The final state of a circuit: the same edge as gate by gate, by the quickest of a few routes."""

from collections.abc import Sequence

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import Gate, phase_eighths
from exactdd.dd.engine import Engine
from exactdd.dd.gates import apply_gate
from exactdd.dd.node import Edge
from exactdd.dd.planning.race import Route, Runner, Step, race
from exactdd.dd.planning.rotation_form import has_rotation_form
from exactdd.dd.planning.rotation_route import rotation_route
from exactdd.dd.planning.simplification import simplify, without_swaps
from exactdd.dd.planning.sweep_route import sweep_route
from exactdd.dd.vectors import zero_edge
from exactdd.support.limits import MAX_DENSE_QUBITS

_LEAST_GATES_TO_PLAN = 24
_QUBITS_A_GATE_TO_PLAN = 16
"""A tableau costs the square of the qubits, however few the gates."""
_HEAD_START_A_GATE = 16
_LEAST_WORK_BEFORE_DENSE = 10_000
"""About what importing NumPy costs."""


def final_edge(engine: Engine, circuit: Circuit) -> Edge:
    qubits = circuit.qubits
    if not _worth_planning(engine, circuit):
        return race(engine, [Runner(plain_route(engine, circuit.gates, qubits))])
    gates, phase = simplify(circuit, engine.budget)
    edge = race(engine, _runners(engine, gates, qubits))
    return engine.root_edge(engine.relabel(engine.weights.weight(phase), 0, edge))


def plain_route(engine: Engine, gates: Sequence[Gate], qubits: int) -> Route:
    edge = zero_edge(engine, qubits)
    for done, gate in enumerate(gates, 1):
        edge = engine.root_edge(apply_gate(engine, edge, gate))
        yield Step(edge, len(gates) - done)
    return edge


def _worth_planning(engine: Engine, circuit: Circuit) -> bool:
    """Floats go gate by gate, since another order would round differently."""
    return (
        engine.weights.exact
        and len(circuit) >= max(_LEAST_GATES_TO_PLAN, circuit.qubits // _QUBITS_A_GATE_TO_PLAN)
        and not any(isinstance(gate.phase, float) for gate in circuit)
    )


def _runners(engine: Engine, gates: list[Gate], qubits: int) -> list[Runner]:
    """The circuit's own order always takes part: on arithmetic and oracles it can be far better than any other."""
    runners = []
    if not engine.has_pauli_labels:
        runners.append(Runner(sweep_route(engine, gates, qubits)))
    elif all(map(has_rotation_form, gates)):
        runners.append(Runner(rotation_route(engine, without_swaps(gates, qubits), qubits)))
    delay = _HEAD_START_A_GATE * len(gates) if runners else 0
    runners.append(Runner(plain_route(engine, gates, qubits), delay=delay, unplanned=bool(runners)))
    if _fits_a_vector(engine, gates, qubits):
        runners.append(Runner(_dense_route(engine, gates, qubits), delay=_LEAST_WORK_BEFORE_DENSE + 2**qubits / 16))
    return runners


def _fits_a_vector(engine: Engine, gates: list[Gate], qubits: int) -> bool:
    max_nodes = engine.budget.max_nodes
    return (
        qubits <= MAX_DENSE_QUBITS
        and (max_nodes is None or 2**qubits <= 2 * max_nodes)
        and all(gate.phase is None or phase_eighths(gate) is not None for gate in gates)
    )


def _dense_route(engine: Engine, gates: list[Gate], qubits: int) -> Route:
    from exactdd.dd.planning.dense_route import dense_route

    return (yield from dense_route(engine, gates, qubits))
