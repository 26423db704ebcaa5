"""Rotations of a stabilizer state, restated on the amplitudes that the lasting stabilizers leave free.

The stabilizers that commute with every rotation hold to the end. One with an X makes the high branch of its top X site
a Pauli image of the low branch, and one with only Z fixes the value of its lowest site. The other sites are free. Their
amplitudes, with 0 on each site of the first sort, are a vector on which each rotation is again a Pauli rotation.
"""

from collections.abc import Sequence
from functools import cached_property

from exactdd.algebra.number import OMEGA_POWERS, Number
from exactdd.algebra.pauli import X_BITS, Pauli, anticommute, multiply, product_sign, x_bit, z_bit

IndexPauli = tuple[int, int, int]
"""ω^eighths·X^flips·Z^signs as (flips, signs, eighths), with masks on the vector's indices."""
CoreLayer = tuple[bool, Pauli | None, int]
"""A `Layer` and a mask on the indices. Odd parity there negates its Pauli, or if it has none, flips its bit."""


class CorePlan:
    def __init__(
        self, stabilizers: list[Pauli], basis: int, amplitude: Number, rotations: Sequence[tuple[Pauli, int]]
    ) -> None:
        """The state has this amplitude at `basis`, a mask of X bits. A rotation is an axis and an odd power of ω."""
        sites = len(stabilizers)
        lasting, lost = _lasting(stabilizers, [axis for axis, _ in rotations])
        self._mirrors: dict[int, Pauli] = {}
        self._parities: dict[int, Pauli] = {}
        self._find_pivots(lasting)
        self._free = [site for site in range(sites) if site not in self._mirrors and site not in self._parities]
        self.qubits = len(self._free)
        self.layers = [self._layer(site) for site in range(sites)]
        """From the bottom up, with None for a free site."""
        self.rotations = [(self._on_indices(axis), eighths) for axis, eighths in rotations]
        for site in sorted(self._mirrors, reverse=True):
            if basis & x_bit(site):
                mask, eighths = self._mirrors[site]
                amplitude *= OMEGA_POWERS[(eighths + product_sign(mask, basis)) & 7]
                basis ^= mask & X_BITS
        self.amplitude = amplitude
        self.basis = self._gather(basis >> 1)
        self.generators = [self._on_indices(each) for each in _with_independent_flips(list(map(self._reduced, lost)))]
        """The vector starts as amplitude·Π(1 + g)|basis⟩."""

    @cached_property
    def edges_to_make(self) -> int:
        """What it costs to build the diagram: each level makes an edge for each value of the free sites above it."""
        return sum(1 << sum(free > site for free in self._free) for site in range(len(self.layers)))

    def _find_pivots(self, lasting: list[Pauli]) -> None:
        diagonal = []
        for pauli in lasting:
            while (site := _top_x(pauli)) in self._mirrors:
                pauli = multiply(pauli, self._mirrors[site])
            if site < 0:
                diagonal.append(pauli)
            else:
                self._mirrors[site] = pauli
        always_zero = sum(map(z_bit, self._mirrors))
        for pauli in diagonal:
            while (site := _lowest_site(pauli[0] & ~always_zero)) in self._parities:
                pauli = multiply(pauli, self._parities[site])
            self._parities[site] = pauli

    def _reduced(self, pauli: Pauli) -> Pauli:
        """Return a Pauli that does the same to the state, with no X on a mirrored site and no Z on a fixed one."""
        for site in sorted(self._mirrors, reverse=True):
            if pauli[0] & x_bit(site):
                pauli = multiply(pauli, self._mirrors[site])
        return self._without_fixed(pauli)

    def _without_fixed(self, pauli: Pauli, lowest: int = 0) -> Pauli:
        for site in sorted(self._parities):
            if site >= lowest and pauli[0] & z_bit(site):
                pauli = multiply(pauli, self._parities[site])
        return pauli

    def _layer(self, site: int) -> CoreLayer | None:
        below = z_bit(site) - 1
        if site in self._mirrors:
            mask, eighths = self._without_fixed(self._mirrors[site])
            return False, (mask & below, eighths), self._gather(mask & ~below)
        if site in self._parities:
            mask, eighths = self._without_fixed(self._parities[site], site + 1)
            return eighths == 4, None, self._gather(mask)
        return None

    def _on_indices(self, pauli: Pauli) -> IndexPauli:
        mask, eighths = self._reduced(pauli)
        return self._gather(mask >> 1), self._gather(mask), eighths

    def _gather(self, mask: int) -> int:
        """Return the Z bits of the free sites, side by side."""
        return sum(1 << bit for bit, site in enumerate(self._free) if mask & z_bit(site))


def _lasting(stabilizers: list[Pauli], axes: list[Pauli]) -> tuple[list[Pauli], list[Pauli]]:
    """Return generators that commute with every axis, and the others that make up the whole group."""
    lasting, lost = stabilizers, []
    for axis, _ in axes:
        clashing = [pauli for pauli in lasting if anticommute(pauli[0], axis)]
        if clashing:
            lost.append(clashing[0])
            lasting = [pauli for pauli in lasting if pauli not in clashing]
            lasting += [multiply(pauli, clashing[0]) for pauli in clashing[1:]]
    return lasting, lost


def _with_independent_flips(paulis: list[Pauli]) -> list[Pauli]:
    leading: dict[int, Pauli] = {}
    for pauli in paulis:
        while (site := _top_x(pauli)) in leading:
            pauli = multiply(pauli, leading[site])
        if site >= 0:
            leading[site] = pauli
    return [leading[site] for site in sorted(leading)]


def _top_x(pauli: Pauli) -> int:
    """Return the highest site with an X, or −1."""
    return (pauli[0] & X_BITS).bit_length() // 2 - 1


def _lowest_site(z_mask: int) -> int:
    return (z_mask & -z_mask).bit_length() // 2
