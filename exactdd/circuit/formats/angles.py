"""The rule that turns a source's angles into exact phases, or refuses them."""

import math

from exactdd.algebra.number import OMEGA_POWERS
from exactdd.circuit.gates import Phase
from exactdd.errors import InputError
from exactdd.support.limits import MAX_ANGLE

DEFAULT_ANGLE_TOLERANCE = 1e-9
EIGHTH_TURN = math.pi / 4

_FLOAT_NOISE = 1e-13
_NEAR = 5e-3  # A multiple of π/4 that was printed with two decimals is at most this far off.


class InexactAngle(InputError):
    """An angle has no exact phase."""


class AngleRule:
    """An angle within `tolerance` of a multiple of π/4 is that multiple; another stays a float if `any_angle`."""

    def __init__(self, tolerance: float, any_angle: bool) -> None:
        if isinstance(tolerance, bool) or not isinstance(tolerance, int | float) or not 0 <= tolerance < math.pi / 8:
            raise InputError(f"the angle tolerance must be a number from 0 to below π/8, not {tolerance!r}")
        self._tolerance = max(tolerance, _FLOAT_NOISE)
        self._any_angle = any_angle
        self._largest_rounding = 0.0

    def eighths(self, angle: float) -> int | None:
        """Return k if the angle counts as kπ/4."""
        if not abs(angle) <= MAX_ANGLE:  # Further out, floats lie too far apart to tell.
            raise InputError(f"the angle {angle:.10g} is not a number within the limit of ±{MAX_ANGLE:,.0f}")
        nearest, distance = _nearest(angle)
        if distance > self._tolerance:
            return None
        self._largest_rounding = max(self._largest_rounding, distance)
        return nearest

    def rounded(self, angle: float) -> float:
        eighths = self.eighths(angle)
        return angle if eighths is None else eighths * EIGHTH_TURN

    def phase(self, angle: float) -> Phase:
        """Return the phase of diag(1, e^(i·angle))."""
        eighths = self.eighths(angle)
        if eighths is not None:
            return OMEGA_POWERS[eighths % 8]
        if self._any_angle:
            return angle
        nearest, distance = _nearest(angle)
        if distance > _NEAR:
            raise InexactAngle(
                f"a rotation by {angle:.10g} is not exact, since the angle is no multiple of π/4; "
                "`simulate --weights float` takes any angle"
            )
        raise InexactAngle(
            f"a rotation by {angle:.10g} is {distance:.1e} away from {spell_eighths(nearest).replace('pi', 'π')}; "
            f"if that is meant, use --angle-tolerance 1e{math.floor(math.log10(distance)) + 1}, "
            "and otherwise `simulate --weights float`"
        )

    def notes(self) -> list[str]:
        if self._largest_rounding <= _FLOAT_NOISE:
            return []
        return [f"rounded angles to multiples of π/4, by at most {self._largest_rounding:.1e}"]


def spell_eighths(eighths: int) -> str:
    """Return kπ/4 in lowest terms, as OpenQASM writes it."""
    if not eighths:
        return "0"
    common = math.gcd(eighths, 4)
    factor = {1: "", -1: "-"}.get(eighths // common, f"{eighths // common}*")
    return f"{factor}pi" if common == 4 else f"{factor}pi/{4 // common}"


def _nearest(angle: float) -> tuple[int, float]:
    eighths = round(angle / EIGHTH_TURN)
    return eighths, abs(angle - eighths * EIGHTH_TURN)
