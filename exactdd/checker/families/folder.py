"""The family of a user's own files."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from exactdd.checker.families.fixed import single
from exactdd.checker.families.units import Batch, Plan, Row, Symmetry
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.reading import circuit_files, read
from exactdd.errors import InputError
from exactdd.limits import MAX_FILE_BYTES

if TYPE_CHECKING:
    from exactdd.checker.families.family import Family


class Folder(Plan):
    """A row for each circuit file in and below a folder, labelled with its path there."""

    def check(self, family: Family) -> None:
        _files(family.path or "")

    def describe(self, family: Family) -> str:
        return f"The circuit files in and below {_printable(family.path or '')}, checked after every gate."

    def rows(self, family: Family) -> list[Row]:
        return [Row(family.name, None, label=label) for label, _ in _files(family.path or "")]

    def batches(self, family: Family, symmetry: Symmetry) -> Iterator[Batch]:
        for label, file in _files(family.path or ""):
            # A worker may have another current folder.
            yield single(Row(family.name, None, label=label), partial(_read, file.absolute(), family.angle_tolerance))


def digest(folder: str) -> str:
    """Return a hash of the names and contents of the circuit files, and of the .inc files beside them."""
    files = [file for _, file in _files(folder)]
    files += sorted(file for parent in {file.parent for file in files} for file in parent.glob("*.[iI][nN][cC]"))
    total = hashlib.sha256()
    for file in files:
        total.update(os.fsencode(file.relative_to(folder).as_posix()) + b"\0" + _content_hash(file))
    return total.hexdigest()


def _files(folder: str) -> list[tuple[str, Path]]:
    if not os.path.isdir(folder):  # noqa: PTH112 - Path("") would be the current folder
        problem = "this is a file, not a folder" if os.path.lexists(folder) else "no such folder"
        raise InputError(f"{_printable(folder)}: {problem}")
    # To the reader, a bare "-" is standard input.
    files = map(Path, circuit_files(["./-" if folder == "-" else folder]))
    return [(_printable(file.relative_to(folder).as_posix()), file) for file in files]


def _read(file: Path, angle_tolerance: float) -> Circuit:
    if file.is_fifo():  # Opening it would wait for a writer.
        raise InputError(f"{file}: this is a pipe, not a file")
    return read(file, angle_tolerance=angle_tolerance)


def _content_hash(file: Path) -> bytes:
    try:
        if file.is_file():
            with file.open("rb") as stream:
                return hashlib.sha256(stream.read(MAX_FILE_BYTES + 1)).digest()
    except OSError:
        pass  # The file's own row reports the cause.
    return bytes(32)


def _printable(name: str) -> str:
    """Return the name with any bytes that are not UTF-8 escaped, so that it can be stored and shown."""
    return os.fsencode(name).decode("utf-8", "backslashreplace")
