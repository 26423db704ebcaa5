import cmath
import math

import numpy as np
import pytest
from circuit.reference import PYTHAGOREAN, alone, every_gate, matrix

from exactdd.algebra.number import OMEGA_POWERS, Number
from exactdd.circuit.gates import KINDS, Gate, inverse, make_gate, phase_eighths, phase_of
from exactdd.errors import InputError


@pytest.mark.parametrize(
    ("name", "width", "phase", "plainest"),
    [
        ("mcx", 1, None, "x"),
        ("mcx", 2, None, "cx"),
        ("mcx", 3, None, "ccx"),
        ("mcx", 4, None, "mcx"),
        ("mcz", 1, None, "z"),
        ("mcz", 3, None, "ccz"),
        ("p", 1, OMEGA_POWERS[1], "t"),
        ("p", 1, OMEGA_POWERS[6], "sdg"),
        ("p", 1, OMEGA_POWERS[3], "p"),
        ("p", 2, OMEGA_POWERS[2], "p"),
        ("p", 2, OMEGA_POWERS[4], "cz"),
        ("p", 5, OMEGA_POWERS[4], "mcz"),
        ("p", 1, math.pi, "p"),
        ("p", 1, -1.0, "p"),
    ],
)
def test_a_gate_gets_its_plainest_name(name, width, phase, plainest):
    assert make_gate(name, range(width), phase) == (plainest, tuple(range(width)), phase if plainest == "p" else None)


def test_inverse_is_the_adjoint():
    for gate in [*every_gate(3), make_gate("p", [0], 0.3)]:
        assert np.allclose(matrix(alone(inverse(gate))), matrix(alone(gate)).conj().T), gate


def test_a_diagonal_gate_has_the_phase_of_its_matrix():
    for gate in every_gate(3):
        if KINDS[gate.name].base == "phase":
            corner = matrix(alone(gate))[-1, -1]
            assert complex(phase_of(gate)) == pytest.approx(corner), gate
            powers = [k for k in range(8) if abs(cmath.rect(1, k * math.pi / 4) - corner) < 1e-9]
            assert [phase_eighths(gate)] == (powers or [None]), gate


def test_an_angle_of_one_radian_is_not_the_phase_one():
    assert Gate("p", (0,), 1.0) != Gate("p", (0,), Number(1))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("cnot", [0, 1]), "unknown gate 'cnot'"),
        (("cx", [0]), "takes 2 qubit"),
        (("mcx", []), "one or more"),
        (("cx", [1, 1]), "same qubit twice"),
        (("h", [-1]), "at least 0"),
        (("h", [0.0]), "whole number"),
        (("h", [True]), "whole number"),
        (("h", [0], PYTHAGOREAN), "takes no phase"),
        (("p", [0]), "a phase is"),
        (("p", [0], math.nan), "finite"),
        (("p", [0], Number(2)), "unit circle"),
    ],
)
def test_a_bad_gate_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        make_gate(*arguments)
