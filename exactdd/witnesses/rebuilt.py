"""The witness that confirms a counterexample whose state is too large for the oracle."""

from exactdd.dd.diagram import Diagram
from exactdd.dd.planning.final_state import final_state
from exactdd.errors import WitnessDisagreement
from exactdd.stabilizer.cores import Nullities
from exactdd.support.budget import Budget
from exactdd.witnesses.engines import EngineFacts, EngineWitness, nullities_of


class RebuiltWitness(EngineWitness):
    """Builds each diagram anew in the Python engines and audits it, and takes the nullities from both their sources.

    After a search in the kernel, that is a second implementation. It follows the same reduction rules, so it is still
    weaker evidence than the dense oracle. `used` says what it was.
    """

    def __init__(self, qubits: int, budget: Budget) -> None:
        super().__init__(qubits, budget, engine="python")
        self.used: list[str] = []

    def resized(self, qubits: int) -> EngineWitness:
        twin = RebuiltWitness(qubits, self.budget)
        twin.used = self.used
        return twin

    def at(self, step: int) -> EngineFacts:
        return _TwiceAsked(self, step)

    def diagram(self, step: int, kind: str) -> Diagram:
        known = self.track(kind).known
        if step not in known:
            known[step] = Diagram(final_state(self._make_engine(kind), self.qubits, self.gates[:step]))
            known[step].check_invariants()
            self.note(f"the {kind.upper()} engine in Python, on the reordered circuit, with an audit of every node")
        return known[step]

    def note(self, source: str) -> None:
        """Add to the list of what was used, which goes into the certificate."""
        if source not in self.used:
            self.used.append(source)


class _TwiceAsked(EngineFacts):
    """Takes the nullities from both the core and the LIMDD, which must agree."""

    _witness: RebuiltWitness

    @property
    def nullities(self) -> Nullities:
        by_limdd, core = nullities_of(self._witness.diagram(self.step, "limdd")), self._witness.cores.at(self.step)
        if core is not None:
            self._witness.note("the stabilizer core, which uses no diagram")
            if core.nullities() != by_limdd:
                raise WitnessDisagreement("the stabilizer core and the LIMDD give different nullities")
        return by_limdd
