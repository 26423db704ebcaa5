"""A claim is data: a statement, where it applies, how to check it, and the verdict expected."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from exactdd.checker.case import Case
from exactdd.checker.claims.observation import Observation
from exactdd.checker.families.family import Symmetry

Expected = Literal["holds", "refuted", "measured"]
Group = Literal["theorem", "asymptotic", "literal", "conjecture", "user"]
GateSet = Literal["clifford+t", "toffoli", "any"]
Check = Callable[[Case], Sequence[Observation]]

_GATE_SETS = {
    "clifford+t": "Clifford+T circuits, a Toffoli counting as 7 T",
    "toffoli": "Clifford+T+Toffoli circuits",
    "any": "any circuit",
}


@dataclass(frozen=True)
class ClaimInfo:
    """All of a claim but its code: what a run stores, and what tells one run's claims from another's."""

    id: str
    statement: str
    expected: Expected = "holds"
    group: Group = "user"
    source: str = ""
    remark: str = ""
    """For a sentence that fails as written, the reading that holds."""
    origin: Literal["catalogue", "expression", "function"] = "catalogue"
    fingerprint: str = ""
    """For a function, a digest of its code."""
    assumptions: tuple[str, ...] = ()
    gate_set: GateSet = "clifford+t"
    max_qubits: int | None = None
    """Set where the check expands the state."""
    diagrams: tuple[str, ...] = ()
    """The kinds of diagram that it measures."""
    subject: Literal["width", "label", "root", "split", ""] = ""
    """What to mark in a drawing of a counterexample."""
    reads_circuit: bool = False
    """Whether it reads more than the state, n and t, so that one witness circuit for each state does not settle it."""

    @property
    def hypothesis(self) -> str:
        limit = [f"n <= {self.max_qubits}"] if self.max_qubits else []
        return "; ".join([_GATE_SETS[self.gate_set], *limit, *self.assumptions])

    def to_json(self) -> dict[str, Any]:
        return {name: list(value) if isinstance(value, tuple) else value for name, value in asdict(self).items()}

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> ClaimInfo:
        values: dict[str, Any] = {name: tuple(v) if isinstance(v, list) else v for name, v in fields.items()}
        return cls(**values)


@dataclass(frozen=True)
class Claim:
    info: ClaimInfo
    check: Check
    """Makes no observation where the claim has nothing to say, as on a diagram without the nodes it speaks of."""
    symmetry: Symmetry = "none"
    """The operators that provably change no observation when they are applied after the circuit."""
    assumptions: tuple[Callable[[Case], bool], ...] = ()

    def view(self, case: Case) -> Case | None:
        """Return the case as this claim counts its gates, or None if the hypothesis fails."""
        info = self.info
        if (info.gate_set != "any" and case.rotation) or (info.max_qubits and case.n > info.max_qubits):
            return None
        if info.gate_set == "clifford+t":
            case = case._in_clifford_t()
        return case if all(assumption(case) for assumption in self.assumptions) else None

    def observe(self, case: Case) -> Sequence[Observation]:
        """Return the claim's comparisons on a case; none if it does not apply."""
        view = self.view(case)
        return () if view is None else self.check(view)


def shared_symmetry(claims: Sequence[Claim]) -> Symmetry:
    return weakest_symmetry(*(claim.symmetry for claim in claims))


def weakest_symmetry(*symmetries: Symmetry) -> Symmetry:
    return "none" if "none" in symmetries else "z" if "z" in symmetries else "pauli"
