"""The table of cases against the plain way: each claim evaluated on each case, by the oracle."""

from collections import Counter
from random import Random

import pytest

import exactdd
from exactdd import Circuit
from exactdd.checking.checker import Checker, check_trials
from exactdd.checking.kernel_columns import KERNEL_COLUMNS, kernel_columns
from exactdd.claims.arithmetic import rounded_down
from exactdd.claims.observation import SIGNS
from exactdd.claims.selection import select_claims
from exactdd.claims.view import cases_of, final_case
from exactdd.errors import InputError, WitnessDisagreement
from exactdd.evidence import audit
from exactdd.families import random_circuits
from exactdd.families.family import Trial
from exactdd.support.budget import Budget
from exactdd.support.engine import kernel_chosen
from exactdd.witnesses.dense import DenseWitness
from exactdd.witnesses.engines import EngineWitness

OWN = [
    "t > 2 or limdd_width <= 1", "nullity >= 2 implies evdd_nodes > 3", "support <= 2^branching", "evdd_label_bits < 9",
    "limdd_width[level] <= 2^level", "before(nullity) <= nullity", "toffoli + gates >= h", "stabilizer_fidelity > 1/2",
    "limdd_width <= before(limdd_width + n)", "before(evdd_calls) <= 2^n", "t <= before(t)", "before(n) == 7",
    "before(support) <= 2*support", "t < 1 or before(nullity) >= 1", "before(unitary_nullity) <= t",
]  # fmt: skip


def case_by_case(claim, trials):
    """Return the cases tested, the best value and smallest case for each bound, and the smallest violation."""
    tested, records, violations = 0, {}, []
    for trial in trials:
        if Circuit(trial.qubits, trial.gates).counts.rotation and not claim.info.takes_rotations:
            continue
        for case in cases_of(DenseWitness(trial.qubits), trial.gates, trial.first_step):
            seen = claim.observe(case)
            size = case.prefix.qubits, case.step, [str(gate) for gate in trial.gates[: case.step]]
            tested += trial.weight * any(not each.vacuous for each in seen)
            violations += [size for each in seen if not each.holds]
            for each in (each for each in seen if each.relation in SIGNS):
                key = f"{each.value_text} {each.relation} {each.bound_text}", case.n, claim.view(case).t
                rank = -SIGNS[each.relation] * rounded_down(each.value), size
                records[*key, each.bound] = min(rank, records.get((*key, each.bound), rank))
    return tested, records, min(violations, default=None)


def size_of(prefix):
    return prefix and (prefix.qubits, prefix.length, [str(gate) for gate in prefix.gates[: prefix.length]])


