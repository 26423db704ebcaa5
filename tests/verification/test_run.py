import importlib
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest

from exactdd import load_run, verify
from exactdd.errors import BudgetExceeded, InputError, WitnessDisagreement
from exactdd.families.family import Family
from exactdd.runs import recording as recorder
from exactdd.runs.store import Store
from exactdd.verification import run as verification

pytestmark = pytest.mark.usefixtures("no_report")

CLAIMS = ["limdd_width <= 1", "limdd-width-t", "evdd-width-gates"]
FAMILIES = [Family("doped", qubits=(2, 3), t=2, samples=2), Family("states", qubits=(1, 2), t=1)]
BELL = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; h q[0]; cx q[0],q[1];'


def substance(result):
    """All that a run found, apart from where it is stored."""
    claims = [
        replace(claim, certificate_path=None, extremes=[e.to_json() for e in claim.extremes]) for claim in result.claims
    ]
    return claims, result.families, result.unfinished, result.interrupted


@pytest.fixture(scope="module")
def unbroken():
    return verify(CLAIMS, FAMILIES, jobs=1)


@pytest.fixture
def batches(monkeypatch):
    """The batches that are checked in this process."""
    seen, check = [], verification.check_batch
    monkeypatch.setattr(verification, "check_batch", lambda *args: seen.append(args[2][:3]) or check(*args))
    return seen


def test_the_counts_are_the_known_numbers_of_states(unbroken):
    assert [row[1:] for row in unbroken.families if row.name == "states"] == [
        (n, t, "", cases, True) for n, t, cases in [(1, 0, 6), (1, 1, 12), (2, 0, 60), (2, 1, 360)]
    ]
    assert unbroken["limdd-width-t"].cases_by_family["states"] == 438
    assert [claim.verdict for claim in unbroken.claims] == ["refuted", "holds", "holds"]
    assert (unbroken.exit_status, unbroken.directory) == (1, None)


def test_two_jobs_and_a_cluster_give_what_one_job_gives(unbroken, cluster):
    assert substance(verify(CLAIMS, FAMILIES, jobs=2)) == substance(unbroken)
    assert substance(verify(CLAIMS, FAMILIES, scheduler=cluster)) == substance(unbroken)


def test_the_order_in_which_units_finish_does_not_matter(unbroken, monkeypatch):
    run = verification.Workers.run
    monkeypatch.setattr(verification.Workers, "run", lambda *args: reversed(list(run(*args))))
    assert substance(verify(CLAIMS, FAMILIES, jobs=1)) == substance(unbroken)


KILLED_RUN = f"""
import os, sys
from exactdd.families.family import Family
from exactdd.runs.store import Store
from exactdd import verify

def dying(function, table, calls):
    def wrapper(self, *args):
        nonlocal calls
        function(self, *args)
        calls -= table in ("", args[0])
        if not calls:
            os.kill(os.getpid(), 9)
    return wrapper

method, table, calls = sys.argv[2:]
setattr(Store, method, dying(getattr(Store, method), table, int(calls)))
verify({CLAIMS!r}, {FAMILIES!r}, jobs=2 if method == "record" else 1, out=sys.argv[1])
"""


def test_a_run_killed_at_several_moments_resumes_to_the_unbroken_result(unbroken, tmp_path):
    moments = [
        ("_put", "meta", "1"),  # While the file is made.
        ("_put", "findings", "1"),  # After a unit's findings, before they are committed.
        ("record", "", "3"),  # Between units.
        ("_put", "units", "5"),  # After a unit's counts, before its findings.
    ]
    cases = []
    for moment in moments:
        assert subprocess.run([sys.executable, "-c", KILLED_RUN, tmp_path, *moment]).returncode == -signal.SIGKILL
        if moment != moments[0]:
            partial = load_run(tmp_path)
            assert (partial.interrupted, partial["limdd-width-t"].verdict) == (True, "inconclusive")
            cases.append(partial["limdd-width-t"].cases)
    assert 0 == cases[0] < cases[1] < cases[2] < unbroken["limdd-width-t"].cases
    assert substance(verify(CLAIMS, FAMILIES, jobs=1, out=tmp_path)) == substance(unbroken)


