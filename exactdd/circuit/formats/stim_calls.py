"""Stim's circuits as calls."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import stim

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.builder import Builder
from exactdd.circuit.formats.operations import (
    ANNOTATION,
    BARRIER,
    CLASSICAL_CONTROL,
    IDENTITY,
    MEASUREMENT,
    RESET,
    Basic,
    Call,
    Definition,
    NonGate,
)
from exactdd.errors import InputError

_GATES = {"X": "x", "Y": "y", "Z": "z", "H": "h", "S": "s", "S_DAG": "sdg", "SQRT_X": "sx", "SQRT_X_DAG": "sxdg"}
_STEPS: dict[str, list[Basic | NonGate]] = {
    **{name: [Basic(gate)] for name, gate in _GATES.items()},
    **{name: [MEASUREMENT] for name in ("M", "MX", "MY")},
    **{name: [IDENTITY] for name in ("I", "II")},
    "CX": [Basic("x")],
    "CY": [Basic("y")],
    "CZ": [Basic("z")],
    "SWAP": [Basic("swap")],
    "R": [RESET],
    "RX": [RESET, Basic("h")],
    "RY": [RESET, Basic("h"), Basic("s")],
}
_ANNOTATIONS = ("DETECTOR", "OBSERVABLE_INCLUDE", "QUBIT_COORDS", "SHIFT_COORDS")


def read_stim(source: Any, builder: Builder) -> Circuit:
    qubits = source.num_qubits
    return builder.build(qubits, (_calls(instruction, qubits) for instruction in source))


def _calls(instruction: Any, qubits: int) -> Iterator[Call]:
    name = instruction.name
    if isinstance(instruction, stim.CircuitRepeatBlock):
        body = cache(lambda: [call for inner in instruction.body_copy() for call in _calls(inner, qubits)])
        yield Call(name, Definition(body, body), tuple(range(qubits)), power=instruction.repeat_count)
    elif name == "TICK" or name in _ANNOTATIONS:
        yield Call(name, BARRIER if name == "TICK" else ANNOTATION)
    elif any(
        target.is_measurement_record_target or target.is_sweep_bit_target for target in instruction.targets_copy()
    ):
        raise InputError(f"{name}: {CLASSICAL_CONTROL}")
    elif any(instruction.gate_args_copy()):
        raise InputError(f"{name}: noise is not supported; take the circuit's without_noise()")
    elif name in _STEPS:
        controls = (True,) if name in ("CX", "CY", "CZ") else ()
        for group in instruction.target_groups():
            for step in _STEPS[name]:
                yield Call(name, step, tuple(target.value for target in group), controls)
    elif stim.gate_data(name).is_unitary:
        alone = stim.Circuit()
        alone.append(instruction)
        try:
            steps = alone.decomposed()
        except ValueError as error:
            raise InputError(f"{name}: {str(error).splitlines()[0]}") from None
        for inner in steps:
            yield from _calls(inner, qubits)
    else:
        raise InputError(f"{name} is not supported: only unitary gates, initial resets and final measurements are")
