import shutil
from pathlib import Path

import pytest

from exactdd.errors import InputError
from exactdd.runs.directory import AUTOMATIC, open_store
from exactdd.runs.store import Command


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(claim):
    return Command("verify", {"claim": claim})


def place(claim, out=AUTOMATIC):
    notes = []
    with open_store(out, command(claim), notes.append) as store:
        assert str(store.directory) in notes[0]
        return str(store.directory), store.resumed


def test_each_new_command_gets_a_new_directory_and_an_old_one_finds_its_own():
    assert [place(claim) for claim in "abcba"] == [
        ("exactdd-out", False),
        ("exactdd-out-2", False),
        ("exactdd-out-3", False),
        ("exactdd-out-2", True),
        ("exactdd-out", True),
    ]
    shutil.rmtree("exactdd-out")
    assert [place(claim) for claim in "cd"] == [("exactdd-out-3", True), ("exactdd-out", False)]


@pytest.mark.parametrize("name", ["exactdd-out", "exactdd-out/report.html", "exactdd-out/run.sqlite"])
def test_whatever_else_has_the_default_name_is_passed_over(name):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text("mine")
    assert place("a") == ("exactdd-out-2", False)
    assert Path(name).read_text() == "mine"


def test_a_running_command_is_not_started_twice_but_does_not_stop_another():
    with open_store(AUTOMATIC, command("a")):
        with pytest.raises(InputError, match="another process"):
            place("a")
        assert place("b") == ("exactdd-out-2", False)


def test_an_explicit_directory_resumes_or_refuses():
    assert [place("a", "deep/er") for _ in range(2)] == [("deep/er", False), ("deep/er", True)]
    with pytest.raises(InputError, match="other settings"):
        place("b", "deep/er")


@pytest.mark.parametrize("out", ["file", "file/below", "", 7, "x" * 5000, "a\0b"])
def test_what_cannot_be_a_directory_is_refused(out):
    Path("file").write_text("mine")
    with pytest.raises(InputError):
        place("a", out)
    assert [path.name for path in Path().iterdir()] == ["file"]