def deadly_claim(flag, once):
    def survives(case):
        if case.n == 3 and flag.exists():
            if once:
                flag.unlink()
            os.kill(os.getpid(), signal.SIGKILL)
        return True

    flag.touch()
    return survives


def test_a_killed_worker_changes_nothing(tmp_path):
    claims = [deadly_claim(tmp_path / "flag", once=True), "nullity-t"]
    result = verify(claims, "ghz", qubits=(2, 4), jobs=2)
    assert not (tmp_path / "flag").exists()
    assert substance(result) == substance(verify(claims, "ghz", qubits=(2, 4), jobs=1))


def test_a_unit_that_no_worker_survives_is_unfinished_until_a_later_run_does_it(tmp_path):
    request = {"claims": deadly_claim(tmp_path / "flag", once=False), "family": "ghz", "qubits": (2, 4)}
    result = verify(**request, jobs=2, out=tmp_path / "run")
    assert [row.complete for row in result.families] == [True, False, True]
    assert (result["survives"].verdict, result.exit_status) == ("inconclusive", 3)
    assert result.unfinished == (("ghz, n = 3 (1 circuit)", "its worker died 3 times (signal 9)"),)
    (tmp_path / "flag").unlink()
    # GHZ on n qubits has n gates, so n + 1 prefixes.
    assert verify(**request, jobs=1, out=tmp_path / "run")["survives"].cases == 3 + 4 + 5


def test_a_finished_run_is_not_done_again_and_more_samples_add_only_the_new_ones(tmp_path, batches):
    def run(samples, out=tmp_path):
        batches.clear()
        return verify(CLAIMS[:2], ["random", "ghz"], qubits=2, gates=9, samples=samples, jobs=1, out=out)

    first = run(3)
    assert (substance(run(3)), batches) == (substance(first), [])
    extended = run(8)
    assert [batch[1:] for batch in batches] == [(3, 8)]
    assert extended.families[0].cases == 8 * 10
    assert substance(extended) == substance(run(5)) == substance(run(8, None)) == substance(load_run(tmp_path))


def test_work_past_a_budget_is_no_pass_and_is_done_again_only_under_a_larger_one(tmp_path, batches):
    def run(out=tmp_path, **budget):
        batches.clear()
        return verify("evdd-width-gates", "ghz", qubits=(2, 8), jobs=1, out=out, **budget)

    cut = run(max_nodes=8)
    incomplete = [row.qubits for row in cut.families if not row.complete]
    assert 2 not in incomplete and 8 in incomplete  # Its EVDD has 2n − 1 nodes.
    assert (cut.claims[0].verdict, cut.exit_status, cut.interrupted) == ("inconclusive", 3, False)
    assert all("--max-nodes" in entry.reason for entry in cut.unfinished)
    assert (substance(run(max_nodes=8)), batches) == (substance(cut), [])
    whole = run(max_nodes=1000)
    assert [batch[0].qubits for batch in batches] == incomplete
    assert (substance(whole), whole.exit_status) == (substance(run(None)), 0)


def test_a_timeout_is_no_pass():
    result = verify("nullity-t", "ghz", timeout=1e-9, jobs=1)
    assert (result.claims[0].verdict, len(result.unfinished)) == ("inconclusive", len(result.families))


@pytest.mark.parametrize("error", [BudgetExceeded, WitnessDisagreement])
def test_a_violation_that_is_not_confirmed_neither_refutes_nor_passes(tmp_path, monkeypatch, error):
    def certify(*args, **budget):
        raise error("planted")

    request = {"claims": "evdd_width <= 1", "family": "ghz", "qubits": 2, "jobs": 1, "out": tmp_path}
    with monkeypatch.context() as patch, suppress(WitnessDisagreement):
        patch.setattr(recorder, "certify", certify)
        verify(**request, timeout=100)
    assert load_run(tmp_path).claims[0].verdict == "inconclusive"
    assert verify(**request).claims[0].verdict == "refuted"


