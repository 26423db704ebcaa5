"""Ancillas, widths, permutations, layouts, resets and measurements."""

import cmath
from itertools import permutations

import pytest
from circuit.reference import matrix
from qiskit import QuantumCircuit, transpile
from qiskit.quantum_info import Operator
from qiskit.transpiler import CouplingMap
from random_circuits import CLIFFORD_T, random_circuit

from exactdd.api.equiv import equiv
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.reading import parse
from exactdd.errors import InputError

TRIPLE = Circuit(4).mcx([0, 1, 2], 3)
COMPUTED = Circuit(5).ccx(0, 1, 4).ccx(4, 2, 3)
UNCOMPUTED = COMPUTED + Circuit(5).ccx(0, 1, 4)


def qasm(body, qubits=2):
    return parse(f'OPENQASM 2.0; include "qelib1.inc"; qreg q[{qubits}]; creg c[2]; {body}')


@pytest.mark.parametrize("ancillas", ["extra", [4]])
def test_an_extra_qubit_must_return_to_zero(ancillas):
    for pair in ((TRIPLE, UNCOMPUTED), (UNCOMPUTED, TRIPLE)):
        result = equiv(*pair, ancillas=ancillas)
        assert result and "ancillas 4 start in |0⟩" in str(result)
    result = equiv(TRIPLE, COMPUTED, ancillas=ancillas)
    assert result.counterexample == Circuit(5).x(0).x(1)


def test_an_ancilla_of_both_circuits_need_only_end_alike():
    assert equiv(COMPUTED, Circuit(5).mcx([0, 1, 2], 3).ccx(0, 1, 4), ancillas=[4])
    assert equiv(COMPUTED, Circuit(5).mcx([0, 1, 2], 3).ccx(0, 1, 4)).verdict == "not equivalent"


def test_declared_ancillas_count_only_when_asked_for_and_may_lie_between_the_inputs():
    body = "BEGIN\ntof a b x\ntof x c d\ntof a b x\nEND\n"
    declaring = parse(f".v a b x c d\n.i a b c d\n.o a b c d\n{body}")
    assert equiv(TRIPLE, declaring, ancillas="declared")
    assert equiv(declaring, TRIPLE, ancillas=[2])
    assert equiv(declaring, TRIPLE, ancillas="extra").verdict == "not equivalent"
    wide = Circuit(5).mcx([0, 1, 3], 4)
    assert equiv(declaring, wide, ancillas="declared")
    result = equiv(declaring, wide)
    assert result.verdict == "not equivalent"
    assert "--ancillas declared" in result.notes[0] and "every wire is compared" in result.notes[1]
    with pytest.raises(InputError, match="declares the ancillas 2 and the second 0"):
        equiv(declaring, parse(f".v a b x c d\n.i b x c d\n{body}"), ancillas="declared")


def test_only_the_true_permutation_passes():
    first = random_circuit(3, 3, 25, CLIFFORD_T)
    second = first + Circuit(3).swap(0, 1).swap(1, 2)  # Qubit 0 ends on wire 2, 1 on 0, and 2 on 1.
    assert [order for order in permutations(range(3)) if equiv(first, second, permutation=order)] == [(2, 0, 1)]


def test_a_layout_can_be_given():
    first, second = Circuit(2).h(0).cx(0, 1).t(1), Circuit(4).h(3).swap(3, 2).cx(2, 1).t(1)
    assert equiv(first, second, layout=[3, 1], permutation=[2, 1])
    assert equiv(first, second, layout=[3, 1]).verdict == "not equivalent"


@pytest.mark.parametrize("wires", [4, 6])
def test_a_routed_qiskit_circuit_is_compared_through_its_layout(wires):
    source = QuantumCircuit.from_qasm_str(random_circuit(5, 4, 30, ("h", "t", "cx", "cz", "ccx")).to_qasm())
    measured = source.measure_all(inplace=False)
    routed, other, routed_measured = (
        transpile(
            circuit,
            coupling_map=CouplingMap.from_line(wires),
            basis_gates=["rz", "sx", "x", "cx"],
            initial_layout=layout,
            optimization_level=0,
            seed_transpiler=1,
        )
        for circuit, layout in ((source, [2, 0, 3, 1]), (source, [1, 3, 0, 2]), (measured, [2, 0, 3, 1]))
    )
    result = equiv(source, routed)
    assert result and equiv(routed, other) and equiv(measured, routed_measured)
    if wires == 4:
        assert matrix(source) == pytest.approx(cmath.rect(1, result.phase) * Operator.from_circuit(routed).data)
        assert not equiv(source, routed, layout=False)
    routed.t(routed.layout.final_index_layout()[0])
    assert equiv(source, routed).verdict == "not equivalent"


def test_final_measurements_must_match():
    straight, crossed = "measure q[0] -> c[0]; measure q[1] -> c[1];", "measure q[0] -> c[1]; measure q[1] -> c[0];"
    assert equiv(qasm("h q[0];" + straight), qasm("measure q[1] -> c[1]; h q[0]; measure q[0] -> c[0];"))
    assert equiv(qasm("h q[0];" + straight), qasm("h q[0]; swap q[0],q[1];" + crossed), permutation=[1, 0])
    for other in (crossed, "", "measure q[0] -> c[0];"):
        with pytest.raises(InputError, match=r"do not match: only the first has 'measure \d -> c"):
            equiv(qasm(straight), qasm(other))
        assert equiv(qasm(straight), qasm(other), ignore_measurements=True)
    twice = "measure q[{}] -> c[0]; measure q[{}] -> c[0];"
    with pytest.raises(InputError, match="their order differs"):
        equiv(qasm(twice.format(0, 1)), qasm(twice.format(1, 0)))


def test_a_reset_at_the_start_makes_an_ancilla():
    reset = qasm("reset q[0]; cx q[0],q[1];")
    assert equiv(reset, qasm("reset q[0];"))
    with pytest.raises(InputError, match="only one of the circuits resets"):
        equiv(reset, qasm("cx q[0],q[1];"))
    assert equiv(reset, qasm(""), ancillas=[0])


@pytest.mark.parametrize(
    ("second", "options", "message"),
    [
        (Circuit(3), {}, "has 2 qubit.* and the second 3; say which 1"),
        (Circuit(4), {"ancillas": [3]}, "say which 2"),
        (Circuit(2).p(0.3, 0), {}, "angle is a float"),
        (qasm("h q[0]; measure q[0] -> c[0]; h q[0];"), {}, "second circuit has a mid-circuit measurement"),
        (Circuit(2), {"ancillas": [2]}, "an ancilla must be at most 1"),
        (Circuit(2), {"ancillas": "declard"}, "did you mean 'declared'"),
        (Circuit(2), {"ancillas": 1}, "a list of qubits"),
        (Circuit(2), {"permutation": [0, 0]}, "a different wire for each"),
        (Circuit(2), {"permutation": [1]}, "a wire for each of 2"),
        (Circuit(2), {"layout": "01"}, "a list of wires"),
        (Circuit(2), {"method": "zx"}, "unknown method"),
        (Circuit(2), {"timeout": 0}, "positive number"),
        (5, {}, "expected a circuit"),
    ],
)
def test_what_cannot_be_compared_is_refused(second, options, message):
    with pytest.raises(InputError, match=message):
        equiv(Circuit(2), second, **options)
