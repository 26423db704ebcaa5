"""The kernel must give the Python engines' diagrams, label for label."""

import os
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from random_circuits import CLIFFORD, CLIFFORD_T, doped_circuit, random_circuit, run

from exactdd.algebra.number import Number
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import KINDS, Gate
from exactdd.dd.kinds import new_engine
from exactdd.dd.planning.final_state import routes
from exactdd.dd.planning.race import race
from exactdd.dd.simulation import from_vector, simulate, zero_state
from exactdd.errors import BudgetExceeded, WitnessDisagreement
from exactdd.evidence import audit
from exactdd.stabilizer.cores import zero_core
from exactdd.support.budget import Budget
from exactdd.support.engine import ENGINES, kernel_available
from exactdd.witnesses.engines import EngineWitness
from exactdd.witnesses.measures import Meter
from exactdd.witnesses.oracle.state import DenseState

pytestmark = pytest.mark.skipif(not kernel_available(), reason="installed without the kernel")
both_kinds = pytest.mark.parametrize("kind", ["evdd", "limdd"])


def facts(state):
    """All that a state tells. The copy's nodes are numbered from the top, so equal lists are equal diagrams."""
    copy = state.in_python()
    numbers = {node: number for number, node in enumerate(node for level in copy.levels for node in level)}
    value = copy.tables.weights.value
    edges = [(value(w), pauli, numbers.get(child)) for node in numbers for w, pauli, child in (node.low, node.high)]
    probabilities = [state.probability(site, site % 2) for site in (0, state.qubits // 2, state.qubits - 1)]
    groups = state.group().generators(), state.generators(), set(state.splits())
    return edges, state.root(), state.shape(), state.sizes(), state.labels(), groups, probabilities


def assert_engines_agree(kind, qubits, gates, every=1):
    compiled, python = (new_engine(kind, engine=engine).zero(qubits) for engine in ENGINES)
    for start in range(0, len(gates), every):
        compiled, python = (state.after(gates[start : start + every]) for state in (compiled, python))
        assert facts(compiled) == facts(python)
    assert (compiled.engine.name, list(compiled.faults())) == ("kernel", [])
    return compiled


def scattered(circuit, qubits, seed):
    """Spread a circuit over more qubits, among them those on both sides of each word's end."""
    ends = [qubits - 1 - site for site in (0, 31, 32, 63, 64, 127, 128) if site < qubits]
    rng = random.Random(seed)
    names = list(dict.fromkeys([0, *ends[::-1], *rng.sample(range(qubits), circuit.qubits)]))[: circuit.qubits]
    rng.shuffle(names)
    return [gate._replace(qubits=tuple(names[qubit] for qubit in gate.qubits)) for gate in circuit]


@both_kinds
def test_the_whole_gate_set_after_every_gate(kind):
    circuits = [
        doped_circuit(seed, 3 + seed % 3, seed % 3) + random_circuit(seed, 3 + seed % 3, 25) for seed in range(12)
    ]
    assert {gate.name for circuit in circuits for gate in circuit} == set(KINDS)
    for circuit in circuits:
        assert_engines_agree(kind, circuit.qubits, circuit.gates)


@both_kinds
@pytest.mark.parametrize("qubits", [32, 33, 65, 128, 129, 260])
def test_the_whole_gate_set_past_each_width_of_mask(kind, qubits):
    circuit = Circuit(6).h(0).h(2).h(3).h(5) + random_circuit(qubits, 6, 40)
    assert_engines_agree(kind, qubits, scattered(circuit, qubits, qubits), every=22)


@pytest.mark.parametrize("qubits", [70, 135])
def test_scrambled_stabilizer_states_with_a_few_t(qubits):
    circuit = Circuit(qubits)
    for qubit in range(0, qubits, 2):
        circuit.h(qubit).cx(qubit, (7 * qubit + 1) % qubits if (7 * qubit + 1) % qubits != qubit else qubit + 1)
    circuit += random_circuit(1, qubits, 150, CLIFFORD) + Circuit(qubits).t(0).t(qubits - 2).h(qubits // 2).t(4)
    state = assert_engines_agree("limdd", qubits, circuit.gates, every=1000)
    assert zero_core(qubits, "kernel").after(circuit.gates).nullities().nullity == qubits - state.generators() > 0


@pytest.mark.parametrize("most_nodes", [None, 200])
def test_a_tall_limdd_is_the_same_whether_it_starts_as_an_evdd_or_not(most_nodes):
    """The W state's EVDD is thin. The Bell pairs then make it wide, or too large for the budget."""
    n, circuit = 140, Circuit(140).x(0)
    for qubit in range(1, 16):
        circuit.ch(qubit // 2, qubit).cx(qubit, qubit // 2)
    thin = circuit.gates
    for qubit in range(20, 32):
        circuit.h(qubit).cx(qubit, qubit + 100)
    for gates in (thin, circuit.gates):
        engine = new_engine("limdd", budget=Budget(max_nodes=most_nodes))
        assert race(engine, [routes(engine, n, gates)["gates"]]) == engine.zero(n).after(gates)


@both_kinds
def test_numbers_of_hundreds_of_bits(kind):
    circuit = random_circuit(0, 3, 2400, ("h", "h", "t", "t", "cx"))
    state = assert_engines_agree(kind, 3, circuit.gates, every=100)
    assert state.sizes().label_level > 128
    assert state.engine.rebuilt(simulate(circuit, kind, engine="kernel").state) == state


@pytest.mark.parametrize("bits", [15, 29, 30, 31, 32, 61, 62, 63, 64, 65, 126, 127, 128, 129, 192, 700])
def test_arithmetic_on_each_side_of_each_width_of_integer(bits):
    rng = random.Random(bits)

    def integer():
        near_a_power = 2 ** rng.choice([bits, bits // 2]) - rng.randrange(3)
        return rng.choice([1, -1]) * rng.choice([near_a_power, rng.getrandbits(bits), 2**bits - 1])

    for _ in range(20):
        x, y = (Number.cyclotomic(8, [integer() for _ in range(4)]) / rng.choice([1, integer()]) for _ in range(2))
        state = from_vector([x, y], "evdd", engine="kernel").state
        assert state.labels() == {1, y / x}
        assert state.sizes()[1:3] == ((y / x).level, max(5, (y / x).bits))
        assert state.plus(state.after([Gate("x", (0,))]).times(x)).amplitudes() == [x + x * y, y + x * x]
        assert state.squared_norm() == x.abs_squared() + y.abs_squared()


@both_kinds
def test_vectors_of_few_values(kind):
    for seed in range(30):
        rng = random.Random(seed)
        pool = rng.sample([0, 0, 1, -1, 2, Number(0, 0, 1), Number(1, 0, 1), Number("1/2")], 3)
        vector = [*rng.choices(pool, k=2 ** rng.randint(1, 6) - 1), 1]
        compiled, python = (from_vector(vector, kind, engine=engine) for engine in ENGINES)
        assert facts(compiled.state) == facts(python.state)
        assert (compiled.amplitudes(), compiled.stabilizers) == (vector, python.stabilizers)


@both_kinds
def test_both_count_the_same_work_and_record_the_same_numbers(kind):
    for seed in range(8):
        gates = (doped_circuit(seed, 4, 3) + random_circuit(seed, 4, 15)).gates
        witnesses = [EngineWitness(4, Budget(), engine=engine) for engine in ENGINES]
        for witness in witnesses:
            witness.follow(gates)
        for step in range(len(gates) + 1):
            assert witnesses[0].growth(step, kind) == witnesses[1].growth(step, kind)


def test_the_pauli_spectrum_is_the_oracles():
    from exactdd.dd.kernel_engine import pauli_spectrum

    for seed in range(20):
        circuit = doped_circuit(seed, 1 + seed % 4, seed % 6) + random_circuit(
            seed, 1 + seed % 4, 6, ("ch", "ccx", "t")
        )
        expected = run(DenseState.zero(circuit.qubits), circuit).pauli_spectrum()
        assert pauli_spectrum(circuit.qubits, circuit.gates) == expected
    assert pauli_spectrum(1, [Gate(name, (0,)) for name in "ht" * 200]) is None


@pytest.mark.parametrize("qubits", [4, 33, 129])
def test_the_cores_agree(qubits):
    for seed in range(40 if qubits == 4 else 5):
        circuit = doped_circuit(seed, 4, seed % 3) + random_circuit(seed, 4, 12)
        gates = scattered(circuit + circuit.inverse(), qubits, seed)
        compiled, python = (zero_core(qubits, engine) for engine in ENGINES)
        for gate in gates:
            compiled, python = compiled.after([gate]), python.after([gate])
            assert compiled.nullities() == python.nullities()
        assert compiled.nullities() == (0, 0, qubits)


def test_a_core_past_64_bits_goes_on_in_python():
    circuit = random_circuit(0, 2, 500, ("h", "p", "cx"))
    core = zero_core(2, "kernel").after(circuit.gates[:60]).after(circuit.gates[60:])
    assert max(amplitude.level for amplitude in core.amplitudes()) > 64
    assert core.after(circuit.inverse().gates).nullities() == (0, 0, 2)


def test_a_meter_gives_the_same_by_each_engine_and_route():
    start, rest = doped_circuit(0, 4, 3).gates, random_circuit(1, 4, 70, CLIFFORD_T).gates
    lengths = [0, 5, 3, 70, 68, 70, 2]
    expected = Meter(4, engine="python").finals([start + rest[:length] for length in lengths])
    for engine in ENGINES:
        meter = Meter(4, engine=engine)
        assert meter.finals([rest[:length] for length in lengths], start) == expected
        assert [meter.finals([()], start + rest[:length])[0] for length in lengths] == expected
    assert Meter(4, ["limdd"], nullities=False).finals([start])[0] == (None, expected[0].limdd, None)


def test_a_meter_takes_the_nullities_from_the_limdd_past_the_cores_limit():
    gates = [Gate(name, (qubit,)) for qubit in range(14) for name in ("h", "t")]
    meter = Meter(15, ["evdd"])
    assert meter.finals([()], gates)[0].nullities == meter.finals([gates])[0].nullities == (14, 14, 1)


@both_kinds
def test_4096_qubits(kind):
    n = 4096
    circuit = Circuit(n).h(0).cx(0, n - 1).t(n - 1).swap(1, n - 1).h(n - 1).mcx(range(1, n), 0).mcz(range(1, n), 0)
    state = zero_state(new_engine(kind, engine="kernel"), n).apply(circuit)
    assert state.amplitude("11" + "0" * (n - 3) + "1") == Number.exp_i_pi("1/4") / 2
    assert state.expectation("XY" + "I" * (n - 3) + "X") == Number(0, "1/2")


def test_a_diagram_too_large_to_copy_is_audited_on_a_prefix(monkeypatch):
    monkeypatch.setattr(audit, "_MOST_NODES_TO_COPY", 20)
    witness, lengths = EngineWitness(9, Budget(), engine="kernel"), []
    witness.follow(doped_circuit(0, 9, 2).gates)
    assert witness.diagram(len(witness.gates), "evdd").nodes > 29

    def final_state(engine, qubits, gates):
        lengths.append(len(gates))
        return engine.zero(qubits).after(gates if engine.name == "kernel" else (*gates, Gate("h", (0,))))

    monkeypatch.setattr(audit, "final_state", final_state)
    with pytest.raises(WitnessDisagreement, match="make different EVDDs"):
        audit.audit_final_state(witness)
    assert 0 < lengths[-1] < len(witness.gates)


def long_gate():
    """Return a wide diagram, and a gate list on it that would take minutes."""
    return zero_state(new_engine("evdd", engine="kernel"), 40), random_circuit(0, 40, 5000, CLIFFORD_T)


@pytest.mark.parametrize("limit", [{"timeout": 0.05}, {"max_nodes": 3000}])
def test_a_budget_ends_a_run_of_gates_and_leaves_the_tables_sound(limit):
    start, circuit = long_gate()
    start.state.engine.budget = Budget(**limit)
    with pytest.raises(BudgetExceeded):
        start.apply(circuit)
    start.state.engine.budget = Budget()
    assert start.apply(circuit.gates[:150]) == simulate(Circuit(40, circuit.gates[:150]), "evdd", engine="python")


def test_ctrl_c_ends_a_run_of_gates():
    start, circuit = long_gate()
    gates = circuit.gates
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
            start.state.after(gates)
    finally:
        signal.signal(signal.SIGINT, before)
    assert start.apply(Circuit(40).h(3)).probability(3) == Number("1/2")


OUT_OF_MEMORY = """
import random, resource
from exactdd import Circuit, simulate

rng, circuit, start = random.Random(0), Circuit(40), simulate(Circuit(40), "evdd", engine="kernel")
for _ in range(2000):
    circuit.h(rng.randrange(40)).t(rng.randrange(40)).cx(*rng.sample(range(40), 2))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**25, used + 2**25))
try:
    start.apply(circuit)
except MemoryError:
    print(start.apply(Circuit(40).h(0)).probability())
"""


@pytest.mark.skipif(sys.platform != "linux" or "ASAN_OPTIONS" in os.environ, reason="needs a limit on address space")
def test_running_out_of_memory_is_an_error_that_the_engine_survives():
    assert subprocess.check_output([sys.executable, "-c", OUT_OF_MEMORY], text=True).strip() == "1/2"


def test_threads_may_share_a_diagram():
    start = simulate(doped_circuit(0, 10, 10), engine="kernel")
    circuits = [random_circuit(seed, 10, 30, CLIFFORD_T) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda circuit: start.apply(circuit).probability(), circuits))
    assert found == [start.apply(circuit).probability() for circuit in circuits]
