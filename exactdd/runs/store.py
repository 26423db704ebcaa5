"""A stored run: its command, its finished work units, and its findings."""

from __future__ import annotations

import json
import platform
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

from exactdd.compat.fingerprints import present_fingerprint
from exactdd.errors import InputError
from exactdd.runs import database
from exactdd.runs.database import explained, pack, unpack
from exactdd.support.layout import STORE_FILE
from exactdd.version import __version__

_LIBRARIES = ("hypothesis", "numpy", "qiskit", "sympy")
_DESCRIPTIVE = ("expected", "expects_growth", "group", "source", "remark")
"""What the catalogue says about a claim. A release may correct these, and the stored cases stay good."""


class Command(NamedTuple):
    """The settings that make two runs the same run. What may change on resuming, such as the jobs, is left out."""

    kind: str
    settings: Mapping[str, Any]
    """JSON values."""
    earlier: Sequence[Mapping[str, Any]] = ()
    """The settings that earlier releases stored for the same request. Their runs count as the same run."""

    def differences(self, other: Command) -> list[str]:
        """Name the settings in which the command asked for, `other`, differs from this stored one."""
        if self.kind != other.kind:
            return ["kind"]
        mine, theirs = _identity(self.settings), _identity(other.matching(self).settings)
        return sorted(name for name in mine.keys() | theirs.keys() if mine.get(name) != theirs.get(name))

    def matching(self, stored: Command) -> Command:
        """Return this command with its earlier settings if those are the stored ones, and otherwise as it is."""
        return next((Command(self.kind, each) for each in (self.settings, *self.earlier) if stored.has(each)), self)

    def has(self, settings: Mapping[str, Any]) -> bool:
        """Tell whether these are this command's settings, apart from how a release describes the claims."""
        return bool(_identity(settings) == _identity(self.settings))

    def to_json(self) -> dict[str, Any]:
        return {"kind": self.kind, "settings": json.loads(json.dumps(dict(self.settings)))}


def _identity(settings: Mapping[str, Any]) -> Any:
    return json.loads(json.dumps(dict(settings)), object_hook=_identifying_fields)


def _identifying_fields(fields: dict[str, Any]) -> dict[str, Any]:
    """Return what identifies one object of a command's settings, whichever release stored it."""
    if fields.get("origin") == "catalogue":
        return {name: value for name, value in fields.items() if name not in _DESCRIPTIVE}
    if fields.get("origin") == "function":
        return {**fields, "fingerprint": present_fingerprint(fields.get("fingerprint", ""))}
    return fields


class Unit(NamedTuple):
    """A work unit: the items from `start` up to `stop` of the sequence that `key` names."""

    key: str
    start: int
    stop: int


class Finding(NamedTuple):
    """Some records, a violation or a certificate. It replaces the earlier finding of the same topic and key."""

    topic: str
    key: str
    payload: Any


class DifferentCommand(InputError):
    """The directory holds the run of another command."""


