import subprocess
import sys

import pytest
import typer
from typer.testing import CliRunner

from exactdd.circuit.circuit import Circuit
from exactdd.cli.draw import draw as command
from exactdd.dd.simulation import simulate
from exactdd.errors import BudgetExceeded, InputError
from exactdd.report.drawing.draw import draw

EXAMPLE = Circuit(2).h(0).h(1).cz(0, 1).t(0).h(0).t(1)
HEADER = 'OPENQASM 2.0; include "qelib1.inc"; '
QASM = HEADER + "qreg q[2]; h q; cz q[0],q[1]; t q[0]; h q[0]; t q[1];"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "paper.qasm").write_text(QASM)
    return tmp_path


def run(*arguments, input=None):
    app = typer.Typer()
    app.command()(command)
    return CliRunner().invoke(app, arguments, input=input, catch_exceptions=False)


@pytest.mark.parametrize(
    ("arguments", "thing", "format"),
    [
        ((), simulate(EXAMPLE, "limdd"), "svg"),
        (("--dd", "evdd", "--format", "dot"), simulate(EXAMPLE, "evdd"), "dot"),
        (("--dd", "mtbdd", "--out", "-"), simulate(EXAMPLE, "mtbdd"), "svg"),
        (("--circuit",), EXAMPLE, "svg"),
        (("--format", "tikz"), simulate(EXAMPLE, "limdd"), "tikz"),
        (("--format", "quantikz"), EXAMPLE, "tikz"),
    ],
)
def test_standard_output_holds_the_drawing_alone(arguments, thing, format):
    result = run("paper.qasm", *arguments)
    assert (result.exit_code, result.stdout) == (0, draw(thing, format=format))


@pytest.mark.parametrize(
    ("arguments", "start"),
    [
        (("new/a.svg",), "<svg"),
        (("a.DOT",), "digraph"),
        (("a.gv",), "digraph"),
        (("a.tex", "--circuit"), "% It needs \\usepackage{quantikz}"),
        (("a.txt", "--format", "dot"), "digraph"),
    ],
)
def test_the_suffix_picks_the_format(folder, arguments, start):
    result = run("-", "--out", *arguments, input=QASM)
    assert (result.exit_code, result.stdout) == (0, "")
    assert (folder / arguments[0]).read_text(encoding="utf-8").startswith(start)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--out", "a.png"), "not .png"),
        (("--format", "pdf"), "unknown format"),
        (("--dd", "limd"), "did you mean 'limdd'"),
        (("--dd", "evdd", "--dd", "limdd"), "one thing"),
        (("--dd", "evdd", "--circuit"), "one thing"),
        (("--out", "./paper.qasm", "--format", "svg"), "overwrite the circuit"),
        (("--out", "."), "not the folder"),
        (("--out", "paper.qasm/a.svg"), "cannot be written"),
        (("--timeout", "0"), "positive"),
    ],
)
def test_a_bad_request_is_refused_and_writes_nothing(folder, arguments, message):
    with pytest.raises(InputError, match=message):
        run("paper.qasm", *arguments)
    assert {path.name: path.read_text() for path in folder.iterdir()} == {"paper.qasm": QASM}


def test_a_spent_budget_writes_nothing(folder):
    with pytest.raises(BudgetExceeded):
        run("paper.qasm", "--max-nodes", "2", "--out", "a.svg")
    assert not (folder / "a.svg").exists()


def test_an_angle_outside_the_field_needs_a_tolerance_floats_or_the_circuit():
    qasm = HEADER + "qreg q[1]; h q; rz(0.785) q;"
    with pytest.raises(InputError, match=r"0\.785"):
        run("-", input=qasm)
    assert "√2/2 + i√2/2" in run("-", "--dd", "evdd", "--angle-tolerance", "0.001", input=qasm).stdout
    assert "0.707388 + 0.706825i" in run("-", "--dd", "evdd", "--weights", "float", input=qasm).stdout
    assert "exp(0.785i)" in run("-", "--circuit", input=qasm).stdout


def test_a_profile_in_place_of_the_diagram_is_noted():
    result = run("-", input=HEADER + "qreg q[50]; h q;")
    assert "too large" in result.stderr
    assert "Nodes on each level" in result.stdout


def test_importing_the_command_loads_no_heavy_library():
    heavy = "{'qiskit', 'matplotlib', 'networkx', 'jinja2', 'numpy'}"
    script = f"import sys, exactdd.cli.draw; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "[]\n"
