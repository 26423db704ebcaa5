"""Writing reports and drawings: each file appears whole or not at all."""

import contextlib
import csv
import io
import os
import uuid
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from pathlib import Path

from exactdd.errors import InputError
from exactdd.report.document import Document, figures_in
from exactdd.report.markdown import to_markdown
from exactdd.report.numbers import in_full
from exactdd.report.page import to_html


def write_document(document: Document, tables: Mapping[str, str], directory: str | os.PathLike[str]) -> Path:
    """Write report.html, report.md with its figures, and CSV texts by file name. Return the path of the page."""
    texts = {
        **tables,
        **{f"figures/{figure.name}.svg": figure.svg for figure in figures_in(document.blocks)},
        "report.md": to_markdown(document),
        "report.html": to_html(document),
    }
    write_files({Path(directory, name): text for name, text in texts.items()})
    return Path(directory, "report.html")


def write_files(texts: Mapping[Path, str]) -> None:
    """Write all the texts before any replaces a file, so that a full disk leaves the earlier report as it was."""
    drafts: dict[Path, Path] = {}
    try:
        for path, text in texts.items():
            data = text.encode(errors="replace")  # The name of a user's file need not be valid Unicode.
            if path.exists() and not path.is_file():  # A pipe or a device must not be replaced.
                path.write_bytes(data)
                continue
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path] = Path(os.path.realpath(path)).with_name(f".{uuid.uuid4().hex}.tmp")
            drafts[path].write_bytes(data)
        for path, draft in drafts.items():
            draft.replace(os.path.realpath(path))
    except FileExistsError as error:
        raise InputError(f"{path}: cannot be written: {error.filename} is a file, not a folder") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be written: {getattr(error, 'strerror', None) or error}") from None
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError, ValueError):
                draft.unlink()


def to_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a table as CSV. None is an empty cell, and text that a spreadsheet would run gets a ' before it."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return str(value)
    if isinstance(value, int | Fraction) and value.denominator == 1:
        return in_full(value)
    text = in_full(value) if isinstance(value, Fraction) else str(value)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r")) else text
