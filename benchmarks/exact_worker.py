"""Simulate one circuit exactly, in a process of its own, for corpus.py."""

import json
import os
import random
import resource
import sys
import time

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import Gate
from exactdd.dd.diagram import Diagram
from exactdd.dd.simulation import simulate

SAMPLES = 8


def walk(state: Diagram, seed: int) -> str:
    """Return a basis state with a nonzero amplitude. Sampling would weigh every node, which takes long."""
    generator, edge, bits = random.Random(seed), state._edge, ""
    for _ in range(state.qubits):
        bit, edge = generator.choice([half for half in enumerate(state._engine.follow(*edge)) if half[1][0]])
        bits += str(bit)
    return bits


def main() -> None:
    job = json.load(sys.stdin)
    circuit = Circuit(job["qubits"], [Gate(name, tuple(qubits)) for name, qubits in job["gates"]])
    start = time.process_time()
    state = simulate(circuit, job["simulator"])
    seconds = time.process_time() - start
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    hard_limit = resource.getrlimit(resource.RLIMIT_CPU)[1]
    resource.setrlimit(resource.RLIMIT_CPU, (hard_limit, hard_limit))  # The checks below are not part of the run.
    result = {"seconds": seconds, "megabytes": megabytes, "nodes": state.nodes}
    if state.kind == "limdd":
        result |= {"limdd_nodes": state.nodes, "limdd_width": state.width, "nullity": state.nullity}
    else:
        result["compact_nodes"] = state.compact_nodes
    basis_states = job["basis_states"] or [walk(state, seed) for seed in range(SAMPLES)]
    amplitudes = {bits: state.amplitude(bits) for bits in basis_states}
    result["exact_amplitudes"] = {bits: str(value) for bits, value in amplitudes.items()}
    result["amplitudes"] = {bits: [complex(value).real, complex(value).imag] for bits, value in amplitudes.items()}
    print(json.dumps(result), flush=True)
    os._exit(0)  # Freeing millions of nodes one by one takes seconds.


if __name__ == "__main__":
    main()
