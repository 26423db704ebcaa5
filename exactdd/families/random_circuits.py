"""Random circuits. Every choice comes from the generator that is passed in."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from random import Random

from exactdd.algebra.number import OMEGA_POWERS, Number
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import KINDS, Gate, make_gate
from exactdd.errors import require_integer

MOST_TOFFOLIS = 3
GATES_PER_SCRAMBLED_QUBIT = 3

PAPER_SHARES = {"t": 6, "cx": 2, "cz": 2, "swap": 2, "h": 1, "s": 1, "sdg": 1, "x": 1, "y": 1, "z": 1}
"""In eighteenths, as in the random circuits of the paper's experiments."""

_ONTO_Z = ((), ("s",)), (("h",),), (("s", "h"), ("sdg", "h"))
"""Ways to turn Z, X and Y into ±Z."""
_FREE_SHARES = dict.fromkeys(("s", "sdg", "x", "y", "z", "swap"), 1)
"""The gates that the EVDD bounds do not count."""
_MOST_QUBITS_IN_A_POOL = 21
"""From more than this, `Random.sample` draws in another way."""
_gate = lru_cache(maxsize=1 << 12)(make_gate)


def doped(rng: Random, qubits: int, t: int) -> Circuit:
    """Return t T gates, each about a uniformly random Pauli string, between scrambling Cliffords."""
    return _scrambled(rng, qubits, rng.choices(("t", "tdg"), k=t))


def with_toffolis(rng: Random, qubits: int, t: int) -> Circuit:
    """Return t T gates and some Toffolis between scramblers: one, or as many as keep t + 3t′ within the qubits."""
    require_integer("the number of qubits for a Toffoli", qubits, 3)
    toffolis = rng.randint(1, max(1, min(MOST_TOFFOLIS, (qubits - t) // 3)))
    names = rng.choices(("t", "tdg"), k=t) + rng.choices(("ccx", "ccz"), k=toffolis)
    rng.shuffle(names)
    return _scrambled(rng, qubits, names)


def with_rotations(rng: Random, qubits: int, rotations: int) -> Circuit:
    """Return Z rotations by exact phases that are no power of ω, between scramblers."""
    return _scrambled(rng, qubits, ["p"] * rotations)


def clifford_t(rng: Random, qubits: int, gates: int) -> Circuit:
    """Return independent gates in the paper's shares."""
    return Circuit(qubits, clifford_t_gates(rng, qubits, gates))


def clifford_t_gates(rng: Random, qubits: int, gates: int) -> list[Gate]:
    """Return the same gates as a list. Making a `Circuit` of them takes longer than the kernel does to run them."""
    return _placed(rng, qubits, _draw(rng, qubits, PAPER_SHARES, gates))


def sparse(rng: Random, qubits: int, gates: int) -> Circuit:
    """Return a circuit in which #H or 2·#CZ + #T is small. One circuit in four has √X in place of some H."""
    if rng.random() < 0.5:
        h, cz, t = rng.randint(1, max(1, qubits - 1)), rng.randint(1, qubits), rng.randint(0, 3)
    else:
        h, cz, t = qubits + rng.randint(0, 2), rng.randint(0, qubits // 2), rng.randint(0, 1)
    branching = rng.choices(("h", "sx") if rng.random() < 0.25 else ("h",), k=h)
    # CZ and T do nothing to |0⟩, so most branching gates come first, and most other gates act where those did.
    opened = rng.sample(range(qubits), min(qubits, rng.choice((h, h, (h + 1) // 2))))
    circuit = Circuit(qubits)
    for qubit in opened:
        circuit.append(branching.pop(), qubit)
    names = branching + ["cz"] * (cz if qubits > 1 else 0) + ["t"] * t
    names += _draw(rng, qubits, _FREE_SHARES, gates - len(circuit) - len(names))
    rng.shuffle(names)
    for name in names:
        arity = KINDS[name].arity or 1
        among = opened if len(opened) >= arity and rng.random() < 0.9 else range(qubits)
        circuit.append(name, *rng.sample(among, arity))
    return Circuit(qubits, circuit.gates[:gates])


def mixed(rng: Random, qubits: int, gates: int) -> Circuit:
    """Return gates of every kind, with extra H. Half the circuits have no `p`, so that Clifford+T claims apply."""
    shares = dict.fromkeys(KINDS, 1) | {"h": 5, "p": rng.choice((0, 3))}
    return Circuit(qubits, _placed(rng, qubits, _draw(rng, qubits, shares, gates)))


def exact_phase(rng: Random) -> Number:
    """Return a point of the unit circle in Q(i,√2) that is no power of ω, such as (3+4i)/5."""
    while True:
        point = Number(rng.randint(1, 4), rng.choice((0, 0, 1)), rng.choice((-3, -2, -1, 1, 2, 3)))
        phase = point / point.conjugate()
        if phase not in OMEGA_POWERS:
            return phase


def _scrambled(rng: Random, qubits: int, names: Sequence[str]) -> Circuit:
    """Return a circuit with these gates, and a scrambling Clifford before each and after the last."""
    circuit = Circuit(qubits)
    for name in names:
        free = list(range(qubits))
        targets = []
        for _ in range(KINDS[name].arity or 1):
            targets.append(_scramble(rng, circuit, free))
            free.remove(targets[-1])
        circuit.append(name, *targets, phase=exact_phase(rng) if name == "p" else None)
    for _ in range(2):
        _scramble(rng, circuit, range(qubits))
    return circuit


def _scramble(rng: Random, circuit: Circuit, qubits: Sequence[int]) -> int:
    """Append a Clifford that turns a uniformly random Pauli string into ±Z on one qubit, and return that qubit.

    A diagonal gate there acts as it would after a uniformly random Clifford, for O(n) gates in place of O(n²).
    """
    support: list[int] = []
    while not support:
        support = [qubit for qubit in qubits if rng.randrange(4)]
    rng.shuffle(support)
    for qubit in support:
        for name in rng.choice(rng.choice(_ONTO_Z)):
            circuit.append(name, qubit)
    while len(support) > 1:
        circuit.cx(support.pop(), rng.choice(support))
    return support[0]


def _draw(rng: Random, qubits: int, shares: Mapping[str, int], count: int) -> list[str]:
    """Draw the names of so many gates in these shares, from those that fit the qubits."""
    names = [name for name in shares if (KINDS[name].arity or 1) <= qubits]
    return rng.choices(names, [shares[name] for name in names], k=max(0, count))


def _placed(rng: Random, qubits: int, names: Sequence[str]) -> list[Gate]:
    """Put each named gate on random qubits."""
    gates, every, all_but_last = [], range(qubits), range(qubits - 1)
    for name in names:
        arity = KINDS[name].arity or rng.randint(1, min(qubits, 3 if name == "p" else 5))
        phase = rng.choice((exact_phase(rng), rng.choice(OMEGA_POWERS))) if name == "p" else None
        # For one or two qubits, these draw what `sample` does, in a third of the time.
        if arity == 1:
            places: tuple[int, ...] = (rng.choice(every),)
        elif arity == 2 and qubits <= _MOST_QUBITS_IN_A_POOL:
            first, second = rng.choice(every), rng.choice(all_but_last)
            places = first, qubits - 1 if second == first else second
        else:
            places = tuple(rng.sample(every, arity))
        gates.append(_gate(name, places, phase))
    return gates
