"""Count how many random circuits are read exactly after Qiskit's default transpile, and check each against Qiskit."""

import argparse
import random
import time
from collections import Counter

import numpy as np
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.quantum_info import Operator

from exactdd import Circuit, InputError, parse

BASES = {"rz/sx/cx": ["rz", "sx", "x", "cx"], "rz/sx/ecr": ["rz", "sx", "x", "ecr"], "u3/cz": ["u3", "cz"]}
CLIFFORD = ["h", "s", "sdg", "x", "y", "z", "sx", "cx", "cx", "cz", "swap"]
FAMILIES = {"Clifford": CLIFFORD, "Clifford+T": [*CLIFFORD, "t", "t", "tdg"]}


def random_source(rng: random.Random, names: list[str]) -> QuantumCircuit:
    """Return a circuit of 2 to 6 qubits and 20 to 100 gates."""
    source = QuantumCircuit(rng.randint(2, 6))
    for name in rng.choices(names, k=rng.randint(20, 100)):
        getattr(source, name)(*rng.sample(range(source.num_qubits), 2 if name in ("cx", "cz", "swap") else 1))
    return source


def verdict(text: str) -> tuple[str, Circuit | None]:
    """Compare the whole matrix, global phase included, with that of Qiskit's reading of the same text."""
    try:
        circuit = parse(text)
    except InputError:
        return "refused", None
    ours, theirs = (Operator(QuantumCircuit.from_qasm_str(each)).data for each in (circuit.to_qasm(), text))
    if not np.allclose(ours, theirs, rtol=0, atol=1e-7):
        return "wrong", circuit
    return "recovered" if any("recovered" in note for note in circuit.notes) else "as written", circuit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--circuits", type=int, default=60, help="for each family and basis")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--level", type=int, help="Qiskit's optimization_level, if not its default")
    options = parser.parse_args()
    print("family      basis      as written  recovered  refused  wrong  T in source  T read  CPU seconds")
    for family, names in FAMILIES.items():
        for label, basis in BASES.items():
            tally: Counter[str] = Counter()
            start = time.process_time()
            for number in range(options.circuits):
                source = random_source(random.Random(f"{options.seed} {family} {number}"), names)
                compiled = transpile(
                    source, basis_gates=basis, optimization_level=options.level, seed_transpiler=number
                )
                result, circuit = verdict(qasm2.dumps(compiled))
                tally[result] += 1
                if circuit is not None:
                    tally["source"] += sum(source.count_ops().get(name, 0) for name in ("t", "tdg"))
                    tally["read"] += circuit.counts.t + circuit.counts.rotation
            print(
                f"{family:11} {label:10} {tally['as written']:10} {tally['recovered']:10} {tally['refused']:8} "
                f"{tally['wrong']:6} {tally['source']:12} {tally['read']:7} {time.process_time() - start:12.1f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
