"""Check theorems about quantum decision diagrams, on exact EVDD and LIMDD engines.

The names in `__all__`, `exactdd.strategies` and `exactdd.testing` are the public interface. Each loads on first use, so
that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from exactdd.errors import BudgetExceeded, ExactddError, InputError, WitnessDisagreement
from exactdd.support.display import set_renderer as _set_renderer
from exactdd.version import __version__

_HOMES = {
    "Number": "algebra.number",
    "Circuit": "circuit.circuit",
    "Gate": "circuit.gates",
    "parse": "circuit.formats.reading",
    "read": "circuit.formats.reading",
    "Diagram": "dd.diagram",
    "from_vector": "dd.simulation",
    "simulate": "api.simulation",
    "amplitude": "api.simulation",
    "probability": "api.simulation",
    "expectation": "api.simulation",
    "outcomes": "api.simulation",
    "sample_outcomes": "api.simulation",
    "operator": "dd.unitary",
    "equiv": "api.equiv",
    "Equivalence": "checker.equivalence.result",
    "Analysis": "checker.search.analysis",
    "analyze": "checker.search.analyst",
    "Case": "checker.claims.case",
    "Certificate": "checker.evidence.certificate",
    "Family": "checker.families.family",
    "prove": "checker.proofs.prover",
    "replay": "checker.evidence.replay",
    "ClaimResult": "checker.search.results",
    "RunResult": "checker.search.results",
    "draw": "report.drawing.draw",
    "Discovery": "checker.discovery.result",
    "discover": "api.discovery",
    "fuzz": "api.runs",
    "load_run": "api.runs",
    "verify": "api.runs",
    "experiment": "api.experiments",
}

__all__ = [
    "Analysis", "BudgetExceeded", "Case", "Certificate", "Circuit", "ClaimResult", "Diagram", "Discovery",
    "Equivalence", "ExactddError", "Family", "Gate", "InputError", "Number", "RunResult", "WitnessDisagreement",
    "__version__", "amplitude", "analyze", "discover", "draw", "equiv", "expectation", "experiment", "from_vector",
    "fuzz", "load_run", "operator", "outcomes", "parse", "probability", "prove", "read", "replay", "sample_outcomes",
    "simulate", "verify",
]  # fmt: skip

_set_renderer(lambda thing: import_module("exactdd.report.pages.notebook").render(thing))

if TYPE_CHECKING:
    from exactdd.algebra.number import Number
    from exactdd.api.discovery import discover
    from exactdd.api.equiv import equiv
    from exactdd.api.experiments import experiment
    from exactdd.api.runs import fuzz, load_run, verify
    from exactdd.api.simulation import amplitude, expectation, outcomes, probability, sample_outcomes, simulate
    from exactdd.checker.claims.case import Case
    from exactdd.checker.discovery.result import Discovery
    from exactdd.checker.equivalence.result import Equivalence
    from exactdd.checker.evidence.certificate import Certificate
    from exactdd.checker.evidence.replay import replay
    from exactdd.checker.families.family import Family
    from exactdd.checker.proofs.prover import prove
    from exactdd.checker.search.analysis import Analysis
    from exactdd.checker.search.analyst import analyze
    from exactdd.checker.search.results import ClaimResult, RunResult
    from exactdd.circuit.circuit import Circuit
    from exactdd.circuit.formats.reading import parse, read
    from exactdd.circuit.gates import Gate
    from exactdd.dd.diagram import Diagram
    from exactdd.dd.simulation import from_vector
    from exactdd.dd.unitary import operator
    from exactdd.report.drawing.draw import draw
else:

    def __getattr__(name: str) -> object:
        if name in ("strategies", "testing"):
            return import_module(f"exactdd.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'exactdd' has no attribute '{name}'")
        return getattr(import_module(f"exactdd.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "strategies", "testing"]
