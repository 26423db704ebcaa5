"""A circuit in a few words."""

from exactdd.circuit.circuit import Circuit
from exactdd.report.document.numbers import counted

COUNT_NAMES = {"t": "T", "h": "H", "cz": "CZ", "toffoli": "Toffoli", "rotation": "rotation"}


def circuit_size(circuit: Circuit) -> str:
    counts = circuit.counts.to_json()
    gates = ", ".join(f"{counts[key]:,} {name}" for key, name in COUNT_NAMES.items() if counts[key])
    size = f"{counted(circuit.qubits, 'qubit')}, {counted(len(circuit), 'gate')}"
    return f"{size}, counted as {gates}" if gates else size
