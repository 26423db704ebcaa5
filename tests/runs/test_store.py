import itertools
import random
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from exactdd.claims.claim import ClaimInfo
from exactdd.errors import InputError
from exactdd.runs import store as store_module
from exactdd.runs.database import StoreError
from exactdd.runs.store import Command, Finding, Store, Unit
from exactdd.version import __version__

COMMAND = Command("verify", {"claims": ("a", "'; DROP TABLE units; --"), "seed": 0})
OPEN = "from pathlib import Path; from exactdd.runs.store import *\n" + (
    f"store = Store.open(Path(__import__('sys').argv[1]), {COMMAND!r})\n"
)


@pytest.fixture
def run(tmp_path):
    directory = tmp_path / "a run? #1 %41 ν"
    with Store.open(directory, COMMAND) as store:
        store.record(Unit("row", 0, 10), {"cases": 123456}, [Finding("best", "a", 1)])
    return directory


def contents(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir()}


def sql(directory, statement):
    with closing(sqlite3.connect(directory / "run.sqlite")) as connection, connection:
        connection.execute(statement)


def python(script, directory):
    return subprocess.Popen([sys.executable, "-c", OPEN + script, directory], stdin=-1, stdout=-1, text=True)


def test_a_run_resumes_and_replaces_units_and_findings(run):
    with Store.open(run, COMMAND) as store:
        assert store.resumed
        store.record(Unit("row", 0, 10), {"cases": 7}, [Finding("best", "a", 2), Finding("best", "b", 3)])
        store.set("state", {"ended": True})
    with Store.read(run) as store:
        assert list(store.units()) == [(Unit("row", 0, 10), {"cases": 7})]
        assert dict(store.findings("best")) == {"a": 2, "b": 3}
        assert (store.get("state"), store.versions["exactdd"]) == ({"ended": True}, __version__)
        assert not store.command.differences(COMMAND)


def test_a_store_without_a_directory_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Store.open(None, COMMAND) as store:
        store.record(Unit("row", 0, 1), 5)
        assert list(store.units("row")) == [(Unit("row", 0, 1), 5)]
    assert not contents(tmp_path)


def gaps(store, unit):
    return [piece for piece, payload in store.cover(unit) if payload is None]


def test_missing_spans_are_the_items_that_no_unit_holds():
    rng = random.Random(0)
    for _ in range(50):
        cuts = sorted(rng.sample(range(30), 8))
        spans = [span for span in itertools.pairwise(cuts) if rng.random() < 0.5]
        start, stop = sorted(rng.sample(range(32), 2))
        with Store.open(None, COMMAND) as store:
            store.record(Unit("other", 0, 40), 0)
            for span in spans:
                store.record(Unit("row", *span), 0)
            missing = [item for unit in gaps(store, Unit("row", start, stop)) for item in range(*unit[1:])]
        assert missing == [item for item in range(start, stop) if not any(a <= item < b for a, b in spans)]


def test_every_version_that_stored_work_is_listed(run, monkeypatch):
    monkeypatch.setattr(store_module, "current_versions", lambda: {"exactdd": "9.9"})
    with Store.open(run, COMMAND) as store:
        assert store.versions["exactdd"] == __version__
        store.record(Unit("row", 10, 20), 0)
        assert store.versions["exactdd"] == f"{__version__}, 9.9"


def test_ctrl_c_inside_a_write_stores_neither_the_unit_nor_its_findings(run):
    def findings():
        yield Finding("best", "a", 99)
        raise KeyboardInterrupt

    with Store.open(run, COMMAND) as store:
        with pytest.raises(KeyboardInterrupt):
            store.record(Unit("row", 10, 20), 0, findings())
        assert (len(list(store.units())), dict(store.findings("best"))) == (1, {"a": 1})


@pytest.mark.parametrize(
    ("command", "message"),
    [(Command("fuzz", {}), "a run of `exactdd verify`;"), (Command("verify", {**COMMAND.settings, "seed": 1}), "seed")],
)
def test_another_command_is_refused(run, command, message):
    before = contents(run)
    with pytest.raises(InputError, match=message):
        Store.open(run, command)
    assert contents(run) == before