class Store:
    """A run's `run.sqlite`, made by `open` or `read` and closed by `with`. Each write is whole or absent."""

    def __init__(self, connection: sqlite3.Connection, directory: Path | None, resources: ExitStack) -> None:
        self.directory = directory
        self.resumed = False
        """Whether `open` found the run already there."""
        self._connection = connection
        self._resources = resources
        self._path = (directory or Path()) / STORE_FILE
        self._unstored_versions = False

    @classmethod
    def open(cls, directory: Path | None, command: Command) -> Store:
        """Start or resume a run as its only writer; with no directory, in memory."""
        with ExitStack() as resources:
            if directory is None:
                resumed, connection = False, sqlite3.connect(":memory:", isolation_level=None)
            else:
                _holds(directory, command)  # Before anything is made there, so that a refusal leaves no trace.
                with explained(directory):
                    directory.mkdir(parents=True, exist_ok=True)
                resources.callback(database.lock(directory).close)
                resumed = _holds(directory, command)
                with explained(directory / STORE_FILE):
                    connection = database.connect(directory / STORE_FILE, "rwc")
            resources.callback(connection.close)
            store = cls(connection, directory, resources)
            store.resumed = store._unstored_versions = resumed
            if resumed:
                with explained(store._path):
                    database.check_integrity(connection)
                present = command.matching(store.command).to_json()
                if store.get("command") != present:  # An earlier release described the same claims otherwise.
                    store.set("command", present)
            else:
                store._create(command)
            store._resources = resources.pop_all()
        return store

    @classmethod
    def read(cls, directory: Path) -> Store:
        """Take a private copy of a run as it stands, even while another process writes to it."""
        with ExitStack() as resources, database.inspect(directory / STORE_FILE) as source:
            if source is None:
                raise InputError(f"{directory} holds no stored run: {STORE_FILE} is missing or empty")
            copy = sqlite3.connect("", isolation_level=None)
            resources.callback(copy.close)
            source.backup(copy)
            database.check_integrity(copy)
            _command_in(copy)
            return cls(copy, directory, resources.pop_all())

    def __enter__(self) -> Store:
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    @property
    def command(self) -> Command:
        return Command(**self.get("command"))

    @property
    def versions(self) -> dict[str, str]:
        """For the tool and each library, every version that stored work."""
        return {name: ", ".join(versions) for name, versions in self.get("versions", {}).items()}

    def get(self, name: str, default: Any = None) -> Any:
        """Return a value kept by `set`."""
        return next((value for _, value in self._select("meta WHERE name = ?", name)), default)

    def set(self, name: str, value: Any) -> None:
        """Keep a JSON value about the whole run. The names "command" and "versions" are taken."""
        with self._transaction():
            self._put("meta", name, value)

    def record(self, unit: Unit, payload: Any, findings: Iterable[Finding] = ()) -> None:
        """Store a unit, with any JSON payload but None, and its findings. It replaces one of the same key and start."""
        with self._transaction():
            self._put("units", *unit, payload)
            for finding in findings:
                self._put("findings", *finding)
            if self._unstored_versions:
                self._add_versions()
                self._connection.execute(database.STAMP)
        self._unstored_versions = False

    def units(self, key: str | None = None) -> Iterator[tuple[Unit, Any]]:
        """Yield the stored units with their payloads, in order of key and start."""
        where, values = ("", ()) if key is None else ("WHERE key = ?", (key,))
        for *unit, payload in self._select(f"units {where} ORDER BY key, start", *values):
            yield Unit(*unit), payload

    def cover(self, unit: Unit) -> list[tuple[Unit, Any]]:
        """Cut a span into the stored units that overlap it, with their payloads, and the gaps, with None."""
        key, position, stop = unit
        before = "SELECT coalesce(max(start), 0) FROM units WHERE key = ?1 AND start <= ?2"
        query = f"units WHERE key = ?1 AND start >= ({before}) AND start < ?3 AND stop > ?2 ORDER BY start"
        pieces: list[tuple[Unit, Any]] = []
        for _, first, last, payload in self._select(query, *unit):
            if position < first:
                pieces.append((Unit(key, position, first), None))
            pieces.append((Unit(key, first, last), payload))
            position = last
        return [*pieces, (Unit(key, position, stop), None)] if position < stop else pieces

    def findings(self, topic: str) -> Iterator[tuple[str, Any]]:
        for _, key, payload in self._select("findings WHERE topic = ? ORDER BY key", topic):
            yield key, payload

    def next_key(self, topic: str) -> str:
        """Return a key for one more finding on a topic whose findings are numbered, and never replaced."""
        with explained(self._path):
            (last,) = self._connection.execute("SELECT max(key) FROM findings WHERE topic = ?", (topic,)).fetchone()
        return f"{int(last or 0) + 1:012}"

    def _create(self, command: Command) -> None:
        with self._transaction():
            for statement in database.SCHEMA:
                self._connection.execute(statement)
            self._put("meta", "command", command.to_json())
            self._add_versions()

    def _add_versions(self) -> None:
        stored = self.get("versions", {})
        for name, version in current_versions().items():
            if version not in stored.setdefault(name, []):
                stored[name].append(version)
        self._put("meta", "versions", stored)

    def _select(self, source: str, *values: Any) -> Iterator[tuple[Any, ...]]:
        with explained(self._path):
            yield from map(unpack, self._connection.execute(f"SELECT * FROM {source}", values))

    def _put(self, table: str, *columns: Any) -> None:
        row = pack(*columns)
        self._connection.execute(f"INSERT OR REPLACE INTO {table} VALUES ({', '.join('?' * len(row))})", row)

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with explained(self._path), self._connection:
            self._connection.execute("BEGIN IMMEDIATE")
            yield


def stored_command(directory: Path) -> Command | None:
    """Return the command whose run is in a directory, or None if there is none."""
    with database.inspect(directory / STORE_FILE) as connection:
        return None if connection is None else _command_in(connection)


def _command_in(connection: sqlite3.Connection) -> Command:
    row = connection.execute("SELECT * FROM meta WHERE name = 'command'").fetchone()
    if row is None:
        raise sqlite3.DatabaseError("its command is missing")
    return Command(**unpack(row)[1])


def _holds(directory: Path, command: Command) -> bool:
    """Tell whether the directory holds this command's run already, and refuse it if it holds another's."""
    stored = stored_command(directory)
    if stored and (differences := stored.differences(command)):
        what = f"`exactdd {stored.kind}`"
        if stored.kind == command.kind:
            what += f" with other settings ({', '.join(differences)})"
        raise DifferentCommand(f"{directory} holds a run of {what}; it was left as it is. Choose another --out")
    return stored is not None


@cache
def current_versions() -> dict[str, str]:
    """Return the versions that a run records, so that its results can be reproduced."""
    versions = {"exactdd": __version__, "python": platform.python_version()}
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    return versions
