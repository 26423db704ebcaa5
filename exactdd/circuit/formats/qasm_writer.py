"""Writes a circuit as OpenQASM 2 that reads back gate for gate."""

import cmath

from exactdd.algebra.number import Number
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.angles import spell_eighths
from exactdd.circuit.formats.declared_gates import definitions, gate_name
from exactdd.circuit.formats.exact_phases import phase_comment
from exactdd.circuit.gates import Gate, phase_eighths

_BASES = {"mcx": "x", "mcz": "z", "p": "p"}


def to_qasm(circuit: Circuit) -> str:
    """Return the circuit as OpenQASM 2 on the register `q`, one gate a line."""
    written: dict[str, str] = {}
    lines: dict[Gate, str] = {}
    for gate in circuit:
        if gate not in lines:
            name = gate_name(_BASES[gate.name], len(gate.qubits)) if gate.name in _BASES else gate.name
            definitions(name, written)
            lines[gate] = _line(name, gate)
    header = ["OPENQASM 2.0;", 'include "qelib1.inc";', *written.values(), f"qreg q[{circuit.qubits}];"]
    return "\n".join([*header, *(lines[gate] for gate in circuit), ""])


def _line(name: str, gate: Gate) -> str:
    operands = ",".join(f"q[{qubit}]" for qubit in gate.qubits)
    if gate.phase is None:
        return f"{name} {operands};"
    if not isinstance(gate.phase, Number):
        return f"{name}({_real(gate.phase)}) {operands};"
    eighths = phase_eighths(gate)
    if eighths is not None:
        return f"{name}({spell_eighths(eighths - 8 if eighths > 4 else eighths)}) {operands};"
    return f"{name}({_real(cmath.phase(complex(gate.phase)))}) {operands}; {phase_comment(gate.phase)}"


def _real(angle: float) -> str:
    """Return the shortest text for the float, with the decimal point that OpenQASM 2 requires."""
    text = repr(float(angle))
    return text if "." in text else text.replace("e", ".0e")
