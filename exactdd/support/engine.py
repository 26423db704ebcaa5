"""The choice between the compiled kernel and the Python engines, which give the same results."""

import logging
import multiprocessing
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from exactdd import _kernel
from exactdd.errors import InputError, unknown_name
from exactdd.version import __version__

ENGINES = ("kernel", "python")
_REMEDY = "install a C++20 compiler, and then exactdd again"
_chosen: ContextVar[str | None] = ContextVar("engine", default=None)


@cache
def kernel_available() -> bool:
    """Say whether every module that has a stub was compiled. None is loaded to find that out."""
    stubs = list(Path(_kernel.__file__).parent.glob("*.pyi"))
    return bool(stubs) and all(find_spec(f"{_kernel.__name__}.{stub.stem}") for stub in stubs)


def current_engine() -> str:
    """Return the engine that was chosen, or else the fastest that is installed."""
    return _chosen.get() or _default_engine()


def kernel_chosen() -> bool:
    """Say whether a hot loop should go to the kernel. Import from `exactdd._kernel` only after a yes."""
    return current_engine() == "kernel"


def resolve_engine(name: str | None) -> str:
    """Return the engine that `name` asks for, where None is the current one, or refuse it."""
    if name is None:
        return current_engine()
    if name not in ENGINES:
        raise unknown_name("engine", name, ENGINES)
    if name == "kernel" and not kernel_available():
        raise InputError(f"this copy of exactdd was installed without its kernel; {_REMEDY}")
    return name


@contextmanager
def using_engine(name: str | None) -> Iterator[str]:
    """Choose an engine for a block. Another thread or process does not inherit the choice, and enters it itself."""
    engine = resolve_engine(name)
    token = _chosen.set(engine)
    try:
        yield engine
    finally:
        _chosen.reset(token)


def version_text() -> str:
    engine = "kernel" if kernel_available() else "python; installed without the compiled kernel"
    return f"exactdd {__version__} (engine: {engine})"


@cache
def _default_engine() -> str:
    if kernel_available():
        return "kernel"
    if multiprocessing.parent_process() is None:  # Workers would repeat it.
        logging.getLogger("exactdd").warning(f"note: this is the slow Python engine; for the kernel, {_REMEDY}")
    return "python"
