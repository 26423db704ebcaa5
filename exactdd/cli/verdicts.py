"""Verdicts and counterexamples on the terminal."""

import shlex
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from rich import box
from rich.table import Table
from rich.text import Text

from exactdd.algebra.number import Number
from exactdd.checker.claims.observation import describe
from exactdd.checker.results import ClaimResult, RunResult
from exactdd.cli import output
from exactdd.report.numbers import counted, rounded, short

_SHOWN_GATES = 40
_SHOWN_UNFINISHED = 5


def print_run(result: RunResult) -> None:
    table = new_table("Claim", "Verdict", "Cases", "Nearest to the bound", right=["Cases"])
    for claim in result.claims:
        table.add_row(claim_name(claim), verdict_text(claim), f"{claim.cases:,}", _nearest(claim))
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
    counts = Counter(claim.verdict for claim in claims)
    tally = ", ".join(f"{count} {'hold' if name == 'holds' and count > 1 else name}" for name, count in counts.items())
    surprises = [claim.id for claim in claims if not claim.as_expected]
    if not surprises:
        return f"{tally}: every verdict is as expected."
    return f"{tally}. Not as expected: {', '.join(surprises)}."


def new_table(*headings: str, right: Sequence[str] = ()) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for heading in headings:
        table.add_column(heading, justify="right" if heading in right else "left", overflow="fold")
    return table


def claim_name(claim: ClaimResult) -> str:
    return f"{claim.id}: {claim.info.statement}" if claim.info.group == "user" else claim.id


def verdict_text(claim: ClaimResult) -> Text:
    style = "green" if claim.as_expected else "yellow" if claim.verdict == "inconclusive" else "bold red"
    return Text(claim.verdict, style=style)


def comparison_text(value: int | Fraction | Number, relation: str, bound: int | Fraction | Number) -> str:
    left, right = (str(side) if isinstance(side, Number) else short(side) for side in (value, bound))
    return f"{left} {relation} {right}"


def _nearest(claim: ClaimResult) -> str:
    if claim.counterexample:
        size = claim.counterexample.circuit
        return f"fails on {counted(len(size), 'gate')}" + (", as expected" if claim.as_expected else "")
    if not claim.cases:
        return f"no case met: {claim.info.hypothesis}"
    if claim.info.expected == "measured":
        return ", ".join(f"{rounded(each.value / (each.bound or 1))} × {each.bound_text}" for each in claim.nearest)
    return ", ".join(comparison_text(each.value, each.relation, each.bound) for each in claim.nearest)
