"""The parser of claim expressions. It builds a tree; no text is ever run."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from exactdd.claims.arithmetic import FUNCTIONS, plainest
from exactdd.claims.observation import BIG_O
from exactdd.claims.quantities import QUANTITIES
from exactdd.errors import InputError, unknown_name

MAX_CHARACTERS = 2000
MAX_DEPTH = 40
MAX_OPERATORS = 200

COMPARISONS = ("<=", "<", ">=", ">", "==", "!=")
LEVEL = "level"
_LOGIC = ("and", "or", "not", "implies")
_SPELLINGS = {"**": "^", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "·": "*", "×": "*"}
_FUNCTIONS = (*FUNCTIONS, "before")
_TOKEN = re.compile(r"[0-9]+(?:\.[0-9]+)?|\.[0-9]+|[^\W\d]\w*|\*\*|[<>=!]=|\S")
_BIG_O_FORM = "O(…) must be the whole right side of <=, as in limdd_nodes <= O(n*2^t)"
_HINTS = {"=": "write == to compare", "&": "write 'and'", "|": "write 'or', or abs(…)", "!": "write 'not' or !="}


class Tree(NamedTuple):
    """A part of an expression, with the text that it was read from."""

    kind: str
    """An operator, a function, "number", "name", "level", BIG_O, or "at" for a quantity and a level to take it on."""
    text: str
    operands: tuple[Tree, ...] = ()

    @property
    def is_condition(self) -> bool:
        return self.kind in (*COMPARISONS, BIG_O, *_LOGIC)

    @property
    def names(self) -> frozenset[str]:
        if self.kind == "name":
            return frozenset([self.text])
        return frozenset().union(*(operand.names for operand in self.operands))

    @property
    def names_now(self) -> frozenset[str]:
        """The quantities that it reads of the case itself, and not only before the last gate."""
        if self.kind in ("name", "before"):
            return self.names if self.kind == "name" else frozenset()
        return frozenset().union(*(operand.names_now for operand in self.operands))

    @property
    def kinds(self) -> frozenset[str]:
        return frozenset([self.kind]).union(*(operand.kinds for operand in self.operands))

    @property
    def number(self) -> int | Fraction:
        value = plainest(Fraction(self.text))
        assert isinstance(value, int | Fraction)
        return value

    @property
    def conjuncts(self) -> list[Tree]:
        """The conditions that `and` joins."""
        return [part for operand in self.operands for part in operand.conjuncts] if self.kind == "and" else [self]


def parse(text: str, *, condition: bool) -> Tree:
    """Return the tree of a condition, or else of a formula whose value is a number."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"it is past the limit of {MAX_CHARACTERS:,} characters")
    tree = _checked(_Parser(text).whole(), condition=condition)
    if BIG_O in tree.kinds and any(part.kind != BIG_O for part in tree.conjuncts):
        raise InputError(
            "X <= O(Y) can be joined only to others of its kind, by 'and'. State a premise as an assumption, "
            "and an exact bound as a claim of its own"
        )
    return tree


