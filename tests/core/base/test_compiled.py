"""The loops give the same results interpreted and compiled, whatever state numba is in."""

import os
import subprocess
import sys

import pytest

from ...support.machine import ROOT

SOLVE = """
import contextlib, hashlib, sys
import ssg_core as ssg
from ssg_core.base.compiled import eagerly

digest = hashlib.sha256()
with eagerly() if "eager" in sys.argv else contextlib.nullcontext():
    for game in ssg.generate("ruin", goal=60), ssg.generate("random", max=300, min=300, random=400, stopping=False):
        for exact in (False, True):
            digest.update(repr(ssg.solve(game, exact=exact).to_dict()).encode())
print(digest.hexdigest(), sys.modules.get("numba") is not None)
"""

ONE_LOOP = """
import numpy as np
from ssg_core.base.compiled import eagerly
from ssg_core.games.arena import _transpose

with eagerly():
    print(_transpose(np.array([0, 1, 2], np.int32), np.array([1, 0], np.int32))[1])
print("cached" if any(_transpose.compiled.stats.cache_hits.values()) else "compiled")
"""


def printed(script, *arguments, **environment):
    command = [sys.executable, "-c", script, *arguments]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True)
    assert not done.stderr
    return done.stdout.split()


@pytest.fixture(scope="module")
def interpreted():
    digest, imported = printed(SOLVE)
    assert imported == "False"
    return digest


@pytest.mark.slow
def test_compiled_loops_give_the_same_bits(interpreted):
    pytest.importorskip("numba")
    assert printed(SOLVE, "eager") == [interpreted, "True"]


@pytest.mark.slow
def test_games_are_solved_without_numba_and_with_numba_switched_off(interpreted):
    assert printed(f"import sys; sys.modules['numba'] = None\n{SOLVE}", "eager") == [interpreted, "False"]
    assert printed(SOLVE, "eager", NUMBA_DISABLE_JIT="1")[0] == interpreted


@pytest.mark.slow
@pytest.mark.parametrize(("suffix", "kept"), [("nbi", 40), ("nbc", 500)])
def test_a_damaged_cache_is_replaced(tmp_path, suffix, kept):
    pytest.importorskip("numba")
    assert printed(ONE_LOOP, NUMBA_CACHE_DIR=str(tmp_path)) == ["[1", "0]", "compiled"]
    [file] = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[:kept])
    assert printed(ONE_LOOP, NUMBA_CACHE_DIR=str(tmp_path)) == ["[1", "0]", "compiled"]
    assert printed(ONE_LOOP, NUMBA_CACHE_DIR=str(tmp_path)) == ["[1", "0]", "cached"]


@pytest.mark.slow
def test_warming_up_compiles_every_loop_of_the_solvers():
    pytest.importorskip("numba")
    script = """
import gc
from ssg_core.algorithms.warm_up import warm_up
from ssg_core.base.compiled import Kernel

warm_up()
loops = [loop for loop in gc.get_objects() if isinstance(loop, Kernel) and "adversary" not in loop.__module__]
print(*(loop.compiled is not None or loop.__name__ for loop in loops))
"""
    assert set(printed(script)) == {"True"}


@pytest.mark.slow
def test_a_loop_is_compiled_once_its_small_calls_have_added_up():
    pytest.importorskip("numba")
    script = """
import sys
import numpy as np
from ssg_core.games.arena import _transpose

arrays, calls = (np.arange(5_001, dtype=np.int32), np.zeros(5_000, np.int32)), 0
while not _transpose.compiled and calls < 100_000:
    _transpose(*arrays)
    calls += 1
print(calls)
"""
    assert 10 < int(*printed(script)) < 100_000
