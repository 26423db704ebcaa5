"""Limits on input. Each is above real use, and turns a hang or a memory blow-up into a quick refusal."""

MAX_QUBITS = 4096
MAX_FILE_BYTES = 64 * 2**20
MAX_GATES = 2_000_000
MAX_DEFINITION_DEPTH = 100
MAX_DENSE_QUBITS = 20

# Readers only; docs/circuit-files.md says what each one counts.
MAX_DEFINITION_CALLS = 2 * MAX_GATES
MAX_DECLARATIONS = 10_000
MAX_CLASSICAL_BITS = 65_536
MAX_INCLUDES = 100
MAX_LOOP_PASSES = 500_000
MAX_STATEMENT_CHARACTERS = 250_000
MAX_STATEMENT_OPERATORS = 200
MAX_ANGLE = 1e6
