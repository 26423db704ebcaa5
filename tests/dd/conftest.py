import pytest

from exactdd.support.engine import ENGINES, kernel_available, using_engine


@pytest.fixture(params=ENGINES)
def each_engine(request):
    if request.param == "kernel" and not kernel_available():
        pytest.skip("installed without the kernel")
    with using_engine(request.param) as engine:
        yield engine
