"""Reads OpenQASM 2 through Qiskit's parser."""

import re
from collections.abc import Iterable
from functools import lru_cache, partial
from typing import Any, NamedTuple

from qiskit import qasm2
from qiskit.circuit import Gate, Instruction

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.builder import Builder
from exactdd.circuit.formats.declared_gates import declared_call, unchanged_gates
from exactdd.circuit.formats.exact_phases import with_exact_phase
from exactdd.circuit.formats.operations import Call, Definition, labelled
from exactdd.circuit.formats.qasm2_survey import Survey
from exactdd.circuit.formats.qasm_library import LIBRARY
from exactdd.circuit.formats.qasm_statements import PHASE_MARK, Statement
from exactdd.circuit.formats.qiskit_calls import QiskitCalls
from exactdd.errors import InputError

_LOCATED = re.compile(r"<input>:([0-9]+),[0-9]+: (.*)", re.S)
_QISKIT_DELAY = re.compile(r"opaque\s+delay\s*\(\s*\w+\s*\)\s*\w+\s*;")


def read_qasm2(statements: Iterable[Statement], builder: Builder) -> Circuit:
    survey = Survey(statements)
    qubits, calls = _translate(survey, builder.name)
    for index, place in zip(survey.order, survey.places, strict=True):
        builder.add(calls[index], place)
    return builder.finish(qubits)


def _translate(survey: Survey, name: str) -> tuple[int, list[list[Call]]]:
    """Return the number of qubits, and the calls of each distinct statement."""
    circuit, separator = _parse(survey, name)
    translator = _FileCalls(survey.definitions)
    index = {qubit: number for number, qubit in enumerate(circuit.qubits)}
    instructions = iter(circuit.data)
    calls = []
    for text, place in survey.distinct:
        _, marked, exact_parts = text.partition(PHASE_MARK)
        own = []
        try:
            while (instruction := next(instructions)).name != separator:
                call = translator.of_instruction(instruction, index)
                own.append(with_exact_phase(call, exact_parts[:-1]) if marked else call)
        except InputError as error:
            raise place.refusal(error) from None
        calls.append(own)
    return circuit.num_qubits, calls


def _parse(survey: Survey, name: str) -> tuple[Any, str]:
    """Return Qiskit's circuit and the name of the instruction that ends each statement, as it keeps no lines."""
    texts = [re.sub(f"{PHASE_MARK}[^;]*", "", text) if PHASE_MARK in text else text for text, _ in survey.distinct]
    separator = "end_of_statement"
    while any(separator in text for text in texts):
        separator += separator
    end = Instruction(separator, 0, 0, [])
    # Qiskit's exporter declares its delay as opaque; any other name that the file declares is the file's.
    declared = {name for name, text in survey.definitions.items() if not _QISKIT_DELAY.fullmatch(text)}
    known = [gate for gate in LIBRARY.values() if gate.name not in declared and gate.name not in survey.registers]
    known.append(qasm2.CustomInstruction(separator, 0, 0, lambda: end, builtin=True))
    source = "".join(f"{text}{separator};\n" for text in texts)
    try:
        return qasm2.loads(source, include_path=(), custom_instructions=known), separator
    except qasm2.QASM2Error as error:
        raise _located(error.message, survey.distinct, name) from None
    except RecursionError:
        raise InputError(f"{name}: an expression is nested past the limit of Qiskit's parser") from None


def _located(message: str, statements: list[Statement], name: str) -> InputError:
    match = _LOCATED.match(message)
    if match:
        lines_ahead, cause = int(match[1]) - 1, match[2]
        for text, place in statements:
            if lines_ahead <= text.count("\n"):
                return place._replace(number=place.number + lines_ahead).refusal(f"invalid OpenQASM: {cause[:200]}")
            lines_ahead -= text.count("\n") + 1
    return InputError(f"{name}: invalid OpenQASM: {message[:200]}")


class _Use(NamedTuple):
    """A gate of the file with its angles. Within one file those two say which gate it is."""

    name: str
    angles: tuple[float, ...]


class _FileCalls(QiskitCalls):
    def __init__(self, definitions: dict[str, str]) -> None:
        super().__init__()
        self._defined = set(definitions)
        self._as_written = unchanged_gates(definitions)
        self._prototypes: dict[str, Gate] = {}
        self._cached_body = lru_cache(maxsize=4096)(self._body_of_use)

    def _composite(self, operation: Any) -> Call:
        name = operation.name
        if name not in self._defined or not _is_from_file(operation):
            return super()._composite(operation)
        angles = tuple(operation.params)
        if name in self._as_written:
            return declared_call(name, angles)
        self._prototypes.setdefault(name, operation)
        return Call(labelled(name, angles), Definition(name, partial(self._cached_body, _Use(name, angles))))

    def _body_of_use(self, use: _Use) -> list[Call]:
        # One object serves every use: Qiskit would otherwise keep the whole expanded tree of definitions alive.
        gate = self._prototypes[use.name]
        gate.params, gate.definition = list(use.angles), None
        return self._body(gate)


def _is_from_file(operation: Any) -> bool:
    """Tell a file's gate from a library gate of the same name, which the definition of another one may call."""
    return not type(operation).__module__.startswith("qiskit.circuit.library")
