"""The Python function behind the `fuzz` command."""

from __future__ import annotations

import os
from collections.abc import Sequence

from exactdd.api.runs import carry_out
from exactdd.checking.results import RunResult
from exactdd.claims.selection import ClaimSources
from exactdd.fuzzing.run import FuzzRun
from exactdd.runs import DEFAULT_FUZZ_SECONDS
from exactdd.runs.recording import Watcher
from exactdd.runs.settings import RunSettings


def fuzz(
    claims: ClaimSources = None,
    *,
    assume: str | Sequence[str] = (),
    dd: str | Sequence[str] = (),
    qubits: int | tuple[int, int] | None = None,
    seconds: float = DEFAULT_FUZZ_SECONDS,
    seed: int = 0,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    timeout: float | None = None,
    max_nodes: int | None = None,
    engine: str | None = None,
) -> RunResult:
    """Search for counterexamples until every claim is refuted or the time is used.

    Args:
        claims: An expression such as "limdd_width <= 2^t", an id of the catalogue, a TOML file, a function of a
            `Case`, or a list of those. The default is the catalogue, without its big-O claims.
        assume: One or more expressions, such as "t <= 3". Only the cases in which they are true count.
        dd: "evdd" or "limdd", to check the catalogue's claims on that kind of diagram only.
        qubits: The number of qubits, or a range such as `(3, 6)`. Without it, the search keeps raising the number.
        seconds: The time for all claims together. The time that a stored run has already used counts toward it.
        seed: The number from which every random choice follows.
        out: A directory in which to store the run, its report and its certificates. The same call resumes it. Without
            it, nothing is written.
        jobs: The number of worker processes. The default is one for each core; 1 runs in this process.
        scheduler: The address of a Dask cluster to use instead. Use a trusted network only.
        timeout: The seconds allowed for one circuit. A circuit that needs more is unfinished, and never a pass.
        max_nodes: The nodes allowed for one diagram, with the same effect.
        engine: "kernel" or "python". The default is the kernel, if it is installed.

    Returns:
        A `RunResult`, with a verdict for each claim, and a shrunk counterexample for each that is refuted.

    Raises:
        InputError: A claim or a setting cannot be used, or `out` holds another run.
        WitnessDisagreement: Two of exactdd's own computations disagree, so there is no verdict.

    Example:
        >>> claim = exactdd.fuzz("evdd_width <= 1").claims[0]
        >>> claim.verdict, claim.counterexample.circuit.qubits
        ('refuted', 2)
    """
    settings = RunSettings(
        claims, assume=assume, dd=dd, qubits=qubits, seconds=seconds, seed=seed,
        timeout=timeout, max_nodes=max_nodes, out=out, jobs=jobs, scheduler=scheduler, engine=engine,
    )  # fmt: skip
    return carry_out(FuzzRun(settings), settings, Watcher())
