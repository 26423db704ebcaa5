"""The catalogue's checks that no expression can spell. Each takes a case and the kinds of diagram in the run.

A check has the name of its claim, whose statement in `catalogue` says what it observes.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import groupby
from operator import attrgetter

from exactdd.algebra.number import OMEGA_POWERS, Number, from_element, square_root
from exactdd.claims.observation import BIG_O, READS_ORDER, Observation, compare
from exactdd.claims.view import View
from exactdd.witnesses.facts import NodeSplit

Kinds = Sequence[str]
Seen = Iterator[Observation]

_remembered = lru_cache(maxsize=1 << 10)
"""Most gates leave a state's sets of numbers as they were, so what follows from such a set is worked out once."""


def pauli_spectrum(case: View, kinds: Kinds) -> Seen:
    within = partial(_within_q, "a Pauli coefficient", "0", 0, "t", case.t, 1)
    seen = within(case.state.spectrum_extremes())
    yield seen if seen.holds else within(case.state.pauli_spectrum())  # A failure names one of the real values.


def density_entry(case: View, kinds: Kinds) -> Seen:
    within = partial(_within_q, "2^n·ρ[x,y]", "n", case.n, "t", case.t, 2**case.n)
    seen = within(case.state.density_extremes())
    yield seen if seen.holds else within(case.state.density_entries())


def label_is_quotient(case: View, kinds: Kinds) -> Seen:
    quotients = case.state.quotients()
    for kind in kinds:
        strays = _strays(case.state.diagram(kind).labels, quotients, up_to_i=kind == "limdd")
        yield compare(f"{kind} labels that are no quotient of amplitudes", strays, "<=", "0", 0)


def quotient_level(case: View, kinds: Kinds) -> Seen:
    level = _highest_level(case.state.quotients())
    yield compare("the level of a quotient of amplitudes", level, "<=", "2*n + 2*t + 1", 2 * case.n + 2 * case.t + 1)


def root_in_q(case: View, kinds: Kinds) -> Seen:
    for kind in kinds:
        squared = from_element(getattr(case, f"{kind}_root_squared"))
        yield _within_q(f"the {kind}'s 2^n·|r|²", "n", case.n, "t", case.t, 2**case.n, (squared,))


def probability_bound(case: View, kinds: Kinds) -> Seen:
    zero = from_element(case.top_probability)
    outcomes = zero, 1 - zero
    yield _within_q("an outcome's probability", "2n", 2 * case.n, "2*n + t", 2 * case.n + case.t, 1, outcomes)


def nullity_step(case: View, kinds: Kinds) -> Seen:
    if case.last_step:
        before, allowed, _ = case.last_step
        rise = compare(
            "the rise in nullity", case.nullity - before, "<=", "t + rotation + 3*toffoli of the gate", allowed
        )
        yield rise._replace(marks=(READS_ORDER,))


def nullity_measurement(case: View, kinds: Kinds) -> Seen:
    """Any state can be measured on its top qubit; a branch of a circuit has measurements of its own as well."""
    yield compare("the nullity after measuring q[0]", case.nullity_after_measuring, "<=", "nullity", case.nullity)
    if case.counts.measured and case.last_step[2]:
        yield compare("the nullity after a measurement", case.nullity, "<=", "that before", case.last_step[0])


def node_split(case: View, kinds: Kinds) -> Seen:
    for loss, children, allowed in zip(
        case.generator_losses, ("its one child", "one of two children"), (1, 0), strict=True
    ):
        if loss is not None:
            yield compare(f"a limdd node's generators less those of {children}", loss, "<=", str(allowed), allowed)


def z_stabilizers(case: View, kinds: Kinds) -> Seen:
    yield compare("stabilizers ±Z_k", case.z_stabilizers, ">=", "max(0, n - h)", max(0, case.n - case.h))


def intermediate_level(case: View, kinds: Kinds) -> Seen:
    for kind in kinds:
        if growth := getattr(case, f"{kind}_growth"):
            highest = max(map(max, growth))
            yield compare(f"the highest level that the {kind} made", highest, BIG_O, "n + t", case.n + case.t)


def arithmetic_growth(case: View, kinds: Kinds) -> Seen:
    for kind in kinds:
        for given, made in getattr(case, f"{kind}_growth"):
            yield compare("the level of a result", made, BIG_O, "the level of its operands", given)


def literal_root_magnitude(case: View, kinds: Kinds) -> Seen:
    bound = 2 * case.n + 2 * case.t + 1
    for kind in kinds:
        squared = from_element(getattr(case, f"{kind}_root_squared"))
        root = _square_root(squared)
        if root is None:
            yield Observation(
                False, f"the {kind}'s |r|²", squared, "in", "the squares of R_k with k = 2*n + 2*t + 1", bound
            )
        else:
            yield compare(f"the level of the {kind}'s |r|", root.level, "<=", "2*n + 2*t + 1", bound)


def literal_root_in_q(case: View, kinds: Kinds) -> Seen:
    for kind in kinds:
        squared = from_element(getattr(case, f"{kind}_root_squared"))
        yield _within_q(f"the {kind}'s |r|²", "2n", 2 * case.n, "t", case.t, 1, (squared,))


def literal_stabilizer_equality(case: View, kinds: Kinds) -> Seen:
    for split in map(NodeSplit._make, sorted(case.node_splits)):
        if not split.one_child:
            yield compare("|S(v)| of a limdd node", 2**split.generators, "==", "min(|S(w₀)|, |S(w₁)|)", 2**split.fewer)


def literal_any_clifford(case: View, kinds: Kinds) -> Seen:
    exponent = min(case.h - 2 * case.counts.sx, 2 * case.cz + case.t)
    yield compare("evdd_width", case.evdd_width, "<=", "2^min(h outside √X, 2*cz + t)", 1 << exponent)


