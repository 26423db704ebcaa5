"""The entry points for writing a report into a directory."""

import os
from pathlib import Path

from exactdd.checker.results import RunResult
from exactdd.report.files import write_document
from exactdd.report.run_report import run_document, run_tables


def write_run_report(result: RunResult, directory: str | os.PathLike[str]) -> Path:
    """Write report.html, report.md and the CSV tables of a run, finished or not. Return the path of the page."""
    return write_document(run_document(result), run_tables(result), directory)
