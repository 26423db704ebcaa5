"""The gates that an OpenQASM file may call without defining them: Qiskit's standard gates."""

from qiskit.circuit import Gate, library
from qiskit.qasm2 import LEGACY_CUSTOM_INSTRUCTIONS, CustomInstruction

LIBRARY = (
    {
        name: CustomInstruction(name, len(gate.params), gate.num_qubits, gate.base_class, builtin=True)
        for name, gate in library.get_standard_gate_name_mapping().items()
        if isinstance(gate, Gate) and gate.num_qubits
    }
    | {
        gate.name: CustomInstruction(gate.name, gate.num_params, gate.num_qubits, gate.constructor, builtin=True)
        for gate in LEGACY_CUSTOM_INSTRUCTIONS
    }
    | {
        # Both only wait. Qiskit would expand u0 into as many identities as its argument says.
        name: CustomInstruction(name, 1, 1, lambda _duration: library.IGate(), builtin=True)
        for name in ("u0", "delay")
    }
)
