import json
import subprocess
import sys

import pytest
import typer
from typer.testing import CliRunner

from exactdd.cli.experiment import experiment
from exactdd.errors import InputError

BELL = ".v a b\nBEGIN\nH a\ntof a b\nEND\n"


def run(*arguments):
    app = typer.Typer()
    app.command()(experiment)
    return CliRunner().invoke(app, [*map(str, arguments), "--jobs", "1"], catch_exceptions=False)


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_users_folder_gives_one_line_of_json_despite_a_bad_file(tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "bell.qc").write_text(BELL)
    (tmp_path / "mine" / "empty.qc").write_text("")
    result = run("limdd-vs-evdd", "--folder", "mine", "--json")
    (line,) = result.stdout.splitlines()
    fields = json.loads(line)
    assert (result.exit_code, fields["schema"], fields["directory"]) == (2, 1, "exactdd-out")
    assert [(point["value"], point["dd"], point["status"], point["nodes"]) for point in fields["points"]] == [
        ("bell.qc", "evdd", "finished", 3),
        ("bell.qc", "limdd", "finished", 2),
        ("empty.qc", "evdd", "unreadable", None),
        ("empty.qc", "limdd", "unreadable", None),
    ]
    assert {"report.html", "report.md", "points.csv"} <= {path.name for path in (tmp_path / "exactdd-out").iterdir()}


def test_the_table_marks_approximate_and_unfinished_points(tmp_path):
    engines = '[[engine]]\n[[engine]]\nweights = "float"\n'
    (tmp_path / "w.toml").write_text(
        f'{engines}[[series]]\ncircuit = "w"\nqubits = [4, 16]\nplot = "p0"\ntitle = "[red]W"'
    )
    result = run("w.toml", "--max-nodes", 10, "--tolerance", 1e-9, "--out", "w")
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert result.exit_code == 3
    assert {"[red]W", "4 EVDD exact 0.75", "4 EVDD float-low 1e-09 ≈0.75", "16 EVDD exact unfinished"} <= set(lines)


def test_a_refusal_writes_nothing(tmp_path):
    with pytest.raises(InputError, match="unknown preset"):
        run("width-scaling", "--preset", "ful")
    assert not list(tmp_path.iterdir())


def test_loading_the_command_imports_no_heavy_library():
    script = "import sys, exactdd.cli.experiment; print(*{'matplotlib', 'numpy', 'qiskit', 'sympy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""
