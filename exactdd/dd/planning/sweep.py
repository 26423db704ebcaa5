"""Many gates in one pass over a diagram without Pauli labels: those in which no qubit depends on a lower one."""

from collections import Counter
from collections.abc import Sequence

from exactdd.algebra.pauli import bit_positions
from exactdd.algebra.weights import ONE
from exactdd.circuit.gates import KINDS, Gate
from exactdd.circuit.lowering import sites_of
from exactdd.dd.engine import Engine
from exactdd.dd.node import ZERO, Edge, Node

_FIRST_REVIEW = 512
_MOST_CALLS_A_NODE = 4


def can_sweep(gate: Gate) -> bool:
    if gate.name == "cx":
        return gate.qubits[0] < gate.qubits[1]
    return gate.name in ("x", "z", "s", "sdg", "t", "tdg", "cz")


def sweep(engine: Engine, edge: Edge, gates: Sequence[Gate]) -> Edge:
    """Apply gates that `can_sweep` accepts: at once if that pays, and otherwise in halves."""
    try:
        run = _Sweep(engine, gates, edge[2].height)
        return engine.relabel(edge[0], 0, run.apply(edge[2], run.start, run.eighths))
    except _Wasteful:
        middle = len(gates) // 2
    return sweep(engine, sweep(engine, edge, gates[:middle]), gates[middle:])


class _Wasteful(Exception):
    """Most calls only find a known node again. That can go on for exponentially long, which single gates cannot."""


class _Sweep:
    """The map |x⟩ ↦ ω^f(x)·|Ax + b⟩, for a triangular A and a sum f of parities and of products of two bits.

    On the way down, one mask carries all that the bits above mean for the sites below. With n sites, its bit s flips
    site s, bit n + s is a Z on site s, and each bit from 2n on is a parity that a T gate acts on.
    """

    def __init__(self, engine: Engine, gates: Sequence[Gate], sites: int) -> None:
        self.engine = engine
        self.sites = sites
        self.start = self.eighths = 0
        self._toggles = [0] * sites
        """What a 1 on each site changes in the mask."""
        self._turns = [0] * sites
        """The power of ω for a 1 on each site."""
        self._endings: dict[int, list[tuple[int, int]]] = {}
        """The mask's bit and the power of ω for each parity, by its lowest site."""
        self._cache: dict[tuple[Node, int], Edge] = {}
        self._review_at = _FIRST_REVIEW if len(gates) > 1 else -1
        self._lowest = sites - 1 - max(max(gate.qubits) for gate in gates)
        self._compile(gates)

    def apply(self, node: Node, mask: int, eighths: int) -> Edge:
        """Return ω^eighths times the image of a node."""
        site = node.height - 1
        if site < self._lowest:
            return ONE | eighths & 7, 0, node
        key = node, mask
        result = self._cache.get(key)
        if result is None:
            engine = self.engine
            engine.calls += 1
            flip, sign = mask & 1 << site, mask & 1 << self.sites + site
            mask ^= flip | sign
            low_turn, high_turn = 0, self._turns[site] + 4 if sign else self._turns[site]
            for bit, turn in self._endings.get(site, ()):
                if mask & bit:
                    mask ^= bit
                    low_turn += turn
                else:
                    high_turn += turn
            low = high = ZERO
            weight, _, child = node.low
            if weight:
                low = self.apply(child, mask, low_turn + weight)
                if weight > 15:
                    low = engine.relabel(weight & -8, 0, low)
            weight, _, child = node.high
            if weight:
                high = self.apply(child, mask ^ self._toggles[site], high_turn + weight)
                if weight > 15:
                    high = engine.relabel(weight & -8, 0, high)
            result = self._cache[key] = engine.make_edge(high, low) if flip else engine.make_edge(low, high)
            if len(self._cache) == self._review_at:
                self._review()
        weight = result[0]
        return weight & -8 | (weight + eighths) & 7, 0, result[2]

    def _review(self) -> None:
        nodes = {key[0] for key in self._cache}.union([edge[2] for edge in self._cache.values()])
        if len(self._cache) > _MOST_CALLS_A_NODE * len(nodes):
            raise _Wasteful
        self._review_at *= 2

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
        for target, parity in values.items():
            for site in bit_positions(parity ^ 1 << target):
                self._toggles[site] ^= 1 << target
        for index, (parity, turn) in enumerate(terms.items()):
            self._compile_term(parity, turn, bit=1 << 2 * self.sites + index)

    def _compile_term(self, parity: int, turn: int, bit: int) -> None:
        *upper, lowest = sites = list(bit_positions(parity))
        if upper and turn & 1:
            self._endings.setdefault(lowest, []).append((bit, turn))
            for site in upper:
                self._toggles[site] ^= bit
            return
        # Modulo 4, a parity is the sum of its bits less twice the sum of their products in pairs.
        for site in sites:
            self._turns[site] += turn
            if turn & 2:
                self._toggles[site] ^= (parity & (1 << site) - 1) << self.sites
