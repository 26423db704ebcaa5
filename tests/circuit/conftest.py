import sys

import pytest


@pytest.fixture
def pyzx(monkeypatch):
    monkeypatch.setitem(sys.modules, "browser", None)  # PyZX takes the tests' module of that name for Brython's.
    return pytest.importorskip("pyzx")
