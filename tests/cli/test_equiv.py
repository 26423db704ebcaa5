import json
import math

import pytest

from exactdd import Circuit, parse


def test_an_equivalent_pair_gives_its_phase(exactdd_cli, tmp_path):
    (tmp_path / "t.qasm").write_text(Circuit(1).t(0).to_qasm())
    (tmp_path / "rz.qasm").write_text('OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; rz(pi/4) q[0];')
    status, out, _ = exactdd_cli("equiv", "t.qasm", "rz.qasm", "--json")
    fields = json.loads(out)
    assert (status, fields["schema"], fields["verdict"], fields["method"]) == (0, 1, "equivalent", "rotations")
    assert (fields["phase"], fields["cross_checks"]) == (math.pi / 8, 2)
    assert not (tmp_path / "exactdd-out").exists()


def test_a_counterexample_is_written_and_replays(exactdd_cli, examples):
    status, out, _ = exactdd_cli("equiv", examples / "ccx.qasm", examples / "ccx-four-t.qasm", "--out", "out", "--json")
    counterexample = json.loads(out)["counterexample"]
    assert (status, counterexample["certificate"]) == (1, "out/counterexamples/equiv.json")
    assert parse(counterexample["qasm"]).counts.h
    status, out, _ = exactdd_cli("replay", counterexample["certificate"], "--json")
    assert (status, json.loads(out)["id"], json.loads(out)["witnesses"]) == (
        0,
        "equiv",
        ["dense exact arithmetic in SymPy"],
    )


def test_the_verdict_is_shown_even_if_its_certificate_cannot_be_written(exactdd_cli, examples, tmp_path):
    (tmp_path / "counterexamples").touch()
    status, out, err = exactdd_cli("equiv", examples / "ccx.qasm", examples / "ccx-four-t.qasm", "--out", ".")
    assert (status, out[:14]) == (2, "not equivalent") and "cannot be written" in err


def test_a_budget_is_status_3(exactdd_cli, examples):
    files = examples / "ccx.qasm", examples / "ccx-four-t.qasm"
    status, out, _ = exactdd_cli("equiv", *files, "--timeout", "1e-9", "--json")
    assert (status, json.loads(out)["verdict"]) == (3, "inconclusive")


def test_the_wires_are_given_as_lists(exactdd_cli, tmp_path):
    (tmp_path / "a.qasm").write_text(Circuit(2).t(0).to_qasm())
    (tmp_path / "b.qasm").write_text(Circuit(4).cx(2, 0).t(0).swap(0, 1).to_qasm())
    assert exactdd_cli("equiv", "a.qasm", "b.qasm", "--ancillas", "2-3", "--permutation", "1,0,2-3")[0] == 0
    assert exactdd_cli("equiv", "a.qasm", "b.qasm", "--layout", "0,1", "--permutation", "1,0")[0] == 0
    assert exactdd_cli("equiv", "a.qasm", "b.qasm", "--ancillas", "extra")[0] == 1


@pytest.mark.parametrize(
    "flags", [["--ancillas", "3-1"], ["--ancillas", ""], ["--permutation", "a"], ["--layout", "9"]]
)
def test_a_bad_list_is_refused(flags, exactdd_cli, examples):
    status, out, err = exactdd_cli("equiv", examples / "ccx.qasm", examples / "ccx.qasm", *flags)
    assert (status, out) == (2, "") and err.startswith("error")
