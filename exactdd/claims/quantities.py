"""The quantities that a claim may use. A new one is one entry here."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from exactdd.algebra.number import Number, to_element
from exactdd.circuit.counts import count_gate
from exactdd.circuit.gates import PROJECTIONS, Gate
from exactdd.claims.arithmetic import plainest
from exactdd.errors import InputError
from exactdd.families.family import Symmetry
from exactdd.witnesses.facts import DiagramFacts, Structure

if TYPE_CHECKING:
    from exactdd.claims.view import View

Subject = Literal["width", "label", "root", "split", "operator", ""]


MAX_REORDERED_QUBITS = 10
MAX_RENYI_NULLITY = 8
MAX_FIDELITY_NULLITY = 4
OUTSIDE_THE_FIELD = "with numbers outside Q(i,√2), where the sets R_k are not defined"


class NoValue(InputError):
    """A quantity is not defined on a case, or is past its limit there. The case is then left out."""

    def __init__(self, cases: str) -> None:
        super().__init__(cases)
        self.cases = cases
        """Which cases those are, as the end of a sentence."""

    def __str__(self) -> str:
        return f"a quantity has no value on cases {self.cases}"


class Quantity(NamedTuple):
    """A number that a claim can name: what it means, how to compute it, and what it depends on."""

    meaning: str
    compute: Callable[[View], Any]
    source: Literal["size", "circuit", "state", "operator"] = "state"
    """n and t are the size of a case; the other counts belong to its circuit; the rest is measured on a diagram."""
    symmetry: Symmetry = "pauli"
    diagram: str = ""
    subject: Subject = ""
    by_level: Callable[[View], Sequence[int]] | None = None
    """Its value on each level, if it is the greatest of those."""
    whole: bool = True
    """Whether every value is an integer."""
    of_last_gate: bool = False
    """Whether it depends on the last gate as well as on the state."""


class Traits(NamedTuple):
    """What follows for a claim from the quantities that it reads."""

    symmetry: Symmetry
    diagrams: tuple[str, ...]
    subject: Subject
    reads_circuit: bool


def _in_the_field(numbers: Iterable[Number]) -> list[Number]:
    listed = list(numbers)
    if any(number.order > 8 for number in listed):
        raise NoValue(OUTSIDE_THE_FIELD)
    return listed


def _greatest_label(measure: str, facts: DiagramFacts) -> int:
    if getattr(facts, "engine", "") == "kernel":  # It measures its labels without handing them over.
        return int(getattr(facts, f"label_{measure}"))
    return int(max(getattr(label, measure) for label in _in_the_field(facts.labels)))


def _root_level(kind: str, case: View) -> int:
    if case.counts.measured:
        raise NoValue("after a measurement, where the root label is not rescaled")
    return _in_the_field([case.state.diagram(kind).root_abs_squared])[0].level


def _calls(kind: str, case: View) -> int:
    gate = case.last_gate
    if gate and gate.name in PROJECTIONS:
        raise NoValue("that end in a measurement, which is no gate")
    return case.state.structure.calls(kind, gate) if gate else 0


def _labels_by_level(kind: str, measure: str, case: View) -> list[int]:
    levels = case.state.structure.labels_by_level(kind)
    return [max(getattr(label, measure) for label in _in_the_field(labels)) for labels in levels]


def _up_to(case: View, size: str, most: int) -> Structure:
    """Return the state's costlier facts, if it is small enough for the one that is wanted."""
    if (case.prefix.qubits if size == "n" else case.state.nullity) > most:
        raise NoValue(f"with {size} above {most}, the limit for a quantity of this claim")
    return case.state.structure


