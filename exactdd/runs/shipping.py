"""How work travels to another process and how its outcome comes back, on one machine or many."""

import pickle
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

import cloudpickle

from exactdd.errors import ExactddError, InputError
from exactdd.support.own_code import own_code_by_value
from exactdd.version import __version__


class Lost(NamedTuple):
    """In place of the result of a unit that its workers did not survive."""

    reason: str


OUT_OF_MEMORY = Lost("the worker ran out of memory")


def pack_function(function: Callable[[Any], Any]) -> bytes:
    """Pickle a function together with the user's own code that it calls, which a worker may be unable to import."""
    # Code that refers to a lock or an open file can still go by its name.
    with own_code_by_value(), suppress(InputError):
        return pack(function)
    return pack(function)


def pack(value: object) -> bytes:
    try:
        packed: bytes = cloudpickle.dumps(value)
    except Exception as error:
        raise InputError(f"the work cannot be sent to another process ({error}); run it with one job") from None
    return packed


def execute(version: str, function: bytes, argument: bytes) -> bytes:
    """Do one unit in a worker. Errors travel as values, so that none is taken for the worker's death."""
    try:
        if version != __version__:
            raise InputError(f"a worker has exactdd {__version__}, not {version}; install one version everywhere")
        return pack((_load(function)(pickle.loads(argument)), None))
    except MemoryError:
        return pack((OUT_OF_MEMORY, None))
    except Exception as error:
        if not isinstance(error, ExactddError):
            error.add_note(f"In a worker:\n{traceback.format_exc()}")
        try:
            pickle.loads(packed := pack((None, error)))
        except Exception:
            return pack((None, RuntimeError("".join(traceback.format_exception(error)))))
        return packed


def unpack_outcome(packed: bytes) -> Any:
    result, error = pickle.loads(packed)
    if error is not None:
        raise error
    return result


@lru_cache(maxsize=1)
def _load(function: bytes) -> Any:
    try:
        return pickle.loads(function)
    except Exception as error:
        raise InputError(f"a worker cannot load the work ({error}); install that there, or use one job") from None
