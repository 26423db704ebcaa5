"""Time both diagrams gate by gate, beside release 0.1.0: on wide diagrams, and on Clifford circuits of many qubits.

`simulate` prepares each state, and only the gates after it are timed. Both versions must end on the same diagram.
"""

import argparse
import random
from typing import NamedTuple

from peers import add_baseline_flag, baseline, run_worker

PAPER = ("t",) * 6 + ("cx", "cz", "swap") * 2 + ("h", "s", "sdg", "x", "y", "z")
"""The gate shares of the paper's circuits."""
BROAD = ("h", "s", "sdg", "x", "y", "z", "cx", "cz", "swap")
MIXING = ("h", "s", "cx")
"""These scramble a state in far fewer gates."""


class Load(NamedTuple):
    title: str
    kind: str
    qubits: int
    names: tuple[str, ...]
    before: int
    timed: int


LOADS = [
    Load("Clifford+T", "evdd", 14, PAPER, 900, 60),
    Load("Clifford+T", "evdd", 30, PAPER, 620, 100),
    Load("Clifford+T", "limdd", 14, PAPER, 900, 60),
    Load("Clifford+T", "limdd", 30, PAPER, 700, 100),
    Load("Clifford", "evdd", 50, BROAD, 0, 400),
    Load("Clifford", "evdd", 100, BROAD, 0, 600),
    Load("Clifford", "limdd", 50, BROAD, 0, 3000),
    Load("Clifford", "limdd", 100, BROAD, 0, 3000),
    Load("Clifford, scrambled", "limdd", 50, MIXING, 2000, 1000),
    Load("Clifford, scrambled", "limdd", 100, MIXING, 4000, 500),
]


def job_of(load: Load) -> dict[str, object]:
    generator = random.Random(0)
    names = generator.choices(load.names, k=load.before + load.timed)
    gates = [(name, generator.sample(range(load.qubits), 1 + (name in ("cx", "cz", "swap")))) for name in names]
    return {"simulator": load.kind, "qubits": load.qubits, "gates": gates[: load.before], "then": gates[load.before :]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", type=int, help="the rows to run, from 0; all by default")
    parser.add_argument("--alone", action="store_true", help="leave out release 0.1.0")
    add_baseline_flag(parser)
    options = parser.parse_args()
    print("| Circuit | Diagram | Qubits | Gates | Last nodes | Now s | 0.1.0 s | Times as fast |")
    print("| --- | --- " + "| ---: " * 6 + "|")
    for load in [LOADS[row] for row in options.rows] or LOADS:
        now = run_worker("exact_worker.py", job_of(load))
        cells = [load.title, load.kind.upper(), load.qubits, load.timed, f"{now['nodes']:,}", f"{now['seconds']:.3f}"]
        if not options.alone:
            then = run_worker("exact_worker.py", job_of(load), baseline(options.baseline))
            if (now["nodes"], now["root"]) != (then["nodes"], then["root"]):
                raise SystemExit(f"the two versions end on different diagrams for {load}")
            cells += [f"{then['seconds']:.1f}", f"{then['seconds'] / now['seconds']:.0f}"]
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
