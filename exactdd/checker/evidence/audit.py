"""Checks on the engines themselves. A fault that hid violations would otherwise end in a pass."""

from collections.abc import Callable, Iterator
from random import Random

from exactdd.checker.families import random_circuits
from exactdd.checker.witnesses.dense import DenseWitness
from exactdd.checker.witnesses.engines import EngineWitness
from exactdd.checker.witnesses.facts import CLAIMED_DIAGRAMS, StateFacts
from exactdd.circuit.circuit import Circuit
from exactdd.errors import BudgetExceeded, WitnessDisagreement
from exactdd.support.budget import Budget

_ORACLE_QUBITS = 7
_CASES_PER_AUDIT = 16
_CALIBRATION_CIRCUITS = 24


class Auditor:
    """Audits the first trial of a unit, and later ones often enough to cost a small share of the search."""

    def __init__(self) -> None:
        self._cases_until_audit = 0

    def after_trial(self, witness: EngineWitness, cases: int) -> None:
        self._cases_until_audit -= cases
        if self._cases_until_audit <= 0:
            self._cases_until_audit = _CASES_PER_AUDIT << min(witness.qubits, _ORACLE_QUBITS) // 2
            audit_final_state(witness)


def calibrate() -> None:
    """Hold the engines against the dense oracle on a fixed set of small circuits over the whole gate set."""
    for index in range(_CALIBRATION_CIRCUITS):
        generator, qubits = Random(index), 2 + index % 3
        if index % 2:
            circuit = random_circuits.mixed(generator, qubits, 14)
        else:
            circuit = random_circuits.doped(generator, qubits, index // 2 % 4)
        witness = EngineWitness(qubits, Budget())
        witness.follow(circuit.gates)
        try:
            for kind in CLAIMED_DIAGRAMS:
                witness.diagram(len(circuit), kind)
            witness.cores.at(len(circuit))
            audit_final_state(witness)
        except (WitnessDisagreement, BudgetExceeded):
            raise
        except Exception as error:
            raise WitnessDisagreement(f"an engine failed on {circuit!r}: {type(error).__name__}: {error}") from error


def audit_final_state(witness: EngineWitness) -> None:
    """Check what the witness has built for its last step: by its invariants, and if it is small, by the oracle."""
    step = len(witness.gates)
    if not all(diagram.exact for diagram in witness.built(step).values()):
        return
    try:
        for kind, diagram in witness.built(step).items():
            diagram.check_invariants()
            if diagram.squared_norm != 1:
                raise WitnessDisagreement(f"the {kind.upper()}'s state has squared norm {diagram.squared_norm}")
        if witness.qubits <= _ORACLE_QUBITS:
            _compare_with_oracle(witness, step)
    except WitnessDisagreement as error:
        raise WitnessDisagreement(f"{error}, on {Circuit(witness.qubits, witness.gates)!r}") from None


def _compare_with_oracle(witness: EngineWitness, step: int) -> None:
    dense = DenseWitness(witness.qubits)
    dense.follow(witness.gates)
    for kind, diagram in witness.built(step).items():
        if diagram.amplitudes() != dense.at(step).amplitudes:
            raise WitnessDisagreement(f"the {kind.upper()} and the dense oracle give different amplitudes")
    for subject, ask in _questions(witness, step):
        if ask(witness.at(step)) != ask(dense.at(step)):
            raise WitnessDisagreement(f"the engines and the dense oracle disagree on {subject}")


def _questions(witness: EngineWitness, step: int) -> Iterator[tuple[str, Callable[[StateFacts], object]]]:
    built = witness.built(step)
    if step in witness.cores.known:
        yield "the nullities", lambda state: (state.nullity, state.local_nullity, state.z_stabilizers)
    if built:
        yield "a probability", lambda state: state.probability(0)
    if "limdd" in built:
        yield "the stabilizers of the LIMDD's nodes", lambda state: state.node_splits()
    for kind in built:  # Each question is answered before the next is made.
        yield f"the {kind.upper()}'s widths", lambda state: tuple(state.diagram(kind).widths)  # noqa: B023
        if kind in CLAIMED_DIAGRAMS:
            yield f"the {kind.upper()}'s labels", lambda state: state.diagram(kind).labels  # noqa: B023
            yield f"the {kind.upper()}'s root", lambda state: state.diagram(kind).root_abs_squared  # noqa: B023
