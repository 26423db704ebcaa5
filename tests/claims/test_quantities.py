"""Support, entanglement, magic and order, on both witnesses, against NumPy, Qiskit and published values."""

from fractions import Fraction
from itertools import permutations, product
from random import Random

import numpy as np
import pytest
from claim_helpers import holds
from qiskit import qasm2
from qiskit.quantum_info import Pauli, Statevector

import exactdd
from exactdd import Circuit, Number, WitnessDisagreement
from exactdd.claims.view import final_case
from exactdd.families import random_circuits
from exactdd.support.budget import Budget
from exactdd.witnesses.dense import DenseWitness
from exactdd.witnesses.engines import EngineWitness
from exactdd.witnesses.structure import EngineStructure

SAMPLES = [random_circuits.doped(Random(seed), 2 + seed % 3, 1 + seed % 4) for seed in range(7)]
SAMPLES += [random_circuits.sparse(Random(seed), 4, 14) for seed in range(3)]


def plus(n):
    return Circuit(n, [exactdd.Gate("h", (qubit,)) for qubit in range(n)])


def both(circuit):
    witnesses = EngineWitness(circuit.qubits, Budget()), DenseWitness(circuit.qubits)
    return [final_case(witness, circuit.gates) for witness in witnesses]


def vector_of(circuit):
    return Statevector(
        qasm2.loads(circuit.to_qasm(), custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS).reverse_bits()
    )


@pytest.mark.parametrize(
    ("circuit", "renyi", "nullity", "fidelity"),
    [
        (plus(1).t(0), "4/3", 1, Number("1/2", "1/4")),
        (plus(2).p(Number(0, 0, 1), 1, controls=[0]), "16/7", 2, None),
        (plus(3).ccz(0, 1, 2), "32/11", 3, Number("9/16")),
        (plus(4).mcz([0, 1, 2], 3), "512/197", 4, None),
        (plus(6).t(1).t(4).cx(1, 0).cy(4, 5).cz(2, 1).h(4), "16/9", 2, Number("1/2", "1/4") ** 2),
        (plus(2).cz(0, 1), "1", 0, Number(1)),
    ],
)
def test_the_magic_of_named_states(circuit, renyi, nullity, fidelity):
    for case in both(circuit):
        assert (case.exp_renyi, case.nullity) == (Fraction(renyi), nullity)
        assert fidelity is None or case.stabilizer_fidelity == fidelity


@pytest.mark.parametrize("circuit", SAMPLES)
def test_support_ranks_and_entropy_are_those_of_the_vector(circuit):
    state, n = vector_of(circuit), circuit.qubits
    ranks = [np.linalg.matrix_rank(state.data.reshape(2**level, -1), 1e-9) for level in range(n)]
    fourth_powers = sum(state.expectation_value(Pauli("".join(each))).real ** 4 for each in product("IXYZ", repeat=n))
    for case in both(circuit):
        assert (case.support, list(case.by_level("schmidt_rank"))) == (np.count_nonzero(abs(state.data) > 1e-9), ranks)
        assert float(case.exp_renyi) == pytest.approx(2**n / fourth_powers)


@pytest.mark.parametrize("circuit", SAMPLES)
def test_the_witnesses_agree_on_fidelity_and_on_labels_by_level(circuit):
    engines, oracle = both(circuit)
    assert engines.nullity > 3 or engines.stabilizer_fidelity == oracle.stabilizer_fidelity
    for name in product(("evdd", "limdd"), ("_label_level", "_label_bits")):
        assert engines.by_level("".join(name)) == oracle.by_level("".join(name))
        assert max(engines.by_level("".join(name))) == getattr(engines, "".join(name))


def test_the_fidelity_of_four_t_states_is_the_published_power():
    circuit = plus(4).t(0).t(1).t(2).t(3).cx(0, 3).h(1).cz(1, 2)
    assert [case.stabilizer_fidelity for case in both(circuit)] == [Number("1/2", "1/4") ** 4] * 2


