"""The user's own code behind a claim: pickling it whole, and telling when it has changed."""

import hashlib
import io
import site
import sys
import sysconfig
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import ModuleType

import cloudpickle


def fingerprint(function: object) -> str:
    """Digest a function, the values it refers to, and the files of the user's own modules that those come from."""
    names: set[object] = set()

    class Recorder(cloudpickle.Pickler):  # type: ignore[misc]
        def persistent_id(self, part: object) -> None:
            names.add(part.__name__ if isinstance(part, ModuleType) else getattr(part, "__module__", None))

    pickled = io.BytesIO()
    with own_code_by_value() as own:
        try:
            Recorder(pickled).dump(function)
        except Exception:  # It holds a lock or an open file. Nothing shows then that it is unchanged.
            return uuid.uuid4().hex[:16]
    digest = hashlib.sha256(pickled.getvalue())
    for module in sorted(own, key=lambda module: module.__name__):
        if module.__name__ in names:
            with suppress(OSError):
                digest.update(Path(str(module.__file__)).read_bytes())
    return digest.hexdigest()[:16]


@contextmanager
def own_code_by_value() -> Iterator[list[ModuleType]]:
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
