"""Processor time and peak memory of `verify --family states`, on one job.

python benchmarks/states.py --qubits 3 --t 3                          # the width, nullity and label claims of 0.1.0
python benchmarks/states.py --qubits 3 --t 3 --tree ../exactdd-0.1.0  # another checkout, such as 796a224
python benchmarks/states.py --qubits any --t 6 --claim label-level-rate
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

CLAIMS = [
    "nullity-t", "limdd-width-nullity", "limdd-width-t", "evdd-width-nullity", "evdd-width-gates",
    "local-nullity-gates", "evdd-label-bound", "limdd-label-bound", "sharp-limdd-width", "sharp-label-level",
]  # fmt: skip


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--qubits", required=True)
    parser.add_argument("--t", required=True)
    parser.add_argument("--claim", action="append")
    parser.add_argument("--tree", type=Path, default=Path(__file__).parent.parent)
    options = parser.parse_args()
    command = [sys.executable, "-m", "exactdd", "verify", "--family", "states", "--jobs", "1", "--json"]
    command += ["--qubits", options.qubits, "--t", options.t, *(f"--claim={each}" for each in options.claim or CLAIMS)]
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "PYTHONPATH": str(options.tree.resolve())}
        ended = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)
    if ended.returncode > 1:
        sys.exit(ended.stderr)
    result, used = json.loads(ended.stdout), resource.getrusage(resource.RUSAGE_CHILDREN)
    cases, verdicts = sum(row["cases"] for row in result["families"]), {claim["verdict"] for claim in result["claims"]}
    print(f"{cases:,} cases, {'/'.join(sorted(verdicts))}, ", end="")
    print(f"{used.ru_utime + used.ru_stime:.1f} s, {used.ru_maxrss // 1024} MB")


if __name__ == "__main__":
    main()