def _diagram_quantities(kind: str, label_symmetry: Symmetry) -> dict[str, Quantity]:
    """Return the quantities of one kind of diagram."""

    def quantity(meaning: str, compute: Callable[[DiagramFacts], int], subject: Subject) -> Quantity:
        symmetry = "pauli" if subject == "width" else label_symmetry
        meaning = meaning.format(kind.upper())
        return Quantity(meaning, lambda case: compute(case.state.diagram(kind)), "state", symmetry, kind, subject)

    return {
        f"{kind}_width": quantity("The most nodes on one level of the {}", lambda dd: max(dd.widths), "width")._replace(
            by_level=lambda case: case.state.diagram(kind).widths
        ),
        f"{kind}_least_width": Quantity(
            f"The {kind.upper()}'s least width over all variable orders, for n ≤ {MAX_REORDERED_QUBITS}",
            lambda case: _up_to(case, "n", MAX_REORDERED_QUBITS).least_width(kind),
            diagram=kind,
        ),
        f"{kind}_nodes": quantity("The {}'s nodes, without the terminal", lambda dd: sum(dd.widths), "width"),
        f"{kind}_calls": Quantity(
            f"The work of the last gate on the {kind.upper()}: its recursive calls, if none is solved twice",
            partial(_calls, kind),
            symmetry="none",
            diagram=kind,
            of_last_gate=True,
        ),
        f"{kind}_label_level": quantity(
            "The least k ≥ 1 with each bulk label of the {} in R_k",
            partial(_greatest_label, "level"),
            "label",
        )._replace(by_level=partial(_labels_by_level, kind, "level")),
        f"{kind}_label_bits": quantity(
            "The bits of the {}'s longest bulk label",
            partial(_greatest_label, "bits"),
            "label",
        )._replace(by_level=partial(_labels_by_level, kind, "bits")),
        f"{kind}_root_level": Quantity(
            f"The level of |r|² for the {kind.upper()}'s root label r",
            partial(_root_level, kind),
            "state",
            label_symmetry,
            kind,
            "root",
        ),
    }


def _operator_quantities(kind: str) -> dict[str, Quantity]:
    """Return a diagram's quantities for the circuit's matrix, read as a state on twice the qubits."""

    def of_the_operator(quantity: Quantity) -> Quantity:
        meaning, by_level = quantity.meaning.replace(kind.upper(), f"operator's {kind.upper()}"), quantity.by_level
        return Quantity(
            meaning, lambda case: quantity.compute(case.operator), "operator", "none", kind, "operator",
            None if by_level is None else lambda case: by_level(case.operator),
        )  # fmt: skip

    of_states = _diagram_quantities(kind, "none").items()
    return {f"operator_{name}": of_the_operator(each) for name, each in of_states if each.subject in ("width", "label")}


# A Pauli string after the circuit changes a LIMDD's root label only by itself and a phase, and only signs of
# stabilizers. In an EVDD a Z changes signs of labels, but an X inverts labels and moves the root to another amplitude.
QUANTITIES: dict[str, Quantity] = {
    "n": Quantity("Qubits", lambda case: case.prefix.qubits, "size"),
    "gates": Quantity("Gates, as written", lambda case: case.counts.gates, "circuit", "none"),
    "t": Quantity("T and T† gates", lambda case: case.counts.t, "size"),
    "h": Quantity("H gates; a CX has two", lambda case: case.counts.h, "circuit"),
    "cz": Quantity("CZ gates; a CX has one", lambda case: case.counts.cz, "circuit"),
    "toffoli": Quantity("Toffoli and CCZ gates", lambda case: case.counts.toffoli, "circuit"),
    "rotation": Quantity("Z rotations by no multiple of π/4", lambda case: case.counts.rotation, "circuit"),
    "branching": Quantity("Gates that can enlarge the support", lambda case: case.counts.branching, "circuit"),
    "nullity": Quantity("n less the number of stabilizer generators", lambda case: case.state.nullity),
    "local_nullity": Quantity("n less the number of one-qubit stabilizers", lambda case: case.state.local_nullity),
    "support": Quantity("The amplitudes that are not zero", lambda case: case.state.structure.support()),
    "schmidt_rank": Quantity(
        "The greatest Schmidt rank between the qubits above a level and the rest",
        lambda case: max(case.by_level("schmidt_rank")),
        by_level=lambda case: case.state.structure.schmidt_ranks(),
    ),
    "exp_renyi": Quantity(
        f"exp(M₂) = 2^n / Σ⟨P⟩⁴ for the stabilizer Rényi entropy M₂, for nullity ≤ {MAX_RENYI_NULLITY}",
        lambda case: plainest(_up_to(case, "nullity", MAX_RENYI_NULLITY).exp_renyi()),
        whole=False,
    ),
    "stabilizer_fidelity": Quantity(
        f"The greatest |⟨s|φ⟩|² over the stabilizer states s, for nullity ≤ {MAX_FIDELITY_NULLITY}",
        lambda case: plainest(_up_to(case, "nullity", MAX_FIDELITY_NULLITY).stabilizer_fidelity()),
        whole=False,
    ),
    **_diagram_quantities("evdd", "z"),
    **_diagram_quantities("limdd", "pauli"),
    "unitary_nullity": Quantity(
        "2n less the generators of the Paulis that the circuit takes to Paulis",
        lambda case: case.operator.nullity,
        "operator",
        "none",
        subject="operator",
    ),
    **_operator_quantities("evdd"),
    **_operator_quantities("limdd"),
}


