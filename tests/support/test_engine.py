import logging

import pytest

from exactdd.errors import InputError
from exactdd.support import engine


def test_a_choice_lasts_for_its_block():
    before = engine.current_engine()
    with engine.using_engine("python"), engine.using_engine(None) as inner:
        assert (inner, engine.kernel_chosen()) == ("python", False)
    assert engine.current_engine() == before


def test_without_the_kernel_it_says_so_once_and_refuses_to_choose_it(monkeypatch, caplog, request):
    monkeypatch.setattr(engine, "kernel_available", lambda: False)
    engine._default_engine.cache_clear()
    request.addfinalizer(engine._default_engine.cache_clear)
    with caplog.at_level(logging.WARNING):
        assert [engine.current_engine(), engine.current_engine()] == ["python", "python"]
    assert ["slow Python engine" in message for message in caplog.messages] == [True]
    assert "engine: python" in engine.version_text()
    with pytest.raises(InputError, match="without its kernel"):
        engine.resolve_engine("kernel")
