"""The statements of Quist, Coopmans and Laarman (arXiv:2602.17775), and some sharper ones. One entry a claim."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from exactdd.claims import checks
from exactdd.claims.claim import Claim, ClaimInfo, expression_claim
from exactdd.claims.expression import Expression
from exactdd.claims.observation import Observation
from exactdd.claims.view import View
from exactdd.families.family import Symmetry
from exactdd.witnesses.facts import CLAIMED_DIAGRAMS

MAX_EXPANDED_QUBITS = 8
"""Checks on all pairs of amplitudes, or on all Pauli strings, take 4^n steps for each case."""

_LABELS = 'Theorem "DD-representation needs only short numbers"'
_SIMULATION = 'Theorem "DD-simulation needs only short numbers"'
_COEFFICIENTS = 'Appendix "Characterizing all possible edge label coefficients in a DD"'
_ARITHMETIC = 'Appendix "Quantum simulation with decision diagrams using efficient coefficient data structure"'
_RUNNING_TIME = 'The sentence before the corollary in "Contributions"'
_LIMDD = 'Section "Bounds on LIMDD size"'
_EVDD = 'Section "Bounds on EVDD size"'
_LIMDD_PROOFS = 'Appendix "LIMDD width is tractable in T-count"'
_EVDD_PROOFS = 'Appendix "EVDD width is tractable in H,T and controlled-Pauli count"'

LOST = "t + rotation + 3*toffoli"
EVDD_EXPONENT = "min(h, 2*cz + t)"
LABEL_BOUND = "2*n + 2*t + 1"
PAPER_BOUNDS = {
    "nullity": (LOST,),
    "limdd_width": (f"2^({LOST})", "2^nullity"),
    "evdd_width": ("2^local_nullity", f"2^{EVDD_EXPONENT}"),
    "label_level": (LABEL_BOUND,),
}
"""The formulas that the plots of an analysis draw, for each measure."""
BOUNDS_AFTER_MEASUREMENT = (LOST, f"2^({LOST})", "2^nullity", "2^local_nullity")
_AFTER_MEASUREMENT = frozenset({
    "label-is-quotient", "node-split", "limdd-width-nullity", "evdd-width-nullity", "sharp-limdd-width",
    "sharp-evdd-width", "nullity-measurement", "nullity-step", "nullity-t", "nullity-toffoli", "limdd-width-t",
    "limdd-width-toffoli", "limdd-width-rotation", "sharp-evdd-support",
})  # fmt: skip
"""These hold of any vector, or rest on the nullity or the support, which no measurement raises."""

_PERMUTING, _DIAGONAL = frozenset({"x", "cx", "swap"}), frozenset({"z", "s", "sdg", "cz"})
_MONOMIAL = _PERMUTING | _DIAGONAL | {"y", "cy"}
_UNCHANGED_BY = {
    # A Clifford permutes the Pauli strings up to signs.
    "pauli-spectrum": _MONOMIAL | {"h", "sx", "sxdg"},
    # These move the amplitudes and turn them by powers of i, which Q_{n,t} and R_k do not notice.
    "density-entry": _MONOMIAL,
    "quotient-level": _MONOMIAL,
    # One reads the set of amplitudes, and the other only where they are zero.
    "literal-path-product": _PERMUTING,
    "literal-path-divisor": _DIAGONAL,
}
"""For the checks that expand the state, the Clifford gates after which they need not be repeated."""

_Check = Callable[[View, Sequence[str]], Iterator[Observation]]


def catalogue(kinds: Sequence[str] = CLAIMED_DIAGRAMS) -> dict[str, Claim]:
    """Return the claims by id, as far as they concern these kinds of diagram."""
    return dict(_catalogue(tuple(kind for kind in CLAIMED_DIAGRAMS if kind in kinds)))


@cache
def _catalogue(kinds: tuple[str, ...]) -> dict[str, Claim]:
    entries = _Entries(kinds)
    _add_coefficient_bounds(entries)
    _add_size_bounds(entries)
    _add_asymptotic(entries)
    _add_literal(entries)
    _add_sharper(entries)
    _add_operator_bounds(entries)
    return entries.claims


def catalogue_id(name: str) -> str | None:
    """Return the id of the catalogue's claim that a reader would take this name for, if there is one."""
    plain = unicodedata.normalize("NFKC", name).casefold().strip()
    plain = re.sub("[\u2010-\u2015\u2212]", "-", plain)
    return plain if plain in _catalogue(CLAIMED_DIAGRAMS) else None


