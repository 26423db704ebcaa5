"""A circuit's final state on the terminal."""

from collections.abc import Mapping
from typing import Any

from exactdd.algebra.number import Number
from exactdd.circuit.circuit import Circuit
from exactdd.cli import output
from exactdd.cli.verdicts import new_table
from exactdd.dd.kinds import ENGINES
from exactdd.report.document.numbers import counted

_COLUMNS = {
    "width": "Width", "nodes": "Nodes", "peak_width": "Peak width", "peak_nodes": "Peak nodes",
    "label_level": "Label level", "label_bits": "Label bits", "seconds": "Seconds",
}  # fmt: skip
_COUNTS = {"t": "T", "h": "H", "cz": "CZ", "toffoli": "Toffoli", "rotation": "rotation"}
_LONGEST_EXACT = 120


def print_state(name: str, circuit: Circuit, fields: Mapping[str, Any]) -> None:
    """Print what the JSON `fields` say of the state."""
    console = output.console()
    counts = ", ".join(f"{fields['counts'][key]:,} {text}" for key, text in _COUNTS.items() if fields["counts"][key])
    size = f"{counted(circuit.qubits, 'qubit')}, {counted(len(circuit), 'gate')}"
    console.print(f"{name}: {size}" + (f", counted as {counts}" if counts else ""), style="bold", soft_wrap=True)
    if fields["approximate"]:
        console.print("Approximate: floating-point weights.", style="yellow")
    sizes = {kind: fields[kind] for kind in fields if kind in ENGINES}
    if sizes:
        shown = {key: text for key, text in _COLUMNS.items() if next(iter(sizes.values())).get(key) is not None}
        table = new_table("Diagram", *shown.values(), right=list(shown.values()))
        for kind, size_of in sizes.items():
            table.add_row(kind.upper(), *(format(size_of[key], ".3f" if key == "seconds" else ",") for key in shown))
        console.print(table)
    if "nullity" in fields:
        tableau = f" (the tableau's bound: {fields['nullity_upper_bound']})" if "nullity_upper_bound" in fields else ""
        console.print(f"Nullity {fields['nullity']}{tableau}, local nullity {fields['local_nullity']}")
    numbers = {"P(q[0] = 0)": fields["p0"]} if "p0" in fields else {}
    numbers |= {f"P(q[{qubit}] = 0)": value for qubit, value in fields.get("probabilities", {}).items()}
    numbers |= {f"⟨{bits}|φ⟩": value for bits, value in fields.get("amplitudes", {}).items()}
    for text, value in numbers.items():
        console.print(f"{text} {_spell(value)}", soft_wrap=True)
    for bits, count in fields.get("samples", {}).items():
        console.print(f"{bits} {count:,}", soft_wrap=True)


def _spell(number: Mapping[str, Any]) -> str:
    value = number["float"]
    rounded = f"≈ {complex(*value) if isinstance(value, list) else value:.10g}".replace("j", "i")
    if number["exact"] is None or sum(map(len, number["exact"])) > _LONGEST_EXACT:
        return rounded
    exact = str(Number(*number["exact"]))
    return f"= {exact}" + (f" {rounded}" if "√" in exact or len(exact) > 8 else "")
