"""Seeded random circuits for the tests."""

import random

from exactdd.algebra.number import OMEGA_POWERS, Number
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import KINDS

CLIFFORD = ("x", "y", "z", "h", "h", "h", "s", "sdg", "sx", "sxdg", "cx", "cx", "cy", "cz", "swap")
CLIFFORD_T = (*CLIFFORD, "t", "t", "tdg")
EVERY_GATE = (*CLIFFORD, *KINDS)
PHASES = (*OMEGA_POWERS, Number("3/5", 0, "4/5"), Number("1/3", 0, 0, "-2/3"))


def random_circuit(seed, qubits, gates, names=EVERY_GATE):
    rng = random.Random(seed)
    names = [name for name in names if (KINDS[name].arity or 1) <= qubits]
    circuit = Circuit(qubits)
    for name in rng.choices(names, k=gates):
        targets = rng.sample(range(qubits), KINDS[name].arity or rng.randint(1, min(qubits, 5)))
        circuit.append(name, *targets, phase=rng.choice(PHASES) if name == "p" else None)
    return circuit


def doped_circuit(seed, qubits, t):
    """Return t T gates between scrambling Cliffords, which comes nearer to the bounds than uniform gates do."""
    circuit = random_circuit(f"{seed}", qubits, 8 * qubits, CLIFFORD)
    for layer in range(t):
        circuit = circuit.t(layer % qubits) + random_circuit(f"{seed} {layer}", qubits, 6 * qubits, CLIFFORD)
    return circuit


def run(state, circuit):
    for gate in circuit:
        state = state.apply(gate)
    return state
