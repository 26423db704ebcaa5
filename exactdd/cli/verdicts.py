"""Verdicts and counterexamples on the terminal."""

import shlex
from collections import Counter
from collections.abc import Iterable, Sequence

from rich import box
from rich.table import Table
from rich.text import Text

from exactdd.checker.claims.observation import describe
from exactdd.checker.search.results import ClaimResult, RunResult
from exactdd.cli import output
from exactdd.report.document.numbers import counted
from exactdd.report.summaries.verdicts import EVIDENCE, badge, evidence, tally

_SHOWN_GATES = 40
_SHOWN_UNFINISHED = 5


def print_run(result: RunResult) -> None:
    table = new_table("Claim", "Verdict", "Cases", EVIDENCE, right=["Cases"])
    for claim in result.claims:
        table.add_row(claim_name(claim), verdict_text(claim), f"{claim.cases:,}", evidence(claim))
    console = output.console()
    console.print(table)
    print_counterexamples(result.claims)
    cases: Counter[str] = Counter()
    for row in result.families:
        cases[row.name] += row.cases
    console.print("Cases: " + ", ".join(f"{name} {count:,}" for name, count in cases.items()) + ".")
    for where, reason in result.unfinished[:_SHOWN_UNFINISHED]:
        console.print(f"Unfinished: {where}: {reason}", style="yellow")
    if len(result.unfinished) > _SHOWN_UNFINISHED:
        console.print(f"… and {len(result.unfinished) - _SHOWN_UNFINISHED:,} more.", style="yellow")
    console.print(summary(result.claims))


def print_counterexamples(claims: Iterable[ClaimResult]) -> None:
    console = output.console()
    for claim in claims:
        if certificate := claim.counterexample:
            circuit = certificate.circuit
            gates = "; ".join(map(str, circuit.gates[:_SHOWN_GATES])) + ("; …" if len(circuit) > _SHOWN_GATES else "")
            console.print(Text.assemble((claim.id, "bold"), f": {describe(certificate.observation)}"), soft_wrap=True)
            console.print(f"  on {counted(circuit.qubits, 'qubit')}: {gates or 'no gates'}", soft_wrap=True)
            if claim.certificate_path:
                console.print(f"  exactdd replay {shlex.quote(str(claim.certificate_path))}", soft_wrap=True)


def summary(claims: Sequence[ClaimResult]) -> str:
    surprises = ", ".join(claim.id for claim in claims if not claim.as_expected)
    headline = f"Not as expected: {surprises}" if surprises else "Every verdict is as expected"
    return f"{headline} ({tally(claims)})."


def new_table(*headings: str, right: Sequence[str] = ()) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for heading in headings:
        table.add_column(heading, justify="right" if heading in right else "left", overflow="fold")
    return table


def claim_name(claim: ClaimResult) -> str:
    return f"{claim.id}: {claim.info.statement}" if claim.info.group == "user" else claim.id


def verdict_text(claim: ClaimResult) -> Text:
    verdict = badge(claim)
    return Text(verdict.text, style=output.TONES.get(verdict.style, ""))
