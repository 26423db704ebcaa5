"""The arithmetic that the Python engine runs, proved by running that very code on symbols."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from operator import truediv
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import sympy

from exactdd.algebra import field, number
from exactdd.proofs.identity import Expression, Identity
from exactdd.proofs.lemma import Lemma
from exactdd.proofs.matrices import OMEGA
from exactdd.proofs.paper_formulas import value_of


def _rebound(function: Any, names: dict[str, Any]) -> Callable[..., Any]:
    """Return the function's code over other globals, which leaves the real module untouched."""
    return FunctionType(function.__code__, names)


def _copy_of(module: ModuleType, **replacements: Any) -> SimpleNamespace:
    """Return a module's functions, calling each other but with some names replaced."""
    names = dict(vars(module))
    names |= {
        name: _rebound(function, names)
        for name, function in vars(module).items()
        if isinstance(function, FunctionType) and function.__module__ == module.__name__
    }
    names |= replacements
    return SimpleNamespace(**names)


def _pick(index: int, *candidates: Any) -> Any:
    return candidates[index]


def engine_goals(omega: Expression) -> Iterator[Identity]:
    def value(element: Sequence[Expression], root: Expression = omega) -> Expression:
        *coefficients, denominator = element
        return sum(part * sympy.expand(root**power) for power, part in enumerate(coefficients)) / denominator

    code = _copy_of(field, gcd=lambda *_: 1)
    x, y = sympy.symbols("a b c d q", real=True), sympy.symbols("e f g h r", real=True)
    same_denominator = (*y[:4], x[4])
    yield Identity("add", value(code.add(x, y)), value(x) + value(y))
    yield Identity("add over one denominator", value(code.add(x, same_denominator)), value(x) + value(same_denominator))
    yield Identity("multiply", value(code.multiply(x, y)), value(x) * value(y))
    yield Identity("conjugate", value(code.conjugate(x)), sympy.conjugate(value(x)))

    inverse = code.inverse(x)
    yield Identity("inverse", value(inverse) * value(x), 1)
    # A product of two squared moduli, so the denominator is positive as an element's must be.
    embeddings = value((*x[:4], 1)) * value((*x[:4], 1), omega**3)
    yield Identity("the denominator of an inverse", inverse[4], embeddings * sympy.conjugate(embeddings))

    for eighths in range(8):
        yield Identity(f"rotate by {eighths}", value(code.rotate(x, eighths)), value(x) * omega**eighths)
        # Symbols have no order, so let each candidate win in turn.
        representative, power = _copy_of(field, max=partial(_pick, eighths)).split_phase(x)
        yield Identity(f"split_phase, candidate {eighths}", value(representative) * omega**power, value(x))

    parts = _rebound(vars(number.Number)["parts"].fget, vars(_copy_of(number, Fraction=truediv)))
    yield Identity("the parts in the paper's basis", value_of(parts(SimpleNamespace(_element=x))), value(x))


ENGINE_ARITHMETIC = Lemma(
    id="engine-arithmetic",
    statement="The Python engine's add, multiply, conjugate, inverse, rotate and split_phase, and its change to the "
    "paper's basis, give the right value on every (a + bω + cω² + dω³)/q.",
    assumes=("Dividing all five integers by their gcd keeps the value.", "Zero is not inverted."),
    remains="That the reduced form is unique; any branch that the code takes only on particular integers; and the "
    "kernel's arithmetic, which is other code and is only tested against this.",
    source="'Algorithms for arithmetic operations in the data structure', in the basis of powers of ω",
    supports=("evdd-label-bound", "limdd-label-bound", "arithmetic-growth"),
    prover="sympy",
    goals=partial(engine_goals, OMEGA),
    twin="The same code is right for ω = i.",
    twin_goals=partial(engine_goals, sympy.I),
)