class _Entries:
    """Collects the catalogue's claims, leaving out those about other kinds of diagram."""

    def __init__(self, kinds: tuple[str, ...]) -> None:
        self.kinds = kinds
        self.claims: dict[str, Claim] = {}

    def expression(self, claim_id: str, text: str, source: str, **info: Any) -> None:
        """`{dd}` in the text stands for each kind of diagram in turn."""
        parts = [text.format(dd=kind) for kind in self.kinds] if "{dd}" in text else [text]
        if parts:
            fields = {"id": claim_id, "source": source, "group": "theorem", **info}
            self._add(expression_claim(Expression(" and ".join(parts), max_bits=None), **fields))

    def check(self, claim_id: str, statement: str, source: str, check: _Check, symmetry: Symmetry, **info: Any) -> None:
        """`diagrams=...` stands for each kind of diagram."""
        if info.get("diagrams") is ...:
            if not self.kinds:
                return
            info["diagrams"] = self.kinds
        fields = {"id": claim_id, "statement": statement, "source": source, "group": "theorem", **info}
        counts_named = frozenset(() if fields.get("gate_set") == "any" else ("t",))
        claim = Claim(ClaimInfo(**fields), partial(_observe, check, self.kinds), symmetry, counts_named)
        if reads := checks.READS.get(check):
            names = {name.format(dd=kind) for name in reads for kind in self.kinds or [""]}
            claim = replace(claim, reads=frozenset(names))
        self._add(claim)

    def work_bound(self, claim_id: str, statement: str, source: str, scales: Mapping[str, str], **info: Any) -> None:
        """Add the claim that a gate's calls are O(scale) on each kind of diagram, for Clifford+T circuits."""
        if self.kinds:
            expression = Expression(" and ".join(f"{kind}_calls <= O({scales[kind]})" for kind in self.kinds), None)
            fields = {"id": claim_id, "statement": statement, "source": source, "gate_set": "clifford+t", "subject": ""}
            self._add(replace(expression_claim(expression, **fields, **info), counts_named=frozenset("t")))

    def _add(self, claim: Claim) -> None:
        if set(claim.info.diagrams) <= set(self.kinds):
            self.claims[claim.info.id] = replace(
                claim,
                takes_measurements=claim.info.id in _AFTER_MEASUREMENT,
                unchanged_by=_UNCHANGED_BY.get(claim.info.id, frozenset()),
            )


def _observe(check: _Check, kinds: Sequence[str], case: View) -> list[Observation]:
    return list(check(case, kinds))


def _add_coefficient_bounds(add: _Entries) -> None:
    # A Pauli string permutes the amplitudes and turns them by powers of i, which Q_{n,t} and R_k do not notice.
    add.check(
        "pauli-spectrum", "Each Pauli coefficient is ℓ/√2^t + m/√2^(t−1) with |ℓ| ≤ 2^t and |m| ≤ 2^(t−1)",
        _COEFFICIENTS, checks.pauli_spectrum, "pauli", max_qubits=MAX_EXPANDED_QUBITS,
    )  # fmt: skip
    add.check(
        "density-entry", "2^n·ρ[x,y] is in Q_{n,t}", 'The "Density matrix entry lemma"', checks.density_entry, "pauli",
        max_qubits=MAX_EXPANDED_QUBITS,
    )  # fmt: skip
    # A Z string changes a label's sign just as it changes that of the quotient of its branches' first amplitudes.
    add.check(
        "label-is-quotient", "Each bulk label is a quotient of two amplitudes; in a LIMDD, up to a power of i",
        _COEFFICIENTS, checks.label_is_quotient, "z", diagrams=..., subject="label", max_qubits=MAX_EXPANDED_QUBITS,
    )  # fmt: skip
    add.check(
        "quotient-level", "Each quotient of amplitudes, so each product of labels down a path, is in R_{2n+2t+1}",
        _COEFFICIENTS, checks.quotient_level, "pauli", max_qubits=MAX_EXPANDED_QUBITS,
    )  # fmt: skip
    add.expression("evdd-label-bound", f"evdd_label_level <= {LABEL_BOUND}", _LABELS)
    add.expression("limdd-label-bound", f"limdd_label_level <= {LABEL_BOUND}", _LABELS)
    add.expression("root-label-bound", "{dd}_root_level <= " + LABEL_BOUND, _LABELS)
    add.check(
        "root-in-q", "2^n·|r|² is in Q_{n,t}", f"The proof of {_LABELS}", checks.root_in_q, "z", diagrams=...,
        subject="root",
    )  # fmt: skip
    add.check(
        "probability-bound", "Each outcome of the top qubit has a probability in Q_{2n,2n+t}",
        'Section "Simulation with decision diagrams needs only short numbers"', checks.probability_bound, "pauli",
    )  # fmt: skip


