"""What the commands on stored runs share: watching a run, and ending with its verdicts."""

from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from exactdd.cli import output
from exactdd.cli.progress import progress
from exactdd.errors import InputError, unknown_name
from exactdd.support.layout import REPORT_PAGE

if TYPE_CHECKING:
    from exactdd.checker.search.results import RunResult
    from exactdd.experiments.results import ExperimentResult
    from exactdd.runs.execution import Run

ExactWeights = Annotated[str, typer.Option("--weights", hidden=True)]
LowNorm = Annotated[str, typer.Option("--norm", hidden=True)]


def require_exact(weights: str, norm: str) -> None:
    for flag, value, known in (("weights", weights, ("exact", "float")), ("norm", norm, ("low", "l2"))):
        if value not in known:
            raise unknown_name(flag, value, known)
        if value != known[0]:
            raise InputError(
                f"--{flag} {value} is approximate, and approximate results never confirm or refute a claim; "
                "use it with `exactdd simulate`"
            )


def watch(search: "Run", measure: str, out: str | None, jobs: int | None, scheduler: str | None) -> "RunResult":
    """Carry out a run with its notes and progress on standard error. `measure` names what the progress counts."""
    from exactdd.api.runs import carry_out
    from exactdd.runs.directory import AUTOMATIC
    from exactdd.runs.ledger import Watcher

    with progress("Starting") as report:
        watcher = Watcher(output.note, lambda done, total, cases: report(f"{cases:,} cases; {measure}", done, total))
        return carry_out(search, AUTOMATIC if out is None else out, jobs, scheduler, watcher)


def conclude(result: "RunResult", as_json: bool) -> NoReturn:
    from exactdd.cli.verdicts import print_run
    from exactdd.runs.stored_result import LEFT_OUT

    if as_json:
        output.print_json(result.to_json())
    else:
        print_run(result)
    if left_out := result.settings.get(LEFT_OUT):
        output.note(f"Left out, as these circuits are past their size limit or gate set: {', '.join(left_out)}.")
    if result.unfinished:
        where, reason = result.unfinished[0]
        output.note(f"Not all was checked: {where}: {reason}")
    leave(result)


def leave(result: "RunResult | ExperimentResult") -> NoReturn:
    if result.interrupted:
        output.note(f"The run in {result.directory} is not finished. To resume it, run the same command again.")
    if result.directory:
        output.note(f"Report: {result.directory / REPORT_PAGE}")
    raise typer.Exit(result.exit_status)
