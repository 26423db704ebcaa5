"""The result of a `verify` or `fuzz` run, from its store alone: a run reads the same whenever and however it ended."""

from collections.abc import Iterator, Mapping, Sequence

from exactdd.checker.claims.claim import ClaimInfo
from exactdd.checker.families.units import Row, spell, values
from exactdd.checker.search.results import ClaimResult, Coverage, RunResult, Unfinished, judge
from exactdd.checker.search.tally import ClaimTally
from exactdd.errors import InputError
from exactdd.runs.ledger import Totals, read_certificates, read_findings
from exactdd.runs.store import Store
from exactdd.runs.verification import row_key

LEFT_OUT = "left_out"
"""The setting that lists the claims which do not apply to the run's circuits."""


def stored_result(store: Store) -> RunResult:
    kind = store.command.kind
    if kind not in ("verify", "fuzz"):
        raise InputError(f"{store.directory} holds a run of `exactdd {kind}`, not of verify or fuzz")
    return _verification(store) if kind == "verify" else _hunt(store)


def _verification(store: Store) -> RunResult:
    plan = store.get("plan", {"families": [], "settings": {}})
    tallies = read_findings(store)
    coverage: list[Coverage] = []
    unfinished: list[Unfinished] = []
    unreadable: list[Unfinished] = []
    descriptions: dict[str, str] = {}
    interrupted = not plan["families"]
    for index, family in enumerate(plan["families"]):
        name = family["name"]
        descriptions[name] = f"{descriptions.get(name, '')} {family['description']}".lstrip()
        for row in map(Row._make, family["rows"]):
            totals = Totals(store, row_key(index, row))
            covered = totals.covers(family["samples"])
            interrupted |= not covered
            coverage.append(Coverage(*row, totals.cases, covered and totals.flawless))
            unfinished += _unfinished(_place(row), totals, "" if row.label else "circuit")
            unreadable += (Unfinished(_place(row), reason) for reason in totals.unreadable)
            for claim_id, cases in totals.met.items():
                tallies[claim_id].cases[name] += cases

    finished = not interrupted and not unfinished
    claims = _judged(store, tallies, dict.fromkeys((info.id for info in _infos(store)), finished))
    settings = plan["settings"]
    if finished and plan["may_leave_out"] and (left_out := _out_of_scope(claims)):
        claims = tuple(claim for claim in claims if claim.id not in left_out)
        settings[LEFT_OUT] = left_out
    problems = (*unreadable, *unfinished)
    return RunResult(
        "verify",
        claims,
        tuple(coverage),
        descriptions,
        settings,
        store.versions,
        problems,
        interrupted,
        store.directory,
        bad_input=bool(unreadable),
    )


def _hunt(store: Store) -> RunResult:
    plan, command = store.get("plan", {}), store.command.settings
    tallies = read_findings(store)
    stored = {info.id: Totals(store, info.id) for info in _infos(store)}
    refuted = {claim_id for claim_id in stored if tallies[claim_id].violation}
    used = max(totals.seconds for totals in stored.values())
    interrupted = not plan or (used < plan["seconds"] and len(refuted) < len(stored))
    finished = {claim_id: not interrupted and totals.flawless for claim_id, totals in stored.items()}
    coverage, unfinished = [], []
    for claim_id, totals in stored.items():
        if totals.met[claim_id]:
            tallies[claim_id].cases["fuzz"] = totals.met[claim_id]
        complete = claim_id in refuted or (finished[claim_id] and totals.items > 0)
        coverage.append(Coverage("fuzz", None, None, claim_id, totals.cases, complete))
        if claim_id not in refuted:
            unfinished += list(_unfinished(f"fuzz, {claim_id}", totals, "circuit"))
    description = (
        f"Circuits on {spell(values(command['qubits']), 'qubit')} that Hypothesis drew from seed {command['seed']}, "
        f"steered toward each claim's bound, in {used:.1f} seconds."
    )
    settings = {"qubits": command["qubits"], "seed": command["seed"], **plan}
    return RunResult(
        "fuzz", _judged(store, tallies, finished), tuple(coverage), {"fuzz": description}, settings, store.versions,
        tuple(unfinished), interrupted, store.directory,
    )  # fmt: skip


def _infos(store: Store) -> list[ClaimInfo]:
    return [ClaimInfo.from_json(fields) for fields in store.command.settings["claims"]]


def _judged(store: Store, tallies: Mapping[str, ClaimTally], finished: Mapping[str, bool]) -> tuple[ClaimResult, ...]:
    certificates = read_certificates(store)
    return tuple(
        judge(info, tallies[info.id], finished=finished[info.id], counterexample=certificates.get(info.id))
        for info in _infos(store)
    )


def _out_of_scope(claims: Sequence[ClaimResult]) -> list[str]:
    """Return the claims that met no case because all that the others met were too large or had a rotation."""
    sizes = [extreme.qubits for claim in claims for extreme in claim.extremes]
    rotation_free = {claim.id: claim.cases for claim in claims if not claim.info.takes_rotations}
    all_have_rotations = not any(rotation_free.values())
    return [
        claim.id
        for claim in claims
        if sizes
        and not claim.cases
        and (min(sizes) > (claim.info.max_qubits or min(sizes)) or (claim.id in rotation_free and all_have_rotations))
    ]


def _unfinished(place: str, totals: Totals, noun: str) -> Iterator[Unfinished]:
    for reason, count in sorted(totals.unfinished.items()):
        yield Unfinished(f"{place} ({spell(range(count, count + 1), noun)})" if noun else place, reason)


def _place(row: Row) -> str:
    sizes = [f"{name} = {value}" for name, value in (("n", row.qubits), ("t", row.t)) if value is not None]
    return ", ".join(filter(None, [row.name, *sizes, row.label]))
