"""Fuzz a Qiskit pass with a planted bug, and shrink the circuit that shows it: python examples/fuzz_a_pass.py"""

from hypothesis import Phase, given, settings
from qiskit import QuantumCircuit
from qiskit.circuit.library import SGate
from qiskit.transpiler import TransformationPass

from exactdd import strategies
from exactdd.testing import assert_equivalent


class MergeT(TransformationPass):
    """Turns two T gates on one qubit into an S gate, if only CX gates stand between them."""

    def __init__(self, *, planted_bug):
        super().__init__()
        self.planted_bug = planted_bug

    def run(self, dag):
        waiting = {}
        for node in list(dag.topological_op_nodes()):
            if node.name == "t" and node.qargs[0] in waiting:
                dag.remove_op_node(waiting.pop(node.qargs[0]))
                dag.substitute_node(node, SGate())
            elif node.name == "t":
                waiting[node.qargs[0]] = node
            else:
                # T commutes with the control of a CX. The bug lets it pass the target too.
                passed = node.qargs[: 2 if self.planted_bug else 1] if node.name == "cx" else ()
                for qubit in set(node.qargs) - set(passed):
                    waiting.pop(qubit, None)
        return dag


def fuzz(optimise):
    @settings(derandomize=True, database=None, deadline=None, max_examples=100, phases=[Phase.generate, Phase.shrink])
    @given(strategies.circuits((2, 4), max_gates=20, gate_set=["t", "cx", "h"]))
    def the_pass_keeps_the_operator(circuit):
        before = QuantumCircuit.from_qasm_str(circuit.to_qasm())
        assert_equivalent(before, optimise(before))

    the_pass_keeps_the_operator()


if __name__ == "__main__":
    fuzz(MergeT(planted_bug=False))
    print("Without the bug, the pass keeps every operator that was tried.")
    try:
        fuzz(MergeT(planted_bug=True))
    except AssertionError as failure:
        print("With it:", *failure.__notes__, failure, sep="\n")