def last_step(gate: Gate, nullity_before: int) -> tuple[int, ...]:
    """Return the nullity before a gate, how much that gate may add to it, and whether it is a measurement."""
    counts = count_gate(gate)
    return nullity_before, counts.t + counts.rotation + 3 * counts.toffoli, counts.measured


def _last_step(case: View) -> tuple[int, ...]:
    gate = case.last_gate
    return last_step(gate, case.witness.at(max(0, case.step - 1)).nullity) if gate else ()


def _before(name: str, case: View) -> Any:
    return getattr(case.before, name) if case.before else ()


BEFORE = "before."
"""With the name of a quantity after it, the detail that is its value before the last gate."""

DETAILS: dict[str, Callable[[View], Hashable]] = {
    "evdd_root_squared": lambda case: to_element(case.state.diagram("evdd").root_abs_squared),
    "limdd_root_squared": lambda case: to_element(case.state.diagram("limdd").root_abs_squared),
    "evdd_growth": lambda case: case.witness.growth(case.step, "evdd"),
    "limdd_growth": lambda case: case.witness.growth(case.step, "limdd"),
    "top_probability": lambda case: to_element(case.state.probability(0)),
    "z_stabilizers": lambda case: case.state.z_stabilizers,
    "node_splits": lambda case: case.state.node_splits(),
    "generator_losses": lambda case: case.state.generator_losses(),
    "nullity_after_measuring": lambda case: case.state.structure.nullity_after_measuring(0),
    "last_step": _last_step,
    "swaps": lambda case: [gate.name for gate in case.prefix.gates[: case.prefix.length]].count("swap"),
    **{BEFORE + name: partial(_before, name) for name in QUANTITIES},
}
"""What a table of cases may hold besides the quantities. No expression can name these.

A number is held as its element, which is quick to hash. A detail of the last gate is () on a case that has none.
"""


def traits_of(names: Iterable[str], *, looks_back: bool = False) -> Traits:
    """Return the traits of a claim that names these quantities, and also uses `before` if `looks_back` is set."""
    read = [QUANTITIES[name] for name in sorted(names)]
    subjects = [quantity.subject for quantity in read if quantity.subject]
    return Traits(
        "none" if looks_back else weakest_symmetry(*(quantity.symmetry for quantity in read)),
        tuple(sorted({quantity.diagram for quantity in read} - {""})),
        "operator" if "operator" in subjects else next(iter(subjects), ""),
        looks_back or any(quantity.of_last_gate or quantity.source in ("circuit", "operator") for quantity in read),
    )


def weakest_symmetry(*symmetries: Symmetry) -> Symmetry:
    """Return the operators that all of these symmetries contain."""
    return "none" if "none" in symmetries else "z" if "z" in symmetries else "pauli"
