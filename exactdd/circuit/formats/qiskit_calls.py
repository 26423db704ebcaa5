"""Qiskit's circuits and instructions as calls."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache, partial
from itertools import islice
from typing import Any

import numpy as np
from qiskit import circuit as qk
from qiskit.circuit import library
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Clifford, Operator
from qiskit.synthesis import synth_permutation_basic

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.builder import Builder
from exactdd.circuit.formats.decomposition import BASIC_NAMES
from exactdd.circuit.formats.extent import check_size
from exactdd.circuit.formats.operations import (
    BARRIER,
    CLASSICAL_CONTROL,
    IDENTITY,
    MEASUREMENT,
    RESET,
    Basic,
    Call,
    Definition,
    global_phase,
    labelled,
)
from exactdd.errors import InputError

_STANDARD_CLASSES = {name: gate.base_class for name, gate in library.get_standard_gate_name_mapping().items()}
_NON_GATES = {
    qk.Measure: MEASUREMENT,
    qk.Reset: RESET,
    qk.Barrier: BARRIER,
    qk.Delay: IDENTITY,
    library.IGate: IDENTITY,
}
# Qiskit defines these by numerical synthesis or a product formula, which may only approximate their matrix.
_SYNTHESISED = (library.UnitaryGate, library.HamiltonianGate, library.PauliEvolutionGate)
_MOST_QUBITS_COMPARED = 8


def read_qiskit(source: Any, builder: Builder) -> Circuit:
    calls = QiskitCalls().of_circuit(source)
    return builder.build(source.num_qubits, (islice(calls, 1) for _ in range(len(source.data))))


class QiskitCalls:
    """Translates instructions. A gate is known by its class, never by its name, which anyone can reuse."""

    def __init__(self) -> None:
        self._standard = lru_cache(maxsize=4096)(self._standard_call)
        self._by_identity: dict[int, tuple[Any, Call]] = {}  # Holds the object too, so that its id stays its own.

    def of_circuit(self, circuit: Any) -> Iterator[Call]:
        index = {qubit: number for number, qubit in enumerate(circuit.qubits)}
        for instruction in circuit.data:
            yield self.of_instruction(instruction, index)

    def of_instruction(self, instruction: Any, index: Mapping[Any, int]) -> Call:
        name = instruction.name
        if instruction.is_standard_gate() and name in _STANDARD_CLASSES:
            call = self._standard(name, _angles(name, instruction.params))
        else:
            call = self.of_operation(instruction.operation)
        return call.on(tuple([index[qubit] for qubit in instruction.qubits]))

    def of_operation(self, operation: Any) -> Call:
        """Return the call of `operation`, as yet on no qubits."""
        kind = getattr(operation, "base_class", None)
        name = operation.name
        if kind in _NON_GATES:
            return Call(name, _NON_GATES[kind])
        if name in BASIC_NAMES and kind is _STANDARD_CLASSES[name]:
            angles = _angles(name, operation.params)
            return Call(labelled(name, angles), Basic(name, angles))
        if isinstance(operation, qk.AnnotatedOperation):
            return self._annotated(operation)
        if isinstance(operation, qk.ControlledGate) and _is_plainly_controlled(operation):
            return self._controlled(operation)
        return self._composite(operation)

    def _composite(self, operation: Any) -> Call:
        if id(operation) not in self._by_identity:
            call = Call(operation.name, Definition(id(operation), cache(partial(self._body, operation))))
            self._by_identity[id(operation)] = operation, call
        return self._by_identity[id(operation)][1]

    def _standard_call(self, name: str, angles: tuple[float, ...]) -> Call:
        return self.of_operation(_STANDARD_CLASSES[name](*angles))._replace(label=labelled(name, angles))

    def _controlled(self, gate: Any) -> Call:
        if isinstance(gate, library.CUGate):  # Its fourth angle, a phase, is not in its base gate.
            base = Call("u", Basic("u", _angles(gate.name, gate.params)))
        else:
            base = self.of_operation(gate.base_gate)
        angles = base.operation.angles if isinstance(base.operation, Basic) else ()
        return _under_controls(base, gate)._replace(label=labelled(gate.name, angles))

    def _annotated(self, operation: Any) -> Call:
        call = self.of_operation(operation.base_op)
        for modifier in operation.modifiers:
            if isinstance(modifier, qk.ControlModifier):
                call = _under_controls(call, modifier)
            elif isinstance(modifier, qk.InverseModifier):
                call = call.raised(-1)
            else:
                call = call.raised(_angles(call.label, [modifier.power])[0])
        return call

    def _body(self, operation: Any) -> list[Call]:
        if isinstance(operation, qk.ForLoopOp):
            return self._unrolled(operation)
        return self._calls_with_phase(_definition(operation))

    def _unrolled(self, loop: Any) -> list[Call]:
        values, variable, body = loop.params
        if not isinstance(values, Sequence) or not isinstance(variable, qk.Parameter | None):
            raise InputError(CLASSICAL_CONTROL)
        check_size(len(values) * max(1, len(body.data)))
        if variable not in body.parameters:
            return self._calls_with_phase(body) * len(values)
        return [call for value in values for call in self._calls_with_phase(body.assign_parameters({variable: value}))]

    def _calls_with_phase(self, circuit: Any) -> list[Call]:
        (angle,) = _angles("the global phase", [circuit.global_phase])
        return [*self.of_circuit(circuit), *([global_phase(angle)] if angle else [])]


def _definition(operation: Any) -> Any:
    if isinstance(operation, qk.BoxOp):
        return operation.blocks[0]
    if isinstance(operation, library.PermutationGate):
        return synth_permutation_basic(operation.pattern)
    if isinstance(operation, qk.ControlFlowOp | qk.Store | qk.BreakLoopOp | qk.ContinueLoopOp):
        raise InputError(CLASSICAL_CONTROL)
    if isinstance(operation, _SYNTHESISED):
        _angles(operation.name, [value for value in operation.params if isinstance(value, qk.ParameterExpression)])
        if operation.num_qubits > _MOST_QUBITS_COMPARED:
            raise InputError(f"'{operation.name}' is too wide to check against its matrix; decompose it first")
    try:
        definition = (
            operation.to_circuit() if isinstance(operation, Clifford) else getattr(operation, "definition", None)
        )
    except (QiskitError, ArithmeticError, ValueError) as error:
        raise InputError(f"the definition of '{operation.name}' cannot be evaluated: {error}") from None
    if definition is None:
        raise InputError(f"'{operation.name}' is an opaque gate: it has no definition")
    if isinstance(operation, _SYNTHESISED) and not np.allclose(
        Operator(definition).data, operation.to_matrix(), rtol=0, atol=1e-10
    ):
        raise InputError(f"Qiskit's definition of '{operation.name}' only approximates it; decompose it first")
    return definition


def _is_plainly_controlled(gate: Any) -> bool:
    """Tell whether the base gate says it all. It does not with ancillas, several targets, or a CU controlled again."""
    base = gate.base_gate
    if base is None or gate.num_qubits != gate.num_ctrl_qubits + base.num_qubits:
        return False
    return isinstance(gate, library.CUGate) or not (base.name == "u" and "cu" in gate.name and len(base.params) != 3)


def _under_controls(call: Call, controlled: Any) -> Call:
    values = tuple(bool(controlled.ctrl_state >> bit & 1) for bit in range(controlled.num_ctrl_qubits))
    return call._replace(controls=values + call.controls)


def _angles(name: str, parameters: Sequence[Any]) -> tuple[float, ...]:
    try:
        return tuple([float(parameter) for parameter in parameters])
    except (TypeError, RuntimeError):
        shown = ", ".join(map(str, parameters))[:60]
        raise InputError(f"{name} has a parameter with no real value ({shown}); assign it first") from None
