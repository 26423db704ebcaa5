"""From a violation that the engines saw to a small counterexample that another witness confirms."""

from exactdd.checker.claims.claim import Claim
from exactdd.checker.evidence.certificate import Certificate
from exactdd.checker.evidence.confirmation import Testimony, testify, testify_independently
from exactdd.checker.evidence.shrink import shrink
from exactdd.checker.witnesses.engines import EngineWitness
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.qasm_writer import to_qasm
from exactdd.errors import BudgetExceeded, InputError, WitnessDisagreement
from exactdd.support.budget import Budget
from exactdd.version import __version__


def certify(
    claim: Claim, circuit: Circuit, seed: int, *, timeout: float | None = None, max_nodes: int | None = None
) -> Certificate:
    small = shrink(circuit, _Trials(claim, Budget(timeout, max_nodes)).fails)
    found = testify(claim, small, EngineWitness(small.qubits, Budget()))
    confirmed, witnesses = testify_independently(claim, small)
    if confirmed.failure is None or confirmed.values != found.values:
        raise WitnessDisagreement(
            f"the search saw {claim.info.id} fail, and on {small!r} the engines give {_summary(found)}, "
            f"but {witnesses[-1]} gives {_summary(confirmed)}"
        )
    certificate = Certificate(
        claim.info, to_qasm(small), confirmed.failure, confirmed.quantities, seed, __version__, witnesses
    )
    vars(certificate)["circuit"] = small  # Reading it back from the text would import Qiskit.
    return certificate


class _Trials:
    """Tries candidates on one witness for each size, so that they share their first gates."""

    def __init__(self, claim: Claim, budget: Budget) -> None:
        self._claim = claim
        self._budget = budget
        self._witness = EngineWitness(0, budget)

    def fails(self, circuit: Circuit) -> bool:
        if self._witness.qubits != circuit.qubits:
            self._witness = EngineWitness(circuit.qubits, self._budget)
        self._budget.restart()
        try:
            return testify(self._claim, circuit, self._witness).failure is not None
        except (BudgetExceeded, InputError):  # Too costly, or the claim has no value there, as when it divides by t.
            self._witness = EngineWitness(0, self._budget)
            return False


def _summary(testimony: Testimony) -> str:
    failure = testimony.failure
    return f"{failure.value_text} = {failure.value} against {failure.bound}" if failure else "no violation"
