import math

import pytest

from exactdd.algebra.number import OMEGA_POWERS
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.reading import parse
from exactdd.errors import InputError


@pytest.fixture(params=["qreg q[1];", "qubit[1] q;"], ids=["qasm2", "qasm3"])
def rz(request):
    return lambda angle, **options: parse(f"{request.param}\nrz({angle}) q[0];", name="f.qasm", **options)


def test_every_multiple_of_an_eighth_turn_is_exact(rz):
    for k in range(-9, 18):
        for angle in (f"{k}*pi/4", k * math.pi / 4):
            assert (rz(angle), rz(angle).notes) == (Circuit(1).p(OMEGA_POWERS[k % 8], 0), [])


@pytest.mark.parametrize("error", [9e-10, -9e-10])
def test_an_angle_within_the_tolerance_is_rounded_with_a_note(rz, error):
    circuit = rz(math.pi / 4 + error)
    assert (circuit, circuit.notes) == (Circuit(1).t(0), ["rounded angles to multiples of π/4, by at most 9.0e-10"])


@pytest.mark.parametrize("angle", [0.7854, 0.79, math.pi / 4 + 1.1e-9])
def test_a_near_angle_is_refused_with_a_tolerance_that_takes_it(rz, angle):
    with pytest.raises(InputError, match=r"line 2: rz.*away from π/4.*--angle-tolerance") as refusal:
        rz(angle)
    tolerance = float(str(refusal.value).split("--angle-tolerance ")[1].split(",")[0])
    circuit = rz(angle, angle_tolerance=tolerance)
    assert circuit == Circuit(1).t(0)
    assert "rounded" in circuit.notes[0]


def test_another_angle_is_refused_with_its_gate_and_place(rz):
    with pytest.raises(InputError, match=r"^f\.qasm, line 2: rz\(0\.3\): .*--weights float") as refusal:
        rz(0.3)
    assert "--angle-tolerance" not in str(refusal.value)


def test_any_angle_keeps_floats_and_exact_angles_apart(rz):
    assert rz(0.7854, any_angle=True) == Circuit(1).p(0.7854, 0)
    assert rz("pi/4", any_angle=True) == Circuit(1).t(0)


def test_a_refusal_inside_a_definition_names_both_gates():
    with pytest.raises(InputError, match=r"line 3: rz\(0\.15\) in half\(0\.3\)"):
        parse("qreg q[1];\ngate half(x) a { rz(x/2) a; }\nhalf(0.3) q[0];")


def test_a_controlled_rotation_that_needs_a_sixteenth_turn_is_refused():
    with pytest.raises(InputError, match=r"crz\(0\.785.*0\.3926990817 is not exact"):
        parse("qreg q[2]; crz(pi/4) q[0],q[1];")


@pytest.mark.parametrize("angle", ["1e7", "1e999", "1/0", "sqrt(-1)"])
def test_an_angle_that_is_no_usable_number_is_refused(rz, angle):
    with pytest.raises(InputError, match="line 2"):
        rz(angle, any_angle=True)


@pytest.mark.parametrize("tolerance", [-1, 0.4, math.nan, "1e-3"])
def test_a_tolerance_that_makes_no_sense_is_refused(rz, tolerance):
    with pytest.raises(InputError, match="angle tolerance"):
        rz(0, angle_tolerance=tolerance)
