"""Putting two circuits on the same wires, or refusing them: layouts, ancillas, widths, resets and measurements.

The wires are numbered as the narrower circuit numbers its qubits, before any layout. Other wires follow.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from exactdd.checker.equivalence.pair import Pair
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import Gate
from exactdd.circuit.steps import Assign, Measure
from exactdd.circuit.wiring import Layout
from exactdd.errors import InputError, require_integer, unknown_name

Ancillas = str | Iterable[int | str]

_DECLARED, _EXTRA = "declared", "extra"
_SHOWN = 12


class Options(NamedTuple):
    ancillas: Ancillas = ()
    permutation: Sequence[int] | None = None
    layout: bool | Sequence[int] = True
    ignore_measurements: bool = False


class Alignment(NamedTuple):
    pair: Pair
    assumptions: list[str]
    """What the verdict rests on, besides the gates."""
    declared_ancillas: frozenset[int]
    garbage: bool
    """Whether a file leaves a wire out of its outputs."""
    measured: bool


class _Side(NamedTuple):
    """Qubit k starts on the circuit's wire `starts[k]` and ends on `ends[k]`. Those past `width` are padding."""

    name: str
    circuit: Circuit
    width: int
    starts: list[int]
    ends: list[int]

    def qubits_starting_on(self, wires: Iterable[int]) -> set[int]:
        wanted = set(wires)
        return {qubit for qubit, wire in enumerate(self.starts) if wire in wanted}

    @property
    def declared(self) -> set[int]:
        return {qubit for qubit in self.qubits_starting_on(self.circuit.wiring.ancillas) if qubit < self.width}


def align(first: Circuit, second: Circuit, options: Options) -> Alignment:
    for name, circuit in (("first", first), ("second", second)):
        _require_exact_unitary(name, circuit)
    sides = [_side("first", first, first.wiring.layout if options.layout is not False else None)]
    sides.append(_side("second", second, _second_layout(second, options)))
    assumptions = [_describe_layout(side) for side in sides if not side.starts == side.ends == sorted(side.starts)]
    words, listed = _parse_ancillas(options.ancillas, max(side.width for side in sides))
    sides, ancillas = _same_width(sides, words, listed)
    declared = sides[0].declared | sides[1].declared
    if _DECLARED in words:
        ancillas |= _agreed_declaration(sides)
    qubits = max(first.qubits, second.qubits)
    ancillas |= set(range(sides[0].width, qubits))
    ancillas |= _common_resets(sides, ancillas)
    if ancillas:
        assumptions.append(f"the ancillas {_listed(sorted(ancillas))} start in |0⟩, and must end alike in both")
    measured = bool(first.readout.steps or second.readout.steps)
    if measured and options.ignore_measurements:
        assumptions.append("the final measurements are ignored")
    elif measured:
        _require_same_readout(sides)
    pair = Pair(qubits, _gates(sides[0]), _gates(sides[1]), frozenset(ancillas))
    return Alignment(
        pair, assumptions, frozenset(declared), bool(first.wiring.garbage or second.wiring.garbage), measured
    )


def _require_exact_unitary(name: str, circuit: Circuit) -> None:
    if circuit.is_dynamic:
        raise InputError(
            f"the {name} circuit has a mid-circuit measurement, a reset or classical control, so it is not one "
            "operator and cannot be compared"
        )
    for gate in circuit:
        if isinstance(gate.phase, float):
            raise InputError(f"the {name} circuit has {gate}, whose angle is a float; only exact gates are compared")


def _second_layout(second: Circuit, options: Options) -> Layout | None:
    layout = second.wiring.layout if options.layout is True else None
    if not isinstance(options.layout, bool):
        wires = _wires("the layout", options.layout, second.qubits)
        layout = Layout(wires, wires)
    if options.permutation is None:
        return layout
    if layout and options.layout is True:
        raise InputError("the second circuit's layout says where its qubits end; a permutation needs layout=False")
    starts = layout.initial if layout else tuple(range(second.qubits))
    ends = _wires("the permutation", options.permutation, second.qubits)
    if len(ends) != len(starts):
        raise InputError(f"the permutation needs a wire for each of {len(starts)} qubit(s), and has {len(ends)}")
    return Layout(starts, ends)


def _wires(name: str, wires: Sequence[int], qubits: int) -> tuple[int, ...]:
    if isinstance(wires, str | set | frozenset | dict) or not isinstance(wires, Iterable):
        raise InputError(f"{name} is a list of wires of the second circuit, not {wires!r:.60}")
    checked = tuple(require_integer(f"a wire of {name}", wire, 0, qubits - 1) for wire in wires)
    if not checked or len(set(checked)) != len(checked):
        raise InputError(f"{name} needs a different wire for each qubit, not [{_listed(checked)}]")
    return checked


def _side(name: str, circuit: Circuit, layout: Layout | None) -> _Side:
    wires = range(circuit.qubits)
    placed: Sequence[Sequence[int]] = layout or (wires, wires)
    starts, ends = ([*used, *sorted(set(wires) - set(used))] for used in placed)
    return _Side(name, circuit, len(placed[0]), starts, ends)


