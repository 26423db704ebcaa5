"""Surrogates: smooth versions of whole-numbered quantities, which guide the search where the real one is flat.

Most small changes to a circuit leave a width or a label level as it was, so the annealing would not know which of them
help. A surrogate lies between the quantity and the whole number below it, and rises as the next step up comes nearer.
The functions here return its *gap* below the quantity, from 0 to 1. Surrogates belong to quantities, never to claims.
"""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from itertools import chain
from typing import cast

from exactdd.algebra import number
from exactdd.circuit.gates import KINDS, Gate, phase_eighths
from exactdd.circuit.lowering import lower
from exactdd.claims.view import View
from exactdd.dd.diagram import Diagram
from exactdd.fuzzing.annealing.candidate import Candidate, PauliRotation, Step
from exactdd.witnesses.facts import CLAIMED_DIAGRAMS

DENSE_QUANTITY = "evdd_label_level"
"""The quantity that `dense_label_height` gives without a diagram."""
LABEL_LEVELS = {f"{kind}_label_level": kind for kind in CLAIMED_DIAGRAMS}

_ControlledRotation = tuple[int, int, int, int]
_ONE_QUBIT_ROTATIONS = {
    "x": ((1, 0, 4),), "y": ((1, 1, 4),), "sx": ((1, 0, 2),), "sxdg": ((1, 0, 6),), "h": ((0, 1, 4), (1, 1, 2)),
}  # fmt: skip


def level_of(height: int) -> int:
    """Return the label level of a number of this height."""
    return max(1, (height - 1).bit_length())


def level_gap(height: int) -> float:
    """Return the gap for a label level. Its surrogate is log₂ of the height, which the level rounds up."""
    return level_of(height) - math.log2(height)


def label_height(kind: str, view: View) -> int:
    """Return the greatest numerator or denominator in the parts of the diagram's bulk labels."""
    return cast(Diagram, view.state.diagram(kind)).state.sizes().label_height


def dense_label_height(candidate: Candidate) -> int | None:
    """Return the EVDD's label height from the kernel's vector, or None for finer rotations or long numbers."""
    from exactdd._kernel import climb

    rotations = list(map(_controlled_rotations, candidate.steps))
    if None in rotations:
        return None
    return climb.evdd_label_height(candidate.qubits, list(chain.from_iterable(rotations)))  # type: ignore[arg-type]


def _width_gap(kind: str, view: View) -> float:
    """Return the gap for a width, which is smaller the wider the other levels are: one then widens more easily."""
    widths = view.state.diagram(kind).widths
    return 1 - sum(widths) / (len(widths) * max(widths))


def _label_gap(kind: str, view: View) -> float:
    return level_gap(label_height(kind, view))


def _root_gap(kind: str, view: View) -> float:
    return level_gap(number.height(view.state.diagram(kind).root_abs_squared))


GAPS: dict[str, Callable[[View], float]] = {
    f"{kind}_{name}": partial(gap, kind)
    for kind in CLAIMED_DIAGRAMS
    for name, gap in (
        ("width", _width_gap),
        ("label_level", _label_gap),
        ("root_level", _root_gap),
    )
}


@lru_cache(maxsize=1 << 12)
def _controlled_rotations(step: Step) -> tuple[_ControlledRotation, ...] | None:
    """Write a step, up to a global phase, as (controls, x, z, eighths); or return None for a finer rotation."""
    if isinstance(step, PauliRotation):
        return ((0, *step),)
    if KINDS[step.name].base == "phase":
        eighths = phase_eighths(step)
        return None if eighths is None else ((_mask(step.qubits[:-1]), 0, _mask(step.qubits[-1:]), eighths),)
    base, target, controls = KINDS[step.name].base, _mask(step.qubits[-1:]), _mask(step.qubits[:-1])
    if base in ("x", "y") or len(step.qubits) == 1:
        return tuple((controls, x * target, z * target, eighths) for x, z, eighths in _ONE_QUBIT_ROTATIONS[base])
    forward, back = Gate("cx", step.qubits), Gate("cx", step.qubits[::-1])
    parts = (forward, back, forward) if step.name == "swap" else lower(step)
    return tuple(rotation for part in parts for rotation in _controlled_rotations(part) or ())


def _mask(qubits: Iterable[int]) -> int:
    return sum(1 << qubit for qubit in qubits)
