"""Check theorems about quantum decision diagrams, on exact EVDD and LIMDD engines.

The names in `__all__`, and `exactdd.strategies`, are the public interface. Each loads on first use, so that the
command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from exactdd.errors import BudgetExceeded, ExactddError, InputError, WitnessDisagreement
from exactdd.version import __version__

_HOMES = {
    "Number": "algebra.number",
    "Circuit": "circuit.circuit",
    "Gate": "circuit.gates",
    "parse": "circuit.formats.reading",
    "read": "circuit.formats.reading",
    "Diagram": "dd.diagram",
    "from_vector": "dd.simulation",
    "simulate": "dd.simulation",
    "Analysis": "checker.analysis",
    "analyze": "checker.analysis",
    "Case": "checker.case",
    "Certificate": "checker.certificate",
    "Family": "checker.families.family",
    "prove": "checker.proofs.prover",
    "replay": "checker.replay",
    "ClaimResult": "checker.results",
    "RunResult": "checker.results",
    "draw": "report.drawing",
    "fuzz": "runs",
    "load_run": "runs",
    "verify": "runs",
    "experiment": "studies",
}

__all__ = [
    "Analysis", "BudgetExceeded", "Case", "Certificate", "Circuit", "ClaimResult", "Diagram", "ExactddError", "Family",
    "Gate", "InputError", "Number", "RunResult", "WitnessDisagreement", "__version__", "analyze", "draw", "experiment",
    "from_vector", "fuzz", "load_run", "parse", "prove", "read", "replay", "simulate", "verify",
]  # fmt: skip

if TYPE_CHECKING:
    from exactdd.algebra.number import Number
    from exactdd.checker.analysis import Analysis, analyze
    from exactdd.checker.case import Case
    from exactdd.checker.certificate import Certificate
    from exactdd.checker.families.family import Family
    from exactdd.checker.proofs.prover import prove
    from exactdd.checker.replay import replay
    from exactdd.checker.results import ClaimResult, RunResult
    from exactdd.circuit.circuit import Circuit
    from exactdd.circuit.formats.reading import parse, read
    from exactdd.circuit.gates import Gate
    from exactdd.dd.diagram import Diagram
    from exactdd.dd.simulation import from_vector, simulate
    from exactdd.report.drawing import draw
    from exactdd.runs import fuzz, load_run, verify
    from exactdd.studies import experiment
else:

    def __getattr__(name: str) -> object:
        if name == "strategies":
            return import_module("exactdd.strategies")
        if name not in _HOMES:
            raise AttributeError(f"module 'exactdd' has no attribute '{name}'")
        return getattr(import_module(f"exactdd.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "strategies"]
