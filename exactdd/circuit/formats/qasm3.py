"""Reads OpenQASM 3 from the syntax tree of the parser that Qiskit's importer uses.

The importer's own conversion is left out because it misreads silently: it binds a gate's parameters in alphabetical
order, and takes q[0:-1] as empty.
"""

import re
from collections import ChainMap
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from typing import Any

from openqasm3 import ast

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.builder import Builder
from exactdd.circuit.formats.extent import check_qubits
from exactdd.circuit.formats.operations import (
    BARRIER,
    CLASSICAL_CONTROL,
    IDENTITY,
    MEASUREMENT,
    RESET,
    Call,
    Definition,
    global_phase,
    labelled,
)
from exactdd.circuit.formats.places import quoted
from exactdd.circuit.formats.qasm3_scope import NamedGate, Register, Registers, Scope
from exactdd.circuit.formats.qasm3_syntax import parse_statement
from exactdd.circuit.formats.qasm3_values import CONSTANTS, Value, evaluate, integer, integers
from exactdd.circuit.formats.qasm_library import LIBRARY
from exactdd.circuit.formats.qasm_statements import Statement
from exactdd.circuit.formats.qiskit_calls import QiskitCalls
from exactdd.errors import InputError
from exactdd.support.limits import MAX_LOOP_PASSES

_ALIASES = {"U": "u", "CX": "cx", "phase": "p", "cphase": "cp"}
_DISPUTED_PHASES = ("U", "u2", "u3")
_DISPUTE_NOTE = "U, u2 and u3 under a control have Qiskit's phase, which differs from that of the OpenQASM 3 standard"
_CLASSICAL = (ast.BranchingStatement, ast.WhileLoop, ast.SwitchStatement, ast.BreakStatement, ast.ContinueStatement)
_GATE_CALLS = (ast.QuantumGate, ast.QuantumPhase)
_BIT_VALUES = (type(None), ast.BitstringLiteral, ast.IntegerLiteral, ast.BooleanLiteral)
_CACHED_STATEMENTS = 100_000


def read_qasm3(statements: Iterable[Statement], builder: Builder) -> Circuit:
    program = _Program()
    known: dict[str, list[Call]] = {}  # The parser is slow, and long circuits repeat few statements.
    for statement in statements:
        text, place = statement
        if text in known:
            builder.add(known[text], place)
            continue
        nodes = parse_statement(statement)
        calls: list[Call] = []
        builder.add(_recorded(program.run(nodes, program.scope), calls), place)
        if len(calls) == 1 and isinstance(nodes[0], _GATE_CALLS) and len(known) < _CACHED_STATEMENTS:
            known[text] = calls
    if program.controls_disputed_phase:
        builder.notes.append(_DISPUTE_NOTE)
    return builder.finish(program.registers.qubits)


def _recorded(calls: Iterable[Call], record: list[Call]) -> Iterator[Call]:
    for call in calls:
        if len(record) < 2:
            record.append(call)
        yield call


