"""What a circuit can do besides gates: measure, reset, compute a bit, and act on a condition."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exactdd.circuit.classical import Expression, bits_read, spell, value_of
from exactdd.circuit.gates import Gate, inverse

_TO_Z_BASIS = {"x": ("h",), "y": ("sdg", "h"), "z": ()}


@dataclass(frozen=True, slots=True)
class Measure:
    qubit: int
    bit: int | None = None
    """None if the result is not kept."""
    basis: str = "z"
    """Always "z" among a circuit's `steps`. In its readout it may be "x" or "y"."""

    def __str__(self) -> str:
        return f"measure {self.qubit}" + ("" if self.bit is None else f" -> c[{self.bit}]")


@dataclass(frozen=True, slots=True)
class Reset:
    qubit: int

    def __str__(self) -> str:
        return f"reset {self.qubit}"


@dataclass(frozen=True, slots=True)
class Assign:
    """Sets a bit to whether the value is other than 0."""

    bit: int
    value: Expression

    def __str__(self) -> str:
        return f"c[{self.bit}] = {spell(self.value)}"


@dataclass(frozen=True, slots=True)
class If:
    """The condition is evaluated once, before either side."""

    condition: Expression
    then: tuple[Step, ...]
    otherwise: tuple[Step, ...] = ()
    phases: tuple[float, float] = (0.0, 0.0)
    """The angle of each side's global phase."""

    def __str__(self) -> str:
        then, otherwise = ("; ".join(map(str, side)) for side in (self.then, self.otherwise))
        return f"if ({spell(self.condition)}) {{{then}}}" + (f" else {{{otherwise}}}" if otherwise else "")


Step = Gate | Measure | Reset | Assign | If


class Readout(NamedTuple):
    """The measurements on which nothing depends, and the bits computed from them. A circuit's state is that before."""

    steps: tuple[Measure | Assign, ...] = ()

    @property
    def gates(self) -> tuple[Gate, ...]:
        """The gates after which each of `qubits` is measured in the Z basis. Only Stim's circuits have any."""
        bases = {step.qubit: step.basis for step in self.steps if isinstance(step, Measure)}
        return tuple(gate for qubit, basis in bases.items() for gate in to_z_basis(basis, qubit))

    @property
    def qubits(self) -> tuple[int, ...]:
        """The qubits whose results are kept, in rising order."""
        return tuple(sorted({step.qubit for step in self.steps if isinstance(step, Measure) and step.bit is not None}))

    def record(self, memory: int, results: Mapping[int, int] | Sequence[int]) -> int:
        """Return the classical memory after the readout, in which qubit q gave `results[q]`."""
        for step in self.steps:
            if step.bit is not None:
                value = results[step.qubit] if isinstance(step, Measure) else value_of(step.value, memory)
                memory = with_bit(memory, step.bit, value)
        return memory


def with_bit(memory: int, bit: int, value: int) -> int:
    return memory | 1 << bit if value else memory & ~(1 << bit)


def to_z_basis(basis: str, qubit: int) -> list[Gate]:
    return [Gate(name, (qubit,)) for name in _TO_Z_BASIS[basis]]


def walk(steps: Iterable[Step]) -> Iterator[Step]:
    """Yield every step as written: each `If`, then the steps of both its sides."""
    for step in steps:
        yield step
        if isinstance(step, If):
            yield from walk(step.then + step.otherwise)


def qubits_of(step: Step) -> tuple[int, ...]:
    if isinstance(step, Gate):
        return step.qubits
    if isinstance(step, If):
        return tuple(sorted({qubit for inner in step.then + step.otherwise for qubit in qubits_of(inner)}))
    return () if isinstance(step, Assign) else (step.qubit,)


def bits_of(step: Step) -> tuple[set[int], set[int]]:
    """Return the bits that the step may read, and those that it may write."""
    read: set[int] = set()
    written: set[int] = set()
    for inner in walk([step]):
        if isinstance(inner, If | Assign):
            read |= bits_read(inner.condition if isinstance(inner, If) else inner.value)
        if isinstance(inner, Measure | Assign) and inner.bit is not None:
            written.add(inner.bit)
    return read, written


def readout_positions(steps: Sequence[Step]) -> set[int]:
    """Return the positions of the measurements and assignments that can wait until everything else is done."""
    positions = set()
    busy: set[int] = set()
    bases: dict[int, str] = {}
    read_later: set[int] = set()
    written_later: set[int] = set()
    for position in reversed(range(len(steps))):
        step = steps[position]
        if isinstance(step, Gate):
            busy.update(step.qubits)
            continue
        read, written = bits_of(step)
        is_free = written.isdisjoint(read_later) and (read | written).isdisjoint(written_later)
        if is_free and (
            isinstance(step, Assign)
            or (
                isinstance(step, Measure)
                and step.qubit not in busy
                and bases.setdefault(step.qubit, step.basis) == step.basis
            )
        ):
            positions.add(position)
        else:
            busy.update(qubits_of(step))
            read_later |= read
            written_later |= written
    return positions


def in_z_basis(steps: Iterable[Step]) -> Iterator[Step]:
    """Yield the steps with each measurement in another basis written out."""
    for step in steps:
        if isinstance(step, Measure) and step.basis != "z":
            change = to_z_basis(step.basis, step.qubit)
            yield from change
            yield Measure(step.qubit, step.bit)
            yield from map(inverse, reversed(change))
        else:
            yield step
