"""Making diagrams: from a circuit, from a vector, or of |0…0⟩."""

from collections.abc import Iterable
from fractions import Fraction
from numbers import Complex, Integral

from exactdd.algebra.number import Number
from exactdd.algebra.weights import Scalar
from exactdd.circuit.formats.reading import as_circuit
from exactdd.dd.diagram import Diagram
from exactdd.dd.engine import Engine, deep_recursion
from exactdd.dd.kinds import new_engine
from exactdd.dd.planning.final_state import final_edge
from exactdd.dd.vectors import edge_of_weights, zero_edge
from exactdd.errors import InputError
from exactdd.support.budget import Budget
from exactdd.support.limits import MAX_DENSE_QUBITS


def simulate(
    circuit: object,
    dd: str = "limdd",
    *,
    weights: str = "exact",
    norm: str = "low",
    tolerance: float | None = None,
    timeout: float | None = None,
    max_nodes: int | None = None,
) -> Diagram:
    """Return the diagram of the state that a circuit makes from |0…0⟩, by the fastest path."""
    checked = as_circuit(circuit, any_angle=weights == "float")
    engine = new_engine(dd, weights, norm, tolerance, Budget(timeout, max_nodes))
    with deep_recursion():
        diagram = Diagram(engine, final_edge(engine, checked))
    engine.budget.check_nodes(diagram.nodes)
    engine.budget = Budget()  # The budget was for the circuit, not for what is done with its state later.
    return diagram


def from_vector(
    amplitudes: Iterable[Scalar | int | Fraction],
    dd: str = "limdd",
    *,
    weights: str = "exact",
    norm: str = "low",
    tolerance: float | None = None,
) -> Diagram:
    """Return the diagram of a vector of 2^n entries, which need not be normalised."""
    engine = new_engine(dd, weights, norm, tolerance)
    if not isinstance(amplitudes, Iterable):
        raise InputError(f"a vector is a sequence of numbers, not {type(amplitudes).__name__}")
    entries: list[int] = []
    for entry in amplitudes:
        if len(entries) >= 2**MAX_DENSE_QUBITS:
            raise InputError(f"the vector is past the dense limit of {MAX_DENSE_QUBITS} qubits")
        entries.append(engine.weights.weight(_scalar(entry)))
    if len(entries) < 2 or len(entries).bit_count() != 1:
        raise InputError(f"a vector has 2, 4, 8, … entries, not {len(entries)}")
    with deep_recursion():
        return Diagram(engine, edge_of_weights(engine, entries))


def zero_state(engine: Engine, qubits: int) -> Diagram:
    return Diagram(engine, zero_edge(engine, qubits))


def _scalar(entry: object) -> Scalar:
    if isinstance(entry, Number):
        return entry
    if isinstance(entry, Integral | Fraction):
        return Number(entry if isinstance(entry, Fraction) else int(entry))
    if isinstance(entry, Complex):
        return complex(entry)
    raise InputError(f"an entry of a vector is a number, not {entry!r:.60}")
