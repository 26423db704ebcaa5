"""Records in the store: a finding for each work unit that improved any, beside those of the earlier formats."""

import json
import sqlite3
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import exactdd
from exactdd import Circuit, Number
from exactdd.checking.tally import Extreme
from exactdd.claims.prefix import Prefix
from exactdd.runs.records import records_from_json, records_to_json
from exactdd.runs.store import Store

CLAIMS = ["limdd-width-t", "evdd_width <= 2^(t/2) + 3/2", "intermediate-level"]
REQUEST = {"family": "random", "qubits": 2, "gates": 12, "jobs": 1}


def findings_of(result):
    return [(claim.id, claim.verdict, claim.cases, claim.extremes) for claim in result.claims]


def test_each_record_comes_back_with_only_its_own_gates():
    gates = Circuit(2).h(0).t(0).append("p", 0, 1, phase=Number("3/5", 0, "4/5")).cx(0, 1).gates
    cases = [Prefix(2, gates, 1), Prefix(2, gates, 3), Prefix(3, gates, 2), Prefix(2, gates, 0), Prefix(1, (), 0)]
    records = [
        (f"claim-{t}", Extreme("a", "<=", "b", case.qubits, t, Fraction(-1, 3), Fraction(2**70), case, rounded=t == 1))
        for t, case in enumerate(cases)
    ]
    stored = json.loads(json.dumps(records_to_json(records)))
    assert len(stored["circuits"]) == 3
    assert list(records_from_json(stored)) == [
        (claim_id, each._replace(witness=Prefix(each.qubits, gates[: each.witness.length], each.witness.length)))
        for claim_id, each in records
    ]


def test_a_deep_circuit_is_stored_once_for_all_its_records(tmp_path, no_report):
    circuit = Circuit(1, Circuit(1).h(0).t(0).gates * 200)
    result = exactdd.verify(["nullity-t", "limdd-width-t"], [circuit], jobs=1, out=tmp_path)
    assert len(result["nullity-t"].extremes) == 201
    with Store.read(tmp_path) as store:
        ((_, stored),) = store.findings("records")
    assert len(stored["circuits"]) == 1


def test_a_run_of_format_2_opens_and_can_be_extended_again_and_again(tmp_path):
    with closing(sqlite3.connect(tmp_path / "run.sqlite")) as connection:
        connection.executescript(Path(__file__).with_name("format-2-verify.sql").read_text(encoding="utf-8"))
    assert findings_of(exactdd.load_run(tmp_path)) == findings_of(exactdd.verify(CLAIMS, samples=2, **REQUEST))
    for samples in (5, 6, 30):
        extended = exactdd.verify(CLAIMS, samples=samples, out=tmp_path, **REQUEST)
        assert findings_of(extended) == findings_of(exactdd.verify(CLAIMS, samples=samples, **REQUEST))
    with Store.read(tmp_path) as store:
        assert dict(store.findings("extreme")) and len(dict(store.findings("records"))) > 1
