"""The EVDD with the paper's absolute tolerance."""

import pytest
from dense_reference import close, qiskit_amplitudes
from random_circuits import doped_circuit, random_circuit

from exactdd import Circuit, InputError
from exactdd.algebra.absolute_weights import AbsoluteWeights
from exactdd.experiments.sweep import EngineChoice
from exactdd.support.budget import Budget


def final(circuit, norm, tolerance):
    return EngineChoice("evdd", "float", norm, tolerance, absolute=True).start(circuit.qubits, Budget()).apply(circuit)


@pytest.mark.parametrize("norm", ["low", "l2"])
@pytest.mark.parametrize("seed", range(6))
def test_amplitudes_match_qiskit(norm, seed):
    circuit = doped_circuit(seed, 4, 2).p(0.7 + seed, 0) + random_circuit(seed, 4, 25)
    assert close(final(circuit, norm, 1e-14).amplitudes(), qiskit_amplitudes(circuit))


def test_the_tolerance_does_not_scale_with_a_number():
    table = AbsoluteWeights(1e-6)
    assert table.weight(1e-4) == table.weight(1.002e-4) != table.weight(1.02e-4)
    assert table.weight(1000) != table.weight(1000.00001)
    assert table.weight(4e-7) == table.multiply(table.weight(1e-4), table.weight(1e-4j)) == 0


@pytest.mark.parametrize("norm", ["low", "l2"])
def test_weights_that_vanish_leave_a_sound_diagram_or_a_clean_refusal(norm):
    finished = 0
    for seed in range(20):
        circuit = Circuit(5)
        for qubit in range(5):
            circuit.h(qubit).p(0.02 * (seed + qubit), qubit).h(qubit)
        try:
            diagram = final(circuit + random_circuit(seed, 5, 20), norm, 0.01)
        except InputError as error:
            assert "within the tolerance" in str(error)
        else:
            diagram.check_invariants()
            finished += 1
    assert finished >= 10


@pytest.mark.parametrize(
    ("dd", "tolerance", "cause"), [("limdd", 1e-14, "for an EVDD"), ("evdd", 0, "between 1e-30"), ("evdd", 1, "0.01")]
)
def test_refusals(dd, tolerance, cause):
    with pytest.raises(InputError, match=cause):
        EngineChoice(dd, "float", "l2", tolerance, absolute=True).start(1, Budget())
