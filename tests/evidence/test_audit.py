"""The audit of a long circuit on many qubits, which the Python engines cannot afford to run whole."""

import pytest

from exactdd import Circuit
from exactdd.dd import python_engine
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


def test_engines_that_differ_on_those_gates_are_caught(witness, monkeypatch):
    real = python_engine.apply_gate
    monkeypatch.setattr(
        python_engine, "apply_gate", lambda e, edge, g: real(e, edge, g._replace(name="s") if g.name == "t" else g)
    )
    with pytest.raises(WitnessDisagreement, match="make different"):
        audit.audit_final_state(witness)
