"""Carrying out a run of any kind: on workers, into a store, until it ends or Ctrl-C ends it."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Protocol

from exactdd.checker.evidence.audit import calibrate
from exactdd.runs.directory import open_store
from exactdd.runs.ledger import Watcher
from exactdd.runs.settings import RunSettings
from exactdd.runs.store import Command, Store
from exactdd.runs.workers import Workers
from exactdd.support.engine import using_engine


class Run(Protocol):
    command: Command

    def run(self, store: Store, workers: Workers, watcher: Watcher) -> None: ...


@contextmanager
def executed(run: Run, settings: RunSettings, watcher: Watcher) -> Iterator[tuple[Store, bool]]:
    """Give the store, still locked, and whether Ctrl-C came. The store cannot tell that if it stopped a retry."""
    with ExitStack() as stack:
        stack.enter_context(using_engine(settings.engine))
        calibrate()
        interrupted = False
        with Workers(settings.jobs, settings.scheduler, watcher.note) as workers:
            store = stack.enter_context(open_store(settings.out, run.command, watcher.note))
            try:
                run.run(store, workers, watcher)
            except KeyboardInterrupt:
                interrupted = True
                watcher.note("Stopping, and writing the report so far.")
        yield store, interrupted
