"""The kinds of diagram and of number, by the names that users give them."""

from exactdd.algebra.float_weights import DEFAULT_TOLERANCE, FloatWeights
from exactdd.algebra.recording_weights import RecordingWeights
from exactdd.algebra.weights import ExactWeights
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


def new_engine(
    dd: str,
    weights: str = "exact",
    norm: str = "low",
    tolerance: float | None = None,
    budget: Budget | None = None,
    *,
    engine: str | None = None,
    recording: bool = False,
) -> StateEngine:
    """Return the kernel if it is chosen and the diagram is an exact EVDD or LIMDD, and otherwise a Python engine."""
    for kind, name, known in (
        ("diagram", dd, list(ENGINES)),
        ("kind of weights", weights, ["exact", "float"]),
        ("norm", norm, ["low", "l2"]),
    ):
        if name not in known:
            raise unknown_name(kind, name, known)
    chosen = resolve_engine(engine)
    if weights == "float":
        table = FloatWeights(DEFAULT_TOLERANCE if tolerance is None else tolerance)
        return PythonEngine(ENGINES[dd](table, l2=norm == "l2", budget=budget))
    if tolerance is not None:
        raise InputError("exact weights have no tolerance; --tolerance goes with --weights float")
    if chosen == "kernel" and dd != "mtbdd" and norm == "low":
        from exactdd.dd.kernel_engine import KernelEngine

        return KernelEngine(dd, budget or Budget(), recording=recording)
    exact = RecordingWeights() if recording else ExactWeights()
    return PythonEngine(ENGINES[dd](exact, l2=norm == "l2", budget=budget))
