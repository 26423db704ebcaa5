"""The second witness for a state that is too large to expand."""

from exactdd.checker.witnesses.engines import EngineFacts, EngineWitness
from exactdd.circuit.circuit import Circuit
from exactdd.dd.diagram import Diagram
from exactdd.dd.simulation import simulate
from exactdd.errors import WitnessDisagreement
from exactdd.support.budget import Budget


class RebuiltWitness(EngineWitness):
    """Builds each diagram anew by `simulate`'s route and audits it, and takes the nullities from both their sources.

    It shares the reduction rules with the search, so it is weaker evidence than the dense oracle. `used` says so.
    """

    def __init__(self, qubits: int) -> None:
        super().__init__(qubits, Budget())
        self.used: list[str] = []

    def at(self, step: int) -> EngineFacts:
        return _TwiceAsked(self, step)

    def diagram(self, step: int, kind: str) -> Diagram:
        known = self.diagrams[kind].known
        if step not in known:
            known[step] = simulate(Circuit(self.qubits, self.gates[:step]), kind)
            known[step].check_invariants()
            self.note(f"the {kind.upper()} engine, on the reordered circuit, with an audit of every node")
        return known[step]

    def note(self, source: str) -> None:
        if source not in self.used:
            self.used.append(source)


class _TwiceAsked(EngineFacts):
    _witness: RebuiltWitness

    @property
    def stabilizer_witness(self) -> Diagram:
        limdd, core = self._witness.diagram(self.step, "limdd"), self._witness.cores.at(self.step)
        if core is not None:
            self._witness.note("the stabilizer core, which uses no diagram")
            if (core.nullity, core.local_nullity) != (limdd.nullity, limdd.local_nullity):
                raise WitnessDisagreement("the stabilizer core and the LIMDD give different nullities")
        return limdd
