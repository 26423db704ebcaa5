"""The kinds of diagram and of number, by the names that users give them."""

from exactdd.algebra.float_weights import DEFAULT_TOLERANCE, FloatWeights
from exactdd.algebra.weights import ExactWeights
from exactdd.dd.engine import Engine
from exactdd.dd.evdd import Evdd
from exactdd.dd.limdd import Limdd
from exactdd.dd.mtbdd import Mtbdd
from exactdd.errors import InputError, unknown_name
from exactdd.support.budget import Budget

ENGINES: dict[str, type[Engine]] = {"evdd": Evdd, "limdd": Limdd, "mtbdd": Mtbdd}


def new_engine(
    dd: str, weights: str = "exact", norm: str = "low", tolerance: float | None = None, budget: Budget | None = None
) -> Engine:
    for kind, name, known in (
        ("diagram", dd, list(ENGINES)),
        ("kind of weights", weights, ["exact", "float"]),
        ("norm", norm, ["low", "l2"]),
    ):
        if name not in known:
            raise unknown_name(kind, name, known)
    if weights == "float":
        table = FloatWeights(DEFAULT_TOLERANCE if tolerance is None else tolerance)
        return ENGINES[dd](table, l2=norm == "l2", budget=budget)
    if tolerance is not None:
        raise InputError("exact weights have no tolerance; --tolerance goes with --weights float")
    return ENGINES[dd](ExactWeights(), l2=norm == "l2", budget=budget)
