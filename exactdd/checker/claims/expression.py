"""A claim expression, turned into functions of a case."""

from __future__ import annotations

from collections.abc import Callable
from operator import attrgetter
from typing import Any, cast

from exactdd.checker.claims.arithmetic import FUNCTIONS, MAX_BITS, Value, calculate
from exactdd.checker.claims.case import Case
from exactdd.checker.claims.observation import RELATIONS, Observation, pressure
from exactdd.checker.claims.quantities import QUANTITIES
from exactdd.checker.claims.syntax import Tree, parse_condition
from exactdd.errors import InputError

Condition = Callable[[Case], list[Observation]]
"""Gives the comparisons made, up to the first that fails; so the last one decides."""

_NEGATED = {"<=": ">", "<": ">=", ">=": "<", ">": "<=", "==": "!=", "!=": "==", "and": "or", "or": "and"}
_MIRRORED = {"<=": ">=", "<": ">", ">=": "<=", ">": "<", "==": "==", "!=": "!="}


class Expression:
    def __init__(self, text: str, max_bits: int | None = MAX_BITS) -> None:
        if not isinstance(text, str):
            raise InputError(f"an expression is a string, not {type(text).__name__}")
        self.text = " ".join(text.split())
        self._max_bits = max_bits
        try:
            tree = parse_condition(self.text)
            self._condition = self._compile_condition(tree, negated=False)
        except InputError as error:
            raise InputError(f"cannot read the expression {self._quoted()}: {error}") from None
        self.names = tree.names

    def observe(self, case: Case) -> list[Observation]:
        try:
            return self._condition(case)
        except InputError as error:
            values = ", ".join(f"{name} = {getattr(case, name)}" for name in sorted(self.names))
            raise InputError(f"cannot evaluate {self._quoted()} at {values}: {error}") from None

    def holds(self, case: Case) -> bool:
        return self.observe(case)[-1].holds

    def __reduce__(self) -> tuple[Any, ...]:
        return Expression, (self.text, self._max_bits)

    def _quoted(self) -> str:
        return repr(self.text if len(self.text) <= 100 else self.text[:100] + "…")

    def _compile_condition(self, tree: Tree, *, negated: bool) -> Condition:
        if tree.kind == "not":
            return self._compile_condition(tree.operands[0], negated=not negated)
        kind = _NEGATED[tree.kind] if negated else tree.kind
        if kind not in ("and", "or"):
            return self._compile_comparison(kind, *tree.operands)
        first, second = (self._compile_condition(operand, negated=negated) for operand in tree.operands)

        def both(case: Case) -> list[Observation]:
            seen = first(case)
            return seen + second(case) if seen[-1].holds else seen

        def either(case: Case) -> list[Observation]:
            # The first operand is a guard, as in `t < 2 or …`: it is no bound whose tightness could be reported.
            seen = first(case)
            if not seen[-1].holds:
                return second(case)
            return [Observation(True, tree.text, 1, "is", "true", 1, max(map(pressure, seen)) - 1)]

        return both if kind == "and" else either

    def _compile_comparison(self, relation: str, left: Tree, right: Tree) -> Condition:
        if _measuredness(right) > _measuredness(left):  # `2^t >= limdd_width` bounds the width.
            relation, left, right = _MIRRORED[relation], right, left
        test, value_of, bound_of = RELATIONS[relation], self._compile_value(left), self._compile_value(right)
        value_text, bound_text = left.text, right.text

        def comparison(case: Case) -> list[Observation]:
            value, bound = value_of(case), bound_of(case)
            return [Observation(test(value, bound), value_text, value, relation, bound_text, bound)]

        return comparison

    def _compile_value(self, tree: Tree) -> Callable[[Case], Value]:
        if tree.kind == "name":
            return attrgetter(tree.text)
        kind, max_bits, operands = tree.kind, self._max_bits, [self._compile_value(each) for each in tree.operands]

        def value(case: Case) -> Value:
            if kind in FUNCTIONS:
                return cast(Value, FUNCTIONS[kind](*[operand(case) for operand in operands]))
            return calculate(kind, operands[0](case), operands[1](case), max_bits)

        if tree.names:
            return value
        # Working constants out now refuses an absurd one before any search starts.
        constant = tree.number if kind == "number" else value(cast(Case, None))
        return lambda case: constant


def _measuredness(tree: Tree) -> tuple[bool, bool]:
    return any(QUANTITIES[name].source == "state" for name in tree.names), bool(tree.names)
