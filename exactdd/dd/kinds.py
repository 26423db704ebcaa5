"""Choosing an engine: the kind of diagram, the kind of number, and the kernel or Python."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from exactdd.algebra.absolute_weights import AbsoluteWeights, QSylvanWeights
from exactdd.algebra.float_weights import DEFAULT_TOLERANCE, FloatWeights
from exactdd.algebra.weights import ExactWeights, RecordingWeights
from exactdd.dd.absolute import AbsoluteLimdd, QSylvanEvdd
from exactdd.dd.engine import Engine
from exactdd.dd.evdd import Evdd
from exactdd.dd.limdd import Limdd
from exactdd.dd.mtbdd import Mtbdd
from exactdd.dd.python_engine import PythonEngine
from exactdd.dd.state import StateEngine
from exactdd.errors import InputError, unknown_name
from exactdd.support.budget import Budget
from exactdd.support.engine import resolve_engine

ENGINES: dict[str, type[Engine]] = {"evdd": Evdd, "limdd": Limdd, "mtbdd": Mtbdd}


@dataclass(frozen=True)
class EngineOptions:
    """All that chooses an engine, under the names of the commands' options. A bad choice is refused at once.

    Only commands and public functions spell these out. Everything below them passes this object.
    """

    dd: str = "limdd"
    weights: str = "exact"
    norm: str = "low"
    tolerance: float | None = None
    engine: str | None = None
    """Either "kernel" or "python"; None is whichever is current when an engine is made."""
    absolute_tolerance: float | None = None

    def __post_init__(self) -> None:
        for kind, name, known in (
            ("diagram", self.dd, list(ENGINES)),
            ("kind of weights", self.weights, ["exact", "float"]),
            ("norm", self.norm, ["low", "l2"]),
        ):
            if name not in known:
                raise unknown_name(kind, name, known)
        resolve_engine(self.engine)
        for flag, given in (("--tolerance", self.tolerance), ("--absolute-tolerance", self.absolute_tolerance)):
            if self.exact and given is not None:
                raise InputError(f"exact weights have no tolerance; {flag} goes with --weights float")
        if self.tolerance is not None and self.absolute_tolerance is not None:
            raise InputError("give --tolerance, which is relative, or --absolute-tolerance, but not both")
        if not self.exact or self.norm != "low":
            self.new_engine()  # The weights and the diagram know which tolerances and norms they take.

    @property
    def exact(self) -> bool:
        return self.weights == "exact"

    def of_kind(self, dd: str) -> EngineOptions:
        """Return the same options for another kind of diagram."""
        return replace(self, dd=dd)

    def new_engine(self, budget: Budget | None = None, *, recording: bool = False) -> StateEngine:
        """Return the kernel if it is chosen and the diagram is an EVDD or LIMDD, and else a Python engine.

        A recording engine notes how each operation makes exact numbers grow; see `StateEngine.take_growth`.
        """
        compiled = resolve_engine(self.engine) == "kernel" and self.dd != "mtbdd"
        if compiled and not self.exact:
            from exactdd.dd.float_kernel import FloatKernelEngine

            return FloatKernelEngine(self._floats_in_python, budget or Budget())
        if not self.exact:
            return self._floats_in_python(budget)
        if compiled and self.norm == "low":
            from exactdd.dd.kernel_engine import KernelEngine

            return KernelEngine(self.dd, budget or Budget(), recording=recording)
        exact = RecordingWeights() if recording else ExactWeights()
        return PythonEngine(ENGINES[self.dd](exact, l2=self.norm == "l2", budget=budget))

    def _floats_in_python(self, budget: Budget | None) -> PythonEngine:
        l2 = self.norm == "l2"
        if self.absolute_tolerance is None:
            table = FloatWeights(DEFAULT_TOLERANCE if self.tolerance is None else self.tolerance)
            return PythonEngine(ENGINES[self.dd](table, l2=l2, budget=budget))
        if self.dd == "mtbdd":
            raise InputError("an absolute tolerance is for an EVDD or a LIMDD")
        if self.dd == "evdd":
            return PythonEngine(QSylvanEvdd(QSylvanWeights(self.absolute_tolerance), l2=l2, budget=budget))
        return PythonEngine(AbsoluteLimdd(AbsoluteWeights(self.absolute_tolerance), l2=l2, budget=budget))


def new_engine(
    dd: str, *, budget: Budget | None = None, engine: str | None = None, recording: bool = False
) -> StateEngine:
    """Return an exact engine for this kind of diagram."""
    return _exact_options(dd, engine).new_engine(budget, recording=recording)


@lru_cache(maxsize=1 << 4)
def _exact_options(dd: str, engine: str | None) -> EngineOptions:
    """Checking the options takes longer than making an engine, and some claims need a new one for each circuit."""
    return EngineOptions(dd, engine=engine)
