"""Seeded pairs of circuits for the equivalence tests, and what Qiskit's matrices say of a pair."""

import random

import numpy as np
from circuit.reference import matrix, state
from random_circuits import CLIFFORD, CLIFFORD_T, EVERY_GATE, random_circuit

from exactdd.algebra.number import Number
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import KINDS, Gate, inverse, phase_of

DIAGONAL = ("cx", "cx", "x", "swap", "t", "tdg", "s", "cz", "ccz", "mcz", "p")
GATE_SETS = (CLIFFORD, CLIFFORD_T, DIAGONAL, EVERY_GATE)


def toffoli_phase(a, b, c):
    """Return CCZ in Clifford+T."""
    steps = [("cx", b, c), ("tdg", c), ("cx", a, c), ("t", c), ("cx", b, c), ("tdg", c), ("cx", a, c), ("t", b)]
    steps += [("t", c), ("cx", a, b), ("t", a), ("tdg", b), ("cx", a, b)]
    return [Gate(name, tuple(qubits)) for name, *qubits in steps]


def spider_nest(qubits):
    """Return T on all fifteen parities of four qubits, which is the identity though no two of them merge."""
    gates = []
    for subset in range(1, 16):
        *others, last = (qubit for place, qubit in enumerate(qubits) if subset >> place & 1)
        gather = [Gate("cx", (other, last)) for other in others]
        gates += [*gather, Gate("t", (last,)), *gather]
    return gates


def rewritten(circuit, rng):
    """Return other gates for the same operator, up to a phase."""
    gates = []
    for gate in circuit:
        last = gate.qubits[-1:]
        flip, turn = Gate("x", last), Gate("h", last)
        if rng.random() < 0.4:
            gates.append(gate)
        elif gate.name == "ccz":
            gates += toffoli_phase(*gate.qubits)
        elif KINDS[gate.name].base == "x":
            gates += [turn, Gate("mcz", gate.qubits), turn]
        elif KINDS[gate.name].base == "phase" and len(gate.qubits) == 1:
            gates += [flip, inverse(gate), flip]
        elif KINDS[gate.name].base == "phase":
            gates += [Gate("p", gate.qubits[:-1], phase_of(gate)), flip, inverse(gate), flip]
        else:
            gates += [gate, *[turn, Gate("s", last)] * 3]
    if circuit.qubits >= 4 and rng.random() < 0.5:
        place = rng.randint(0, len(gates))
        gates[place:place] = spider_nest(rng.sample(range(circuit.qubits), 4))
    return Circuit(circuit.qubits, gates, global_phase=rng.choice([0.0, np.pi / 8, 1.0]))


def mutated(circuit, kind, rng):
    """Drop, invert or move one gate. The operator need not change."""
    gates = list(circuit)
    changing = [place for place, gate in enumerate(gates) if kind != "invert" or inverse(gate) != gate]
    place = rng.choice(changing or range(len(gates)))
    gate = gates.pop(place)
    if kind != "drop":
        gates.insert(*((place, inverse(gate)) if kind == "invert" else (rng.randint(0, len(gates)), gate)))
    return Circuit(circuit.qubits, gates, global_phase=circuit.global_phase)


def random_pair(seed):
    """Return two circuits, equal in about half the cases, and the ancillas."""
    rng = random.Random(seed)
    qubits = rng.randint(1, 4)
    first = random_circuit(seed, qubits, rng.randint(1, 12), rng.choice(GATE_SETS))
    if rng.random() < 0.2:
        first.p(Number.exp_i_pi("3/16"), 0, controls=range(1, rng.randint(1, qubits)))
    second = rewritten(first, rng)
    ancillas = rng.sample(range(qubits), rng.randint(1, qubits)) if rng.random() < 0.3 else []
    if ancillas:
        idle = Circuit(qubits).append(rng.choice(["mcx", "mcz"]), ancillas[0], *set(range(qubits)) - {ancillas[0]})
        second = idle + second if qubits > 1 else second
    if rng.random() < 0.6:
        second = mutated(second, rng.choice(["drop", "invert", "move"]), rng)
    return (first, second, ancillas) if rng.random() < 0.5 else (second, first, ancillas)


def true_phase(first, second, ancillas=()):
    """Return the factor with first = factor·second on the inputs whose ancillas are 0, or None."""
    columns = [index for index in range(2**first.qubits) if not any(index >> qubit & 1 for qubit in ancillas)]
    left, right = matrix(first)[:, columns], matrix(second)[:, columns]
    factor = np.vdot(right, left) / len(columns)
    return factor if np.allclose(left, factor * right, rtol=0, atol=1e-9) else None


def true_fidelity(first, second, prepared):
    return abs(np.vdot(state(prepared + second), state(prepared + first))) ** 2