def test_what_the_catalogue_says_about_a_claim_may_change_but_not_the_claim(tmp_path):
    def command(**changes):
        return Command("verify", {"claims": [ClaimInfo(**{"id": "a", "statement": "n <= 2", **changes}).to_json()]})

    corrected = command(expected="refuted", group="literal", source="Section 2", remark="False at n = 3.")
    with Store.open(tmp_path, command()):
        pass
    with Store.open(tmp_path, corrected) as store:
        assert store.resumed
        assert store.command == corrected
    assert command().differences(command(statement="n <= 3")) == ["claims"]
    assert command(origin="expression").differences(command(origin="expression", expected="refuted")) == ["claims"]


def test_a_run_of_the_earlier_settings_resumes_and_keeps_them(run):
    with Store.open(run, Command("verify", {"claims": ["more"]}, [{}, COMMAND.settings])) as store:
        assert (store.resumed, store.command.to_json()) == (True, COMMAND.to_json())
    with pytest.raises(InputError, match="other settings"):
        Store.open(run, Command("verify", {"claims": ["more"]}, [{**COMMAND.settings, "seed": 1}]))


def test_format_1_stays_until_work_is_stored(run):
    def version():
        with closing(sqlite3.connect(run / "run.sqlite")) as connection:
            return connection.execute("PRAGMA user_version").fetchone()[0]

    sql(run, "PRAGMA user_version = 1")
    with Store.open(run, COMMAND) as store:
        store.set("plan", {})
        assert version() == 1
        store.record(Unit("row", 10, 20), 0)
        assert version() == 3


def rewrite(change):
    return lambda run: (run / "run.sqlite").write_bytes(change((run / "run.sqlite").read_bytes()))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (rewrite(lambda data: data[: len(data) // 2]), "damaged"),
        (rewrite(lambda data: data[:1]), "not a run"),
        (rewrite(lambda data: b"some text\n" * 100), "damaged"),
        (rewrite(lambda data: data.replace(b"123456", b"123457")), "checksum"),
        (rewrite(lambda data: data.replace(b"123456", b"12\xff\xfe56")), "damaged"),
        (lambda run: sql(run, "DROP TABLE findings"), "damaged"),
        (lambda run: sql(run, "DELETE FROM meta"), "damaged"),
        (lambda run: sql(run, "PRAGMA user_version = 4"), "newer"),
        (lambda run: sql(run, "PRAGMA application_id = 0"), "not a run"),
    ],
)
def test_a_damaged_foreign_or_newer_file_is_refused_and_left_alone(run, damage, message):
    damage(run)
    before = contents(run)
    for attempt in (lambda: Store.open(run, COMMAND), lambda: Store.read(run)):
        with pytest.raises(InputError, match=message):
            attempt()
    assert contents(run) == before


def test_a_second_writer_is_refused_until_the_first_is_killed_and_readers_never_are(run):
    with python("store.record(Unit('row', 10, 20), 0); print(flush=True); input()", run) as writer:
        writer.stdout.readline()
        before = contents(run)
        with pytest.raises(InputError, match="another process"):
            Store.open(run, COMMAND)
        with Store.read(run) as store:
            assert len(list(store.units())) == 2
        assert contents(run) == before
        writer.kill()
    with Store.open(run, COMMAND), pytest.raises(InputError, match="another process"):
        Store.open(run, COMMAND)


def test_a_writer_killed_inside_a_write_leaves_the_run_as_it_was_before(run):
    script = """
def findings():
    yield from (Finding('best', key, 'x' * 3_000_000) for key in 'ab')
    print(flush=True); input()
store.record(Unit('row', 10, 20), 0, findings())"""
    with python(script, run) as writer:
        writer.stdout.readline()
        writer.kill()
    assert (run / "run.sqlite").stat().st_size > 1_000_000
    with Store.read(run) as store:
        assert (len(list(store.units())), dict(store.findings("best"))) == (1, {"a": 1})


def test_a_full_disk_is_named_and_loses_nothing(run):
    with Store.open(run, COMMAND) as store:
        store._connection.execute("PRAGMA max_page_count = 1")  # SQLite then fails as it does on a full disk.
        with pytest.raises(StoreError, match="disk is full"):
            store.record(Unit("row", 10, 20), 0, [Finding("best", "a", "x" * 100_000)])
    with Store.open(run, COMMAND) as store:
        assert (gaps(store, Unit("row", 0, 20)), dict(store.findings("best"))) == ([("row", 10, 20)], {"a": 1})


def test_reading_where_there_is_no_run_creates_nothing(tmp_path):
    with pytest.raises(InputError, match="no stored run"):
        Store.read(tmp_path)
    assert not contents(tmp_path)
