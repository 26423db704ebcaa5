"""The route for few qubits whose diagram fills up: run the gates on a vector of integers, then build the diagram."""

from exactdd.circuit.gates import Gate
from exactdd.dd.planning.race import Route, Step
from exactdd.dd.planning.simplification import without_swaps
from exactdd.dd.state import StateEngine

_ENTRIES_A_CALL_TO_BUILD = 8
"""Building costs more than this only if the diagram is large, and then it does on every route."""


def dense_route(engine: StateEngine, gates: list[Gate], qubits: int) -> Route:
    """Every phase must be a power of ω."""
    gates, vector = without_swaps(gates, qubits), engine.vector(qubits)
    for done, gate in enumerate(gates, 1):
        vector.apply((gate,))
        work = 2 + 2**qubits / vector.entries_a_call
        yield Step(len(gates) - done + 2**qubits / _ENTRIES_A_CALL_TO_BUILD / work, work)
    return vector.to_state()
