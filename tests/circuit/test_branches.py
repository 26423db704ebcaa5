import math

import pytest

from exactdd.circuit.branches import first_segment, spell_memory
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.classical import bit, equals, negation
from exactdd.circuit.gates import Gate
from exactdd.circuit.steps import Assign, If, Measure, Reset
from exactdd.dd.simulation import simulate
from exactdd.errors import InputError

H0, X0, X1, S1 = Gate("h", (0,)), Gate("x", (0,)), Gate("x", (1,)), Gate("s", (1,))


@pytest.mark.parametrize(
    ("steps", "waiting"),
    [
        ([H0, Measure(0, 0), X1, Measure(0, 1)], [1, 3]),
        ([Measure(0, 0), Assign(1, negation(bit(0))), X1], [0, 1]),
        ([Measure(0, 0), H0, Measure(0, 1)], [2]),
        ([Measure(0, 0), If(bit(0), (X1,)), Measure(1, 0)], [2]),
        ([Measure(0, 0), Measure(1, 0), X1], []),
        ([Assign(1, bit(0)), Measure(1, 0), X1], []),
        ([Measure(0, 0), Measure(0, 1, "x")], [1]),
    ],
)
def test_only_what_nothing_depends_on_waits_for_the_readout(steps, waiting):
    circuit = Circuit.from_steps(2, steps, bits=2)
    assert circuit.readout.steps == tuple(steps[position] for position in waiting)
    assert circuit.steps == tuple(step for position, step in enumerate(steps) if position not in waiting)


def test_a_branch_follows_its_results():
    choice = If(equals([0], 1), (Measure(1, 0), S1), (X1,), phases=(math.pi / 2, 0.0))
    circuit = Circuit.from_steps(2, [H0, Measure(0, 0), choice, Reset(0), Measure(1, 1)], bits=2, global_phase=math.pi)
    start = first_segment(circuit)
    assert (start.gates, start.end) == ((H0,), Measure(0, 0))
    low, high = start.after(0), start.after(1).after(0)
    assert (low.gates, low.end, low.global_phase) == ((X1,), Reset(0), math.pi)
    assert (high.gates, high.end, high.global_phase) == ((S1,), Reset(0), -math.pi / 2)
    assert low.future == high.future != low.after(0).future
    assert (high.after(0).gates, high.after(1).gates, high.after(1).end) == ((), (X0,), None)
    assert spell_memory(circuit.readout.record(high.after(1).memory, {1: 1}), 2) == "01"


@pytest.mark.parametrize("use", [list, lambda c: c.gates, Circuit.inverse, lambda c: simulate(Circuit(1)).apply(c)])
def test_a_dynamic_circuit_does_not_pass_for_its_gates(use):
    with pytest.raises(InputError, match=r"^f, line 2: .*mid-circuit measurement"):
        use(Circuit.from_steps(1, [H0, Measure(0), H0], origin="f, line 2"))


@pytest.mark.parametrize("step", [Measure(2, 0), Measure(0, 1), If(bit(1), ()), If(1, (Gate("h", (5,)),)), "h"])
def test_a_step_must_fit_its_circuit(step):
    with pytest.raises(InputError):
        Circuit.from_steps(2, [step], bits=1)
