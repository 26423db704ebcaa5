"""Audits: checks on the engines themselves, in which one witness is compared with another.

A false counterexample is caught when it is confirmed. But a fault that hides counterexamples would end in a pass, and
only an audit can catch that. Each command first audits a fixed set of circuits (`calibrate`), and then a share of its
own final states (`Auditor`). Any difference raises WitnessDisagreement, which ends the run without a verdict.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from random import Random

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import PROJECTIONS, Gate
from exactdd.circuit.inverses import undone
from exactdd.dd.diagram import Diagram
from exactdd.dd.kinds import new_engine
from exactdd.dd.planning.final_state import final_state, gate_by_gate, routes
from exactdd.dd.planning.race import Route, Step, race
from exactdd.dd.state import State, StateEngine
from exactdd.errors import BudgetExceeded, WitnessDisagreement
from exactdd.families import random_circuits
from exactdd.stabilizer.cores import Core, zero_core
from exactdd.support.budget import Budget
from exactdd.witnesses.dense import DenseWitness
from exactdd.witnesses.engines import CORE, EngineWitness
from exactdd.witnesses.facts import CLAIMED_DIAGRAMS, StateFacts
from exactdd.witnesses.oracle.arithmetic import NUMBERS, Table
from exactdd.witnesses.oracle.state import DenseState

_ORACLE_QUBITS = 7
_STRUCTURE_QUBITS = 4
_SPECTRUM_QUBITS = 5
_CASES_PER_AUDIT = 16
_MOST_NUMBERS_TO_KEEP = 10_000
_CALIBRATION_CIRCUITS = 24
_MOST_NODES_TO_COPY = 4000
"""The Python engines would take longer over a larger diagram of the kernel's than the whole search did."""
_MOST_NODES_ON_THE_WAY = 50_000
_MOST_GATES_TIMES_QUBITS = 100_000
"""A gate visits every level above it. On a thin diagram, the Python engines take about a second for so many."""
_KERNEL_ANSWERS: dict[str, Callable[[State], object]] = {
    "root": lambda state: state.root(),
    "shape": lambda state: state.shape(),
    "sizes": lambda state: state.sizes(),
    "stabilizers": lambda state: (state.group().generators(), state.nullities(), set(state.splits())),
}


class Auditor:
    """Audits the first trial, and then one in every 16 to 128 cases: the more qubits, the more an audit costs.

    With `every`, it begins again after so many trials, so at least one trial in that many is audited.
    """

    def __init__(self, every: int | None = None) -> None:
        self._every = every
        self._trials = self._cases_until_audit = 0
        self._numbers: Table | None = None
        """The oracle's sums and products so far. States of one family share most of their numbers."""

    def is_due(self, cases: int) -> bool:
        """Tell whether the next trial will be audited, if it has this many cases."""
        return self._cases_until_audit <= cases

    def after_trial(self, witness: EngineWitness, cases: int) -> None:
        """Count a trial's cases, and audit its final state if that is due."""
        self._cases_until_audit -= cases
        if self._cases_until_audit <= 0:
            self._cases_until_audit = _CASES_PER_AUDIT << min(witness.qubits, _ORACLE_QUBITS) // 2
            numbers, self._numbers = self._numbers or Table(NUMBERS), None  # An audit that is cut short may spoil it.
            audit_final_state(witness, numbers)
            self._numbers = numbers if len(numbers.values) < _MOST_NUMBERS_TO_KEEP else None
        self._trials += 1
        if self._every and not self._trials % self._every:
            self._cases_until_audit = 0


