"""The choice of route, the budgets, and the published sizes."""

import csv
from collections import Counter

import pytest
from dense_reference import close, qiskit_amplitudes
from random_circuits import CLIFFORD_T, doped_circuit, random_circuit

from exactdd.circuit.circuit import Circuit
from exactdd.dd.kinds import EngineOptions, new_engine
from exactdd.dd.planning import final_state
from exactdd.dd.planning.race import Step, race
from exactdd.dd.simulation import simulate, zero_state
from exactdd.errors import BudgetExceeded, InputError
from exactdd.readers.reading import read

on_each_engine = pytest.mark.usefixtures("each_engine")


def gate_by_gate(circuit, kind, weights="exact"):
    return zero_state(EngineOptions(kind, weights).new_engine(), circuit.qubits).apply(circuit)


class Track:
    """Routes that do nothing but move a clock, which the race reads."""

    def __init__(self, monkeypatch):
        self.spent = Counter()
        monkeypatch.setattr("time.process_time", lambda: sum(self.spent.values()))

    def route(self, name, costs):
        for left in range(len(costs), 0, -1):
            yield Step(left)
            self.spent[name] += costs[-left]
        return name


@pytest.mark.parametrize("first", [0, 1])
def test_a_route_whose_steps_grow_costs_little(first, monkeypatch):
    track = Track(monkeypatch)
    both = [track.route("growing", [1e-5 * 1.2**step for step in range(200)]), track.route("flat", [1e-3] * 1000)]
    assert race(new_engine("evdd"), [both[first], both[1 - first]]) == "flat"
    assert track.spent["growing"] < track.spent["flat"] / 4


def test_one_slow_step_does_not_unseat_the_favourite(monkeypatch):
    track = Track(monkeypatch)
    routes = track.route("slow", [5e-3] * 1000), track.route("quick", [1e-3] * 300 + [0.1] + [1e-3] * 700)
    assert race(new_engine("evdd"), routes) == "quick"
    assert track.spent["slow"] < track.spent["quick"] / 4


def test_a_route_that_looks_hopeless_still_gets_its_share(monkeypatch):
    track = Track(monkeypatch)
    routes = track.route("long", [1e-2] * 5000), track.route("slow start", [0.1] * 5 + [1e-5] * 5000)
    assert race(new_engine("evdd"), routes) == "slow start"
    assert track.spent["long"] < 36 * track.spent["slow start"]


@pytest.mark.parametrize("error", [BudgetExceeded("too many nodes"), MemoryError()])
def test_a_route_past_a_limit_leaves_the_others_to_finish(error, monkeypatch):
    def too_large():
        yield Step(0)
        raise error

    assert race(new_engine("evdd"), [too_large(), Track(monkeypatch).route("flat", [1] * 5)]) == "flat"
    with pytest.raises(type(error)):
        race(new_engine("evdd"), [too_large(), too_large()])


@pytest.mark.parametrize("kind", ["limdd", "evdd", "mtbdd"])
def test_all_routes_share_one_engine_through_collections(kind, monkeypatch):
    monkeypatch.setattr("exactdd.dd.planning.race._FAVOUR", 1)
    for seed in range(2):
        circuit, engine = doped_circuit(seed, 5, 6), new_engine(kind, engine="python")
        expected = zero_state(engine, 5).apply(circuit)
        monkeypatch.setattr(engine.tables, "end_step", engine.tables.collect)
        assert final_state.final_state(engine, 5, circuit.gates) == expected.state


@pytest.mark.parametrize("idle", [0, 30])
def test_a_deep_circuit_on_few_qubits_does_not_go_gate_by_gate(idle):
    """Gate by gate, it makes over 100,000 calls on long numbers."""
    circuit, engine = random_circuit(0, 7, 4200, CLIFFORD_T), new_engine("evdd")
    state = final_state.final_state(engine, 7 + idle, circuit.gates)
    assert engine.calls < 40_000
    assert close([state.amplitude([1] * 7 + [0] * idle)], qiskit_amplitudes(circuit)[-1:])


@on_each_engine
@pytest.mark.parametrize("kind", ["limdd", "evdd", "mtbdd"])
@pytest.mark.parametrize("limit", [{"max_nodes": 200}, {"timeout": 0.05}], ids=["nodes", "time"])
def test_budgets_stop_every_route(kind, limit):
    with pytest.raises(BudgetExceeded, match="--max-nodes" if "max_nodes" in limit else "--timeout"):
        simulate(random_circuit(0, 20, 2000, CLIFFORD_T), kind, **limit)


@on_each_engine
@pytest.mark.parametrize("kind", ["limdd", "evdd"])
def test_floats_round_as_they_do_gate_by_gate(kind):
    circuit = random_circuit(1, 5, 40).h(0).p(0.3, 0) + random_circuit(2, 5, 40)
    assert simulate(circuit, kind, weights="float").amplitudes() == gate_by_gate(circuit, kind, "float").amplitudes()


@on_each_engine
def test_an_angle_is_refused_in_exact_mode_even_on_a_classical_qubit():
    circuit = Circuit(5).p(0.3, 0) + random_circuit(0, 5, 40)
    with pytest.raises(InputError, match="not exact"):
        final_state.final_state(new_engine("limdd"), 5, circuit.gates)


@pytest.mark.parametrize("name", ["40_800", "60_750", "70_700", "80_750", "80_800"])
def test_published_sizes(corpus, name):
    file = corpus / "random-clifford-t" / f"clifford_T_circuit_{name}.qasm"
    rows = csv.DictReader(file.with_name("expected.csv").read_text().splitlines())
    (row,) = (row for row in rows if row["file"] == file.name)
    limdd, evdd = simulate(read(file), "limdd"), simulate(read(file), "evdd")
    found = evdd.compact_nodes, limdd.nodes, limdd.width, limdd.nullity
    assert found == tuple(int(row[column]) for column in ("compact_nodes", "limdd_nodes", "limdd_width", "nullity"))
    assert limdd == evdd
