"""The `verify` command, and how it and `fuzz` show a run."""

from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from exactdd.cli import options, output
from exactdd.cli.progress import progress
from exactdd.errors import InputError, unknown_name

if TYPE_CHECKING:
    from exactdd.checker.results import RunResult
    from exactdd.runs import Search

ExactWeights = Annotated[str, typer.Option("--weights", hidden=True)]
LowNorm = Annotated[str, typer.Option("--norm", hidden=True)]


def verify(
    claim: options.Claims = None,
    assume: options.Assume = None,
    family: Annotated[
        list[str] | None,
        typer.Option(
            "--family",
            metavar="NAME|PATH",
            help="states, circuits, doped, random, toffoli, rotation, sparse, mixed, ghz, w, t-states, grover, or a "
            "folder of circuits; may be repeated.",
        ),
    ] = None,
    qubits: options.Qubits = None,
    t: options.TCount = None,
    gates: Annotated[int | None, typer.Option("--gates", metavar="N", help="The length of a circuit.")] = None,
    samples: Annotated[
        int | None, typer.Option("--samples", metavar="N", help="Circuits for each size; raise it to extend a run.")
    ] = None,
    seed: options.Seed = 0,
    gate_set: Annotated[
        str | None, typer.Option("--gate-set", metavar="GATES", help="For the circuits family, such as h,s,t,cz.")
    ] = None,
    angle_tolerance: Annotated[
        float | None,
        typer.Option("--angle-tolerance", metavar="RADIANS", help="In a folder, this near a multiple of π/4 is that."),
    ] = None,
    dd: options.Diagrams = None,
    weights: ExactWeights = "exact",
    norm: LowNorm = "low",
    timeout: options.Timeout = None,
    max_nodes: options.MaxNodes = None,
    out: options.Out = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Check claims on families of circuits, and write certificates and a report.

    With no flags, it checks the whole catalogue on a mix of families. The run is stored as it goes, by default in
    exactdd-out, and the same command resumes it.

    Example: exactdd verify --claim "limdd_width <= 2^t" --family doped --qubits 3-6 --t 4
    """
    from exactdd.experiments.verification import Verification

    require_exact(weights, norm)
    search = Verification(
        claim or None, family or None, assume=assume or (), dd=dd or (), timeout=timeout, max_nodes=max_nodes,
        qubits=options.parse_range("--qubits", qubits), t=options.parse_range("--t", t), gates=gates, samples=samples,
        seed=seed, gate_set=gate_set, angle_tolerance=angle_tolerance,
    )  # fmt: skip
    conclude(watch(search, "rows", out, jobs, scheduler), as_json)


def require_exact(weights: str, norm: str) -> None:
    for flag, value, known in (("weights", weights, ("exact", "float")), ("norm", norm, ("low", "l2"))):
        if value not in known:
            raise unknown_name(flag, value, known)
        if value != known[0]:
            raise InputError(
                f"--{flag} {value} is approximate, and approximate results never confirm or refute a claim; "
                "use it with `exactdd simulate`"
            )


def watch(search: "Search", measure: str, out: str | None, jobs: int | None, scheduler: str | None) -> "RunResult":
    """Carry out a run with its notes and progress on standard error. `measure` names what the progress counts."""
    from exactdd.experiments.directory import AUTOMATIC
    from exactdd.experiments.ledger import Watcher
    from exactdd.runs import carry_out

    with progress("Starting") as report:
        watcher = Watcher(output.note, lambda done, total, cases: report(f"{cases:,} cases; {measure}", done, total))
        return carry_out(search, AUTOMATIC if out is None else out, jobs, scheduler, watcher)


def conclude(result: "RunResult", as_json: bool) -> NoReturn:
    from exactdd.cli.verdicts import print_run
    from exactdd.experiments.stored_result import LEFT_OUT

    if as_json:
        output.print_json(result.to_json())
    else:
        print_run(result)
    if left_out := result.settings.get(LEFT_OUT):
        output.note(f"Left out, as these circuits are past their size limit or gate set: {', '.join(left_out)}.")
    if result.unfinished:
        where, reason = result.unfinished[0]
        output.note(f"Not all was checked: {where}: {reason}")
    if result.interrupted:
        output.note(f"The run in {result.directory} is not finished. To resume it, run the same command again.")
    if result.directory:
        output.note(f"Report: {result.directory / 'report.html'}")
    raise typer.Exit(result.exit_status)
