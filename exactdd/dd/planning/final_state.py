"""The final state of a circuit."""

from exactdd.circuit.circuit import Circuit
from exactdd.dd.engine import Engine
from exactdd.dd.gates import apply_gate
from exactdd.dd.node import Edge
from exactdd.dd.vectors import zero_edge


def final_edge(engine: Engine, circuit: Circuit) -> Edge:
    edge = zero_edge(engine, circuit.qubits)
    for gate in circuit:
        edge = engine.root_edge(apply_gate(engine, edge, gate))
        engine.end_step(edge)
    return edge