class _Program:
    def __init__(self) -> None:
        self.controls_disputed_phase = False
        self.scope = Scope(ChainMap(dict(CONSTANTS)), ChainMap(), {})
        self.registers = Registers(self.scope)
        self._loop_passes = 0
        self._qiskit = QiskitCalls()

    def run(self, nodes: Iterable[Any], scope: Scope) -> Iterator[Call]:
        for node in nodes:
            if isinstance(node, _GATE_CALLS):
                yield from self._gate_calls(node, scope)
            elif isinstance(node, ast.ForInLoop):
                yield from self._loop(node, scope)
            elif isinstance(node, ast.Box):
                yield from self.run(node.body, scope.inner({}))
            elif isinstance(node, ast.QuantumMeasurementStatement):
                yield from self._measurements(node.measure, node.target, scope)
            elif isinstance(node, ast.QuantumReset):
                yield from (
                    Call("reset", RESET, (qubit,)) for qubit in self.registers.quantum(node.qubits, scope).members
                )
            elif isinstance(node, ast.QuantumBarrier | ast.DelayInstruction):
                for operand in node.qubits:
                    self.registers.quantum(operand, scope)
                yield Call("barrier", BARRIER) if isinstance(node, ast.QuantumBarrier) else Call("delay", IDENTITY)
            elif isinstance(node, ast.ClassicalDeclaration) and isinstance(node.type, ast.BitType):
                self.registers.declare(node.identifier.name, node.type.size, False, scope)
                if not isinstance(node.init_expression, _BIT_VALUES):
                    yield from self._measurements(node.init_expression, node.identifier, scope)
            else:
                self._declare(node, scope)

    def _declare(self, node: Any, scope: Scope) -> None:
        if isinstance(node, ast.QubitDeclaration):
            self.registers.declare(node.qubit.name, node.size, True, scope)
        elif isinstance(node, ast.QuantumGateDefinition):
            self._define_gate(node, scope)
        elif isinstance(node, ast.AliasStatement):
            scope.registers[scope.new_name(node.target.name)] = self.registers.find(node.value, scope)
        elif isinstance(node, ast.ConstantDeclaration | ast.ClassicalDeclaration):
            scope.values[scope.new_name(node.identifier.name)] = _typed_value(node, scope)
        elif isinstance(node, ast.IODeclaration):
            raise InputError(f"the input or output {quoted(node.identifier.name)} has no value; make it a const")
        elif isinstance(node, _CLASSICAL):
            raise InputError(CLASSICAL_CONTROL)
        else:
            kind = " ".join(re.findall("[A-Z][a-z]*", type(node).__name__)).lower()
            raise InputError(f"this {kind} is not supported")

    def _define_gate(self, node: Any, scope: Scope) -> None:
        name = scope.new_name(node.name.name)
        parameters = [parameter.name for parameter in node.arguments]
        qubits = {qubit.name: Register([number], is_single=True) for number, qubit in enumerate(node.qubits)}
        if len({*parameters, *qubits}) < len(parameters) + len(node.qubits):
            raise InputError(f"the definition of {quoted(name)} uses a name twice")
        if not all(isinstance(part, (*_GATE_CALLS, ast.QuantumBarrier)) for part in node.body):
            raise InputError(f"the definition of {quoted(name)} may hold only gates")
        # Callees are looked up now, so that a later definition cannot change this one or make it recursive.
        called = {part.name.name for part in node.body if isinstance(part, ast.QuantumGate)}
        callees = {callee: self._gate(callee, scope) for callee in sorted(called)}

        @lru_cache(maxsize=16)
        def body(angles: tuple[float, ...]) -> list[Call]:
            values = scope.values.new_child(dict(zip(parameters, angles, strict=True)))
            return list(self.run(node.body, Scope(values, ChainMap(qubits), callees)))

        scope.gates[name] = NamedGate(
            len(parameters),
            len(qubits),
            lambda angles: Call(labelled(name, angles), Definition(name, partial(body, angles))),
            any(callee.has_disputed_phase for callee in callees.values()),
        )

    def _gate(self, name: str, scope: Scope) -> NamedGate:
        if name not in scope.gates:
            standard = LIBRARY.get(_ALIASES.get(name, name))
            if standard is None:
                raise InputError(f"the gate {quoted(name)} is not defined")

            @lru_cache(maxsize=256)
            def call(angles: tuple[float, ...]) -> Call:
                return self._qiskit.of_operation(standard.constructor(*angles))._replace(label=labelled(name, angles))

            # Once used, the name is taken: a definition after this point is refused.
            scope.gates[name] = NamedGate(standard.num_params, standard.num_qubits, call, name in _DISPUTED_PHASES)
        return scope.gates[name]

    def _gate_calls(self, node: Any, scope: Scope) -> Iterator[Call]:
        if isinstance(node, ast.QuantumPhase):
            gate, arguments = NamedGate(1, 0, lambda angles: global_phase(*angles)), [node.argument]
        else:
            gate, arguments = self._gate(node.name.name, scope), node.arguments
            if len(arguments) != gate.angles:
                raise InputError(f"{node.name.name} takes {gate.angles} angle(s), not {len(arguments)}")
        call = gate.call(tuple(float(evaluate(argument, scope.values)) for argument in arguments))
        width = gate.qubits
        for modifier in reversed(node.modifiers):
            kind = modifier.modifier.name
            if kind in ("inv", "pow"):
                call = call.raised(-1 if kind == "inv" else evaluate(modifier.argument, scope.values))
                continue
            count = 1 if modifier.argument is None else integer(modifier.argument, scope.values)
            if count < 1:
                raise InputError(f"{kind} takes one or more controls, not {count}")
            width += count
            check_qubits(width)
            call = call._replace(controls=(kind == "ctrl",) * count + call.controls)
            self.controls_disputed_phase |= gate.has_disputed_phase
        operands = [self.registers.quantum(operand, scope) for operand in node.qubits]
        if len(operands) != width:
            raise InputError(f"{call.label} takes {width} qubit(s) here, not {len(operands)}")
        sizes = {len(operand.members) for operand in operands if not operand.is_single}
        if len(sizes) > 1:
            raise InputError(f"{call.label} is given registers of different sizes")
        for index in range(sizes.pop() if sizes else 1):
            yield call.on(tuple(operand.members[0 if operand.is_single else index] for operand in operands))

    def _loop(self, node: Any, scope: Scope) -> Iterator[Call]:
        if not isinstance(node.type, ast.IntType | ast.UintType):
            raise InputError("a loop's variable must be an int or a uint")
        name = scope._replace(gates={}).new_name(node.identifier.name)
        members = integers(node.set_declaration, scope.values)
        self._loop_passes += len(members[: MAX_LOOP_PASSES + 1])
        if self._loop_passes > MAX_LOOP_PASSES:
            raise InputError(f"the file is past the limit of {MAX_LOOP_PASSES:,} passes through loops")
        for member in members:
            yield from self.run(node.block, scope.inner({name: _fitted(member, node.type, scope)}))

    def _measurements(self, measurement: Any, target: Any, scope: Scope) -> Iterator[Call]:
        if not isinstance(measurement, ast.QuantumMeasurement):
            raise InputError("a bit takes its value only from a literal or from 'measure'")
        qubits = self.registers.quantum(measurement.qubit, scope).members
        if target is not None:
            bits = self.registers.find(target, scope)
            if bits.is_quantum or len(bits.members) != len(qubits):
                raise InputError("a measurement needs one classical bit for each qubit")
        return (Call("measure", MEASUREMENT, (qubit,)) for qubit in qubits)


def _typed_value(node: Any, scope: Scope) -> Value:
    """Return the value of a declared number. Assignments are refused, so every variable is a constant."""
    if node.init_expression is None:
        raise InputError(f"{quoted(node.identifier.name)} has no value")
    if isinstance(node.type, ast.IntType | ast.UintType):
        return _fitted(integer(node.init_expression, scope.values), node.type, scope)
    if isinstance(node.type, ast.FloatType) and (node.type.size is None or integer(node.type.size, scope.values) == 64):
        return float(evaluate(node.init_expression, scope.values))
    raise InputError("a number must be an int, a uint, a float or a float[64]: other types round or wrap")


def _fitted(value: int, kind: Any, scope: Scope) -> int:
    bits = 64 if kind.size is None else integer(kind.size, scope.values)
    is_signed = isinstance(kind, ast.IntType)
    if (value < 0 and not is_signed) or (~value if value < 0 else value).bit_length() + is_signed > bits:
        raise InputError(f"{value} does not fit its integer type")
    return value
