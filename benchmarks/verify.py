"""Time the commands that check claims, as whole processes with one job: start-up, audits, store and report count."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from exactdd import Family
from exactdd.dd.kinds import new_engine
from exactdd.families.catalogue import batches

FAMILY = {"qubits": 6, "gates": 100, "samples": 1000}
EXPRESSIONS = [
    *("--claim", "limdd-width-t", "--claim", "limdd-label-bound", "--family", "random"),
    *(f"--{name}={value}" for name, value in FAMILY.items()),
]


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    status: int


def cost_of(python: str, *arguments: object) -> Cost:
    """Run one exactdd command in an empty folder, and return its processor time and peak memory."""
    with tempfile.TemporaryDirectory() as folder:
        command = [python, "-m", "exactdd", *map(str, arguments)]
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 3):
        raise SystemExit(f"{' '.join(command)} ended with status {process.returncode}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, process.returncode)


def bare_gates() -> float:
    """Return the seconds in which the kernel's LIMDD runs the same circuits, with nothing measured or checked."""
    family = Family("random", **FAMILY)
    trials = [trial for batch in batches(family) for trial in batch.source(batch.start, batch.stop)]
    zero, began = new_engine("limdd").zero(FAMILY["qubits"]), time.process_time()
    for trial in trials:
        zero.after(trial.gates)
    return time.process_time() - began


def time_verify(arguments: list[str], other_python: str | None, repeats: int) -> float:
    """Return the mean seconds of a command. Two installations take turns, since the machine's speed may drift."""
    pythons = [sys.executable, *([other_python] if other_python else [])]
    rounds = [[cost_of(python, "verify", "--jobs", 1, *arguments) for python in pythons] for _ in range(repeats)]
    means = [fmean(cost.seconds for cost in costs) for costs in zip(*rounds, strict=True)]
    print(f"{' '.join(['verify', *arguments])}: {means[0]:.1f} s, {rounds[0][0].megabytes:.0f} MB")
    if other_python:
        each = ", ".join(f"{other.seconds / mine.seconds:.2f}" for mine, other in rounds)
        print(f"The other installation: {means[1]:.1f} s, or {means[1] / means[0]:.2f} times as long (by turn: {each})")
    return means[0]


def time_analyze(files: list[Path], timeout: float) -> None:
    print(
        "| Circuit | One trivial claim | The default claims | Time ratio | Memory ratio |\n| --- " + "| ---: " * 4 + "|"
    )
    for file in files:
        trivial = cost_of(sys.executable, "analyze", file.resolve(), "--claim", "n >= 1", "--timeout", timeout)
        default = None if trivial.status else cost_of(sys.executable, "analyze", file.resolve())
        cells = ["unfinished", "", "", ""]
        if default:
            cells = [f"{each.seconds:.1f} s, {each.megabytes:.0f} MB" for each in (trivial, default)]
            cells += [f"{default.seconds / trivial.seconds:.1f}", f"{default.megabytes / trivial.megabytes:.1f}"]
        print(f"| `{file.stem}` | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=["expressions", "plain", "analyze"])
    parser.add_argument("files", nargs="*", type=Path, help="for analyze, the circuits")
    parser.add_argument("--timeout", type=float, default=60, help="for analyze, when to give up on a circuit")
    parser.add_argument("--beside", metavar="PYTHON", help="for verify, the Python of another installation to time")
    parser.add_argument("--repeats", type=int, default=3, help="for verify, how many runs to take the mean of")
    options = parser.parse_args()
    if options.job == "analyze":
        time_analyze(options.files, options.timeout)
    elif options.job == "plain":
        time_verify([], options.beside, options.repeats)
    else:
        seconds, bare = time_verify(EXPRESSIONS, options.beside, options.repeats), bare_gates()
        print(f"The kernel's bare gates: {bare:.2f} s. The whole command takes {seconds / bare:.0f} times that.")


if __name__ == "__main__":
    main()
