"""Run the exact engines beside MQT DDSIM on the random Clifford+T circuits, and check every result.

Each run is a process of its own, one at a time. Times are processor seconds for the simulation alone.
"""

import argparse
import csv
import json
import os
import resource
import signal
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.qasm_writer import to_qasm
from exactdd.circuit.formats.reading import read

Result = dict[str, Any]
Results = dict[tuple[str, str], Result]

SIMULATORS = ("limdd", "evdd", "ddsim")
EXPECTED = {"limdd": ("limdd_nodes", "limdd_width", "nullity"), "evdd": ("compact_nodes",)}
COMPARED_FROM_SECONDS = 1
MEMORY_BYTES = 4 * 10**9
START_UP_SECONDS = 2


def run(simulator: str, circuit: Circuit, basis_states: list[str], options: argparse.Namespace) -> Result:
    job: dict[str, Any] = {"simulator": simulator, "basis_states": basis_states}
    if simulator == "ddsim":
        # DDSIM's top qubit is its last. Reversed, it builds the same diagram as the EVDD.
        last = circuit.qubits - 1
        gates = [gate._replace(qubits=tuple(last - qubit for qubit in gate.qubits)) for gate in circuit]
        job["reversed_qasm"] = to_qasm(Circuit(circuit.qubits, gates))
        python, worker = options.ddsim, "ddsim_worker.py"
    else:
        job |= {"qubits": circuit.qubits, "gates": [gate[:2] for gate in circuit]}
        python, worker = sys.executable, "exact_worker.py"

    def limit() -> None:
        seconds = options.seconds + START_UP_SECONDS
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, 10 * seconds))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    process = subprocess.run(
        [python, Path(__file__).with_name(worker)],
        input=json.dumps(job),
        capture_output=True,
        text=True,
        preexec_fn=limit,
        env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
    )
    if process.returncode == -signal.SIGXCPU:
        return {"failure": "time"}
    if "MemoryError" in process.stderr or "bad_alloc" in process.stderr:
        return {"failure": "memory"}
    if process.returncode:
        raise SystemExit(f"{simulator} ended with status {process.returncode}:\n{process.stderr}")
    result: Result = json.loads(process.stdout)
    return result if result["seconds"] <= options.seconds else {"failure": "time"}


def solved(results: Results, name: str) -> dict[str, Result]:
    found = {simulator: results.get((name, simulator), {}) for simulator in SIMULATORS}
    return {simulator: result for simulator, result in found.items() if "seconds" in result}


def comparisons(row: dict[str, str], runs: dict[str, Result]) -> list[tuple[str, bool]]:
    """Return each check that these runs allow, and whether it holds."""
    checks = [
        (f"{column} against expected.csv", runs[simulator][column] == int(row[column]))
        for simulator, columns in EXPECTED.items()
        for column in columns
        if simulator in runs and row[column]
    ]
    if "limdd" in runs and "evdd" in runs:
        same = runs["limdd"]["exact_amplitudes"] == runs["evdd"]["exact_amplitudes"]
        checks.append(("exact amplitudes of EVDD against LIMDD", same))
    if "limdd" in runs and runs.get("ddsim", {}).get("amplitudes"):
        ours, theirs = ([complex(*value) for value in runs[name]["amplitudes"].values()] for name in ("limdd", "ddsim"))
        close = all(abs(a - b) <= 1e-6 * max(map(abs, ours)) for a, b in zip(ours, theirs, strict=True))
        checks.append(("amplitudes of DDSIM against LIMDD", close))
    return checks


