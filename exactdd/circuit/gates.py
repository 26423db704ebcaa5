"""The gate set. Every gate is a base operation on its last qubits, controlled by the qubits before them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from exactdd.algebra.number import OMEGA_POWERS, Number
from exactdd.errors import InputError, require_integer, unknown_name
from exactdd.support.limits import MAX_QUBITS

Base = Literal["x", "y", "h", "sx", "sxdg", "swap", "phase"]
Phase = Number | float
"""An exact point of the unit circle, or an angle in radians, which only floating-point weights can take."""


class Kind(NamedTuple):
    """What a gate's name stands for: a base operation, and the number of qubits with its controls."""

    base: Base
    arity: int | None
    """None for any number of qubits."""
    eighths: int | None = None
    """A fixed phase, as a power of ω."""
    inverse: str | None = None
    """None for a gate that is its own inverse."""


KINDS: dict[str, Kind] = {
    "x": Kind("x", 1),
    "y": Kind("y", 1),
    "z": Kind("phase", 1, 4),
    "h": Kind("h", 1),
    "s": Kind("phase", 1, 2, "sdg"),
    "sdg": Kind("phase", 1, 6, "s"),
    "sx": Kind("sx", 1, inverse="sxdg"),
    "sxdg": Kind("sxdg", 1, inverse="sx"),
    "t": Kind("phase", 1, 1, "tdg"),
    "tdg": Kind("phase", 1, 7, "t"),
    "cx": Kind("x", 2),
    "cy": Kind("y", 2),
    "cz": Kind("phase", 2, 4),
    "ch": Kind("h", 2),
    "swap": Kind("swap", 2),
    "cswap": Kind("swap", 3),
    "ccx": Kind("x", 3),
    "ccz": Kind("phase", 3, 4),
    "mcx": Kind("x", None),
    "mcz": Kind("phase", None, 4),
    "p": Kind("phase", None),
}

PROJECTIONS = ("measured0", "measured1")
"""The names under which a branch lists a measurement, by its result. No `Circuit` holds these."""

_EIGHTHS = {power: eighths for eighths, power in enumerate(OMEGA_POWERS)}
_NAMES = {(kind.base, kind.arity, kind.eighths): name for name, kind in KINDS.items()}


class Gate(NamedTuple):
    """One gate of a circuit. A `Circuit` checks the gates that it is given.

    Args:
        name: The name of one of the gate methods of `Circuit`, such as "h" or "cx".
        qubits: The qubits on which it acts, with the controls first.
        phase: For "p" only, the factor by which it multiplies where all its qubits are 1: a `Number` of modulus 1, or
            a float that is an angle in radians.

    Example:
        >>> from exactdd import Circuit
        >>> Circuit(2, [Gate("h", (0,)), Gate("cx", (0, 1))]).gates[1].qubits
        (0, 1)
    """

    name: str
    qubits: tuple[int, ...]
    phase: Phase | None = None

    def __str__(self) -> str:
        parameter = "" if self.phase is None else f"({self.phase})"
        return f"{self.name}{parameter} {','.join(map(str, self.qubits))}"


gate_text: Callable[[Gate], str] = lru_cache(maxsize=1 << 14)(str)
"""`str`, for where the same few gates are spelt again and again."""


def make_gate(name: str, qubits: Iterable[int], phase: Phase | None = None) -> Gate:
    """Return a checked gate under its plainest name: `mcx` on two qubits is `cx`, and `p` by π/4 is `t`."""
    if phase is None and type(qubits) is tuple and {*map(type, qubits)} == {int}:
        return _remembered_gate(name, qubits)
    return _checked_gate(name, qubits, phase)


def _checked_gate(name: str, qubits: Iterable[int], phase: Phase | None = None) -> Gate:
    kind = KINDS.get(name)
    if kind is None:
        raise unknown_name("gate", name, KINDS)
    indices = tuple(require_integer(f"a qubit of {name}", qubit, 0, MAX_QUBITS - 1) for qubit in qubits)
    if not indices or kind.arity not in (None, len(indices)):
        raise InputError(f"{name} takes {kind.arity or 'one or more'} qubit(s), not {len(indices)}")
    if len(set(indices)) != len(indices):
        raise InputError(f"{name} is given the same qubit twice: {list(indices)}")
    if name == "p":
        _check_phase(phase)
    elif phase is not None:
        raise InputError(f"{name} takes no phase")
    eighths = phase_eighths(Gate(name, indices, phase))
    plainest = _NAMES.get((kind.base, len(indices), eighths)) or _NAMES.get((kind.base, None, eighths), "p")
    return Gate(plainest, indices, phase if plainest == "p" else None)


_remembered_gate = lru_cache(maxsize=1 << 12)(_checked_gate)
"""Circuits repeat few gates, and checking one takes ten times as long as finding it."""


def phase_of(gate: Gate) -> Phase:
    """Return the phase of a diagonal gate."""
    return gate.phase if gate.phase is not None else OMEGA_POWERS[KINDS[gate.name].eighths or 0]


def phase_eighths(gate: Gate) -> int | None:
    """Return k if the gate is diagonal with the exact phase ω^k, and None otherwise."""
    return _EIGHTHS.get(gate.phase) if isinstance(gate.phase, Number) else KINDS[gate.name].eighths


def inverse(gate: Gate) -> Gate:
    """Return the gate that undoes this one."""
    if gate.phase is None:
        return Gate(KINDS[gate.name].inverse or gate.name, gate.qubits)
    return gate._replace(phase=gate.phase.conjugate() if isinstance(gate.phase, Number) else -gate.phase)


def _check_phase(phase: object) -> None:
    if isinstance(phase, Number):
        if phase.abs_squared() != 1:
            raise InputError(f"the phase {phase} is not on the unit circle")
    elif not isinstance(phase, float) or not math.isfinite(phase):
        raise InputError(f"a phase is a Number of modulus 1 or a finite angle in radians, not {phase!r}")
