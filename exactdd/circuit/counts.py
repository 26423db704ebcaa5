"""Gate counts. A gate outside the paper's set counts as the decomposition that docs/reference/definitions.md lists."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from exactdd.circuit.gates import KINDS, PROJECTIONS, Gate, phase_eighths


class Counts(NamedTuple):
    """How many gates of each sort a circuit has. `sx` counts √X and √X†, whose two H each are also in `h`."""

    gates: int = 0
    t: int = 0
    h: int = 0
    cz: int = 0
    toffoli: int = 0
    rotation: int = 0
    branching: int = 0
    sx: int = 0
    measured: int = 0
    """The measurements so far, on one branch of a circuit."""

    def to_json(self) -> dict[str, int]:
        """Return the counts that the JSON output has."""
        return {name: value for name, value in self._asdict().items() if name not in ("sx", "measured")}


_FIXED = {
    "h": Counts(1, h=1, branching=1),
    "sx": Counts(1, h=2, branching=1, sx=1),
    "sxdg": Counts(1, h=2, branching=1, sx=1),
    "cx": Counts(1, h=2, cz=1),
    "cy": Counts(1, h=2, cz=1),
    "ch": Counts(1, t=2, h=4, cz=1, branching=1),
    "cswap": Counts(1, h=4, cz=2, toffoli=1),
    "x": Counts(1),
    "y": Counts(1),
    "swap": Counts(1),
    **dict.fromkeys(PROJECTIONS, Counts(measured=1)),
}


def count_gate(gate: Gate) -> Counts:
    """Return the counts of one gate."""
    if gate.name in _FIXED:
        return _FIXED[gate.name]
    controls = len(gate.qubits) - 1
    eighths = phase_eighths(gate)
    if KINDS[gate.name].base == "x" or (eighths == 4 and controls > 1):
        return Counts(1, toffoli=2 * controls - 3)
    if eighths == 0:
        return Counts(1)
    if controls == 1 and eighths == 4:
        return Counts(1, cz=1)
    if controls == 1 and eighths in (2, 6):
        return Counts(1, t=3, h=4, cz=2)
    # Compute the AND of the qubits into clean ancillas, turn the last of them, and uncompute.
    return Counts(1, t=(eighths or 0) % 2, rotation=int(eighths is None), toffoli=2 * controls)


def add_gate(counts: Counts, gate: Gate) -> Counts:
    """Return the counts after one more gate."""
    return Counts(*map(int.__add__, counts, count_gate(gate)))


def count_gates(gates: Iterable[Gate]) -> Counts:
    """Return the counts of all the gates together."""
    return unpacked(sum(packed_counts(tuple(gates))))


@lru_cache(maxsize=1 << 12)
def without_toffolis(counts: Counts) -> Counts:
    """Return the counts with each Toffoli written in Clifford+T: 7 T, 2 H and 6 CX."""
    toffoli = counts.toffoli
    if not toffoli:
        return counts
    added = Counts(t=7 * toffoli, h=14 * toffoli, cz=6 * toffoli, toffoli=-toffoli, branching=2 * toffoli)
    return Counts(*map(int.__add__, counts, added))


def packed(counts: Counts) -> int:
    """Return the counts as one integer, with 64 bits for each. Adding two such integers adds all the counts at once."""
    return int.from_bytes(_FIELDS.pack(*counts), "little")


@lru_cache(maxsize=1 << 12)
def unpacked(counts: int) -> Counts:
    """Undo `packed`."""
    return Counts._make(_FIELDS.unpack(counts.to_bytes(_FIELDS.size, "little")))


def packed_counts(gates: Sequence[Gate]) -> list[int]:
    """Return the packed counts of each gate."""
    try:
        return list(map(_PACKED_BY_NAME.__getitem__, map(itemgetter(0), gates)))
    except KeyError:
        return [_PACKED_BY_NAME.get(gate.name) or packed(count_gate(gate)) for gate in gates]


def packed_mask(names: Iterable[str]) -> int:
    """Return the bits that these counts have in a packed integer."""
    return packed(Counts(**dict.fromkeys(names, 2**64 - 1)))


_FIELDS = struct.Struct(f"<{len(Counts._fields)}Q")
_PACKED_BY_NAME = {
    name: packed(count_gate(Gate(name, tuple(range(kind.arity))))) for name, kind in KINDS.items() if kind.arity
}
"""The gates whose name alone decides their counts."""
