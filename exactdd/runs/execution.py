"""Carrying out a run of any kind: on workers, into a store, until it ends or Ctrl-C ends it."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Protocol

from exactdd.checker.evidence.audit import calibrate
from exactdd.runs.directory import Destination, open_store
from exactdd.runs.ledger import Watcher
from exactdd.runs.store import Command, Store
from exactdd.runs.workers import Workers


class Run(Protocol):
    command: Command

    def run(self, store: Store, workers: Workers, watcher: Watcher) -> None: ...


@contextmanager
def executed(
    run: Run, out: Destination, jobs: int | None, scheduler: str | None, watcher: Watcher
) -> Iterator[tuple[Store, bool]]:
    """Give the store, still locked, and whether Ctrl-C came. The store cannot tell that if it stopped a retry."""
    calibrate()
    with ExitStack() as stack:
        interrupted = False
        with Workers(jobs, scheduler, watcher.note) as workers:
            store = stack.enter_context(open_store(out, run.command, watcher.note))
            try:
                run.run(store, workers, watcher)
            except KeyboardInterrupt:
                interrupted = True
                watcher.note("Stopping, and writing the report so far.")
        yield store, interrupted
