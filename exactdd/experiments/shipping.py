"""How work travels to another process and how its outcome comes back, on one machine or many."""

import hashlib
import io
import pickle
import site
import sys
import sysconfig
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import cloudpickle

from exactdd.errors import ExactddError, InputError
from exactdd.version import __version__


class Lost(NamedTuple):
    """In place of the result of a unit that its workers did not survive."""

    reason: str


OUT_OF_MEMORY = Lost("the worker ran out of memory")


def pack_function(function: Callable[[Any], Any]) -> bytes:
    """Pickle a function together with the user's own code that it calls, which a worker may be unable to import."""
    # Code that refers to a lock or an open file can still go by its name.
    with _own_code_by_value(), suppress(InputError):
        return pack(function)
    return pack(function)


def own_code_digest(value: object) -> str:
    """Digest the files of the user's own modules that a value refers to, directly or not."""
    names: set[object] = set()

    class Recorder(cloudpickle.Pickler):  # type: ignore[misc]
        def persistent_id(self, part: object) -> None:
            names.add(part.__name__ if isinstance(part, ModuleType) else getattr(part, "__module__", None))

    digest = hashlib.sha256()
    with _own_code_by_value() as own:
        with suppress(Exception):
            Recorder(io.BytesIO()).dump(value)
        for module in sorted(own, key=lambda module: module.__name__):
            if module.__name__ in names:
                with suppress(OSError):
                    digest.update(Path(str(module.__file__)).read_bytes())
    return digest.hexdigest()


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


@contextmanager
def _own_code_by_value() -> Iterator[list[ModuleType]]:
    own = _own_modules()
    for module in own:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield own
    finally:
        for module in own:
            cloudpickle.unregister_pickle_by_value(module)


def _own_modules() -> list[ModuleType]:
    """Return the loaded Python modules that are neither installed libraries nor exactdd."""
    installed = (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
    skipped = {"exactdd", "__main__", *cloudpickle.list_registry_pickle_by_value()}
    return [
        module
        for name, module in list(sys.modules.items())
        if type(module) is ModuleType
        and vars(module).get("__name__") == name
        and skipped.isdisjoint((name, name.partition(".")[0]))
        and (file := str(vars(module).get("__file__"))).endswith(".py")
        and not file.startswith(installed)
    ]
