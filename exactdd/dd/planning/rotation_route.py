"""The LIMDD's route: build the stabilizer state in one pass, then apply each rotation as one addition."""

from exactdd.algebra.group import Group
from exactdd.algebra.number import ONE, Number
from exactdd.algebra.pauli import dual
from exactdd.circuit.gates import Gate
from exactdd.dd.planning.core_option import CoreOption
from exactdd.dd.planning.race import Route, Step
from exactdd.dd.planning.rotation_form import WINDOW, Rotation, RotationForm
from exactdd.dd.state import State, StateEngine

_HALF = Number("1/2")
_GATES_A_STEP = 64
_TRIVIAL, _KEEPS_NULLITY, _GROWS_NULLITY = range(3)


def rotation_route(engine: StateEngine, gates: list[Gate], qubits: int) -> Route:
    form = RotationForm(qubits)
    for start in range(0, len(gates), _GATES_A_STEP):
        for gate in gates[start : start + _GATES_A_STEP]:
            engine.budget.check_time()
            form.apply(gate)
        yield Step((len(gates) - start) / _GATES_A_STEP, _GATES_A_STEP)
    state = form.cliffords.to_state(engine).times(form.phase)
    rotations = [Rotation(form.cliffords.frame.outside(axis), phase) for axis, phase in form.rotations]
    core = CoreOption(form.cliffords, rotations, engine)
    for start in range(0, len(rotations), WINDOW):
        window = _Window(rotations[start : start + WINDOW])
        while window.ready:
            calls = engine.calls
            state = _apply_together(state, window.take(state.group()))
            left = len(rotations) - start - window.taken
            if (built := core.take_if_it_pays(state, engine.calls - calls, left)) is not None:
                return built.times(form.phase)
            yield Step(left)
    return state


def _apply_together(state: State, rotations: list[Rotation]) -> State:
    """Apply commuting rotations whose axes do the same to the state, up to sign."""
    turned = state.image(rotations[0].axis)
    on_plus, on_minus = ONE, rotations[0].phase
    for axis, phase in rotations[1:]:
        if state.image(axis) == turned:
            on_minus *= phase
        else:
            on_plus *= phase
    return state.times((on_plus + on_minus) * _HALF).plus(turned.times((on_plus - on_minus) * _HALF))


class _Window:
    """Hands out rotations in an order that keeps the nullity, and so the width, low for as long as it can.

    A rotation is ready when all earlier ones that anticommute with it are taken. So the ready ones commute.
    """

    def __init__(self, rotations: list[Rotation]) -> None:
        self._rotations = rotations
        self.taken = 0
        masks = [rotation.axis[0] for rotation in rotations]
        self._waits_for = [0] * len(masks)
        self._blocks: list[list[int]] = [[] for _ in masks]
        descendants = [0] * len(masks)
        for index in reversed(range(len(masks))):
            clashes = dual(masks[index])
            for later in range(index + 1, len(masks)):
                if (masks[later] & clashes).bit_count() & 1:
                    self._waits_for[later] += 1
                    self._blocks[index].append(later)
                    descendants[index] |= descendants[later] | 1 << later
        self._descendants = [found.bit_count() for found in descendants]
        self.ready = [index for index, count in enumerate(self._waits_for) if not count]
        self._group: Group | None = None
        self._effects: dict[int, tuple[int, int]] = {}

    def take(self, group: Group) -> list[Rotation]:
        """Return the best ready rotation, and the others with the same axis modulo the state's stabilizers."""
        if self._group is None or (group.fixed, group.rows) != (self._group.fixed, self._group.rows):
            self._group, self._effects = group, {}
        effects = self._effects
        for index in self.ready:
            if index not in effects:
                effects[index] = _effect(self._rotations[index].axis[0], group)
        best = min(self.ready, key=lambda index: (effects[index][0], -self._descendants[index]))
        chosen = [index for index in self.ready if effects[index] == effects[best]]
        self.ready = [index for index in self.ready if effects[index] != effects[best]]
        for index in chosen:
            for later in self._blocks[index]:
                self._waits_for[later] -= 1
                if not self._waits_for[later]:
                    self.ready.append(later)
        self.taken += len(chosen)
        return [self._rotations[index] for index in chosen]


def _effect(mask: int, group: Group) -> tuple[int, int]:
    """Return what a rotation does to the nullity, and its axis modulo the group."""
    reduced = group.reduce(mask)[0]
    if not reduced:
        return _TRIVIAL, 0
    clashes = dual(reduced)
    grows = clashes & group.fixed or any((row & clashes).bit_count() & 1 for row, _ in group.rows.values())
    return _GROWS_NULLITY if grows else _KEEPS_NULLITY, reduced
