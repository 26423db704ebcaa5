"""A circuit as SVG. A long one wraps onto further staves, and a very long or wide one is cut, with a note."""

from collections.abc import Sequence

from exactdd.algebra.number import Number
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import KINDS, Gate, Phase
from exactdd.report.document.numbers import counted
from exactdd.report.drawing.sketch import label_text
from exactdd.report.drawing.svg import INK, MUTED, Canvas, subscripted

MAX_GATES = 300
MAX_WIRES = 32

_COLUMNS = 16
_MAX_HEIGHT = 64
"""In wires, over all staves."""
_PITCH = 42
_WIRE_GAP = 36
_T_FILL = "#fff2d2"
_LETTERS = {"sdg": "S†", "tdg": "T†", "sx": "√X", "sxdg": "√X†", "cy": "Y", "ch": "H"}


def circuit_svg(circuit: Circuit) -> str:
    gates, qubits = _shown(circuit)
    rows = {qubit: row for row, qubit in enumerate(qubits)}
    columns = _columns(gates, rows)
    phases = list(dict.fromkeys(gate.phase for column in columns for gate in column if gate.phase is not None))
    canvas = Canvas()
    for stave, first in enumerate(range(0, max(len(columns), 1), _COLUMNS)):
        part = columns[first : first + _COLUMNS]
        heights = {qubit: _WIRE_GAP * (row + stave * (len(rows) + 0.6)) for qubit, row in rows.items()}
        for qubit, y in heights.items():
            canvas.text(
                -8, y, subscripted("q", qubit) + ("" if stave else " |0⟩"), "end", colour=MUTED if stave else INK
            )
            canvas.line((0, y), (_PITCH * (len(part) + 0.5), y))
        for number, column in enumerate(part):
            for gate in column:
                _gate(canvas, gate, _PITCH * (number + 0.75), [heights[qubit] for qubit in gate.qubits], phases)
    for number, phase in enumerate(phases, 1):
        canvas.note(f"{subscripted('P', number)} = diag(1, {phase_text(phase)})")
    drawn = sum(map(len, columns))
    if drawn < len(circuit):
        canvas.note(f"Cut: only the first {drawn:,} of {counted(len(circuit), 'gate')} are drawn.")
    if len(qubits) < circuit.qubits:
        canvas.note(f"Only {len(qubits)} of {circuit.qubits:,} qubits are drawn; no gate shown acts on the others.")
    return canvas.to_svg(f"Circuit of {counted(len(circuit), 'gate')} on {counted(circuit.qubits, 'qubit')}")


def phase_text(phase: Phase) -> str:
    return label_text(phase) if isinstance(phase, Number) else f"exp({phase:.6g}i)"


def _shown(circuit: Circuit) -> tuple[Sequence[Gate], Sequence[int]]:
    """Return the first gates and the qubits to draw: all, or those that the gates touch if all are too many."""
    gates = circuit.gates[:MAX_GATES]
    if circuit.qubits <= MAX_WIRES:
        return gates, range(circuit.qubits)
    touched: set[int] = set()
    for count, gate in enumerate(gates):
        if len(touched.union(gate.qubits)) > MAX_WIRES:
            gates = gates[:count]
            break
        touched.update(gate.qubits)
    return gates, sorted(touched) or [0]


def _columns(gates: Sequence[Gate], rows: dict[int, int]) -> list[list[Gate]]:
    """Put each gate in the first column where all the wires that it spans are free, until the picture is full."""
    columns: list[list[Gate]] = []
    free = [0] * len(rows)
    for gate in gates:
        top, bottom = rows[min(gate.qubits)], rows[max(gate.qubits)] + 1
        column = max(free[top:bottom])
        if column >= _COLUMNS * (_MAX_HEIGHT // len(rows)):
            break
        if column == len(columns):
            columns.append([])
        columns[column].append(gate)
        free[top:bottom] = [column + 1] * (bottom - top)
    return columns


def _gate(canvas: Canvas, gate: Gate, x: float, heights: list[float], phases: list[Phase]) -> None:
    kind, controlled = KINDS[gate.name], len(heights) > 1
    if controlled:
        canvas.line((x, min(heights)), (x, max(heights)))
    targets = 2 if kind.base == "swap" else 0 if controlled and kind.eighths == 4 else 1
    controls = len(heights) - targets
    for y in heights[:controls]:
        canvas.circle(x, y, 3.5, fill=INK)
    for y in heights[controls:]:
        if kind.base == "swap":
            canvas.path("MLML", [(x - 6, y - 6), (x + 6, y + 6), (x - 6, y + 6), (x + 6, y - 6)])
        elif kind.base == "x" and controlled:
            canvas.circle(x, y, 9)
            canvas.path("MLML", [(x - 9, y), (x + 9, y), (x, y - 9), (x, y + 9)])
        else:
            text = _LETTERS.get(gate.name, gate.name.upper())
            if gate.phase is not None:
                text = subscripted(text, phases.index(gate.phase) + 1)
            fill = _T_FILL if gate.name in ("t", "tdg", "p") else "#fff"
            canvas.box(x, y, 28 if len(text) < 3 else 38, 26, fill=fill)
            canvas.text(x, y, text, size=15 if len(text) < 3 else 13)
