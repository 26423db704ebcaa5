import json
from random import Random

import numpy as np
import pytest
from qiskit.quantum_info import Pauli

from exactdd import Circuit, simulate
from exactdd.fuzzing.annealing import patterns
from exactdd.fuzzing.annealing.candidate import Candidate, PauliRotation
from exactdd.fuzzing.annealing.moves import Sampler, grown, neighbour, random_candidate, twinned


def vector(candidate):
    return np.array(
        [complex(amplitude) for amplitude in simulate(Circuit(candidate.qubits, candidate.gates)).amplitudes()]
    )


@pytest.mark.parametrize("eighths", [1, 2, 6, 7])
def test_a_pauli_rotation_multiplies_the_minus_eigenspace_of_its_string(eighths):
    before = Candidate.of(Circuit(4).h(0).t(0).cx(0, 1).sx(2).t(2).h(2).cx(2, 3).h(3))
    after = before.spliced(8, 8, PauliRotation(x=0b0011, z=0b1010, eighths=eighths))
    image = Pauli("XYIZ").to_matrix() @ vector(before)
    expected = (vector(before) + image) / 2 + np.exp(1j * np.pi * eighths / 4) * (vector(before) - image) / 2
    assert np.allclose(vector(after), expected)
    assert after.non_cliffords - before.non_cliffords == after.counts.t - before.counts.t == eighths % 2


@pytest.mark.parametrize("pauli_rotations", [True, False])
def test_every_start_move_and_growth_gives_a_circuit_that_can_be_stored(pauli_rotations):
    sampler, sizes = Sampler(Random(1), pauli_rotations, toffoli_share=0.2, rotation_share=0.2), set()
    for trial in range(120):
        candidate = random_candidate(sampler, 1 + trial % 5, trial % 4)
        if trial % 2:
            candidate = patterns.laid_out(patterns.varied(sampler.rng, patterns.drawn(sampler.rng)), candidate.qubits)
        moved = neighbour(sampler, candidate, len(candidate.steps) + 1)
        assert (moved.qubits, bool(moved.non_cliffords)) == (candidate.qubits, bool(candidate.non_cliffords))
        larger = grown(sampler, moved)
        sizes.add(larger.qubits - candidate.qubits)
        assert Circuit(larger.qubits, larger.gates).counts == larger.counts
        assert Candidate.from_json(json.loads(json.dumps(larger.to_json()))) == larger
    assert {0, 1, 2, 5} <= sizes


def test_twins_have_their_qubits_gates_and_its_letter_in_shared_rotations():
    bell = Candidate.of(Circuit(2).h(0).cx(0, 1))
    assert simulate(twinned(bell, 1, 2).prefix.circuit) == simulate(Circuit(4).h(0).cx(0, 1).cx(1, 2).cx(2, 3))
    shared = Candidate(2, (PauliRotation(0b01, 0b10, 1),))
    assert twinned(shared, 0, 2) == Candidate(4, (PauliRotation(0b0111, 0b1000, 1),))
    assert twinned(shared, 0, 2).without_qubits(1, 3) == shared


def test_a_candidate_that_no_move_applies_to_is_its_own_neighbour():
    lone = Candidate.of(Circuit(1).t(0))
    assert neighbour(Sampler(Random(0)), lone, most_steps=1) == lone


@pytest.mark.parametrize("seed", range(5))
def test_the_steps_and_the_gates_give_one_count_of_non_cliffords(seed):
    steps = random_candidate(Sampler(Random(seed), True, 0.3, 0.3), 4, 8).steps
    by_steps, by_gates = Candidate(4, steps), Candidate(4, steps)
    counts = by_gates.counts
    assert by_steps.non_cliffords == by_gates.non_cliffords == counts.t + counts.rotation + 7 * counts.toffoli > 0
