"""When a loop is compiled, with a stand-in for the compiler."""

import numpy as np
import pytest

from ssg_core.base import compiled


@pytest.fixture
def loop(monkeypatch):
    """A loop that says which of its forms ran."""
    monkeypatch.setattr(compiled, "_numba", lambda: True)
    monkeypatch.setattr(compiled.Kernel, "all_spent", 0.0)
    monkeypatch.setattr(compiled.Kernel, "interpret", lambda *_: "interpreted")
    monkeypatch.setattr(compiled.Kernel, "_compile", lambda *_: "compiling")
    monkeypatch.setattr(compiled, "_call", lambda *_: "compiled")
    return compiled.Kernel(None)


def test_a_small_call_is_interpreted_unless_the_caller_is_eager(loop):
    assert loop(np.zeros(3)) == "interpreted"
    with compiled.eagerly():
        assert loop(np.zeros(3)) == "compiling"


def test_a_large_call_compiles_the_loop_and_then_even_small_ones_use_that(loop):
    assert loop(np.broadcast_to(0.0, 10**9)) == "compiling"
    loop.compiled = object()
    assert loop(np.zeros(3)) == "compiled"