def _add_size_bounds(add: _Entries) -> None:
    def width_and_nodes(kind: str, exponent: str) -> str:
        return f"{kind}_width <= 2^{exponent} and {kind}_nodes <= n*2^{exponent}"

    add.expression("nullity-t", "nullity <= t", _LIMDD)
    add.expression("nullity-toffoli", "nullity <= t + 3*toffoli", _LIMDD_PROOFS)
    add.check(
        "nullity-step", "One gate adds to the nullity: a Clifford 0, a T or Z rotation at most 1, a Toffoli at most 3",
        _LIMDD_PROOFS, checks.nullity_step, "pauli", gate_set="any", reads_circuit=True,
        remark='The paper says once that a Toffoli "reduces" the nullity by at most 3. That is true too, as a Toffoli '
        "is its own inverse, but its proofs need this.",
    )  # fmt: skip
    add.check(
        "nullity-measurement", "Measuring a qubit never raises the nullity",
        "Beverland, Campbell, Howard and Kliuchnikov, arXiv:1904.01124",
        checks.nullity_measurement, "pauli", gate_set="any", diagrams=("limdd",), group="conjecture",
    )  # fmt: skip
    add.check(
        "node-split", "A LIMDD node with k generators has one child with at least k − 1, or two with at least k each",
        _LIMDD_PROOFS, checks.node_split, "pauli", gate_set="any", diagrams=("limdd",), subject="split",
    )  # fmt: skip
    add.expression("limdd-width-nullity", "limdd_width <= 2^nullity", _LIMDD)
    add.expression("limdd-width-t", width_and_nodes("limdd", "t"), 'Theorem "DD size bounds"')
    add.expression("limdd-width-toffoli", width_and_nodes("limdd", "(t + 3*toffoli)"), _LIMDD)
    add.expression("limdd-width-rotation", width_and_nodes("limdd", f"({LOST})"), _LIMDD)
    add.check(
        "z-stabilizers", "At least n − h qubits have a stabilizer ±Z", _EVDD_PROOFS, checks.z_stabilizers, "pauli",
        reads_circuit=True,
    )  # fmt: skip
    add.expression("local-nullity-gates", f"local_nullity <= {EVDD_EXPONENT}", _EVDD)
    add.expression("evdd-width-nullity", "evdd_width <= 2^local_nullity", _EVDD)
    add.expression("evdd-width-gates", width_and_nodes("evdd", EVDD_EXPONENT), 'Theorem "DD size bounds"')


def _add_asymptotic(add: _Entries) -> None:
    fields: dict[str, Any] = {"expected": "measured", "group": "asymptotic", "reads_circuit": True}
    measured: Callable[..., None] = partial(add.check, diagrams=..., **fields)
    measured(
        "intermediate-level", "Each number made during gates and measurement has level O(n + t)", _SIMULATION,
        checks.intermediate_level, "none",
    )  # fmt: skip
    measured(
        "arithmetic-growth", "A sum, product or quotient of numbers of level k has level O(k)", _ARITHMETIC,
        checks.arithmetic_growth, "none",
    )  # fmt: skip
    scales = {"evdd": f"n*2^{EVDD_EXPONENT}", "limdd": "n*2^t"}
    add.work_bound(
        "gate-work", "One gate takes poly(n)·2^t steps on a LIMDD, and poly(n)·2^min(h, 2·cz + t) on an EVDD",
        'The corollary in "Contributions"', scales, **fields,
        remark=f"It is checked as limdd_calls <= O({scales['limdd']}) and evdd_calls <= O({scales['evdd']}).",
    )  # fmt: skip
    add.work_bound(
        "gate-nodes", "A gate makes no nodes outside its result, so its steps are O(nodes of the result)",
        _RUNNING_TIME, {kind: f"{kind}_nodes" for kind in CLAIMED_DIAGRAMS}, **fields, expects_growth=True,
        remark="It is checked as evdd_calls <= O(evdd_nodes), and likewise for the LIMDD. It fails exponentially, "
        "since an H gate may reach one node of its result by many different sums. What holds is gate-work.",
    )  # fmt: skip


