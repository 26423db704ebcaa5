"""Writes a circuit as OpenQASM that reads back step for step."""

import cmath
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from exactdd.algebra.number import Number
from exactdd.circuit.classical import Bits, Expression, Operation
from exactdd.circuit.gates import Gate
from exactdd.circuit.global_phase import multiple_of_pi
from exactdd.circuit.qasm_dialect import definitions, gate_name, phase_comment, spell_multiple
from exactdd.circuit.steps import Assign, If, Measure, Reset, Step

_BASES = {"mcx": "x", "mcz": "z", "p": "p"}
_OUTSIDE_STDGATES = {"sxdg": "inv @ sx", "ccz": "ctrl(2) @ z"}


def write_qasm(qubits: int, bits: int, global_phase: float, steps: Sequence[Step]) -> str:
    """Return a program with these steps on the register `q`, one a line.

    The text is OpenQASM 2, unless that cannot say what the steps do with the classical bits.
    """
    registers = _registers(steps, bits)
    if registers is None:
        return _version_3(qubits, bits, global_phase, steps)
    return _Version2(registers).program(qubits, global_phase, steps)


def _registers(steps: Iterable[Step], bits: int) -> dict[str, range] | None:
    """Return registers such that each condition asks for the value of one, or None if OpenQASM 2 will not do."""
    compared = set()
    for step in steps:
        if isinstance(step, Gate):
            continue
        inner = step.then if isinstance(step, If) else (step,)
        if any(isinstance(each, Assign | If) or (isinstance(each, Measure) and each.bit is None) for each in inner):
            return None
        if not isinstance(step, If):
            continue
        match step.condition:
            case Operation("==", Bits(register), int(value)) if register and value >= 0:
                compared.add(register)
            case _:
                return None
        if step.otherwise or step.phases[1] or len(inner) > 1 or bool(inner) == bool(step.phases[0]):
            return None
    ends = sorted({0, bits}.union(*((register[0], register[-1] + 1) for register in compared)))
    spans = [range(start, end) for start, end in pairwise(ends)]
    if not compared <= set(map(tuple, spans)):
        return None
    return {"c" if len(spans) == 1 else f"c{number}": span for number, span in enumerate(spans)}


class _Version2:
    """Writes OpenQASM 2 with the given classical registers, and collects the definitions that its gates need."""

    def __init__(self, registers: dict[str, range]) -> None:
        self._registers = registers
        self._places = {bit: (name, index) for name, span in registers.items() for index, bit in enumerate(span)}
        self._definitions: dict[str, str] = {}
        self._names: set[str] = set()

    def program(self, qubits: int, global_phase: float, steps: Iterable[Step]) -> str:
        lines = [self._global_phase(global_phase)] if global_phase else []
        lines += map(self._line, steps)
        header = ["OPENQASM 2.0;", 'include "qelib1.inc";', *self._definitions.values(), f"qreg q[{qubits}];"]
        return "\n".join(
            [*header, *(f"creg {name}[{len(span)}];" for name, span in self._registers.items()), *lines, ""]
        )

    def _line(self, step: Step) -> str:
        if isinstance(step, Gate):
            name, line = _name_and_line(step)
            if name not in self._names:
                self._names.add(name)
                definitions(name, self._definitions)
            return line
        if isinstance(step, Reset):
            return f"reset q[{step.qubit}];"
        if isinstance(step, Measure):
            assert step.bit is not None
            return "measure q[{}] -> {}[{}];".format(step.qubit, *self._places[step.bit])
        assert isinstance(step, If) and isinstance(step.condition, Operation) and isinstance(step.condition.left, Bits)
        body = self._line(step.then[0]) if step.then else self._global_phase(step.phases[0])
        return f"if({self._places[step.condition.left.bits[0]][0]}=={step.condition.right}) {body}"

    def _global_phase(self, angle: float) -> str:
        definitions("gphase", self._definitions)
        return f"gphase({_angle(angle)}) q[0];"


@lru_cache(maxsize=1 << 14)
def _name_and_line(gate: Gate) -> tuple[str, str]:
    name = gate_name(_BASES[gate.name], len(gate.qubits)) if gate.name in _BASES else gate.name
    return name, _call(name, gate)


def _version_3(qubits: int, bits: int, global_phase: float, steps: Iterable[Step]) -> str:
    header = ["OPENQASM 3.0;", 'include "stdgates.inc";', f"qubit[{qubits}] q;"]
    header += [f"bit[{bits}] c;"] if bits else []
    return "\n".join([*header, *_block(steps, global_phase, bits, ""), ""])


def _block(steps: Iterable[Step], global_phase: float, bits: int, indent: str) -> Iterator[str]:
    """Yield the lines of OpenQASM 3 for some steps."""
    if global_phase:
        yield f"{indent}gphase({_angle(global_phase)});"
    for step in steps:
        if isinstance(step, Gate):
            controls = f"ctrl({len(step.qubits) - 1}) @ " if len(step.qubits) > 1 else ""
            name = controls + _BASES[step.name] if step.name in _BASES else _OUTSIDE_STDGATES.get(step.name, step.name)
            yield indent + _call(name, step)
        elif isinstance(step, Reset):
            yield f"{indent}reset q[{step.qubit}];"
        elif isinstance(step, Measure):
            yield f"{indent}{'' if step.bit is None else f'c[{step.bit}] = '}measure q[{step.qubit}];"
        elif isinstance(step, Assign):
            yield f"{indent}c[{step.bit}] = {_expression(step.value, bits)};"
        else:
            yield f"{indent}if ({_expression(step.condition, bits)}) {{"
            yield from _block(step.then, step.phases[0], bits, f"{indent}  ")
            if step.otherwise or step.phases[1]:
                yield f"{indent}}} else {{"
                yield from _block(step.otherwise, step.phases[1], bits, f"{indent}  ")
            yield f"{indent}}}"


def _expression(expression: Expression, bits: int) -> str:
    if isinstance(expression, Operation):
        left, right = (
            f"({_expression(side, bits)})" if isinstance(side, Operation) else _expression(side, bits)
            for side in (expression.left, expression.right)
        )
        return f"{left} {expression.symbol} {right}"
    if not isinstance(expression, Bits):
        return str(expression)
    if len(expression.bits) == 1:
        return f"c[{expression.bits[0]}]"
    if not expression.bits:
        return "0"
    return "c" if expression.bits == tuple(range(bits)) else f"c[{{{', '.join(map(str, expression.bits))}}}]"


def _call(name: str, gate: Gate) -> str:
    """Return the statement that calls the gate by `name`."""
    operands = ",".join(f"q[{qubit}]" for qubit in gate.qubits)
    if gate.phase is None:
        return f"{name} {operands};"
    if not isinstance(gate.phase, Number):
        return f"{name}({_real(gate.phase)}) {operands};"
    if (multiple := gate.phase.angle_over_pi) is not None:
        return f"{name}({spell_multiple(multiple)}) {operands};"
    return f"{name}({_real(cmath.phase(complex(gate.phase)))}) {operands}; {phase_comment(gate.phase)}"


def _angle(angle: float) -> str:
    multiple = multiple_of_pi(angle)
    return _real(angle) if multiple is None else spell_multiple(multiple)


def _real(angle: float) -> str:
    """Return the shortest text for the float, with the decimal point that OpenQASM 2 requires."""
    text = repr(float(angle))
    return text if "." in text else text.replace("e", ".0e")
