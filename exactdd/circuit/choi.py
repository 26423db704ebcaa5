"""An operator as a state on twice the qubits: qubit 2q holds the row bit of qubit q, and 2q + 1 its column bit.

The amplitudes of this Choi state are the entries of the matrix, over √2^n.
"""

from collections.abc import Iterable
from functools import lru_cache

from exactdd.circuit.gates import KINDS, Gate
from exactdd.errors import InputError
from exactdd.support.limits import MAX_QUBITS


def row(qubit: int) -> int:
    """Return the qubit of the Choi state that holds this qubit's row bit."""
    return 2 * qubit


def column(qubit: int) -> int:
    """Return the qubit of the Choi state that holds this qubit's column bit."""
    return 2 * qubit + 1


def choi_qubits(qubits: int) -> int:
    """Return the number of qubits of an operator's Choi state, or refuse it as too many."""
    if 2 * qubits > MAX_QUBITS:
        raise InputError(f"the diagram of an operator takes at most {MAX_QUBITS // 2:,} qubits, not {qubits:,}")
    return 2 * qubits


def identity(qubits: Iterable[int]) -> list[Gate]:
    """Return the gates that make the identity on these qubits from |0…0⟩. Any other qubit has only its column 0."""
    return [gate for qubit in qubits for gate in (Gate("h", (row(qubit),)), Gate("cx", (row(qubit), column(qubit))))]


@lru_cache(maxsize=1 << 12)
def on_the_left(gate: Gate) -> Gate:
    """Return the gate that takes an operator U to G·U."""
    return Gate(gate.name, tuple(map(row, gate.qubits)), gate.phase)


def on_the_right(gate: Gate) -> list[Gate]:
    """Return the gates that take an operator U to U·G: the transpose of G, on the columns.

    Only Y is not symmetric, and its transpose is Z·Y·Z.
    """
    moved = Gate(gate.name, tuple(map(column, gate.qubits)), gate.phase)
    sign = Gate("z", moved.qubits[-1:])
    return [sign, moved, sign] if KINDS[gate.name].base == "y" else [moved]


def choi_gates(qubits: int, gates: Iterable[Gate]) -> tuple[Gate, ...]:
    """Return the gates that make the operator of some gates: two for each qubit, and then one for each of those."""
    return (*_whole_identity(qubits), *map(on_the_left, gates))


@lru_cache(maxsize=1 << 4)
def _whole_identity(qubits: int) -> tuple[Gate, ...]:
    return tuple(identity(range(qubits)))


def interleaved(row_bits: str, column_bits: str) -> str:
    """Return the basis state that holds an entry of the matrix."""
    return "".join(map("".join, zip(row_bits, column_bits, strict=True)))
