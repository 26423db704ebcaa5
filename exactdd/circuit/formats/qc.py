"""Reads the .qc format of Feynman, T-par and QCViewer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.builder import Builder
from exactdd.circuit.formats.extent import check_declarations, check_qubits, check_size
from exactdd.circuit.formats.operations import Basic, Call, Definition
from exactdd.circuit.formats.places import Place, quoted
from exactdd.errors import InputError, unknown_name

# Each name's basic gate, and how many qubits it takes. None is any number, of which all but the last are controls.
_GATES: dict[str, tuple[str, int | None]] = {
    "h": ("h", 1),
    "x": ("x", None),
    "not": ("x", 1),
    "cnot": ("x", 2),
    "tof": ("x", None),
    "y": ("y", 1),
    "z": ("z", None),
    "zd": ("z", None),
    "z*": ("z", None),
    "s": ("s", 1),
    "p": ("s", 1),
    "s*": ("sdg", 1),
    "p*": ("sdg", 1),
    "t": ("t", 1),
    "t*": ("tdg", 1),
    "swap": ("swap", 2),
}
_STATEMENT = re.compile(r"#[^\n]*+|[^\n;#]++|\n")
_WORD = re.compile(r"[^\s,()]+")
_REPEATED = re.compile(r"(.+)\^([0-9]{1,18})")


def read_qc(text: str, builder: Builder) -> Circuit:
    reader = _Reader()
    for words, place in _statements(text, builder.name):
        builder.add(reader.statement(words, place), place)
    if reader.block:
        raise reader.block.place.refusal("this BEGIN has no END")
    if not reader.has_main:
        raise InputError(f"{builder.name}: a .qc file needs a '.v' line, and its gates between BEGIN and END")
    return builder.finish(len(reader.qubits))


def _statements(text: str, name: str) -> Iterator[tuple[list[str], Place]]:
    line = 1
    for match in _STATEMENT.finditer(text):
        if match[0] == "\n":
            line += 1
        elif match[0][0] != "#" and (words := _WORD.findall(match[0])):
            yield words, Place(name, line)


@dataclass
class _Block:
    name: str | None
    """None for the main circuit."""
    qubits: dict[str, int]
    place: Place
    calls: list[Call] = field(default_factory=list)


class _Reader:
    def __init__(self) -> None:
        self.qubits: dict[str, int] = {}
        self.block: _Block | None = None
        self.has_main = False
        self._subcircuits: dict[str, _Block] = {}
        self._stored_calls = 0

    def statement(self, words: list[str], place: Place) -> Iterator[Call]:
        """Take one statement, and yield its call if it belongs to the main circuit."""
        keyword = words[0].upper()
        if self.block is None:
            if keyword == "BEGIN":
                self._begin(words[1:], place)
            else:
                self._header(words)
        elif keyword == "BEGIN":
            raise InputError(f"the BEGIN on line {self.block.place.number} has no END")
        elif keyword == "END":
            if words[1:] not in ([], [self.block.name]):
                raise InputError(f"unexpected {quoted(' '.join(words[1:]))} after END")
            if self.block.name:
                self._subcircuits[self.block.name] = self.block
            self.block = None
        elif self.block.name is None:
            yield self._call(words, self.block.qubits)
        else:
            self._stored_calls += 1
            check_size(self._stored_calls)
            self.block.calls.append(self._call(words, self.block.qubits))

    def _header(self, words: list[str]) -> None:
        keyword = words[0].lower()
        if keyword == ".v":
            if self.qubits:
                raise InputError("there is a second '.v' line")
            self.qubits = _numbered(words[1:])
        elif keyword == ".c":
            if set(words[1:]) - {"0"}:
                raise InputError("a constant input other than 0 is not supported; start the circuit with an X")
        elif keyword not in (".i", ".o", ".ol"):
            raise InputError(f"bad syntax: expected .v, .i, .o or BEGIN, but found {quoted(' '.join(words))}")

    def _begin(self, words: list[str], place: Place) -> None:
        if not self.qubits:
            raise InputError("a '.v' line must name the qubits before BEGIN")
        if words:
            if words[0] in self._subcircuits:
                raise InputError(f"{quoted(words[0])} is already defined")
            check_declarations(len(self._subcircuits) + 1)
            self.block = _Block(words[0], _numbered(words[1:]) or self.qubits, place)
        elif self.has_main:
            raise InputError("there is a second main circuit")
        else:
            self.has_main = True
            self.block = _Block(None, self.qubits, place)

    def _call(self, words: list[str], scope: dict[str, int]) -> Call:
        repeated = _REPEATED.fullmatch(words[0])
        name, power = (repeated[1], int(repeated[2])) if repeated else (words[0], 1)
        subcircuit = self._subcircuits.get(name)
        if subcircuit is None and name.lower() not in _GATES:
            raise unknown_name("gate", name, [*_GATES, *list(self._subcircuits)[:20]])
        operands = words[1:]
        if subcircuit and subcircuit.qubits is self.qubits:  # With no parameters, it acts on the file's own qubits.
            if operands or scope is not self.qubits:
                raise InputError(f"{name} has no parameters: call it with no qubits, from a block that has none")
            operands = list(self.qubits)
        try:
            qubits = tuple([scope[operand] for operand in operands])
        except KeyError as error:
            raise InputError(f"unknown qubit {quoted(error.args[0])}") from None
        base, width = ("", len(subcircuit.qubits)) if subcircuit else _GATES[name.lower()]
        if not qubits or width not in (None, len(qubits)):
            raise InputError(f"{name} takes {width or 'one or more'} qubit(s), not {len(qubits)}")
        if subcircuit:
            return Call(name, Definition(name, lambda: subcircuit.calls), qubits, power=power)
        return Call(name, Basic(base), qubits, () if base == "swap" else (True,) * (len(qubits) - 1), power)


def _numbered(names: list[str]) -> dict[str, int]:
    check_qubits(len(names))
    numbers: dict[str, int] = {}
    for name in names:
        if name in numbers:
            raise InputError(f"the qubit {quoted(name)} is declared twice")
        numbers[name] = len(numbers)
    return numbers
