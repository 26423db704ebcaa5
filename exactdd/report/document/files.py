"""Writing reports and drawings: each file appears whole or not at all."""

import csv
import io
import os
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from pathlib import Path

from exactdd.report.document.blocks import Document, figures_in
from exactdd.report.document.markdown import to_markdown
from exactdd.report.document.numbers import in_full
from exactdd.report.document.page import to_html
from exactdd.support.layout import REPORT_MARKDOWN, REPORT_PAGE
from exactdd.support.textfile import write_files


def write_document(document: Document, tables: Mapping[str, str], directory: str | os.PathLike[str]) -> Path:
    """Write report.html, report.md with its figures, and CSV texts by file name. Return the path of the page."""
    texts = {
        **tables,
        **{f"figures/{figure.name}.svg": figure.svg for figure in figures_in(document.blocks)},
        REPORT_MARKDOWN: to_markdown(document),
        REPORT_PAGE: to_html(document),
    }
    write_files({Path(directory, name): text for name, text in texts.items()})
    return Path(directory, REPORT_PAGE)


def to_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a table as CSV. None is an empty cell, and text that a spreadsheet would run gets a ' before it."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: object) -> str:
    if isinstance(value, str):
        runs = value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))
        return "'" + value if runs else value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | Fraction):
        return in_full(value) if value.denominator == 1 else _cell(in_full(value))
    return "" if value is None else str(value) if isinstance(value, float) else _cell(str(value))
