"""The recurrences that bound a diagram's width by the state's nullity."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import permutations

import z3

from exactdd.checker.proofs.implication import Implication, Term
from exactdd.checker.proofs.lemma import Lemma

_GREATEST_EXPONENT_IN_A_MODEL = 6

# max(1, 2^k) for any integer k. The proofs know only what `_power_laws` says of it.
_power = z3.Function("power", z3.IntSort(), z3.IntSort())


def _power_laws(exponents: Sequence[Term]) -> list[Term]:
    """Return the laws of max(1, 2^k) at these exponents. With no quantifier, Z3 can both prove and find models."""
    laws = [z3.If(k <= 0, _power(k) == 1, _power(k) >= 2) for k in exponents]
    for j, k in permutations(exponents, 2):
        laws.append(z3.Implies(z3.And(j >= 0, k == j + 1), _power(k) == 2 * _power(j)))
        laws.append(z3.Implies(z3.And(j >= 0, k > j), _power(k) >= 2 * _power(j)))
    return laws


def _true_powers(exponents: Sequence[Term]) -> list[Term]:
    table = [_power(k) == 2**k for k in range(_GREATEST_EXPONENT_IN_A_MODEL + 1)]
    return [*table, *(k <= _GREATEST_EXPONENT_IN_A_MODEL for k in exponents)]


def limdd_goals(saving: int, stabilizer_branches_merge: bool) -> Iterator[Implication]:
    """Yield the induction step of width ≤ max(1, 2^(ν − saving)), one goal for each case of the top qubit."""
    n, nullity, width = z3.Ints("n ν width")
    branch_nullities, branch_widths = z3.Ints("ν₀ ν₁"), z3.Ints("width₀ width₁")
    generators = n - nullity
    branch_generators = [n - 1 - branch for branch in branch_nullities]
    exponents = [each - saving for each in (nullity, *branch_nullities)]

    known = [n >= 1, nullity >= 0, nullity <= n, width >= 1, *_power_laws(exponents)]
    for branch_nullity, branch_width in zip(branch_nullities, branch_widths, strict=True):
        known += [branch_nullity >= 0, branch_nullity <= n - 1, branch_width >= 0]
        known.append(branch_width <= _power(branch_nullity - saving))

    # The node's own level has width 1; each level below holds only nodes of its children.
    one_child = z3.Or(width == 1, width <= branch_widths[0])
    two_children = z3.Or(width == 1, width <= z3.Sum(branch_widths))
    inherit_all = [count >= generators for count in branch_generators]
    cases = {
        "one child": [one_child, branch_generators[0] >= generators - 1],
        "two children": [two_children, *inherit_all],
    }
    if stabilizer_branches_merge:
        share_a_full_group = generators == n - 1
        cases["two children"].append(z3.Not(share_a_full_group))
        cases["two stabilizer states"] = [one_child, *inherit_all, share_a_full_group]
    for name, facts in cases.items():
        yield Implication(name, [*known, *facts], width <= _power(nullity - saving), _true_powers(exponents))


def evdd_goals(saving: int) -> Iterator[Implication]:
    """Yield the step from a level to the next, with `free` qubits above it that have no local stabilizer."""
    free, nullity, width, next_width = z3.Ints(["free qubits above", "ν_L", "width", "next width"])
    for name, children, next_free in (("a local stabilizer", 1, free), ("no local stabilizer", 2, free + 1)):
        exponents = [each - saving for each in (free, next_free, nullity)]
        before, after, overall = map(_power, exponents)
        assumptions = [free >= 0, next_free <= nullity, width >= 1, width <= before, next_width <= children * width]
        conclusion = z3.And(next_width <= after, next_width <= overall)
        yield Implication(name, [*assumptions, *_power_laws(exponents)], conclusion, _true_powers(exponents))


_NODE_SPLIT = (
    "A node with k generators has one child, with at least k − 1; or two, which both keep all k up to sign. "
    "A zero branch is no child.",
    "The diagram is canonical: Pauli-equivalent vectors share a node.",
)
_LIMDD_REMAINS = "The assumptions about a node, and the induction over the qubits, which starts at the terminal."
_LIMDD_SOURCE = "The theorem on width, in 'LIMDD width is tractable in T-count'"

LIMDD_WIDTH_STEP = Lemma(
    id="limdd-width-step",
    statement="If a LIMDD node's children have width ≤ 2^ν, each for its own nullity ν, so does the node.",
    assumes=_NODE_SPLIT,
    remains=_LIMDD_REMAINS,
    source=_LIMDD_SOURCE,
    supports=("limdd-width-nullity", "limdd-width-t"),
    prover="z3",
    goals=partial(limdd_goals, saving=0, stabilizer_branches_merge=False),
    twin="These assumptions alone give the step for max(1, 2^(ν−1)).",
    twin_goals=partial(limdd_goals, saving=1, stabilizer_branches_merge=False),
)

SHARP_LIMDD_WIDTH_STEP = Lemma(
    id="sharp-limdd-width-step",
    statement="If a LIMDD node's children have width ≤ max(1, 2^(ν−1)), each for its own nullity ν, so does the node.",
    assumes=(
        *_NODE_SPLIT,
        "Two stabilizer states with the same stabilizers up to sign are Pauli-equivalent, so ν = 1 means one child.",
    ),
    remains=_LIMDD_REMAINS,
    source=f"{_LIMDD_SOURCE}, sharpened",
    supports=("sharp-limdd-width",),
    prover="z3",
    goals=partial(limdd_goals, saving=1, stabilizer_branches_merge=True),
    twin="The same for max(1, 2^(ν−2)).",
    twin_goals=partial(limdd_goals, saving=2, stabilizer_branches_merge=True),
)

EVDD_WIDTH_STEP = Lemma(
    id="evdd-width-step",
    statement="If an EVDD level has at most 2^f nodes, where f qubits above it lack a local stabilizer, so has the "
    "next level for its own f; and that is at most 2^ν_L.",
    assumes=("A node whose qubit has a local stabilizer has one child; any other has at most two.",),
    remains="The assumption about a node, and the induction over the levels, which starts at the root.",
    source="The theorem on width, in 'EVDD width is tractable in H,T and controlled-Pauli count'",
    supports=("evdd-width-nullity", "evdd-width-gates"),
    prover="z3",
    goals=partial(evdd_goals, saving=0),
    twin="The same for max(1, 2^(f−1)).",
    twin_goals=partial(evdd_goals, saving=1),
)
