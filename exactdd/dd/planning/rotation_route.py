"""The LIMDD's route: build the stabilizer state in one pass, then apply each rotation as one addition."""

from exactdd.algebra.group import Group
from exactdd.algebra.number import Number
from exactdd.algebra.pauli import Pauli, dual
from exactdd.algebra.weights import ONE, rotate
from exactdd.circuit.gates import Gate
from exactdd.dd.engine import Engine
from exactdd.dd.node import ZERO, Edge
from exactdd.dd.planning.race import Route, Step
from exactdd.dd.planning.rotation_form import WINDOW, Rotation, RotationForm
from exactdd.dd.recursions import Addition

_HALF = Number("1/2")
_GATES_A_STEP = 64
_TRIVIAL, _KEEPS_NULLITY, _GROWS_NULLITY = range(3)


def rotation_route(engine: Engine, gates: list[Gate], qubits: int) -> Route:
    form = RotationForm(qubits)
    for start in range(0, len(gates), _GATES_A_STEP):
        for gate in gates[start : start + _GATES_A_STEP]:
            engine.budget.check_time()
            form.apply(gate)
        yield Step(ZERO, (len(gates) - start) / _GATES_A_STEP, _GATES_A_STEP)
    edge = engine.relabel(engine.weights.weight(form.phase), 0, form.cliffords.to_edge(engine))
    outside = form.cliffords.frame.outside
    for start in range(0, len(form.rotations), WINDOW):
        window = _Window([Rotation(outside(axis), phase) for axis, phase in form.rotations[start : start + WINDOW]])
        while window.ready:
            edge = engine.root_edge(_apply_together(engine, edge, window.take(edge[2].group)))
            yield Step(edge, len(form.rotations) - start - window.taken)
    return edge


def _apply_together(engine: Engine, edge: Edge, rotations: list[Rotation]) -> Edge:
    """Apply commuting rotations whose axes do the same to the state, up to sign."""

    def image(axis: Pauli) -> Edge:
        return engine.root_edge(engine.relabel(rotate(ONE, axis[1]), axis[0], edge))

    def scaled(factor: Number, term: Edge) -> Edge:
        return engine.relabel(engine.weights.weight(factor * _HALF), 0, term) if factor else ZERO

    turned = image(rotations[0].axis)
    on_plus, on_minus = Number(1), rotations[0].phase
    for axis, phase in rotations[1:]:
        if image(axis) == turned:
            on_minus *= phase
        else:
            on_plus *= phase
    return Addition(engine).add(scaled(on_plus + on_minus, edge), scaled(on_plus - on_minus, turned))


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
        if group is not self._group:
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