def test_counts_records_and_violations_are_those_of_checking_each_case():
    makers = [random_circuits.mixed, random_circuits.clifford_t, random_circuits.mixed]
    circuits = [makers[seed % 3](Random(seed), 2 + seed // 6, 12) for seed in range(9)]
    trials = [Trial(each.qubits, each.gates, seed % 4, 1 + seed % 2) for seed, each in enumerate(circuits)]
    catalogue = [claim for claim in select_claims(None, whole=True) if claim.info.expected != "measured"]
    claims = [*(each for each in catalogue if each.info.subject != "operator"), *select_claims(OWN)]
    tally = check_trials(claims, trials, "mine")
    for claim in claims:
        found = tally.claims[claim.info.id]
        records = {key: (-each.sign * each.value, size_of(each.witness)) for key, each in found.extremes.items()}
        assert (found.cases.total(), records, size_of(found.violation)) == case_by_case(claim, trials), claim.info.id


def test_a_circuit_longer_than_a_stretch_loses_no_case_and_no_count():
    gates = Circuit(2).h(0).t(0).cx(0, 1).s(1).gates * 300
    tally = check_trials(select_claims(["gates >= 4*t - 2", "nullity <= 2"]), [Trial(2, gates)], "mine")
    assert [each.cases["mine"] for each in tally.claims.values()] == [1201, 1201]
    assert {(each.t, each.value) for each in tally.claims["user-1"].extremes.values()} == {
        (t, max(0, 4 * t - 2)) for t in range(301)
    }


@pytest.mark.parametrize("claim", ["t > 2 or evdd_width <= 4", "nullity > 2 or evdd_width <= 4"])
def test_no_diagram_is_built_for_a_case_that_a_guard_skips(claim):
    circuit = Circuit(10)
    for qubit in range(10):
        circuit.h(qubit).t(qubit)
    for qubit in range(5):
        circuit.cz(qubit, 9 - qubit)
    assert exactdd.simulate(circuit, "evdd").nodes > 40
    tally = check_trials(select_claims(claim), [Trial(10, circuit.gates)], "mine", Budget(max_nodes=40))
    assert (tally.unfinished, tally.cases, tally.claims["user-1"].cases) == ([], 26, {"mine": 6})


def test_the_cases_before_a_budget_ends_are_judged():
    ghz = Circuit(6).h(0).cx(0, 1).cx(0, 2).cx(0, 3)
    claims = select_claims(["evdd_width <= 1", "limdd_width <= 1"])
    tally = check_trials(claims, [Trial(6, ghz.gates)], "mine", Budget(max_nodes=7))
    assert (len(tally.unfinished), tally.cases, tally.claims["user-1"].violation.length) == (1, 3, 2)


@pytest.mark.parametrize("claim", ["before(evdd_width) <= 2", "probability-bound"])
def test_no_diagram_is_built_for_a_state_that_no_claim_reads(claim):
    circuit = Circuit(9).h(1).h(8).t(1).h(1).t(1).t(8).h(8).t(8).ch(1, 8)
    for kind in ("evdd", "limdd"):
        assert exactdd.simulate(circuit, kind).nodes > 9
    tally = check_trials(select_claims(claim), [Trial(9, circuit.gates)], "mine", Budget(max_nodes=9))
    assert (tally.unfinished, tally.cases) == ([], 10)


def test_an_error_shows_the_values_that_a_claim_reads_before_the_last_gate():
    with pytest.raises(InputError, match=r"at n = 1, before\(nullity\) = 0: it divides by zero"):
        check_trials(select_claims("n / before(nullity) <= 1"), [Trial(1, Circuit(1).h(0).gates)], "mine")


def test_larger_work_units_are_audited_as_often_as_small_ones(monkeypatch):
    audits = Counter()
    monkeypatch.setattr(audit, "audit_final_state", lambda witness, numbers=None: audits.update([witness.gates]))
    request = {"family": "random", "qubits": (6, 7), "gates": 100, "samples": 4, "jobs": 1}
    exactdd.verify("nullity <= t", **request)
    quick, _ = audits.copy(), audits.clear()
    exactdd.verify(lambda case: case.nullity <= case.t, **request)
    assert quick == audits


@pytest.mark.skipif(not kernel_chosen(), reason="only the kernel tabulates")
@pytest.mark.parametrize(
    ("claim", "column", "wrong", "message"),
    [
        ("limdd-width-nullity", "nullity", 1, "different nullities"),
        ("limdd-width-nullity", "width", 1, "table has limdd_width"),
        ("evdd-calls-nullity", "calls", 0, "table has evdd_calls"),
        ("limdd_width <= 2*before(limdd_nodes)", "nodes", 9, "table has before.limdd_nodes"),
        (["probability-bound", "limdd-width-t"], "top_probability", (1, 0, 0, 0, 1), "table has top_probability"),
        ("root-in-q", "root_squared", (1, 0, 0, 0, 1), "table has evdd_root_squared"),
        ("node-split", "generator_losses", (None, None), "table has generator_losses"),
        ("nullity-measurement", "nullity_after_measuring", 0, "table has nullity_after_measuring"),
    ],
)
def test_a_fault_in_the_kernels_table_is_caught(monkeypatch, claim, column, wrong, message):
    from exactdd.dd.kernel_engine import KernelState

    def tabulate(self, gates, columns, most_nodes, real=KernelState.tabulate):
        last = real(self, gates, columns, most_nodes)
        if column in columns:
            columns[column][:] = [wrong] * len(columns[column])
        return last

    monkeypatch.setattr(KernelState, "tabulate", tabulate)
    circuit = Circuit(2).h(0).h(1).t(0).cz(0, 1).t(1).h(1).t(1)
    with pytest.raises(WitnessDisagreement, match=message):
        Checker(select_claims(claim), "mine", Budget()).check(Trial(2, circuit.gates))


@pytest.mark.skipif(not kernel_chosen(), reason="only the kernel tabulates")
@pytest.mark.parametrize("seed", range(8))
def test_each_of_the_kernels_columns_is_what_another_witness_gives_case_by_case(seed):
    qubits, first = 1 + seed % 3, (0, 1, 7, 14)[seed % 4]
    circuit = (random_circuits.mixed if seed % 2 else random_circuits.clifford_t)(Random(seed), qubits, 14)
    witness, steps = EngineWitness(qubits, Budget()), range(first, 15)
    witness.follow(circuit.gates)
    columns = kernel_columns(witness, steps, dict.fromkeys(KERNEL_COLUMNS, len(steps)))
    assert columns.keys() == KERNEL_COLUMNS.keys()
    # The oracle has no numbers that grow, so the Python engines stand in for it there.
    oracle, in_python = DenseWitness(qubits), EngineWitness(qubits, Budget(), engine="python")
    for name, column in columns.items():
        cases = cases_of(in_python if name.endswith("growth") else oracle, circuit.gates, first)
        assert column == [getattr(case, name) for case in cases], name


def test_claims_on_the_operator_see_each_padded_circuit_as_it_is():
    claims = select_claims(["operator-nullity", "operator-limdd-width", "operator-evdd-width"])
    circuit = Circuit(1).h(0).t(0).h(0).s(0)
    tally = check_trials(claims, [Trial(1, circuit.gates, 4, padding=range(3))], "mine")
    for claim in claims:
        records = tally.claims[claim.info.id].extremes.values()
        assert {each.t for each in records} == {1, 2, 3}
        for record in records:
            (seen,) = claim.observe(final_case(DenseWitness(1), record.circuit.gates))
            assert (record.value, record.bound) == (seen.value, seen.bound)


@pytest.mark.parametrize("first_step", [0, 1, 3])
@pytest.mark.parametrize(
    "claim", ["nullity-step", "evdd-calls-nullity", "before(limdd_nodes) <= n + t", "before(unitary_nullity) <= t"]
)
def test_claims_on_the_last_gate_see_each_padded_circuit_as_it_is(claim, first_step):
    (claim,), gates = select_claims(claim), Circuit(2).h(0).t(0).cx(0, 1).gates
    padded = check_trials([claim], [Trial(2, gates, first_step, padding=range(3))], "mine").claims[claim.info.id]
    written_out = [Trial(2, Circuit(2).t(0).gates * extra + gates, first_step + extra) for extra in range(3)]
    _, records, _ = case_by_case(claim, written_out)
    assert {key: -each.value for key, each in padded.extremes.items()} == {
        key: value for key, (value, _) in records.items()
    }
