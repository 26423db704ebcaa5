import pytest

import exactdd
from exactdd.runs import execution


@pytest.fixture(autouse=True)
def _no_calibration(monkeypatch):
    """It is the same for every run, and the tests of the command go through it."""
    monkeypatch.setattr(execution, "calibrate", lambda: None)


@pytest.fixture
def sweep_file(tmp_path):
    def write(text):
        path = tmp_path / "sweep.toml"
        path.write_text(text)
        return path

    return write


@pytest.fixture
def run(sweep_file):
    return lambda text, **settings: exactdd.experiment(sweep_file(text), **{"jobs": 1, **settings})