class _Parser:
    """Recursive descent. Precedence is Python's, but ^ is a power."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._matches = list(_TOKEN.finditer(text))
        self._tokens = [*(_SPELLINGS.get(match[0], match[0]) for match in self._matches), ""]
        self._position = self._depth = self._operators = 0

    def whole(self) -> Tree:
        tree = self._implication()
        self._expect("")
        return tree

    def _implication(self) -> Tree:
        start, premise = self._position, self._disjunction()
        if not self._take("implies"):
            return premise
        return self._node("implies", start, premise, self._nested(self._implication))

    def _disjunction(self) -> Tree:
        return self._chain(("or",), lambda: self._chain(("and",), self._negation))

    def _negation(self) -> Tree:
        start = self._position
        return self._node("not", start, self._nested(self._negation)) if self._take("not") else self._comparison()

    def _comparison(self) -> Tree:
        first = start = self._position
        tree = left = self._sum()
        while relation := self._take(*COMPARISONS):
            if relation == "<=" and start == first and self._take("O"):
                return self._big_o(start, left)
            middle, right = self._position, self._sum()
            link = self._node(relation, start, left, right)
            tree = link if start == first else self._node("and", first, tree, link)
            start, left = middle, right
        return tree

    def _big_o(self, start: int, value: Tree) -> Tree:
        self._expect("(")
        bound = self._nested(self._implication)
        self._expect(")")
        if self._take("+", "-", "*", "/", "^", *COMPARISONS):
            raise InputError(_BIG_O_FORM)
        return self._node(BIG_O, start, value, bound)

    def _sum(self) -> Tree:
        return self._chain(("+", "-"), lambda: self._chain(("*", "/"), self._signed))

    def _signed(self) -> Tree:
        start = self._position
        if sign := self._take("-", "+"):
            return self._node(sign, start, Tree("number", "0"), self._nested(self._signed))
        base = self._atom()
        return self._node("^", start, base, self._nested(self._signed)) if self._take("^") else base

    def _atom(self) -> Tree:
        start, token = self._position, self._tokens[self._position]
        if self._take("("):
            tree = self._nested(self._implication)
            self._expect(")")
            return tree
        is_number = bool(re.match(r"\.?[0-9]", token))
        if not is_number and (not token.isidentifier() or token in _LOGIC):
            raise self._unexpected("a number, a quantity or '('")
        self._position += 1
        if is_number or token == LEVEL:
            return Tree("number" if is_number else LEVEL, token)
        if token in QUANTITIES:
            return self._on_level(token, start) if self._take("[") else Tree("name", token)
        if token in _FUNCTIONS:
            return self._call(token, start)
        if token == "O":
            raise InputError(_BIG_O_FORM)
        is_call = self._tokens[self._position] == "("
        raise unknown_name("function", token, _FUNCTIONS) if is_call else unknown_name("quantity", token, QUANTITIES)

    def _on_level(self, name: str, start: int) -> Tree:
        if not QUANTITIES[name].by_level:
            indexed = ", ".join(other for other, quantity in QUANTITIES.items() if quantity.by_level)
            raise InputError(f"{name} has no value for each level; these have: {indexed}")
        index = self._nested(self._implication)
        self._expect("]")
        return self._node("at", start, Tree("name", name), index)

    def _call(self, function: str, start: int) -> Tree:
        self._expect("(")
        arguments = [self._nested(self._implication)]
        while self._take(","):
            arguments.append(self._nested(self._implication))
        self._expect(")")
        takes_several = function in ("min", "max")
        if takes_several != (len(arguments) > 1):
            raise InputError(f"{function} takes {'two or more arguments' if takes_several else 'one argument'}")
        if function == "before" and "before" in arguments[0].kinds:
            raise InputError("before looks back one gate, and cannot be nested")
        return self._node(function, start, *arguments)

    def _chain(self, symbols: tuple[str, ...], operand: Callable[[], Tree]) -> Tree:
        start, tree = self._position, operand()
        while symbol := self._take(*symbols):
            tree = self._node(symbol, start, tree, operand())
        return tree

    def _nested(self, rule: Callable[[], Tree]) -> Tree:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise InputError(f"it is nested past the limit of {MAX_DEPTH} levels")
        tree = rule()
        self._depth -= 1
        return tree

    def _node(self, kind: str, start: int, *operands: Tree) -> Tree:
        self._operators += 1
        if self._operators > MAX_OPERATORS:
            raise InputError(f"it is past the limit of {MAX_OPERATORS} operators")
        text = self._text[self._matches[start].start() : self._matches[self._position - 1].end()]
        return Tree(kind, text, tuple(_checked(each, condition=kind in _LOGIC) for each in operands))

    def _take(self, *wanted: str) -> str:
        token = self._tokens[self._position]
        if token not in wanted:
            return ""
        self._position += 1
        return token

    def _expect(self, wanted: str) -> None:
        if self._tokens[self._position] != wanted:
            raise self._unexpected(f"'{wanted}'" if wanted else "an operator")
        self._position += 1

    def _unexpected(self, wanted: str) -> InputError:
        token = self._tokens[self._position]
        if not token:
            return InputError(f"it ends where {wanted} should follow")
        column = self._matches[self._position].start() + 1
        return InputError(f"unexpected {token[:30]!r} at column {column}; {_HINTS.get(token, f'expected {wanted}')}")


def _checked(tree: Tree, *, condition: bool) -> Tree:
    if tree.is_condition != condition:
        found, wanted = ("a number", "a comparison") if condition else ("a comparison", "a number")
        raise InputError(f"'{tree.text[:60]}' is {found}, where {wanted} is needed")
    return tree
