"""The invariant check must fail on diagrams that were built against the rules."""

import pytest

from exactdd.algebra.group import Group
from exactdd.algebra.number import Number
from exactdd.algebra.pauli import x_bit, z_bit
from exactdd.algebra.weights import ONE
from exactdd.dd.diagram import Diagram
from exactdd.dd.kinds import new_engine
from exactdd.dd.node import TERMINAL, UNIT, ZERO, Node
from exactdd.dd.python_engine import PythonState
from exactdd.errors import WitnessDisagreement


def low_label_not_one(engine):
    return engine.node(engine.weights.weight(Number(2)), TERMINAL, ONE, 0, TERMINAL)


def twins(engine):
    return engine.node(ONE, Node(1, UNIT, UNIT, 1), ONE, 0, Node(1, UNIT, UNIT, 2))


def skipped_level(engine):
    return Node(2, (ONE, 0, engine.make_edge(UNIT, UNIT)[2]), UNIT, 9)


def negative_high_label(engine):
    return engine.node(ONE, TERMINAL, ONE ^ 4, 0, TERMINAL)


def zero_low_branch(engine):
    return Node(1, ZERO, UNIT, 9)


def stabilizer_in_high_label(engine):
    plus = engine.make_edge(UNIT, UNIT)[2]
    return Node(2, (ONE, 0, plus), (ONE, x_bit(0), plus), 9)


def false_stabilizer(engine):
    plus = engine.make_edge(UNIT, UNIT)[2]
    plus.group = Group(z_bit(0), ())
    return plus


@pytest.mark.parametrize(
    ("kind", "build", "fault"),
    [
        ("evdd", low_label_not_one, "canonical"),
        ("evdd", twins, "same edges"),
        ("evdd", skipped_level, "skips a level"),
        ("evdd", stabilizer_in_high_label, "Pauli label"),
        ("limdd", low_label_not_one, "canonical"),
        ("limdd", negative_high_label, "canonical"),
        ("limdd", zero_low_branch, "canonical"),
        ("limdd", stabilizer_in_high_label, "canonical"),
        ("limdd", false_stabilizer, "stabilizer"),
    ],
)
def test_a_broken_rule_is_reported(kind, build, fault):
    engine = new_engine(kind, engine="python")
    node = build(engine.tables)
    with pytest.raises(WitnessDisagreement, match=fault):
        Diagram(PythonState(engine, (ONE, 0, node), node.height)).check_invariants()
