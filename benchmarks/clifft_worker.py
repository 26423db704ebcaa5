"""Give P(q[0] = 0) of one circuit by Clifft, in an interpreter of its own, for queries.py."""

import json
import sys
import time

import clifft


def main() -> None:
    text = sys.stdin.read()
    start = time.process_time()
    expectation = clifft.sample(clifft.compile(text + "\nEXP_VAL Z0"), 1, seed=0).exp_vals[0][0]
    print(json.dumps({"seconds": time.process_time() - start, "p0": (1 + float(expectation)) / 2}))


if __name__ == "__main__":
    main()
