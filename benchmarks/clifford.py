"""Measure the LIMDD on random Clifford circuits: time against gates and qubits, width throughout, and memory."""

import argparse
import math
import random
import time
import tracemalloc
from statistics import linear_regression

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import KINDS, Gate
from exactdd.dd.diagram import Diagram
from exactdd.dd.kinds import new_engine
from exactdd.dd.simulation import simulate, zero_state

CLIFFORDS = ("h", "s", "sdg", "x", "y", "z", "cx", "cz", "swap")
MIXING = ("h", "s", "cx")
"""These scramble a state in far fewer gates, and so are the harder case."""


def random_circuit(qubits: int, gates: int, names: tuple[str, ...], seed: int = 0, t: int = 0) -> Circuit:
    generator = random.Random(seed)
    chosen = generator.choices(names, k=gates)
    for _ in range(t):
        chosen.insert(generator.randrange(gates // 2, gates), "t")  # Earlier, most would meet a classical qubit.
    return Circuit(
        qubits, [Gate(name, tuple(generator.sample(range(qubits), KINDS[name].arity or 1))) for name in chosen]
    )


def gate_by_gate(circuit: Circuit) -> Diagram:
    return zero_state(new_engine("limdd"), circuit.qubits).apply(circuit)


def both_times(circuit: Circuit) -> tuple[float, float, Diagram]:
    start = time.process_time()
    planned = simulate(circuit)
    middle = time.process_time()
    plain = gate_by_gate(circuit)
    end = time.process_time()
    if planned != plain:
        raise SystemExit("simulate and the gates one by one give different states")
    return middle - start, end - middle, plain


def slope(sizes: list[int], seconds: list[float]) -> float:
    return linear_regression(list(map(math.log, sizes)), list(map(math.log, seconds))).slope


def doped() -> None:
    print("50 qubits, 1,000 Clifford gates and 4 T, five seeds")
    for names in (CLIFFORDS, MIXING):
        planned, plain, states = zip(
            *(both_times(random_circuit(50, 1000, names, seed, 4)) for seed in range(5)), strict=True
        )
        print(
            f"  {' '.join(names)}: simulate {min(planned):.3f} to {max(planned):.3f} s, gate by gate {min(plain):.2f} "
            f"to {max(plain):.2f} s, final nullities {[state.nullity for state in states]}"
        )


def gates() -> None:
    print(f"50 qubits, {' '.join(MIXING)}")
    sizes = [2000, 4000, 8000, 16000]
    planned, plain, _ = zip(*(both_times(random_circuit(50, size, MIXING)) for size in sizes), strict=True)
    for row in zip(sizes, planned, plain, strict=True):
        print("  {:,} gates: simulate {:.2f} s, gate by gate {:.1f} s".format(*row))
    print(f"  exponent: simulate {slope(sizes, list(planned)):.2f}, gate by gate {slope(sizes, list(plain)):.2f}")


def qubits() -> None:
    """A fixed number of gates would leave a wide state unentangled, so each state is scrambled first."""
    print(f"40·n gates of {' '.join(MIXING)} by simulate, then 150 more gate by gate")
    sizes, planned, plain = [25, 50, 100, 200, 400], [], []
    for size in sizes:
        scrambling, further = random_circuit(size, 40 * size, MIXING), random_circuit(size, 150, MIXING, seed=1)
        start = time.process_time()
        state = simulate(scrambling)
        middle = time.process_time()
        state = state.apply(further)
        plain.append((time.process_time() - middle) / len(further))
        planned.append((middle - start) / len(scrambling))
        if state.width != 1:
            raise SystemExit(f"a stabilizer state has width {state.width}")
        print(
            f"  n = {size}: simulate {1000 * planned[-1]:.3f} ms a gate, gate by gate {1000 * plain[-1]:.1f} ms a gate"
        )
    for name, times in (("simulate", planned), ("gate by gate", plain)):
        print(f"  exponent of {name}: {slope(sizes, times):.2f}; from 200 to 400: {slope(sizes[-2:], times[-2:]):.2f}")


def memory() -> None:
    print("50 qubits gate by gate, with the width read after each; peak memory that Python allocates for it")
    for names in (CLIFFORDS, MIXING):
        for size in (1000, 10_000):
            circuit = random_circuit(50, size, names)
            tracemalloc.start()
            state, widest = zero_state(new_engine("limdd"), 50), 1
            for gate in circuit:
                state = state.apply(gate)
                widest = max(widest, state.width)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            print(f"  {' '.join(names)}, {size:,} gates: greatest width {widest}, {peak / 2**20:.1f} MiB")
            if widest != 1:
                raise SystemExit("a stabilizer state is wider than 1")


def main() -> None:
    parts = {part.__name__: part for part in (doped, gates, qubits, memory)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, action="append", help="run this part; may be repeated")
    for name in parser.parse_args().only or parts:
        parts[name]()


if __name__ == "__main__":
    main()