def calibrate() -> None:
    """Compare the engines with the oracle on a fixed set of small circuits over the whole gate set."""
    for index in range(_CALIBRATION_CIRCUITS):
        generator, qubits = Random(index), 2 + index % 3
        if index % 2:
            circuit = random_circuits.mixed(generator, qubits, 14)
        else:
            circuit = random_circuits.doped(generator, qubits, index // 2 % 4)
        witness = EngineWitness(qubits, Budget())
        witness.follow(circuit.gates)
        try:
            # A third of the circuits are reached by a leap, which takes other routes than single gates do.
            for step in range(len(circuit) if index % 6 < 2 else 0, len(circuit) + 1):
                for kind in CLAIMED_DIAGRAMS:
                    witness.diagram(step, kind)
                witness.cores.at(step)
            witness.at(len(circuit)).pauli_spectrum()
            audit_final_state(witness)
        except (WitnessDisagreement, BudgetExceeded):
            raise
        except Exception as error:
            raise WitnessDisagreement(f"an engine failed on {circuit!r}: {type(error).__name__}: {error}") from error


def audit_final_state(witness: EngineWitness, numbers: Table | None = None) -> None:
    """Check what the witness has built for its last step.

    Each diagram must keep its invariants. The kernel's must equal the Python engines', and a small one the oracle's.
    """
    step = len(witness.gates)
    built = witness.built(step)
    if not all(diagram.exact for diagram in built.values()):
        return
    if any(gate.name in PROJECTIONS for gate in witness.gates):  # Its norm is the branch's probability.
        if witness.qubits <= _ORACLE_QUBITS:
            _compare_with_oracle(witness, _oracle_for(witness, numbers))
        return
    dense = _oracle_for(witness, numbers) if witness.qubits <= _ORACLE_QUBITS else None
    try:
        for kind, diagram in built.items():
            if diagram.squared_norm != 1:
                raise WitnessDisagreement(f"the {kind.upper()}'s state has squared norm {diagram.squared_norm}")
            if diagram.engine == "python":
                diagram.check_invariants()
            else:
                _compare_with_python(witness, diagram, dense)
        if dense:
            _compare_with_oracle(witness, dense)
        elif witness.engine == "kernel" and (core := witness.held(CORE).get(step)) and "limdd" not in built:
            _compare_cores(core, witness)
    except WitnessDisagreement as error:
        raise WitnessDisagreement(f"{error}, on {Circuit(witness.qubits, witness.gates)!r}") from None


def _oracle_for(witness: EngineWitness, numbers: Table | None) -> DenseState:
    oracle = DenseWitness(witness.qubits, witness.budget)
    oracle.follow(witness.gates)
    state = oracle.at(len(witness.gates))
    oracle.forget()
    return state.in_table(numbers) if numbers else state


def _rebuilt_in_python(witness: EngineWitness, diagram: Diagram) -> tuple[State, State, State]:
    """Return a state of the kernel's, its copy in a Python engine, and what that engine makes of the same gates.

    Of a large diagram's circuit, it takes a prefix whose diagram is small.
    """
    state, gates = diagram.state, witness.gates
    budget = Budget(max_nodes=_MOST_NODES_ON_THE_WAY)
    while True:
        witness.budget.check_time()
        with suppress(BudgetExceeded):
            if gates is not witness.gates:
                state = final_state(new_engine(diagram.kind, budget=budget, engine="kernel"), witness.qubits, gates)
            if sum(state.shape().widths) <= _MOST_NODES_TO_COPY + witness.qubits:
                copy = state.in_python()
                copy.engine.budget = budget
                return state, copy, _run_again(state, gates, copy.engine)
        gates = gates[: len(gates) * 3 // 4]


def _run_again(state: State, gates: Sequence[Gate], engine: StateEngine) -> State:
    """Return what a Python engine makes of the gates that gave the kernel this state.

    If they are many, the routes through all of them race one through the last gates alone.
    """
    affordable = _MOST_GATES_TIMES_QUBITS // state.qubits
    if len(gates) <= affordable:
        return final_state(engine, state.qubits, gates)
    return race(
        engine, [*routes(engine, state.qubits, gates).values(), _last_gates(state, gates[-affordable:], engine)]
    )


def _last_gates(state: State, gates: Sequence[Gate], engine: StateEngine) -> Route:
    """Have the kernel undo gates, and a Python engine do them again. That engine makes each node anew."""
    yield Step(0)
    kernel = new_engine(engine.kind, budget=engine.budget, engine="kernel")
    return (yield from gate_by_gate(engine.rebuilt(kernel.rebuilt(state).after(undone(gates))), gates))


def _compare_with_python(witness: EngineWitness, diagram: Diagram, dense: DenseState | None) -> None:
    """Compare the kernel's diagram, label for label, with one that a Python engine makes of the same state."""
    if dense:
        state = diagram.state
        copy: State = state.in_python()
        expected = copy.engine.from_entries(dense.amplitudes)
    else:
        state, copy, expected = _rebuilt_in_python(witness, diagram)
    if expected != copy:
        raise WitnessDisagreement(f"the kernel and the Python engine make different {diagram.kind.upper()}s")
    for subject, ask in _KERNEL_ANSWERS.items():
        if ask(state) != ask(copy):
            raise WitnessDisagreement(
                f"the kernel and the Python engine disagree on the {diagram.kind.upper()}'s {subject}"
            )


def _compare_cores(core: Core, witness: EngineWitness) -> None:
    expected = zero_core(witness.qubits, "python").after(witness.gates)
    if expected and expected.nullities() != core.nullities():
        raise WitnessDisagreement("the kernel and the Python engine give different nullities")


def _compare_with_oracle(witness: EngineWitness, dense: DenseState) -> None:
    step = len(witness.gates)
    for kind, diagram in witness.built(step).items():
        if diagram.amplitudes() != dense.amplitudes:
            raise WitnessDisagreement(f"the {kind.upper()} and the dense oracle give different amplitudes")
    for (name, arguments), answer in witness.at(step).structure.answers.items():
        if witness.qubits <= _STRUCTURE_QUBITS and getattr(dense.structure, name)(*arguments) != answer:
            raise WitnessDisagreement(f"the engines and the dense oracle disagree on the state's {name}")
    for subject, ask in _questions(witness, step):
        if ask(witness.at(step)) != ask(dense):
            raise WitnessDisagreement(f"the engines and the dense oracle disagree on {subject}")


def _questions(witness: EngineWitness, step: int) -> Iterator[tuple[str, Callable[[StateFacts], object]]]:
    """Yield what to ask both witnesses: all that the engines have built for this step, each with its name."""
    built = witness.built(step)
    if step in witness.held(CORE):
        yield "the nullities", lambda state: (state.nullity, state.local_nullity, state.z_stabilizers)
    if witness.engine == "kernel" and witness.qubits <= _SPECTRUM_QUBITS and witness.at(step).asked_spectrum:
        yield "the Pauli spectrum", lambda state: state.pauli_spectrum()
    if built:
        yield "a probability", lambda state: state.probability(0)
    if "limdd" in built:
        yield "the stabilizers of the LIMDD's nodes", lambda state: (state.node_splits(), state.generator_losses())
    for kind in built:  # Each question is answered before the next is made.
        yield f"the {kind.upper()}'s widths", lambda state: tuple(state.diagram(kind).widths)  # noqa: B023
        if kind in CLAIMED_DIAGRAMS:
            yield f"the {kind.upper()}'s labels", lambda state: state.diagram(kind).labels  # noqa: B023
            yield f"the {kind.upper()}'s root", lambda state: state.diagram(kind).root_abs_squared  # noqa: B023
