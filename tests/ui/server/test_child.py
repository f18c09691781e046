"""Work in a child process, on systems that tell less about processes than Linux does."""

import os
import sys
import time

import psutil
import pytest

import ssg_core as ssg
from ssg_core.base.errors import GameError
from ssg_core.formats import NeedsChoice
from ssg_ui.server import child, jobs
from ssg_ui.server.child import in_child
from ssg_ui.server.jobs import Solving, limited, warm_up_in_background
from ssg_ui.server.uploads import setup_from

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
    warm_up_in_background()
    reports = []
    for _ in range(2):
        wait_until(lambda: child._spares)
        reports += in_child(report, (), lambda: False)
    wait_until(lambda: child._spares)
    child._spares.pop().kill()
    (first, warm), (second, warm_again) = reports
    assert warm and warm_again and first != second and not psutil.pid_exists(first)


def hoard():
    return list(swell())


def test_small_work_reuses_one_process_and_waits_for_no_job(monkeypatch):
    monkeypatch.setattr(jobs, "_places", lambda: child.threading.Semaphore(0))
    monkeypatch.setattr(child, "_BRIEF_SECONDS", 20)
    monkeypatch.setenv("SSG_RUN_SECONDS", "20")
    first = limited(os.getpid)
    with pytest.raises(NeedsChoice) as caught:
        limited(setup_from, {"m.tra": b"2 1\n0 1 1"})
    assert "deadlock" in caught.value.labels and limited(os.getpid) == first != os.getpid()


def test_longer_work_goes_on_as_a_job(monkeypatch):
    monkeypatch.setattr(child, "_BRIEF_SECONDS", 0.1)
    shown = []
    assert limited(time.sleep, 0.5, show=shown.append) is None and shown


@pytest.mark.parametrize(
    ("setting", "amount", "call", "cause"),
    [("SSG_RUN_SECONDS", "0.5", (time.sleep, 600), "limit of 0.5 s"), ("SSG_JOB_MEMORY_MB", "300", (hoard,), "300 MB")],
)
def test_work_of_any_size_is_held_to_the_limits(monkeypatch, setting, amount, call, cause):
    monkeypatch.setenv(setting, amount)
    with pytest.raises(GameError, match=cause):
        limited(*call)


def test_a_few_nodes_with_long_numbers_are_not_solved_in_the_server(monkeypatch):
    monkeypatch.setattr(Solving, "start", lambda job: None)
    tiny, rest = f"1/{10**900}", f"{10**900 - 1}/{10**900}"
    coins = [{"id": str(i), "type": "random", "to": {"0": tiny, str(i + 1): rest}} for i in range(20)]
    assert Solving(ssg.from_dict({"nodes": [*coins, {"id": "20", "type": "sink", "value": 1}]})).solution is None
    assert Solving(ssg.sample("figure-2")).solution.certified
