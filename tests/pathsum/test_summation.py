import random
from fractions import Fraction

import pytest
from dense_reference import close, qiskit_amplitudes
from random_circuits import CLIFFORD_T, doped_circuit, random_circuit

from exactdd.algebra.number import Number
from exactdd.circuit.circuit import Circuit
from exactdd.dd.simulation import simulate
from exactdd.pathsum import residues, summation
from exactdd.pathsum.ordering import components, good_order
from exactdd.pathsum.paths import amplitude_sum
from exactdd.support.engine import ENGINES, kernel_available, using_engine


def finish(steps):
    try:
        while True:
            next(steps)
    except StopIteration as finished:
        return finished.value


def reduced(circuit, bits=""):
    return finish(amplitude_sum(circuit.gates, [qubit for qubit, bit in enumerate(bits) if bit == "1"]))


def amplitude(circuit, bits=""):
    return finish(summation.value_of(reduced(circuit, bits)))


@pytest.fixture(params=ENGINES)
def _each_engine(request):
    if request.param == "kernel" and not kernel_available():
        pytest.skip("the kernel is not compiled")
    with using_engine(request.param):
        yield


@pytest.mark.usefixtures("_each_engine")
def test_amplitudes_of_the_whole_gate_set_are_qiskits_and_exactly_the_diagrams():
    for seed in range(40):
        circuit = random_circuit(seed, 1 + seed % 6, 10 + seed)
        state = simulate(circuit)
        for bits in {*state.sample(1), "0" * circuit.qubits}:
            found = amplitude(circuit, bits)
            assert found == state.amplitude(bits), seed
            assert close([found], [qiskit_amplitudes(circuit)[int(bits, 2)]]), seed


@pytest.mark.usefixtures("_each_engine")
def test_a_number_of_several_primes():
    circuit = random_circuit(1, 3, 2800, ("h", "t", "h", "t", "cx"))
    found = amplitude(circuit)
    assert found == simulate(circuit, "evdd").amplitude("000")
    assert found.level > 64


@pytest.mark.usefixtures("_each_engine")
def test_finer_angles():
    for seed in range(6):
        rng, circuit = random.Random(seed), Circuit(4)
        for layer in range(6):
            target, *controls = rng.sample(range(4), rng.randint(1, 3))
            phase = Number.exp_i_pi(Fraction(rng.randrange(32), 16))
            circuit += random_circuit(f"{seed} {layer}", 4, 8, CLIFFORD_T).h(target).p(phase, target, controls=controls)
        found = amplitude(circuit, "0110")
        assert close([found], [qiskit_amplitudes(circuit)[0b0110]]), seed


def test_a_prime_that_divides_a_weight_is_passed_over(monkeypatch):
    # Modulo 17, ω is 2, 8, 15 or 9, and a small weight such as 2 − ω is often 0.
    def small_first(degree):
        yield residues.Modulus(17, [2, 8, 15, 9])
        yield from residues.moduli(degree)

    circuits = [random_circuit(seed, 4, 60) for seed in range(12)]
    expected = list(map(amplitude, circuits))
    monkeypatch.setattr(summation, "moduli", small_first)
    assert list(map(amplitude, circuits)) == expected


def test_a_circuit_and_its_inverse_leave_nothing_to_sum():
    circuit = random_circuit(0, 150, 1500, CLIFFORD_T)
    paths = reduced(circuit + circuit.inverse())
    assert (paths.neighbours, paths.scalar) == ({}, 1)


def test_the_width_never_passes_the_qubits():
    (graph,) = components(reduced(doped_circuit(2, 5, 80)).neighbours)
    order = finish(good_order(graph))
    assert sorted(order.vertices) == sorted(graph)
    assert order.width <= 5 < len(graph)
