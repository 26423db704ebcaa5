"""The versions that a run records, so that its results can be reproduced."""

import platform
from contextlib import suppress
from functools import cache
from importlib import metadata

from exactdd.version import __version__

_LIBRARIES = ("hypothesis", "numpy", "qiskit", "sympy")


@cache
def current_versions() -> dict[str, str]:
    versions = {"exactdd": __version__, "python": platform.python_version()}
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    return versions
