"""When to leave the rotations' route: a LIMDD that fills its core is quicker to build once, from a vector."""

from functools import cached_property

from exactdd.algebra.number import OMEGA_POWERS
from exactdd.dd.core_plan import CorePlan
from exactdd.dd.planning.rotation_form import Rotation
from exactdd.dd.stabilizer_state import StabilizerState
from exactdd.dd.state import State, StateEngine

_ODD_POWERS = {OMEGA_POWERS[eighths]: eighths for eighths in (1, 3, 5, 7)}
_CALLS_BEFORE_A_PLAN = 20_000
_CALLS_TO_PLAN_A_PAIR = 4
"""A plan also takes time for each qubit and each other qubit or rotation."""
_MOST_QUBITS = 27
_EDGES_A_CALL = 4
_ENTRIES_A_CALL = 500
_SHARE_TO_SPEND_FIRST = 1 / 8
"""A diagram can stop doubling, so the rotations get this share of the vector's cost before they are given up."""


class CoreOption:
    def __init__(self, cliffords: StabilizerState, rotations: list[Rotation], engine: StateEngine) -> None:
        self._cliffords = cliffords
        self._rotations = rotations
        self._engine = engine
        self._open = engine.name == "kernel" and all(phase in _ODD_POWERS for _, phase in rotations)
        self._spent = 0

    def take_if_it_pays(self, state: State, calls: int, left: int) -> State | None:
        """Return the state after all the rotations, or None to go on. The last one took `calls`, and `left` remain."""
        self._spent += calls
        if not (self._open and left and self._pays(state, calls, left)):
            return None
        self._open = False
        return self._engine.from_core(self._plan)

    @cached_property
    def _plan(self) -> CorePlan:
        return self._cliffords.core_plan([(axis, _ODD_POWERS[phase]) for axis, phase in self._rotations])

    def _pays(self, state: State, calls: int, left: int) -> bool:
        """Expect each further rise in nullity to double the calls, and the other rotations to come near the end."""
        pairs = state.qubits * (state.qubits + len(self._rotations))
        if self._spent < _CALLS_BEFORE_A_PLAN + _CALLS_TO_PLAN_A_PAIR * pairs:
            return False
        plan, max_nodes = self._plan, self._engine.budget.max_nodes
        if plan.qubits > _MOST_QUBITS or (max_nodes is not None and 2**plan.qubits > 2 * max_nodes):
            self._open = False
            return False
        by_vector: float = plan.edges_to_make / _EDGES_A_CALL + len(plan.rotations) * 2**plan.qubits / _ENTRIES_A_CALL
        rises = plan.qubits - (state.qubits - state.generators())
        by_rotations: float = calls * 2.0**rises * (2 + max(0, left - rises) / 2)
        return _SHARE_TO_SPEND_FIRST * by_vector <= self._spent and by_vector < by_rotations
