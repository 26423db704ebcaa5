import os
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
