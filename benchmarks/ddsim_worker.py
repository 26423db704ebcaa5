"""Simulate one circuit with MQT DDSIM. corpus.py runs this in a process of its own."""

import json
import sys
import time

from mqt.core.ir import QuantumComputation
from mqt.ddsim import CircuitSimulator


def main() -> None:
    job = json.load(sys.stdin)
    simulator = CircuitSimulator(QuantumComputation.from_qasm_str(job["reversed_qasm"]))
    start = time.process_time()
    simulator.simulate(0)
    seconds = time.process_time() - start
    state = simulator.get_constructed_dd()
    amplitudes = {bits: state.get_amplitude(len(bits), bits[::-1]) for bits in job["basis_states"]}
    result = {
        "seconds": seconds,
        "nodes": simulator.get_active_vector_node_count(),
        "amplitudes": {bits: [value.real, value.imag] for bits, value in amplitudes.items()},
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
