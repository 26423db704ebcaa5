import subprocess
import sys

import pytest
from checking import json_lines

import exactdd
from exactdd.cli.main import COMMANDS

HEAVY = {"qiskit", "sympy", "z3", "numpy", "matplotlib", "networkx", "hypothesis", "jinja2", "dask", "stim", "sqlite3"}


def test_help_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "exactdd", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & HEAVY
    assert all(name in done.stdout for name in (*COMMANDS, "--install-completion"))


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_an_example(exactdd_cli, command):
    status, out, _ = exactdd_cli(command, "--help")
    assert status == 0
    assert f"Example: exactdd {command}" in out


def test_version_and_bad_usage(exactdd_cli):
    assert exactdd_cli("--version")[:2] == (0, f"exactdd {exactdd.__version__}\n")
    assert exactdd_cli("verfy")[:2] == (2, "")


def test_completion_offers_the_commands(exactdd_cli, monkeypatch):
    for name, value in {"_EXACTDD_COMPLETE": "complete_bash", "COMP_WORDS": "exactdd re", "COMP_CWORD": "1"}.items():
        monkeypatch.setenv(name, value)
    assert exactdd_cli()[1].split() == ["replay", "report"]


def test_claims_lists_the_catalogue_and_the_quantities(exactdd_cli):
    (listing,), text = json_lines(exactdd_cli("claims", "--json")[1]), exactdd_cli("claims")[1]
    names = [claim["id"] for claim in listing["claims"]] + [quantity["name"] for quantity in listing["quantities"]]
    assert {"literal-root-in-q", "limdd_root_level", "branching"} <= set(names)
    assert all(name in text for name in names)


def test_every_public_name_loads():
    assert all(getattr(exactdd, name) for name in dir(exactdd))
    assert set(exactdd._HOMES) < set(exactdd.__all__)
