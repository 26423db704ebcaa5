"""Follows a circuit from measurement to measurement, so that a simulator need not know of bits or conditions."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.classical import Expression, value_of
from exactdd.circuit.gates import Gate
from exactdd.circuit.global_phase import plain_angle
from exactdd.circuit.steps import Assign, If, Measure, Reset, Step, with_bit


class _Jump(NamedTuple):
    """Goes on at position `to`, unless the expression is other than 0."""

    unless: Expression
    to: int


_Program = list[Gate | Measure | Reset | Assign | _Jump | float]


@dataclass(frozen=True)
class Segment:
    """A stretch of one branch: apply `gates`, then measure `end.qubit` in the Z basis and go on with `after`."""

    gates: tuple[Gate, ...]
    end: Measure | Reset | None
    """None where the branch ends. The circuit's `readout` is still to come."""
    memory: int
    """The classical bits after the gates; bit k of the circuit is bit k of this number."""
    global_phase: float
    """The angle of the branch's global phase so far, with the circuit's own."""
    _position: int = field(repr=False)
    _program: _Program = field(repr=False, compare=False)

    @property
    def future(self) -> Hashable:
        """Equal for two segments of one circuit that go on alike once their gates are applied."""
        return self._position, self.memory

    def after(self, result: int) -> Segment:
        """Return what follows once the state is projected on `result`. After a reset it starts with the X, if any."""
        assert self.end is not None
        memory, gates = self.memory, []
        if isinstance(self.end, Reset):
            gates = [Gate("x", (self.end.qubit,))] * result
        elif self.end.bit is not None:
            memory = with_bit(memory, self.end.bit, result)
        return _run(self._program, self._position, gates, memory, self.global_phase)


def first_segment(circuit: Circuit) -> Segment:
    """Return the start of every branch. For a circuit that is not dynamic, it is the whole circuit."""
    program: _Program = []
    if not circuit.is_dynamic:
        return _run(program, 0, list(circuit.gates), 0, circuit.global_phase)
    _flatten(circuit.steps, program)
    return _run(program, 0, [], 0, circuit.global_phase)


def spell_memory(memory: int, bits: int) -> str:
    """Return the classical bits as text, bit 0 first."""
    return f"{memory:0{bits}b}"[::-1] if bits else ""


def _flatten(steps: Iterable[Step], program: _Program) -> None:
    """Append the steps to the program, with each condition as two jumps. A float is a global phase."""
    for step in steps:
        if not isinstance(step, If):
            program.append(step)
            continue
        test = len(program)
        program += [0.0, step.phases[0]]  # The jumps are filled in once their targets are known.
        _flatten(step.then, program)
        skip = len(program)
        program += [0.0, step.phases[1]]
        _flatten(step.otherwise, program)
        program[test], program[skip] = _Jump(step.condition, skip + 1), _Jump(0, len(program))


def _run(program: _Program, position: int, gates: list[Gate], memory: int, angle: float) -> Segment:
    """Run the program from `position` up to the next measurement or reset, or to its end."""
    while position < len(program):
        step = program[position]
        position += 1
        if isinstance(step, Gate):
            gates.append(step)
        elif isinstance(step, Measure | Reset):
            return Segment(tuple(gates), step, memory, angle, position, program)
        elif isinstance(step, Assign):
            memory = with_bit(memory, step.bit, value_of(step.value, memory))
        elif isinstance(step, _Jump):
            position = position if value_of(step.unless, memory) else step.to
        elif step:
            angle = plain_angle(angle + step)
    return Segment(tuple(gates), None, memory, angle, position + 1, program)
