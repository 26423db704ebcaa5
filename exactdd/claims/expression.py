"""A claim expression, turned into functions of a case."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from itertools import count
from operator import attrgetter
from typing import Any

from exactdd.claims.arithmetic import FUNCTIONS, MAX_BITS, calculate
from exactdd.claims.observation import (
    BIG_O,
    GUARDED,
    READS_ORDER,
    UNDEFINED,
    Mark,
    Observation,
    compare,
    pressure,
)
from exactdd.claims.quantities import QUANTITIES, NoValue
from exactdd.claims.syntax import LEVEL, Tree, parse
from exactdd.errors import InputError

Reader = Callable[[Any], Any]
"""Gives a value from a `View`, or from anything else that has the quantities as attributes."""
Condition = Callable[[Any], list[Observation]]
"""Gives the comparisons made, up to the first that fails; so the last one decides."""

_MOST_REMEMBERED = 1 << 12
_NEGATED = {"<=": ">", "<": ">=", ">=": "<", ">": "<=", "==": "!=", "!=": "==", "and": "or", "or": "and"}
_MIRRORED = {"<=": ">=", "<": ">", ">=": "<=", ">": "<", "==": "==", "!=": "!="}


class _Undefined(Exception):
    """There is no such level, or no gate to look back over."""


class _Text:
    """What formulas and expressions share: the text, its tree, and errors that name both."""

    def __init__(self, text: str, max_bits: int | None, *, condition: bool) -> None:
        if not isinstance(text, str):
            raise InputError(f"an expression is a string, not {type(text).__name__}")
        self.text = " ".join(text.split())
        self._max_bits = max_bits
        try:
            self.tree = parse(self.text, condition=condition)
            self._evaluate = _condition(self.tree, max_bits, count(1)) if condition else _reader(self.tree, max_bits)
        except InputError as error:
            raise InputError(f"cannot read the expression {self._quoted()}: {error}") from None
        self.names = self.tree.names
        self.looks_back = "before" in self.tree.kinds
        self.over_levels = LEVEL in self.tree.kinds

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.text, self._max_bits)

    def _on(self, case: Any) -> Any:
        try:
            return self._evaluate(case)
        except NoValue:
            raise
        except InputError as error:
            now = self.tree.names_now
            shown = [f"{name} = {_shown(case, name)}" for name in sorted(now)]
            if (earlier := self.names - now) and case.before:
                shown += [f"before({name}) = {_shown(case.before, name)}" for name in sorted(earlier)]
            values = ", ".join(shown)
            raise InputError(f"cannot evaluate {self._quoted()} at {values}: {error}") from None

    def _quoted(self) -> str:
        return repr(self.text if len(self.text) <= 100 else self.text[:100] + "…")


class Formula(_Text):
    """An expression whose value is a number."""

    def __init__(self, text: str, max_bits: int | None = MAX_BITS) -> None:
        super().__init__(text, max_bits, condition=False)
        if self.over_levels:
            raise InputError(f"{self._quoted()} has a value for each level, where one value is needed")

    def value(self, case: Any) -> Any:
        """Return the exact value, or None where it has none."""
        try:
            return self._on(case)
        except _Undefined:
            return None


class Expression(_Text):
    """A condition. One that names `level` must hold on every level."""

    def __init__(self, text: str, max_bits: int | None = MAX_BITS) -> None:
        super().__init__(text, max_bits, condition=True)
        self.is_big_o = BIG_O in self.tree.kinds

    def observe(self, case: Any) -> list[Observation]:
        """Return the comparisons that it makes on a case, up to the first that fails."""
        seen: list[Observation] = self._on_every_level(case) if self.over_levels else self._on(case)
        return _marked(seen, READS_ORDER) if self.looks_back else seen

    def holds(self, case: Any) -> bool:
        """Tell whether an assumption is met: by values that exist, on each level that has them and on at least one."""
        places = [_OnLevel(case, level) for level in range(case.n)] if self.over_levels else [case]
        defined = False
        for seen in map(self._on, places):
            if not seen[-1].holds:
                return False
            defined = defined or all(each.relation != UNDEFINED for each in seen)
        return defined

    def _on_every_level(self, case: Any) -> list[Observation]:
        seen: list[Observation] = []
        for level in range(case.n):
            seen += self._on(_OnLevel(case, level))
            if not seen[-1].holds:
                return [*seen[:-1], seen[-1]._replace(level=level)]
        return seen


def _shown(case: Any, name: str) -> object:
    try:
        return getattr(case, name)
    except NoValue:
        return "no value"


class _OnLevel:
    """A case in which the name `level` has a value."""

    def __init__(self, case: Any, level: int) -> None:
        self._case = case
        self.level = level

    @property
    def before(self) -> _OnLevel | None:
        return self._case.before and _OnLevel(self._case.before, self.level)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._case, name)


def _condition(tree: Tree, max_bits: int | None, places: Iterator[int], *, negated: bool = False) -> Condition:
    """Turn a tree into a function of a case. Each `not` moves down to the comparisons. `places` numbers the parts."""
    if tree.kind == "not":
        return _condition(tree.operands[0], max_bits, places, negated=not negated)
    implies = tree.kind == "implies"
    kind = "or" if implies else tree.kind
    kind = _NEGATED[kind] if negated else kind
    left, right = tree.operands
    if kind not in ("and", "or"):
        return _comparison(kind, left, right, max_bits, next(places))
    first, second = (
        _condition(left, max_bits, places, negated=negated != implies),
        _condition(right, max_bits, places, negated=negated),
    )
    if kind == "and":
        return lambda case: seen + second(case) if (seen := first(case))[-1].holds else seen
    if not implies and not _is_premise(left, negated) and _is_premise(right, negated):
        return _unless(first, second, Mark("reached", left.text, next(places)))
    return _guarded(first, second, Mark("reached", f"not ({right.text})" if negated else right.text, next(places)))


def _is_premise(tree: Tree, negated: bool) -> bool:
    """In an `or`, an operand under `not` is a premise. With none, or only such, the last operand is the conclusion."""
    return _is_premise(tree.operands[0], not negated) if tree.kind == "not" else negated


def _guarded(guard: Condition, conclusion: Condition, reached: Mark) -> Condition:
    """`guard or conclusion`, as in `t < 2 or …`. Where the guard holds, nothing has been tested."""

    def condition(case: Any) -> list[Observation]:
        seen = guard(case)
        return [_skipped(seen, reached)] if seen[-1].holds else _marked(conclusion(case), reached)

    return condition


def _unless(conclusion: Condition, guard: Condition, reached: Mark) -> Condition:
    """`conclusion or not premise`. Where the conclusion holds, the premise need have no value."""

    def condition(case: Any) -> list[Observation]:
        seen = conclusion(case)
        try:
            excuse = guard(case)
        except InputError:
            if not seen[-1].holds:
                raise
        else:
            if excuse[-1].holds:
                return [_skipped(excuse, reached)]
        return _marked(seen if seen[-1].holds else excuse, reached)

    return condition


def _skipped(guard: list[Observation], conclusion: Mark) -> Observation:
    """Return the observation that a case did not come to a conclusion, because the guard held."""
    relation = UNDEFINED if any(each.relation == UNDEFINED for each in guard) else GUARDED
    marks = (conclusion._replace(kind="awaited"),)
    return Observation(True, conclusion.subject, 1, relation, "", 1, max(map(pressure, guard)) - 1, marks)


def _marked(seen: list[Observation], mark: Mark) -> list[Observation]:
    return [*seen[:-1], seen[-1]._replace(marks=(*seen[-1].marks, mark))]


def _comparison(relation: str, left: Tree, right: Tree, max_bits: int | None, place: int) -> Condition:
    whole = f"{left.text} <= O({right.text})" if relation == BIG_O else f"{left.text} {relation} {right.text}"
    if relation != BIG_O and _measuredness(right) > _measuredness(left):  # `2^t >= limdd_width` bounds the width.
        relation, left, right = _MIRRORED[relation], right, left
    value_of, bound_of = (_remembering(side, _reader(side, max_bits)) for side in (left, right))
    value_text, bound_text = left.text, right.text

    def comparison(case: Any) -> list[Observation]:
        return [compare(value_text, value_of(case), relation, bound_text, bound_of(case))]

    def where_defined(case: Any) -> list[Observation]:
        try:
            return _marked(comparison(case), Mark("reached", whole, place))
        except _Undefined:
            return [Observation(True, whole, 1, UNDEFINED, "", 1, None, (Mark("awaited", whole, place),))]

    return where_defined if {"at", "before"} & (left.kinds | right.kinds) else comparison


def _remembering(tree: Tree, read: Reader) -> Reader:
    """Cache a formula by the integers that it reads, since a run meets the same few of them many times."""
    inputs = _inputs(tree)
    if not inputs or tree.kind in ("name", "before") or not all(QUANTITIES[name].whole for name in tree.names):
        return read
    readers = [_reader(each, None) for each in inputs]
    plain = None if "before" in tree.kinds else attrgetter(*sorted(tree.names))  # It reads all in one call.
    known: dict[Hashable, Any] = {}

    def value(case: Any) -> Any:
        key = plain(case) if plain else tuple([each(case) for each in readers])
        if (found := known.get(key)) is None:
            if len(known) >= _MOST_REMEMBERED:
                known.clear()
            found = known[key] = read(case)
        return found

    return value


def _inputs(tree: Tree) -> list[Tree] | None:
    """Return the quantities in a formula, as they are or before the last gate; None if it depends on more."""
    if tree.kind == "name" or (tree.kind == "before" and tree.operands[0].kind == "name"):
        return [tree]
    found = list(map(_inputs, tree.operands))
    if tree.kind in ("at", "before", LEVEL) or None in found:
        return None
    return [each for inputs in found for each in inputs or ()]


def _reader(tree: Tree, max_bits: int | None) -> Reader:
    """Turn the tree of a formula into a function that gives its value on a case."""
    kind = tree.kind
    if kind in ("name", LEVEL):
        return attrgetter(tree.text)
    if kind == "number":
        number = tree.number
        return lambda case: number
    operands = [_reader(each, max_bits) for each in tree.operands]
    if kind == "at":
        return _on_level(tree.operands[0].text, operands[1])
    if kind == "before":
        return _before(operands[0])

    def value(case: Any) -> Any:
        if kind in FUNCTIONS:
            return FUNCTIONS[kind](*[operand(case) for operand in operands])
        return calculate(kind, operands[0](case), operands[1](case), max_bits)

    if tree.names or {LEVEL, "before"} & tree.kinds:
        return value
    constant = value(None)  # Working it out now refuses an absurd one before any search starts.
    return lambda case: constant


def _on_level(name: str, index_of: Reader) -> Reader:
    def value(case: Any) -> int:
        index = index_of(case)
        if not isinstance(index, int):
            raise InputError("a level is a whole number; round it with floor or ceil")
        if not 0 <= index < case.n:
            raise _Undefined
        found: int = case.by_level(name)[index]
        return found

    return value


def _before(read: Reader) -> Reader:
    def value(case: Any) -> Any:
        if case.before is None:
            raise _Undefined
        return read(case.before)

    return value


def _measuredness(tree: Tree) -> tuple[bool, bool]:
    """Rank the sides of a comparison. The one that reads the state, or else any quantity, is the bounded value."""
    return any(QUANTITIES[name].source in ("state", "operator") for name in tree.names), bool(tree.names)