def literal_path_product(case: View, kinds: Kinds) -> Seen:
    # ρ[x,y]/ρ[y,y] is the quotient of the two amplitudes itself.
    yield _path_product(case.state.quotients())


def literal_path_divisor(case: View, kinds: Kinds) -> Seen:
    paths = _zero_divisors(case.n, tuple(map(bool, case.state.amplitudes)))
    yield compare("paths to a node with a zero divisor", paths, "<=", "0", 0)


def operator_evdd_width(case: View, kinds: Kinds) -> Seen:
    """No expression can state this bound, since no quantity counts SWAP gates."""
    bound = 2 * 4 ** (case.cz + case.swaps)
    yield compare("operator_evdd_width", case.operator_evdd_width, "<=", "2*4^(cz + swaps)", bound)


READS: dict[Callable[[View, Kinds], Seen], tuple[str, ...]] = {
    root_in_q: ("{dd}_root_squared",),
    probability_bound: ("top_probability",),
    nullity_step: ("nullity", "last_step"),
    nullity_measurement: ("nullity", "last_step", "nullity_after_measuring"),
    node_split: ("generator_losses",),
    z_stabilizers: ("z_stabilizers", "h"),
    intermediate_level: ("{dd}_growth",),
    arithmetic_growth: ("{dd}_growth",),
    literal_root_magnitude: ("{dd}_root_squared",),
    literal_root_in_q: ("{dd}_root_squared",),
    literal_stabilizer_equality: ("node_splits",),
    literal_any_clifford: ("evdd_width", "h", "sx", "cz"),
    operator_evdd_width: ("operator_evdd_width", "cz", "swaps"),
}
"""All that each of these checks reads besides n and t, so that it need only be made once for cases that agree in it."""


def literal_gate_nodes(case: View, kinds: Kinds) -> Seen:
    """Undo a last SWAP as three CX gates, and count the nodes on the way that neither end has."""
    if case.last_gate and case.last_gate.name == "swap":
        first, second = (1 << case.n - 1 - qubit for qubit in case.last_gate.qubits)
        vectors = [tuple(case.state.amplitudes)]
        for control, target in ((first, second), (second, first), (first, second)):
            vectors.append(tuple(vectors[-1][x ^ target if x & control else x] for x in range(1 << case.n)))
        result, second_step, first_step, start = map(_evdd_nodes, vectors)
        strays = len((first_step | second_step) - result - start)
        yield compare("new evdd nodes outside the result", strays, "<=", "0", 0)._replace(marks=(READS_ORDER,))


@_remembered
def _evdd_nodes(vector: tuple[Number, ...]) -> frozenset[tuple[Number, ...]]:
    """Return the nodes of a vector's EVDD, each as the part that it stands for, with 1 as its first nonzero entry."""
    if len(vector) == 1 or not any(vector):
        return frozenset()
    scale, half = 1 / next(filter(None, vector)), len(vector) // 2
    return _evdd_nodes(vector[:half]) | _evdd_nodes(vector[half:]) | {tuple(entry * scale for entry in vector)}


@_remembered
def _zero_divisors(qubits: int, nonzero: tuple[bool, ...]) -> int:
    """Count the parts of a vector that a path leads to, and whose first entry is zero."""
    sizes = [2**height for height in range(1, qubits + 1)]
    parts = [nonzero[start : start + size] for size in sizes for start in range(0, len(nonzero), size)]
    return sum(any(part) and not part[0] for part in parts)


@_remembered
def _strays(labels: frozenset[Number], quotients: frozenset[Number], *, up_to_i: bool) -> int:
    """Count the labels that are none of the quotients."""
    phases = OMEGA_POWERS[::2] if up_to_i else OMEGA_POWERS[:1]
    return sum(all(label * phase not in quotients for phase in phases) for label in labels)


@_remembered
def _highest_level(numbers: frozenset[Number]) -> int:
    return max(number.level for number in numbers)


@_remembered
def _path_product(quotients: frozenset[Number]) -> Observation:
    quotient = _first(quotients, lambda each: each.abs_squared() != each) or Number(1)
    return compare("|⟨x|φ⟩/⟨y|φ⟩|²", quotient.abs_squared(), "==", "ρ[x,y]/ρ[y,y]", quotient)


@_remembered
def _within_q(
    text: str, size_text: str, size: int, bound_text: str, bound: int, scale: int, values: Iterable[Number]
) -> Observation:
    """Observe that the scaled values are in Q_{size,bound}; where they are, by the least index that would do."""
    levels = {value: _q_level(value, size) for value in (values if scale == 1 else [each * scale for each in values])}
    outside = [value for value, level in levels.items() if level is None or level > bound]
    if outside:
        shown = _first(outside, lambda each: True)
        return Observation(False, text, shown, "in", f"Q_{{{size_text},k}} with k = {bound_text}", bound)
    least = max(level or 0 for level in levels.values())
    return compare(f"the least k with {text} in Q_{{{size_text},k}}", least, "<=", bound_text, bound)


_q_level = lru_cache(maxsize=1 << 14)(Number.q_level)
_square_root = lru_cache(maxsize=1 << 12)(square_root)


def _first(values: Iterable[Number], fails: Callable[[Number], bool]) -> Number:
    """Pick one that fails by its value, so that every witness names the same one. Return 0 if none does."""
    for _, equally_long in groupby(sorted(values, key=_length), _length):
        if failing := list(filter(fails, equally_long)):
            return min(failing, key=_rationals)
    return Number(0)


_length = attrgetter("bits")


@lru_cache(maxsize=1 << 12)
def _rationals(value: Number) -> tuple[Fraction, ...]:
    return value.parts if value.order == 8 else value.coefficients