def _add_literal(add: _Entries) -> None:
    literal = partial(add.check, expected="refuted", group="literal")
    literal(
        "literal-root-magnitude", "|r| is in R_{2n+2t+1}", _LABELS, checks.literal_root_magnitude, "z",
        diagrams=..., subject="root", remark="|r|² is in R_{2n+2t+1}: see root-label-bound.",
    )  # fmt: skip
    literal(
        "literal-root-in-q", "|r|² is in Q_{2n,t}", f"The proof of {_LABELS}", checks.literal_root_in_q, "z",
        diagrams=..., subject="root", remark="2^n·|r|² is in Q_{n,t}: see root-in-q.",
    )  # fmt: skip
    literal(
        "literal-stabilizer-equality", "A node with two distinct children has |S(v)| = min(|S(w₀)|, |S(w₁)|)", _LIMDD,
        checks.literal_stabilizer_equality, "pauli", gate_set="any", diagrams=("limdd",), subject="split",
        remark="|S(v)| ≤ min(|S(w₀)|, |S(w₁)|), which is all that the proof needs: see node-split.",
    )  # fmt: skip
    literal(
        "literal-any-clifford", "The EVDD width bound holds with any one-qubit Cliffords, counting only the H gates",
        _EVDD, checks.literal_any_clifford, "pauli", diagrams=("evdd",), subject="width", reads_circuit=True,
        remark="It fails exponentially: √X on 2k qubits and k CZ gates give width 2^k with no H. "
        "Count each gate that moves Z, as √X = H·S·H does: see evdd-width-gates.",
    )  # fmt: skip
    literal(
        "literal-path-product", "|⟨x|φ⟩/⟨y|φ⟩|² = ρ[x,y]/ρ[y,y]", _ARITHMETIC, checks.literal_path_product, "none",
        gate_set="any", max_qubits=MAX_EXPANDED_QUBITS,
        remark="It equals ρ[x,x]/ρ[y,y], also a quotient of entries of ρ, so the same bound follows.",
    )  # fmt: skip
    literal(
        "literal-path-divisor", "⟨x₁…x_k 0…0|φ⟩ is not zero, for each path x₁…x_k to a node", _ARITHMETIC,
        checks.literal_path_divisor, "z", gate_set="any", max_qubits=MAX_EXPANDED_QUBITS,
        remark="Divide by the amplitude that the edges with label 1 reach from that node: see quotient-level.",
    )  # fmt: skip
    literal(
        "literal-gate-nodes", "A gate makes no node that is not part of its result", _RUNNING_TIME,
        checks.literal_gate_nodes, "none", gate_set="any", diagrams=("evdd",), reads_circuit=True,
        max_qubits=MAX_EXPANDED_QUBITS,
        remark="It holds for H, S, T and CZ, but not for a SWAP, which the paper defines as three CX gates. Even where "
        "it holds, the result's nodes do not bound the work: see gate-nodes.",
    )  # fmt: skip


def _add_sharper(add: _Entries) -> None:
    # The group's name is a released JSON value. docs/explanation/proofs.md proves those expected to hold.
    sharper = partial(add.expression, source="The exactdd project; not in the paper", group="conjecture")
    sharper("sharp-limdd-width", "limdd_width <= max(1, 2^(nullity - 1))")
    sharper(
        "sharp-label-level", "{dd}_label_level <= 2*t + 1", expected="refuted",
        remark="On an even number of qubits, the level can grow by 2.54 for each T: see label-level-rate.",
    )  # fmt: skip
    sharper("sharp-evdd-support", "evdd_width <= 2^branching")
    sharper("label-level-nullity", "{dd}_label_level <= max(1, 2*nullity + t)")
    sharper(
        "label-level-rate", "{dd}_label_level <= max(1, ceil(2.5432*t))",
        remark="Its key quantity, (1 + √2)^t, is 2^(3t/2) times the stabilizer fidelity of t magic states: compare "
        "Bravyi and others, arXiv:1808.00128.",
    )  # fmt: skip
    sharper("sharp-evdd-width", "evdd_width <= max(1, 2^(local_nullity - 1))")
    sharper("evdd-width-cz", "evdd_width <= 2^min(cz, max(0, h - 1))")
    # docs/explanation/running-time.md proves these two.
    sharper("limdd-calls-nullity", "limdd_calls <= n*max(1, 2^(before(nullity) - 1))")
    sharper("evdd-calls-nullity", "evdd_calls <= n*max(1, 2^(before(local_nullity) - 1))")


def _add_operator_bounds(add: _Entries) -> None:
    # docs/explanation/equivalence.md derives these from the bounds on states.
    info: dict[str, Any] = {"source": "The exactdd project; not in the paper", "group": "conjecture"}
    info["max_qubits"] = MAX_EXPANDED_QUBITS
    add.expression("operator-nullity", "unitary_nullity <= t", **info | {"source": "Jiang and Wang, arXiv:2103.09999"})
    add.expression("operator-limdd-width", "operator_limdd_width <= max(1, 2^(unitary_nullity - 1))", **info)
    add.check(
        "operator-evdd-width", "operator_evdd_width <= 2*4^(cz + swaps)", check=checks.operator_evdd_width,
        symmetry="none", diagrams=("evdd",), subject="operator", reads_circuit=True, **info,
    )  # fmt: skip
    add.expression("operator-label-level", "operator_{dd}_label_level <= max(1, 2*unitary_nullity + t)", **info)
