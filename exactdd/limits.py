"""Limits on input. Each is above real use, and turns a hang or a memory blow-up into a quick refusal."""

MAX_QUBITS = 4096
MAX_FILE_BYTES = 64 * 2**20
MAX_GATES = 2_000_000
MAX_DEFINITION_DEPTH = 100
MAX_DENSE_QUBITS = 20
