import pickle

import numpy as np
import pytest
from circuit.reference import PYTHAGOREAN, circuits, matrix
from hypothesis import given
from qiskit import QuantumCircuit

from exactdd.algebra.number import Number
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import KINDS, Gate
from exactdd.errors import InputError


@pytest.mark.parametrize("name", [name for name, kind in KINDS.items() if kind.arity])
def test_a_gate_method_takes_its_qubits_as_qiskit_does(name):
    qubits = (2, 0, 1)[: KINDS[name].arity]
    twin = QuantumCircuit(3)
    getattr(twin, name)(*qubits)
    assert np.allclose(matrix(getattr(Circuit(3), name)(*qubits)), matrix(twin))


def test_controls_come_before_the_target():
    circuit = Circuit(4).mcx([3, 0, 2], 1).mcz([3, 0, 2], 1).p(PYTHAGOREAN, 1, controls=[3])
    assert circuit.gates == (Gate("mcx", (3, 0, 2, 1)), Gate("mcz", (3, 0, 2, 1)), Gate("p", (3, 1), PYTHAGOREAN))


@given(circuits(most_qubits=4))
def test_a_circuit_and_its_inverse_cancel(circuit):
    assert np.allclose(matrix(circuit + circuit.inverse()), np.eye(2**circuit.qubits))


def test_a_sum_is_a_new_circuit_as_wide_as_the_wider():
    left, right = Circuit(1).h(0), Circuit(3).cx(0, 2)
    assert left + right == Circuit(3).h(0).cx(0, 2)
    assert (len(left), len(right)) == (1, 1)


def test_equality_needs_the_same_width_and_order():
    assert Circuit(2).h(0) != Circuit(3).h(0)
    assert Circuit(2).h(0).t(1) != Circuit(2).t(1).h(0)


def test_given_gates_get_their_plainest_names():
    assert Circuit(2, [Gate("mcx", (0, 1))]) == Circuit(2).cx(0, 1)


def test_a_circuit_can_go_to_another_process():
    circuit = Circuit(2).h(0).p(PYTHAGOREAN, 1)
    assert pickle.loads(pickle.dumps(circuit)) == circuit


def test_a_refused_gate_leaves_the_circuit_as_it_was():
    circuit = Circuit(2).h(0)
    with pytest.raises(InputError, match="acts on qubit 2, but the circuit has 2"):
        circuit.cx(0, 2)
    assert circuit == Circuit(2).h(0)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((0,), "at least 1"),
        ((4097,), "at most 4,096"),
        (("2",), "whole number"),
        ((2, ["h"]), "made of gates"),
        ((2, [Gate("h", (2,))]), "acts on qubit 2"),
    ],
)
def test_a_bad_circuit_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Circuit(*arguments)


def test_the_global_phase_is_kept_exactly():
    step = Circuit(1, global_phase=np.pi / 8).x(0)
    assert step != Circuit(1).x(0)
    assert step + step.inverse() == Circuit(1).x(0).x(0)
    assert sum([step] * 160, Circuit(1)).global_phase == 0
    assert Circuit(1, global_phase=-np.pi) == Circuit(1, global_phase=3 * np.pi)


def test_the_phase_is_exact_where_the_field_of_the_gates_holds_it():
    sixteenth = Number.exp_i_pi("1/8")
    assert Circuit(1, global_phase=np.pi / 2).split_phase() == (Number(0, 0, 1), 0)
    assert Circuit(1, global_phase=np.pi / 8).t(0).split_phase() == (1, np.pi / 8)
    assert Circuit(1, global_phase=np.pi / 8).p(sixteenth, 0).split_phase() == (sixteenth, 0)
    assert Circuit(1, global_phase=0.3).split_phase() == (1, 0.3)


def test_a_sum_that_drops_a_measurement_says_so_and_has_no_outcomes():
    from exactdd import parse

    measuring = parse('OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; creg c[1]; h q[0]; measure q[0] -> c[0];')
    total = measuring + measuring
    assert (len(total), total.bits, len(total.notes)) == (2, 0, 1)
    assert (Circuit(1).x(0) + measuring).readout == measuring.readout
