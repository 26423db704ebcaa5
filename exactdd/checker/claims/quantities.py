"""The quantities that a claim may use. A new one is one entry here."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from exactdd.algebra.number import Number
from exactdd.checker.families.family import Symmetry
from exactdd.checker.witnesses.facts import DiagramFacts
from exactdd.errors import InputError

if TYPE_CHECKING:
    from exactdd.checker.claims.view import View

Subject = Literal["width", "label", "root", "split", ""]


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
    meaning: str
    compute: Callable[[View], Any]
    source: Literal["size", "circuit", "state"] = "state"
    """n and t are the size of a case; the other counts belong to its circuit; the rest belongs to its state."""
    symmetry: Symmetry = "pauli"
    diagram: str = ""
    subject: Subject = ""
    by_level: Callable[[View], Sequence[int]] | None = None
    """Its value on each level, if it is the greatest of those."""
    whole: bool = True
    """Whether every value is an integer."""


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


def _diagram_quantities(kind: str, label_symmetry: Symmetry) -> dict[str, Quantity]:
    def quantity(meaning: str, compute: Callable[[DiagramFacts], int], subject: Subject) -> Quantity:
        symmetry = "pauli" if subject == "width" else label_symmetry
        meaning = meaning.format(kind.upper())
        return Quantity(meaning, lambda case: compute(case.state.diagram(kind)), "state", symmetry, kind, subject)

    return {
        f"{kind}_width": quantity("The most nodes on one level of the {}", lambda dd: max(dd.widths), "width")._replace(
            by_level=lambda case: case.state.diagram(kind).widths
        ),
        f"{kind}_nodes": quantity("The {}'s nodes, without the terminal", lambda dd: sum(dd.widths), "width"),
        f"{kind}_label_level": quantity(
            "The least k ≥ 1 with each bulk label of the {} in R_k",
            lambda dd: max([label.level for label in _in_the_field(dd.labels)]),
            "label",
        ),
        f"{kind}_label_bits": quantity(
            "The bits of the {}'s longest bulk label",
            lambda dd: max([label.bits for label in _in_the_field(dd.labels)]),
            "label",
        ),
        f"{kind}_root_level": quantity(
            "The level of |r|² for the {}'s root label r",
            lambda dd: _in_the_field([dd.root_abs_squared])[0].level,
            "root",
        ),
    }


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
    **_diagram_quantities("evdd", "z"),
    **_diagram_quantities("limdd", "pauli"),
}


def traits_of(names: Iterable[str], *, looks_back: bool = False) -> Traits:
    """`looks_back` says that the case before the last gate is read too."""
    read = [QUANTITIES[name] for name in sorted(names)]
    return Traits(
        "none" if looks_back else weakest_symmetry(*(quantity.symmetry for quantity in read)),
        tuple(sorted({quantity.diagram for quantity in read} - {""})),
        next((quantity.subject for quantity in read if quantity.subject), ""),
        looks_back or any(quantity.source == "circuit" for quantity in read),
    )


def weakest_symmetry(*symmetries: Symmetry) -> Symmetry:
    return "none" if "none" in symmetries else "z" if "z" in symmetries else "pauli"