def _describe_layout(side: _Side) -> str:
    starts, ends = (_listed(wires[: side.width]) for wires in (side.starts, side.ends))
    return f"the qubits of the {side.name} circuit start on its wires {starts} and end on {ends}"


def _parse_ancillas(ancillas: Ancillas, width: int) -> tuple[set[str], set[int]]:
    if not isinstance(ancillas, Iterable):
        raise InputError(f"ancillas are a list of qubits, '{_DECLARED}' or '{_EXTRA}', not {ancillas!r:.60}")
    words, listed = set(), set()
    for entry in [ancillas] if isinstance(ancillas, str) else ancillas:
        if not isinstance(entry, str):
            listed.add(require_integer("an ancilla", entry, 0, width - 1))
        elif entry in (_DECLARED, _EXTRA):
            words.add(entry)
        else:
            raise unknown_name("set of ancillas", entry, (_DECLARED, _EXTRA))
    return words, listed


def _same_width(sides: list[_Side], words: set[str], listed: set[int]) -> tuple[list[_Side], set[int]]:
    """Make padding of the wider circuit's last ancillas. Return the sides, and the listed ancillas renumbered."""
    narrow, wide = sorted(sides, key=lambda side: side.width)
    missing = wide.width - narrow.width
    if not missing:
        return sides, listed
    known = listed | (wide.declared if _DECLARED in words else set())
    if len(known) < missing and _EXTRA in words:
        known = set(range(narrow.width, wide.width))
    if len(known) < missing:
        raise InputError(
            f"the first circuit has {sides[0].width} qubit(s) and the second {sides[1].width}; say which {missing} of "
            f"the {wide.name} circuit's start in |0⟩: --ancillas takes their numbers, '{_EXTRA}' for the last ones, "
            f"or '{_DECLARED}' for those that the file declares"
        )
    spare = set(sorted(known)[-missing:])
    order = sorted(range(wide.circuit.qubits), key=lambda qubit: qubit in spare or qubit >= wide.width)
    starts, ends = ([wires[qubit] for qubit in order] for wires in (wide.starts, wide.ends))
    narrowed = wide._replace(width=narrow.width, starts=starts, ends=ends)
    renumbered = {place for place, qubit in enumerate(order) if qubit in listed}
    return [narrowed if side is wide else side for side in sides], renumbered


def _agreed_declaration(sides: list[_Side]) -> set[int]:
    first, second = (side.declared for side in sides)
    if first and second and first != second:
        raise InputError(
            f"the first circuit declares the ancillas {_listed(sorted(first))} and the second "
            f"{_listed(sorted(second))}; give --ancillas their numbers"
        )
    return first | second


def _common_resets(sides: list[_Side], ancillas: set[int]) -> set[int]:
    """A qubit that both circuits reset first is an ancilla. One that only one of them resets must be known as one."""
    first, second = (side.qubits_starting_on(side.circuit.wiring.reset) for side in sides)
    if lone := (first ^ second) - ancillas:
        raise InputError(
            f"only one of the circuits resets the qubit(s) {_listed(sorted(lone))} at its start, so they can be "
            "compared only with those as --ancillas"
        )
    return first & second


def _require_same_readout(sides: list[_Side]) -> None:
    first, second = map(_readout, sides)
    if first != second:
        only = [
            f"only the {side.name} has '{_spelled(own[0])}'"
            for side, mine, other in zip(sides, (first, second), (second, first), strict=True)
            if (own := [step for step in mine if step not in set(other)][:1])
        ]
        raise InputError(
            f"the final measurements do not match: {', and '.join(only) or 'their order differs'}; give the "
            "--permutation that makes them match, or --ignore-measurements"
        )


def _readout(side: _Side) -> list[Measure | Assign]:
    """Return the final measurements by qubit. Their order counts only if a bit is computed or written twice."""
    qubit_on = {wire: qubit for qubit, wire in enumerate(side.ends)}
    steps = [
        replace(step, qubit=qubit_on[step.qubit]) if isinstance(step, Measure) else step
        for step in side.circuit.readout.steps
    ]
    bits = [step.bit for step in steps if step.bit is not None]
    if len(set(bits)) < len(bits) or any(isinstance(step, Assign) for step in steps):
        return steps
    return sorted(steps, key=repr)


def _spelled(step: Measure | Assign) -> str:
    return f"{step} in the {step.basis.upper()} basis" if isinstance(step, Measure) and step.basis != "z" else str(step)


def _gates(side: _Side) -> tuple[Gate, ...]:
    """Return the gates by qubit, and then the swaps that bring each qubit back from where it ended."""
    gates = side.circuit.gates
    place_of = {wire: qubit for qubit, wire in enumerate(side.starts)}
    if side.starts != sorted(side.starts):
        gates = tuple(gate._replace(qubits=tuple(place_of[wire] for wire in gate.qubits)) for gate in gates)
    holder = {place_of[wire]: qubit for qubit, wire in enumerate(side.ends)}
    swaps = []
    for place in holder:
        while (home := holder[place]) != place:
            swaps.append(Gate("swap", (place, home)))
            holder[place], holder[home] = holder[home], home
    return (*gates, *swaps)


def _listed(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, numbers[:_SHOWN])) + (", …" if len(numbers) > _SHOWN else "")
