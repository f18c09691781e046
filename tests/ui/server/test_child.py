"""Work in a child process, on systems that tell less about processes than Linux does."""

import os
import sys
import time

import psutil
import pytest

from ssg_core.base.errors import GameError
from ssg_ui.server import child
from ssg_ui.server.child import in_child

from ...support.machine import wait_until


def count_aloud():
    for number in range(3):
        print("Printing does not disturb the results.")
        yield number


def die():
    yield "alive"
    os._exit(1)


def swell():
    ballast = b"x" * 300 * 2**20
    yield len(ballast)
    time.sleep(600)


def report():
    yield os.getpid(), "numba" in sys.modules


def test_results_arrive_although_the_system_will_not_tell_the_memory(monkeypatch):
    def refuse(process):
        raise psutil.ZombieProcess(process.pid)

    monkeypatch.setattr(psutil.Process, "memory_info", refuse)
    assert list(in_child(count_aloud, (), lambda: False)) == [0, 1, 2]


def test_a_process_that_dies_is_reported_after_its_results():
    results = in_child(die, (), lambda: False)
    assert next(results) == "alive"
    with pytest.raises(GameError, match="died"):
        next(results)


def test_a_process_that_outgrows_the_limit_is_stopped(monkeypatch):
    monkeypatch.setenv("SSG_JOB_MEMORY_MB", "300")
    with pytest.raises(GameError, match="memory limit of 300 MB"):
        list(in_child(swell, (), lambda: False))


@pytest.mark.slow
def test_after_warming_up_each_job_finds_a_new_process_that_is_ready(monkeypatch):
    pytest.importorskip("numba")
    monkeypatch.setattr(child, "_spares", [])
    monkeypatch.setattr(child, "_begun", child.threading.Lock())
    monkeypatch.setattr(child, "warm_up", lambda: None)
    child.warm_up_in_background()
    reports = []
    for _ in range(2):
        wait_until(lambda: child._spares)
        reports += in_child(report, (), lambda: False)
    wait_until(lambda: child._spares)
    child._spares.pop().kill()
    (first, warm), (second, warm_again) = reports
    assert warm and warm_again and first != second and not psutil.pid_exists(first)
