import pytest
import stim
from circuit.reference import to_qiskit
from qiskit.quantum_info import Clifford

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.reading import as_circuit
from exactdd.errors import InputError

UNITARY = [
    f"{name} {'X0*Y2*Z1' if data.takes_pauli_targets else '2 0 1 2'}"
    for name, data in stim.gate_data().items()
    if data.is_unitary
]


@pytest.mark.parametrize("text", UNITARY)
def test_every_unitary_gate_has_stims_tableau(text):
    source = stim.Circuit(text)
    ours, theirs = Clifford(to_qiskit(as_circuit(source))), source.to_tableau()
    for mode, output in (("D", theirs.x_output), ("S", theirs.z_output)):
        images = [stim.PauliString(label[0] + label[:0:-1]) for label in ours.to_labels(mode=mode)]
        assert images == [output(qubit) for qubit in range(3)]


def test_resets_repeats_annotations_and_final_measurements():
    circuit = as_circuit(stim.Circuit("RX 0\nRY 1\nREPEAT 2 {\nCX 0 1\nTICK\n}\nM 0 !1\nDETECTOR rec[-1]"))
    assert circuit == Circuit(2).h(0).h(1).s(1).cx(0, 1).cx(0, 1)
    assert circuit.notes == ["dropped 2 initial resets, 2 barriers, 2 final measurements, 1 annotation"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("H 0\nX_ERROR(0.1) 0", "noise"),
        ("H 0\nM(0.1) 0", "noise"),
        ("H 0\nHERALDED_ERASE(0) 0", "HERALDED_ERASE: noise"),
        ("H 0\nCX sweep[0] 1", "sweep bit"),
        ("M 0\nCX rec[-2] 1", "before the first measurement"),
        ("M 0\nCX 1 rec[-1]", "only be a control"),
        ("H 0\nMPP X0*Z0", "not Hermitian"),
        ("H 0\nS[sqrt] 0", "tag 'sqrt', which might change it"),
        ("H 0\nX[T] 0", "might change it"),
        ("H 0\nI[R_Z(theta=0.25)] 0", "might change it"),
        ("H 0\nM[leaky] 0", "might change it"),
        ("H 0\nREPEAT 1000000000000 {\nH 0\n}", "limit of 2,000,000 gates"),
    ],
)
def test_a_refusal_has_the_instruction_and_the_cause(text, cause):
    with pytest.raises(InputError, match=f"^Stim circuit, instruction 1: .*{cause}"):
        as_circuit(stim.Circuit(text))
