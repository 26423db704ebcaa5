"""The work of scoring a candidate, in units of about a microsecond.

Rounds end after so much work, and not by a clock, so that a seed fixes a search. Work is therefore estimated from the
candidate and the size of what was built for it. The constants are fitted to the kernel's times, and each is named after
what it multiplies: `_GATE_AND_NODE` is the work for each gate and node. A poor one costs time, and nothing else.
"""

import math
from collections.abc import Callable

from exactdd.claims.claim import ClaimInfo
from exactdd.fuzzing.annealing.candidate import Candidate
from exactdd.stabilizer.cores import MAX_CORE_QUBITS
from exactdd.support.engine import kernel_chosen
from exactdd.witnesses.engines import CORE, EngineWitness

MOST_DENSE_QUBITS = 10
"""Up to here the kernel works on a vector."""
VIEW = 80
"""The work of asking a claim of any case."""

_DENSE_CANDIDATE = 25
_DENSE_STEP_AND_ENTRY = 0.005
_GATE = 0.7
_LONG_CIRCUIT = 1000
"""A longer circuit counts for more than its time, since an elite is also stored and sent to workers."""
_GATE_AND_ENTRY = 0.002
_GATE_AND_NODE = 0.06
_GATE_AND_QUBIT = 0.35
_RECORDED_GATE = 30
_RECORDED_GATE_AND_NODE = 2
_CALL = 2
_T_AND_CORE_ENTRY = 0.03
_PYTHON_ENTRY = 10
_PYTHON_SLOWDOWN = 40
_MOST_NODES = 1_000_000
"""However long a run is, its memory stays modest."""

_STRUCTURE: dict[str, Callable[[int, int, int], float]] = {
    "schmidt_ranks": lambda qubits, core, nodes: 600 + 100 * nodes,
    "least_width": lambda qubits, core, nodes: 0.3 * 4 ** min(qubits, MOST_DENSE_QUBITS),
    "exp_renyi": lambda qubits, core, nodes: 300 + _PYTHON_ENTRY * 4**core,
    "nullity_after_measuring": lambda qubits, core, nodes: nodes,
    "calls": lambda qubits, core, nodes: 100 + nodes,
}
"""The work of the costlier facts of a state. Any other counts as one walk over the diagram in Python."""


class Costs:
    """Estimates work for one claim. It learns what the claim reads, and so foresees which candidates cost too much."""

    def __init__(self, info: ClaimInfo) -> None:
        self._info = info
        self._slowdown = 1 if kernel_chosen() else _PYTHON_SLOWDOWN
        self._structure: set[str] = set()
        self._records = False
        """Whether the claim reads the numbers that each gate makes, for which the gates are run one by one."""
        self._of_operator = info.subject == "operator"
        self.expands_states = False
        """Whether a user's function takes the circuit or the amplitudes."""

    def least(self, candidate: Candidate, gates: int) -> float:
        """Return the work if the diagrams turn out small."""
        return self._work(candidate, gates, [0] if self._info.diagrams or self._of_operator else [], has_core=False)

    def spent(self, candidate: Candidate, witness: EngineWitness) -> float:
        """Return the work of what the witness has built for the candidate."""
        gates = len(witness.gates)
        answers, recorded = witness.at(gates).structure.answers, witness.recorded_nodes(gates)
        self._structure.update(method for method, _ in answers)
        self._records |= bool(recorded)
        calls = sum(count for (method, _), count in answers.items() if method == "calls" and isinstance(count, int))
        of_gates = _CALL * calls + gates * _RECORDED_GATE_AND_NODE * sum(recorded)
        diagrams = list(witness.built(gates).values())
        if self._of_operator and isinstance(twin := witness.of_operator(witness.gates), EngineWitness):
            diagrams += twin.built(len(twin.gates)).values()
        nodes = [diagram.nodes for diagram in diagrams]
        return self._slowdown * of_gates + self._work(candidate, gates, nodes, has_core=bool(witness.held(CORE)))

    def most_nodes(self, candidate: Candidate, work_limit: float) -> int:
        """Return how large a diagram the work limit pays for, to the nearest power of two; and a few nodes a qubit."""
        qubits = candidate.qubits << self._of_operator
        gate_and_node = _RECORDED_GATE_AND_NODE if self._records else _GATE_AND_NODE
        affordable = work_limit / (self._slowdown * gate_and_node * (len(candidate.gates) + 1))
        rounded: int = 2 ** round(math.log2(max(1, affordable)))
        return max(min(rounded, _MOST_NODES), 2**qubits if self._on_a_vector(qubits) else 4 * qubits)

    def _on_a_vector(self, qubits: int) -> bool:
        return qubits <= MOST_DENSE_QUBITS and self._slowdown == 1

    def _work(self, candidate: Candidate, gates: int, diagram_nodes: list[int], *, has_core: bool) -> float:
        qubits, non_cliffords = candidate.qubits << self._of_operator, candidate.non_cliffords
        core = min(qubits, non_cliffords << self._of_operator, MAX_CORE_QUBITS)
        engines = _GATE * gates * (1 + gates / _LONG_CIRCUIT)
        engines += self._records * _RECORDED_GATE * gates * len(self._info.diagrams)
        engines += (has_core or self._of_operator) * _T_AND_CORE_ENTRY * non_cliffords * 2**core
        for nodes in diagram_nodes:
            if self._on_a_vector(qubits):
                engines += nodes + gates * _GATE_AND_ENTRY * 2**qubits
            else:
                engines += (gates + qubits * self._of_operator) * (_GATE_AND_NODE * nodes + _GATE_AND_QUBIT * qubits)
        takes_all_pairs = self._info.max_qubits and not self._of_operator
        entries = 4**qubits if takes_all_pairs else self.expands_states << min(qubits, 64)
        facts = sum(_STRUCTURE.get(name, _walk)(qubits, core, sum(diagram_nodes)) for name in sorted(self._structure))
        return float(VIEW + engines * self._slowdown + _PYTHON_ENTRY * entries + facts)


def dense_work(candidate: Candidate) -> float:
    """Return the work of `surrogates.dense_label_height`."""
    return _DENSE_CANDIDATE + _DENSE_STEP_AND_ENTRY * (len(candidate.steps) + 10 << candidate.qubits)


def _walk(qubits: int, core: int, nodes: int) -> float:
    return 500 + 35 * nodes
