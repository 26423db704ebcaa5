"""A circuit as Pauli rotations of one stabilizer state: all its Clifford gates, moved to the start."""

from typing import NamedTuple

from exactdd.algebra.number import OMEGA_POWERS, Number
from exactdd.algebra.pauli import CLIFFORDS, Pauli, dual, z_bit
from exactdd.circuit.gates import Gate
from exactdd.circuit.lowering import lower, sites_of
from exactdd.dd.planning.simplification import exact_phase
from exactdd.dd.stabilizer_state import StabilizerState

WINDOW = 512
"""Rotations are merged and reordered only this far apart, so that planning stays linear in the gates."""

_CLIFFORD_PHASES = {OMEGA_POWERS[2]: "s", OMEGA_POWERS[4]: "z", OMEGA_POWERS[6]: "sdg"}


class Rotation(NamedTuple):
    """Multiplies the −1 eigenspace of a Hermitian Pauli by `phase`."""

    axis: Pauli
    phase: Number


def has_rotation_form(gate: Gate) -> bool:
    return len(gate.qubits) == 1 or gate.name in ("cx", "cz", "ch", "swap")


class RotationForm:
    """The state phase·F·R_k⋯R_1|0…0⟩, where F is the frame of `cliffords` and the rotations are inside it."""

    def __init__(self, qubits: int) -> None:
        self.cliffords = StabilizerState(qubits)
        self.rotations: list[Rotation] = []
        self.phase = Number(1)

    def apply(self, gate: Gate) -> None:
        for part in lower(gate):
            sites = sites_of(part, self.cliffords.frame.sites)
            if part.name in CLIFFORDS:
                self.cliffords.apply(part.name, sites)
            else:
                self._rotate(sites[0], exact_phase(part))

    def _rotate(self, site: int, phase: Number) -> None:
        axis = self.cliffords.frame.inside((z_bit(site), 0))
        earlier = self._take_same_axis(axis[0])
        if earlier and earlier.axis == axis:
            phase *= earlier.phase
        elif earlier:
            phase *= earlier.phase.conjugate()
            self.phase *= earlier.phase
        if phase in _CLIFFORD_PHASES:
            self.cliffords.apply(_CLIFFORD_PHASES[phase], [site])
        elif phase != 1:
            self.rotations.append(Rotation(axis, phase))

    def _take_same_axis(self, mask: int) -> Rotation | None:
        """Remove and return a rotation about ± this axis that commutes with all after it."""
        clashes = dual(mask)
        for back, ((other, _), _) in enumerate(reversed(self.rotations[-WINDOW:]), 1):
            if other == mask:
                return self.rotations.pop(-back)
            if (other & clashes).bit_count() & 1:
                break
        return None
