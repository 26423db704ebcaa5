"""A global phase, kept as an angle. A multiple of π/2^k always has the same float, so sums of such stay exact."""

import math
from collections.abc import Iterable
from fractions import Fraction

from exactdd.algebra.number import MAX_ORDER, ONE, Number
from exactdd.circuit.gates import Gate

FLOAT_NOISE = 1e-13

_STEPS = 8 * MAX_ORDER
"""In a half turn. A rotation's global phase can be finer than the rotation."""


def multiple_of_pi(angle: float, tolerance: float = FLOAT_NOISE) -> Fraction | None:
    """Return f if the angle is f·π, and f has a small power of two as its denominator."""
    steps = round(angle / math.pi * _STEPS)
    return Fraction(steps, _STEPS) if abs(angle - steps / _STEPS * math.pi) <= tolerance else None


def plain_angle(angle: float) -> float:
    """Return the one float in (−π, π] for this phase."""
    angle = math.remainder(angle, math.tau)
    multiple = multiple_of_pi(angle)
    return angle if multiple is None else math.pi * (1 if multiple == -1 else multiple)


def split_phase(angle: float, gates: Iterable[Gate]) -> tuple[Number, float]:
    """Return the phase as an exact factor and a leftover angle, of which one is trivial.

    The factor takes it if the field that the gates need holds it. So Rz(π/4), which is T times e^(−iπ/8), leaves its
    amplitudes in Q(i,√2).
    """
    multiple = multiple_of_pi(angle)
    if multiple is None:
        return ONE, angle
    order = 2 * multiple.denominator
    if order <= 8 or any(isinstance(gate.phase, Number) and gate.phase.order >= order for gate in gates):
        return Number.exp_i_pi(multiple), 0.0
    return ONE, angle
