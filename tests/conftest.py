import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("EXACTDD_CORPUS")
    if not folder:
        pytest.skip("EXACTDD_CORPUS does not name the folder of public circuits")
    return Path(folder)


@pytest.fixture
def exactdd_cli(capsys, monkeypatch, tmp_path):
    """Run the command line in this process, from an empty folder. Gives (status, stdout, stderr)."""
    from exactdd.cli.main import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["exactdd", *map(str, arguments)])
        digits = sys.get_int_max_str_digits()
        with pytest.raises(SystemExit) as stop:
            main()
        sys.set_int_max_str_digits(digits)
        return stop.value.code or 0, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parent.parent / "examples"
