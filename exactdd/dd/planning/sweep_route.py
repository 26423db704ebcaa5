"""The EVDD's and MTBDD's route: put off the gates that a sweep can take, until another gate needs them."""

from collections.abc import Iterator

from exactdd.algebra.pauli import bit_positions
from exactdd.circuit.gates import KINDS, Gate
from exactdd.dd.planning.race import Route, Step
from exactdd.dd.planning.simplification import without_swaps
from exactdd.dd.state import State, StateEngine
from exactdd.dd.sweep import SweepPlan, can_sweep

WINDOW = 1024
"""Gates are reordered only this far, so that planning stays linear in their number."""
_PASSES_PLANNED_A_CALL = 16
"""Choosing a pass looks at all the others, which counts as work too."""


def sweep_route(engine: StateEngine, gates: list[Gate], qubits: int) -> Route:
    gates = without_swaps(gates, qubits)
    state = engine.zero(qubits)
    for start in range(0, len(gates), WINDOW):
        passes = list(_passes(gates[start : start + WINDOW]))
        later = len(passes) * max(0, len(gates) - start - WINDOW) / WINDOW
        for done, batch in enumerate(passes, 1):
            state = sweep(state, batch) if can_sweep(batch[0]) else state.after(batch)
            yield Step(len(passes) - done + later, len(batch) + len(passes) / _PASSES_PLANNED_A_CALL)
    return state


def sweep(state: State, gates: list[Gate]) -> State:
    """Apply gates that `can_sweep` accepts: at once if that pays, and otherwise in halves."""
    swept = state.swept(SweepPlan(gates, state.qubits))
    if swept is not None:
        return swept
    middle = len(gates) // 2
    return sweep(sweep(state, gates[:middle]), gates[middle:])


def _passes(gates: list[Gate]) -> Iterator[list[Gate]]:
    """Yield runs for a sweep, and other gates singly.

    A gate tends to widen every level that it spans. So the next single gate is the one that spans the least, with
    the gates that it needs, for each single gate that waits for it.
    """
    ancestors = _ancestors(gates)
    singles = [index for index, gate in enumerate(gates) if not can_sweep(gate)]
    single_bits = sum(1 << index for index in singles)
    waiting = {index: sum(ancestors[later] >> index & 1 for later in singles) for index in singles}
    spans = [max(gate.qubits) - min(gate.qubits) for gate in gates]
    left = (1 << len(gates)) - 1

    def cost(index: int) -> float:
        return (spans[index] + sum(spans[needed] for needed in bit_positions(ancestors[index] & left))) / (
            waiting[index] + 1
        )

    while singles:
        chosen = min((index for index in singles if not ancestors[index] & left & single_bits), key=cost)
        if needed := ancestors[chosen] & left:
            yield [gates[index] for index in bit_positions(needed)][::-1]
        yield [gates[chosen]]
        left ^= needed | 1 << chosen
        singles.remove(chosen)
    if left:
        yield [gates[index] for index in bit_positions(left)][::-1]


def _ancestors(gates: list[Gate]) -> list[int]:
    """Return for each gate, as bits, the gates that must come before it.

    Two gates commute if on each qubit that they share both are diagonal, or both are the X of a controlled X.
    """
    ancestors = []
    runs: dict[int, tuple[str | None, int, int]] = {}  # A qubit's role, what its run needs, and the run with that.
    for index, gate in enumerate(gates):
        base = KINDS[gate.name].base
        targets = () if base == "phase" else gate.qubits[-2 if base == "swap" else -1 :]
        found = 0
        for qubit in gate.qubits:
            role = "z" if qubit not in targets else "x" if base == "x" else None
            last_role, before, run = runs.get(qubit, (None, 0, 0))
            if role is None or role != last_role:
                before = run
            runs[qubit] = role, before, run
            found |= before
        for qubit in gate.qubits:
            role, before, run = runs[qubit]
            runs[qubit] = role, before, run | found | 1 << index
        ancestors.append(found)
    return ancestors