@pytest.mark.parametrize("circuit", SAMPLES[2::3])
@pytest.mark.parametrize("kind", ["evdd", "limdd"])
def test_the_least_width_is_that_of_some_permutation_of_the_vector(circuit, kind):
    entries = np.array(exactdd.simulate(circuit).amplitudes(), dtype=object).reshape([2] * circuit.qubits)
    least = min(
        exactdd.from_vector(entries.transpose(order).ravel(), kind).width
        for order in permutations(range(circuit.qubits))
    )
    assert [getattr(case, f"{kind}_least_width") for case in both(circuit)] == [least, least]


def test_magic_is_measured_after_the_core_has_been_too_large():
    start = plus(14)
    for qubit in range(14):
        start.t(qubit)
    circuit = start + start.inverse() + plus(14).t(3).t(9).cx(3, 0).cy(9, 13).s(0).h(9)
    witness = EngineWitness(14, Budget())
    witness.cores.known[len(circuit)] = None
    witness.gates = circuit.gates
    assert witness.at(len(circuit)).structure.exp_renyi() == Fraction(16, 9)


@pytest.mark.parametrize(
    "claim",
    ["support <= 2", "schmidt_rank[level] < 2", "exp_renyi < 3/2", "stabilizer_fidelity > 3/4", "evdd_least_width == 1",
     "limdd_least_width == 1", "limdd_label_level[level] <= level + 1", "limdd_calls <= n"],
)  # fmt: skip
def test_a_counterexample_on_each_quantity_is_confirmed_and_replays(claim, tmp_path):
    found = exactdd.analyze(random_circuits.doped(Random(3), 3, 5), claim).claims[0]
    assert exactdd.replay(found.counterexample.save(tmp_path)).witnesses == ("dense exact arithmetic in SymPy",)
    assert exactdd.replay(found.counterexample)


def test_a_case_past_a_limit_is_left_out_with_a_warning():
    found = exactdd.verify("stabilizer_fidelity >= 1/2", "t-states", qubits=6, jobs=1).claims[0]
    assert (found.verdict, found.cases) == ("holds", 10)
    assert found.warnings == ("Left out 3 cases with nullity above 4, the limit for a quantity of this claim.",)


def test_claims_about_r_k_do_not_apply_to_finer_rotations():
    circuit = Circuit(2).h(0).p(Number.exp_i_pi("1/8"), 0).h(0).cx(0, 1)

    def reads_labels_unseen(case):
        return getattr(case, "evdd_label_" + "bits") < 999 + case.rotation

    result = exactdd.analyze(circuit, ["evdd_label_level <= 99", "limdd-width-rotation", reads_labels_unseen])
    assert [(claim.verdict, claim.cases) for claim in result.claims] == [
        ("inconclusive", 0),
        ("holds", 5),
        ("holds", 2),
    ]
    assert all("outside Q(i,√2)" in result.claims[index].warnings[-1] for index in (0, 2))
    assert holds("log2(exp_renyi) <= rotation", circuit)


def test_a_function_reaches_the_diagrams():
    def few_labels(case):
        return len(case.diagram("evdd").labels) <= 2

    found = exactdd.verify(few_labels, "doped", qubits=2, t=2, jobs=1).claims[0].counterexample
    assert len(exactdd.simulate(found.circuit, "evdd").labels) == 3
    assert exactdd.replay(found, claim=few_labels)


def test_a_fault_in_a_quantity_gives_no_pass(monkeypatch):
    monkeypatch.setattr(
        "exactdd.witnesses.structure._expressed", lambda row, basis: basis.setdefault(0, {0: Number(1)})
    )
    bell = EngineStructure(lambda kind: exactdd.simulate(Circuit(2).h(0).cx(0, 1), kind), None, None)
    assert bell.schmidt_ranks() == (1, 1)
    with pytest.raises(WitnessDisagreement, match="schmidt"):
        exactdd.verify("schmidt_rank == 1", "ghz", qubits=2, jobs=1)
