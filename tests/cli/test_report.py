import json
import shutil
from pathlib import Path

import pytest

from exactdd.runs.settings import RunSettings
from exactdd.runs.store import Store
from exactdd.runs.verification import Verification

SWEEP = '[[series]]\ncircuit = "w"\nqubits = 2\n'


def test_everything_is_written_again_from_the_store_alone(exactdd_cli):
    def files():
        return {path: path.read_bytes() for path in Path("run").rglob("*.*") if path.name != "run.lock"}

    run = exactdd_cli("verify", "--claim", "evdd_width <= 1", "--family", "ghz", "--jobs", 1, "--out", "run", "--json")
    before = files()
    shutil.rmtree("run")
    Path("run").mkdir()
    Path("run/run.sqlite").write_bytes(before[Path("run/run.sqlite")])
    assert exactdd_cli("report", "run", "--json")[:2] == run[:2]
    assert Path("run/counterexamples/user-1.json") in before
    assert files() == before


def test_a_run_that_is_still_going_is_reported_as_unfinished(exactdd_cli):
    with Store.open(Path("run"), Verification(RunSettings("nullity-t", "ghz")).command):
        status, out, err = exactdd_cli("report", "run")
    assert (status, "inconclusive" in out, "not finished" in err) == (3, True, True)
    assert Path("run/report.html").is_file()


def test_a_stored_experiment_gets_its_own_report(exactdd_cli):
    Path("sweep.toml").write_text(SWEEP)
    run = exactdd_cli("experiment", "sweep.toml", "--jobs", 1, "--out", "run", "--json")
    Path("run/report.html").unlink()
    status, out, _ = exactdd_cli("report", "run", "--json")
    assert (status, json.loads(out)) == (0, json.loads(run[1]))
    assert Path("run/report.html").is_file()


@pytest.mark.parametrize(
    ("directory", "message"), [("none", "no stored run"), ("run", "damaged"), ("run/run.sqlite", "is a file")]
)
def test_what_is_no_run_is_refused(exactdd_cli, directory, message):
    Path("run").mkdir()
    Path("run/run.sqlite").write_text("not a database, but long enough to be taken for one")
    status, out, err = exactdd_cli("report", directory)
    assert (status, out, message in err) == (2, "", True)
    assert sorted(map(str, Path().rglob("*"))) == ["run", "run/run.sqlite"]
