"""The audit of a long circuit on many qubits, which the Python engines cannot afford to run whole."""

import pytest

from exactdd import Circuit
from exactdd.dd import python_engine
from exactdd.dd.planning.final_state import routes
from exactdd.dd.planning.race import Step
from exactdd.errors import WitnessDisagreement
from exactdd.evidence import audit
from exactdd.support.budget import Budget
from exactdd.support.engine import kernel_chosen
from exactdd.witnesses.engines import EngineWitness

pytestmark = [
    pytest.mark.skipif(not kernel_chosen(), reason="only the kernel is compared with the Python engines"),
    pytest.mark.parametrize("kind", ["evdd", "limdd"]),
]

QUBITS, AFFORDABLE = 12, 5


@pytest.fixture
def witness(kind, monkeypatch):
    monkeypatch.setattr(audit, "_MOST_GATES_TIMES_QUBITS", AFFORDABLE * QUBITS)
    monkeypatch.setattr(audit, "routes", lambda engine, qubits, gates: {})  # As if each were too slow.
    circuit = Circuit(QUBITS).h(0)
    for qubit in range(1, QUBITS):
        circuit.cx(qubit - 1, qubit).t(qubit)
    witness = EngineWitness(QUBITS, Budget())
    witness.follow(circuit.gates)
    witness.diagram(len(circuit), kind)
    return witness


def test_python_runs_only_the_last_gates(witness, monkeypatch):
    applied, real = [], python_engine.apply_gate
    monkeypatch.setattr(python_engine, "apply_gate", lambda e, edge, gate: applied.append(gate) or real(e, edge, gate))
    audit.audit_final_state(witness)
    assert applied == list(witness.gates[-AFFORDABLE:])


def test_a_quick_route_through_the_whole_circuit_is_taken(witness, monkeypatch):
    def endless(state, gates, engine):
        while True:
            yield Step(10**9)

    monkeypatch.setattr(audit, "routes", routes)
    monkeypatch.setattr(audit, "_last_gates", endless)
    other = witness.gates[:3] + witness.gates[5:]
    witness.gates = other  # Only a route that starts from |0…0⟩ can see that the state is another circuit's.
    known = witness.built(len(other) + 2)
    for kind, diagram in known.items():
        witness.track(kind).known[len(other)] = diagram
    with pytest.raises(WitnessDisagreement, match="make different"):
        audit.audit_final_state(witness)


def test_engines_that_differ_on_those_gates_are_caught(witness, monkeypatch):
    real = python_engine.apply_gate
    monkeypatch.setattr(
        python_engine, "apply_gate", lambda e, edge, g: real(e, edge, g._replace(name="s") if g.name == "t" else g)
    )
    with pytest.raises(WitnessDisagreement, match="make different"):
        audit.audit_final_state(witness)