def test_an_unreadable_file_does_not_stop_the_others(tmp_path):
    (tmp_path / "a.qasm").write_text("OPENQASM 2.0; nonsense")
    (tmp_path / "b.qasm").write_text(BELL)
    result = verify("nullity-t", tmp_path, jobs=1)
    assert [(row.label, row.cases, row.complete) for row in result.families] == [
        ("a.qasm", 0, False),
        ("b.qasm", 3, True),
    ]
    assert ([entry.where for entry in result.unfinished], result.exit_status) == (["folder, a.qasm"], 2)


def test_a_changed_file_makes_another_command(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.qasm").write_text(BELL)
    verify("nullity-t", tmp_path / "in", jobs=1, out=tmp_path / "run")
    (tmp_path / "in/a.qasm").write_text(BELL + "t q[0];")
    with pytest.raises(InputError, match=r"other settings \(families\)"):
        verify("nullity-t", tmp_path / "in", jobs=1, out=tmp_path / "run")


def test_a_changed_helper_of_a_python_claim_makes_another_command(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "my_bounds.py").write_text("def most(): return 2")
    bounds = importlib.import_module("my_bounds")

    def small(case):
        return case.n <= bounds.most()

    for _ in range(2):
        assert verify(small, "ghz", qubits=2, jobs=1, out=tmp_path / "run").exit_status == 0
    (tmp_path / "my_bounds.py").write_text("def most(): return -1")
    importlib.reload(bounds)
    with pytest.raises(InputError, match="other settings"):
        verify(small, "ghz", qubits=2, jobs=1, out=tmp_path / "run")


def test_only_unnamed_claims_that_cannot_apply_are_left_out():
    result = verify(family="ghz", qubits=12, jobs=1)
    assert "pauli-spectrum" in result.settings["left_out"]
    assert (result.exit_status, result["limdd-width-t"].cases) == (0, 13)
    assert verify("pauli-spectrum", "ghz", qubits=12, jobs=1).exit_status == 3

    result = verify(family="rotation", qubits=2, t=(1, 1), samples=1, assume="rotation >= 1", jobs=1)
    assert "limdd-width-t" in result.settings["left_out"]
    assert result["limdd-width-rotation"].verdict == "holds"

    result = verify(family="ghz", qubits=12, assume="n == 1", jobs=1)
    assert (result["pauli-spectrum"].verdict, result.exit_status) == ("inconclusive", 3)


def test_the_store_does_not_grow_with_the_cases(tmp_path):
    result = verify("nullity-t", "states", qubits=2, t=2, jobs=1, out=tmp_path)
    with Store.read(tmp_path) as store:
        records = sum(len(fields["records"]) for _, fields in store.findings("records"))
        assert (result.claims[0].cases, len(list(store.units()))) == (2580, 3)
    assert len(result.claims[0].extremes) == 3 <= records <= 3 * 3  # At most, each unit improves each record.


@pytest.mark.parametrize("bad", [{"timeout": 0}, {"max_nodes": -1}, {"jobs": 0}, {"claims": "widht <= 1"}, {"t": 1}])
def test_a_bad_request_writes_nothing(tmp_path, bad):
    with pytest.raises(InputError):
        verify(**{"claims": "nullity-t", "family": "ghz", "out": tmp_path / "run", **bad})
    assert not list(tmp_path.iterdir())


def test_a_states_run_of_the_first_release_goes_on_in_its_own_order(tmp_path):
    with sqlite3.connect(tmp_path / "run.sqlite") as database:
        database.executescript((Path(__file__).parent / "format-1-states.sql").read_text())
    assert load_run(tmp_path).interrupted
    for _ in range(2):
        result = verify("limdd_width <= 2^t", "states", qubits=2, t=4, jobs=1, out=tmp_path)
        assert [row.cases for row in result.families] == [60, 360, 2160, 16320, 115200]
        assert result.claims[0].verdict == "holds"