def report(rows: list[dict[str, str]], results: Results) -> bool:
    """Print the table and the totals, and tell whether every check held."""
    print("| Circuit | LIMDD s | nodes | EVDD s | nodes | DDSIM s | nodes |\n" + "| --- " + "| ---: " * 6 + "|")
    for row in rows:
        cells = [row["file"].removeprefix("clifford_T_circuit_").removesuffix(".qasm")]
        for simulator in SIMULATORS:
            result = results.get((row["file"], simulator), {"failure": "not run"})
            failure = result.get("failure")
            cells += [failure, ""] if failure else [f"{result['seconds']:.2f}", f"{result['nodes']:,}"]
        print("|", " | ".join(cells), "|")
    runs = [solved(results, row["file"]) for row in rows]
    print()
    for simulator in SIMULATORS:
        print(f"{simulator}: {sum(simulator in found for found in runs)} of {len(rows)} solved")
    print(f"either exact diagram: {sum(bool(found.keys() & EXPECTED.keys()) for found in runs)} of {len(rows)} solved")
    compared = [found for found in runs if "ddsim" in found and found["ddsim"]["seconds"] >= COMPARED_FROM_SECONDS]
    for simulator in EXPECTED:
        ratios = [found["ddsim"]["seconds"] / found[simulator]["seconds"] for found in compared if simulator in found]
        if ratios:
            print(
                f"{simulator} on {len(ratios)} of the {len(compared)} circuits that take DDSIM a second or more: "
                f"{geometric_mean(ratios):.1f} times as fast (geometric mean), {min(ratios):.1f} to {max(ratios):.1f}"
            )
    outcomes: dict[str, dict[str, bool]] = {}
    for row, found in zip(rows, runs, strict=True):
        for check, holds in comparisons(row, found):
            outcomes.setdefault(check, {})[row["file"]] = holds
    for check, by_file in outcomes.items():
        wrong = [f"; DIFFERS on {name}" for name, holds in by_file.items() if not holds]
        print(f"{check}: {sum(by_file.values())} of {len(by_file)} agree{''.join(wrong)}")
    return all(all(by_file.values()) for by_file in outcomes.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("circuits", nargs="*", help="such as 40_700; all by default")
    parser.add_argument("--corpus", default=os.environ.get("EXACTDD_CORPUS"), help="default: $EXACTDD_CORPUS")
    parser.add_argument("--ddsim", metavar="PYTHON", help="an interpreter that has mqt.ddsim; without it, no DDSIM")
    parser.add_argument("--only", choices=SIMULATORS, action="append", help="run this simulator; may be repeated")
    parser.add_argument("--seconds", type=int, default=60, help="the limit for each run")
    parser.add_argument("--results", type=Path, help="a file that keeps each run; runs found there are not repeated")
    options = parser.parse_args()
    table = Path(options.corpus or "", "random-clifford-t", "expected.csv")
    if not table.is_file():
        parser.error("--corpus or EXACTDD_CORPUS must name the folder that holds random-clifford-t/expected.csv")
    by_name = {row["file"]: row for row in csv.DictReader(table.read_text().splitlines())}
    names = [f"clifford_T_circuit_{name}.qasm" for name in options.circuits] or list(by_name)
    if unknown := [name for name in names if name not in by_name]:
        parser.error(f"{table} does not list {unknown[0]}")
    results: Results = {}
    if options.results and options.results.exists():
        for result in map(json.loads, options.results.read_text().splitlines()):
            if result["limit"] == options.seconds:
                results[result["file"], result["simulator"]] = result
    simulators = [
        name for name in SIMULATORS if name in (options.only or SIMULATORS) and (name != "ddsim" or options.ddsim)
    ]
    for name, simulator in [(name, simulator) for name in names for simulator in simulators]:
        if (name, simulator) in results:
            continue
        basis_states = list(results.get((name, "limdd"), {}).get("amplitudes", []))
        result = run(simulator, read(table.with_name(name)), basis_states, options)
        results[name, simulator] = result | {"file": name, "simulator": simulator, "limit": options.seconds}
        print(name, simulator, result.get("failure") or f"{result['seconds']:.2f} s", file=sys.stderr, flush=True)
        if options.results:
            with options.results.open("a") as file:
                print(json.dumps(results[name, simulator]), file=file)
    sys.exit(0 if report([by_name[name] for name in names], results) else 1)


if __name__ == "__main__":
    main()
