"""Many gates in one pass over an EVDD or an MTBDD.

Each gate costs a pass over the nodes above it, however little it does. But X, diagonal gates and each CX whose control
is above its target only move and rephase amplitudes, and no qubit's new value depends on a lower qubit. So one
recursion from the top can apply any number of them, if it carries along what the bits above mean for the qubits below.
Their product is a phase polynomial and a triangular linear map, which `SweepPlan` works out.

A node is visited once for each distinct mask that reaches it. That can be exponentially often, so a pass gives up when
it makes many calls for each node, and its caller splits the gates.
"""

from collections import Counter
from collections.abc import Sequence

from exactdd.algebra.pauli import bit_positions
from exactdd.algebra.weights import rotate
from exactdd.circuit.gates import KINDS, Gate
from exactdd.circuit.lowering import sites_of
from exactdd.dd.engine import Engine
from exactdd.dd.node import Edge, Node

_FIRST_REVIEW = 512
_MOST_CALLS_A_NODE = 4


def can_sweep(gate: Gate) -> bool:
    """Tell whether a gate can be part of a pass."""
    if gate.name == "cx":
        return gate.qubits[0] < gate.qubits[1]
    return gate.name in ("x", "z", "s", "sdg", "t", "tdg", "cz")


class SweepPlan:
    """The map |x⟩ ↦ ω^f(x)·|Ax + b⟩, for a triangular A and a sum f of parities and of products of two bits.

    On the way down, one mask carries all that the bits above mean for the sites below. With n sites, its bit s flips
    site s, bit n + s is a Z on site s, and each bit from 2n on is a parity that a T gate acts on.
    """

    def __init__(self, gates: Sequence[Gate], sites: int) -> None:
        """Plan a pass for gates that `can_sweep` accepts."""
        self.sites = sites
        self.start = self.eighths = 0
        self.toggles = [0] * sites
        """What a 1 on each site changes in the mask."""
        self.turns = [0] * sites
        """The power of ω for a 1 on each site."""
        self.endings: list[tuple[tuple[int, int], ...]] = [()] * sites
        """The mask's bit and the power of ω for each parity, by its lowest site."""
        self.lowest = sites - 1 - max(max(gate.qubits) for gate in gates)
        self.may_give_up = len(gates) > 1
        self._bits = 2 * sites
        self._compile(gates)

    def _compile(self, gates: Sequence[Gate]) -> None:
        """Follow each site's value as a parity of the input bits, with its bit in `start` as the constant."""
        values: dict[int, int] = {}
        terms: Counter[int] = Counter()

        def add_term(parity: int, negated: int, turn: int) -> None:
            terms[parity] += -turn if negated else turn
            self.eighths += turn * negated

        for gate in gates:
            sites = sites_of(gate, self.sites)
            first, last = (values.get(site, 1 << site) for site in (sites[0], sites[-1]))
            first_negated, last_negated = self.start >> sites[0] & 1, self.start >> sites[-1] & 1
            if gate.name == "x":
                self.start ^= 1 << sites[0]
            elif gate.name == "cx":
                values[sites[1]] = first ^ last
                self.start ^= first_negated << sites[1]
            elif gate.name == "cz":  # 2ab = a + b − (a ⊕ b)
                add_term(first, first_negated, 2)
                add_term(last, last_negated, 2)
                add_term(first ^ last, first_negated ^ last_negated, -2)
            else:
                add_term(first, first_negated, KINDS[gate.name].eighths or 0)
        # Backwards, a control comes to flip all that its target flips. Transposing `values` would take quadratic time.
        for control, target in [sites_of(gate, self.sites) for gate in reversed(gates) if gate.name == "cx"]:
            self.toggles[control] ^= self.toggles[target] ^ 1 << target
        for parity, turn in terms.items():
            self._compile_term(parity, turn & 7)

    def _compile_term(self, parity: int, turn: int) -> None:
        """Add the phase ω^turn where the sites of `parity` have an odd number of ones."""
        *upper, lowest = sites = list(bit_positions(parity))
        if upper and turn & 1:
            self.endings[lowest] += ((self._bits, turn),)
            for site in upper:
                self.toggles[site] ^= 1 << self._bits
            self._bits += 1
            return
        # Modulo 4, a parity is the sum of its bits less twice the sum of their products in pairs.
        for site in sites:
            self.turns[site] += turn
            if turn & 2:
                self.toggles[site] ^= (parity & (1 << site) - 1) << self.sites


def run_sweep(engine: Engine, edge: Edge, plan: SweepPlan) -> Edge | None:
    """Return the image of an edge, or None if the sweep proves wasteful."""
    try:
        return _Sweep(engine, plan).apply(edge, plan.start, plan.eighths)
    except _Wasteful:
        return None


class _Wasteful(Exception):
    """Ends a pass in which most calls only find a known node again."""


class _Sweep:
    def __init__(self, engine: Engine, plan: SweepPlan) -> None:
        self.engine = engine
        self.plan = plan
        self._cache: dict[tuple[Node, int], Edge] = {}
        self._review_at = _FIRST_REVIEW if plan.may_give_up else -1

    def apply(self, edge: Edge, mask: int, eighths: int) -> Edge:
        """Return ω^eighths times the image of an edge."""
        if not edge[0]:
            return edge
        weight, node, plan = rotate(edge[0], eighths), edge[2], self.plan
        site = node.height - 1
        if site < plan.lowest:
            return weight, 0, node
        key = node, mask
        result = self._cache.get(key)
        if result is None:
            engine = self.engine
            engine.calls += 1
            flip, sign = mask & 1 << site, mask & 1 << plan.sites + site
            mask ^= flip | sign
            low_turn, high_turn = 0, plan.turns[site] + 4 if sign else plan.turns[site]
            for bit, turn in plan.endings[site]:
                if mask >> bit & 1:
                    mask ^= 1 << bit
                    low_turn += turn
                else:
                    high_turn += turn
            low = self.apply(node.low, mask, low_turn)
            high = self.apply(node.high, mask ^ plan.toggles[site], high_turn)
            result = self._cache[key] = engine.make_edge(high, low) if flip else engine.make_edge(low, high)
            if len(self._cache) == self._review_at:
                self._review()
        return self.engine.relabel(weight, 0, result)

    def _review(self) -> None:
        """Give up if the calls so far are many times the distinct nodes that they met."""
        nodes = {key[0] for key in self._cache}.union([edge[2] for edge in self._cache.values()])
        if len(self._cache) > _MOST_CALLS_A_NODE * len(nodes):
            raise _Wasteful
        self._review_at *= 2
