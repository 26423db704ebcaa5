"""The result of a stored run of `fuzz`."""

from exactdd.checker.families.units import spell, values
from exactdd.checker.search.results import Coverage, RunResult, Unfinished
from exactdd.runs.judging import Judging, unfinished_in
from exactdd.runs.ledger import Totals
from exactdd.runs.store import Store


def hunt_result(store: Store) -> RunResult:
    plan, command = store.get("plan", {}), store.command.settings
    judging = Judging(store)
    stored = {info.id: Totals(store, info.id) for info in judging.infos}
    refuted = {claim_id for claim_id in stored if judging.tallies[claim_id].violation}
    used = max(totals.seconds for totals in stored.values())
    interrupted = not plan or (used < plan["seconds"] and len(refuted) < len(stored))
    finished = {claim_id for claim_id, totals in stored.items() if not interrupted and totals.flawless}
    coverage: list[Coverage] = []
    unfinished: list[Unfinished] = []
    for claim_id, totals in stored.items():
        judging.add(totals, {"name": "fuzz"})
        complete = claim_id in refuted or (claim_id in finished and totals.items > 0)
        coverage.append(Coverage("fuzz", None, None, claim_id, totals.cases, complete))
        if claim_id not in refuted:
            unfinished += unfinished_in(f"fuzz, {claim_id}", totals, "circuit")
    description = (
        f"Circuits on {spell(values(command['qubits']), 'qubit')} that Hypothesis drew from seed {command['seed']}, "
        f"steered toward each claim's bound, in {used:.1f} seconds."
    )
    settings = {"qubits": command["qubits"], "seed": command["seed"], **plan}
    return RunResult(
        "fuzz", judging.verdicts(finished), tuple(coverage), {"fuzz": description}, settings, store.versions,
        tuple(unfinished), interrupted, store.directory,
    )  # fmt: skip
