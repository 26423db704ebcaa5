"""The file `run.sqlite`: its tables, its checksums, its lock, and what each way of failing is called."""

import json
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from exactdd.errors import ExactddError, InputError
from exactdd.support.layout import LOCK_FILE

FORMAT = 3
"""The earlier formats have the same tables. Both keep each record as a finding, and 1 has fewer fields in payloads."""
APPLICATION_ID = int.from_bytes(b"exdd")
BUSY_SECONDS = 60

STAMP = f"PRAGMA user_version = {FORMAT}"
SCHEMA = (
    f"PRAGMA application_id = {APPLICATION_ID}",
    STAMP,
    "CREATE TABLE meta (name TEXT PRIMARY KEY, payload TEXT, checksum INTEGER)",
    "CREATE TABLE units (key TEXT, start INTEGER, stop INTEGER, payload TEXT, checksum INTEGER,"
    " PRIMARY KEY (key, start))",
    "CREATE TABLE findings (topic TEXT, key TEXT, payload TEXT, checksum INTEGER, PRIMARY KEY (topic, key))",
)
TABLES = ("meta", "units", "findings")
_to_json = json.JSONEncoder(separators=(",", ":")).encode


class StoreError(ExactddError):
    """The disk would not take a write. What was stored before it is intact."""


class StoreBusy(InputError):
    """Another process is writing to the run."""


def pack(*columns: Any) -> tuple[Any, ...]:
    """Return a table's row: the last value as JSON, then a checksum, since SQLite checks only its own structure."""
    row = (*columns[:-1], _to_json(columns[-1]))
    return (*row, _checksum(row))


def unpack(row: tuple[Any, ...]) -> tuple[Any, ...]:
    """Undo `pack`, and refuse a row that does not match its checksum."""
    _check(row)
    return (*row[:-2], json.loads(row[-2]))


def connect(path: Path, mode: str, timeout: float = BUSY_SECONDS) -> sqlite3.Connection:
    return sqlite3.connect(f"{path.absolute().as_uri()}?mode={mode}", uri=True, timeout=timeout, isolation_level=None)


@contextmanager
def inspect(path: Path) -> Iterator[sqlite3.Connection | None]:
    """Open a file of a known format without changing it. None stands for no file, or one that holds nothing yet."""
    with explained(path):
        if not path.exists():
            yield None
            return
        if not path.is_file():
            raise InputError(f"{path} is not a file")
        with closing(_connect_for_reading(path)) as connection:
            pages, application, version = (
                connection.execute(f"PRAGMA {name}").fetchone()[0]
                for name in ("page_count", "application_id", "user_version")
            )
            # SQLite takes a file of one byte for an empty database.
            if not pages and not path.stat().st_size:
                yield None
                return
            if application != APPLICATION_ID or version < 1:
                raise InputError(f"{path} is not a run of exactdd; it was left as it is")
            if version > FORMAT:
                raise InputError(
                    f"{path} has format {version}, from a newer exactdd; this one reads up to format {FORMAT}. "
                    "Upgrade exactdd to open it; it was left as it is"
                )
            yield connection


def check_integrity(connection: sqlite3.Connection) -> None:
    """Raise sqlite3.DatabaseError if the file's structure or any row is damaged."""
    if connection.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
        raise sqlite3.DatabaseError("it fails SQLite's integrity check")
    for table in TABLES:
        for row in connection.execute(f"SELECT * FROM {table}"):
            _check(row)


def lock(directory: Path) -> sqlite3.Connection:
    """Become the only writer, until the connection is closed or the process ends in any way.

    The lock is a transaction left open on an empty database, which works wherever SQLite does.
    """
    with explained(directory / LOCK_FILE):
        connection = connect(directory / LOCK_FILE, "rwc", timeout=0.2)
        try:
            connection.execute("PRAGMA journal_mode = MEMORY")
            connection.execute("BEGIN IMMEDIATE")
        except sqlite3.Error:
            connection.close()
            raise
    return connection


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn SQLite's and the system's errors into ones that say what happened to the run."""
    try:
        yield
    except (sqlite3.ProgrammingError, sqlite3.InterfaceError):
        raise
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_BUSY:
            raise StoreBusy(
                f"another process is using the run in {path.parent}; wait for it to end, or choose another --out"
            ) from None
        if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
            raise write_failure(path, "the disk is full" if code == sqlite3.SQLITE_FULL else str(error)) from None
        if code in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM):
            raise InputError(f"{path} cannot be used: {error}; check its permissions and its folder's") from None
        raise InputError(f"{path} is damaged ({str(error)[:80]}); it was left as it is") from None
    except OSError as error:
        raise InputError(f"{path} cannot be used: {error.strerror or error}") from None


def write_failure(path: Path, reason: str) -> StoreError:
    return StoreError(
        f"cannot write {path}: {reason}. The work stored so far is intact; "
        "check the free space and the quota, then run the same command to resume"
    )


def _connect_for_reading(path: Path) -> sqlite3.Connection:
    connection = connect(path, "ro")
    try:
        connection.execute("PRAGMA page_count")
    except sqlite3.Error as error:
        connection.close()
        if error.sqlite_errorcode != sqlite3.SQLITE_READONLY_ROLLBACK:
            raise
        # A writer was killed in mid-transaction, and only a connection that may write can undo its half.
        return connect(path, "rw")
    return connection


def _check(row: tuple[Any, ...]) -> None:
    if _checksum(row[:-1]) != row[-1]:
        raise sqlite3.DatabaseError("a row does not match its checksum")


def _checksum(columns: tuple[Any, ...]) -> int:
    return zlib.crc32("\0".join(map(str, columns)).encode())
