"""Keeps Hypothesis from leaving a .hypothesis folder where the user works."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from hypothesis.configuration import set_hypothesis_home_dir, storage_directory


@contextmanager
def scratch_home() -> Iterator[None]:
    stored: Any = storage_directory(intent_to_write=False)
    home = getattr(stored, "path", stored)  # Older releases of Hypothesis return the path itself.
    with tempfile.TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(home)
