"""Recursion down a tall diagram must take no C stack, which Python 3.12 caps whatever the recursion limit."""

import subprocess
import sys

SCRIPT = """
import threading
from exactdd.circuit.circuit import Circuit
from exactdd.dd.kinds import ENGINES, new_engine
from exactdd.dd.simulation import zero_state

def run(n=1000):
    circuit = Circuit(n).h(0).cx(0, n - 1).h(n - 1).t(0).swap(0, n - 1).ch(n - 1, 0).mcx(range(1, 200), 0)
    for kind in ENGINES:
        state = zero_state(new_engine(kind, engine="python"), n).apply(circuit)
        print(state.squared_norm, state.collapse(n - 1, 0).probability(n - 1))

threading.stack_size(160 * 1024)  # Too small for a thousand levels of C calls, on any version of Python.
threading.Thread(target=run).start()
"""


def test_a_thousand_levels_fit_in_a_small_c_stack():
    assert subprocess.check_output([sys.executable, "-c", SCRIPT], text=True).split() == ["1"] * 6
