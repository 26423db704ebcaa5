"""The oracle as a witness that follows a circuit. Nothing here imports an engine."""

from functools import partial
from itertools import takewhile

from exactdd.circuit.gates import Gate
from exactdd.support.budget import Budget
from exactdd.witnesses.oracle import integers
from exactdd.witnesses.oracle.state import DenseState
from exactdd.witnesses.witness import Track, Witness


class DenseWitness(Witness):
    """Answers from the state's whole vector. With `sympy`, the arithmetic is SymPy's and not exactdd's own."""

    def __init__(self, qubits: int, budget: Budget | None = None, *, sympy: bool = False) -> None:
        super().__init__(qubits)
        self._budget = budget or Budget()
        self._sympy = sympy

    def resized(self, qubits: int) -> Witness:
        return DenseWitness(qubits, self._budget, sympy=self._sympy)

    def at(self, step: int) -> DenseState:
        if not self.tracks:
            start = partial(DenseState.zero, self.qubits, sympy=self._sympy)
            self.tracks["vector"] = Track(self, start, self._advance, self._leap)
        state: DenseState = self.tracks["vector"].at(step)
        return state

    def _advance(self, state: DenseState, gate: Gate) -> DenseState:
        self._budget.check_time()
        return state.apply(gate)

    def _leap(self, state: DenseState, start: int, stop: int) -> DenseState:
        """Run as many of the first gates as possible on integers, and the rest one by one."""
        if not self._sympy and self.qubits <= integers.MOST_QUBITS:
            first = list(takewhile(integers.takes, self.gates[:stop]))
            if len(first) > start:
                state, start = DenseState.from_amplitudes(integers.amplitudes_after(self.qubits, first)), len(first)
        for gate in self.gates[start:stop]:
            state = self._advance(state, gate)
        return state
