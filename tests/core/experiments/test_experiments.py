"""Experiments: the same rows however they are run, and nothing lost to an interruption."""

import csv
import os
import socketserver
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations
from pathlib import Path
from statistics import mean

import psutil
import pytest

import ssg_core as ssg
from ssg_core.experiments import Task, executors, measure, plan, run_tasks, summarise

from ...support.machine import ROOT, SAMPLES, SSG, free_port, require_extra, wait_until

SMALL = ["--sizes", "3,5", "--seeds", "4", "--algorithms", "pivot,ludwig-original"]


def rows_of(path):
    with path.open(newline="") as file:
        return [row | {"seconds": ""} for row in csv.DictReader(file)]


def expected_rows(cli, folder, options):
    assert cli("experiment", *options, "--workers", 1, "-o", folder / "expected.csv").code == 0
    return rows_of(folder / "expected.csv")


@pytest.mark.slow
def test_the_rows_do_not_depend_on_the_number_of_workers(cli, tmp_path):
    cli("experiment", *SMALL, "--workers", 3, "-o", tmp_path / "three.csv")
    rows = rows_of(tmp_path / "three.csv")
    assert len(rows) == 16 and {row["status"] for row in rows} == {"ok"}
    assert rows == expected_rows(cli, tmp_path, SMALL)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_rows_of_local_processes(cli, tmp_path):
    require_extra("distributed", "cluster")
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        for name, options in {"family": SMALL, "files": ["--files", SAMPLES / "seven-coins.json"]}.items():
            (folder := tmp_path / name).mkdir()
            cli("experiment", *options, "--scheduler", cluster.scheduler_address, "-o", folder / "dask.csv")
            assert rows_of(folder / "dask.csv") == expected_rows(cli, folder, options)
        assert cluster.scheduler.n_tasks == 16 + 20


@pytest.mark.slow
def test_a_killed_experiment_resumes_and_leaves_no_worker_behind(cli, tmp_path):
    options, out = ["--family", "ladder", "--sizes", "20", "--seeds", "60"], tmp_path / "killed.csv"
    with subprocess.Popen([*SSG, "experiment", *options, "--workers", "2", "-o", out]) as process:
        wait_until(lambda: out.exists() and out.read_text().count("\n") > 5)
        workers = psutil.Process(process.pid).children()
        process.kill()
    wait_until(lambda: not any(w.is_running() and w.status() != psutil.STATUS_ZOMBIE for w in workers))
    before = out.read_text().splitlines()
    assert len(before) < 61
    out.write_text("\n".join([*before, "ladder,20,pivot,59,o"]))

    outcome = cli("experiment", *options, "-o", out)
    assert f"has {len(before) - 1} of the 60 runs" in outcome.err
    assert set(before) <= set(out.read_text().splitlines())
    assert rows_of(out) == expected_rows(cli, tmp_path, options)


def test_another_file_is_not_overwritten(cli, tmp_path):
    (tmp_path / "notes.csv").write_text("my,notes\n")
    assert cli("experiment", "-o", tmp_path / "notes.csv").code == 2
    assert (tmp_path / "notes.csv").read_text() == "my,notes\n"


class Fatal(Task):
    def game(self):
        os._exit(1)


class Stuck(Task):
    def game(self):
        while True:
            pass


@pytest.mark.slow
def test_a_run_that_fails_times_out_or_dies_becomes_a_row():
    tasks = [
        Task("ladder", "12", "gimbert-horn-enumerate", 0, 0.05),
        Task("debts", "", "pivot", 0, 60, ssg.load(SAMPLES / "debts.json")),
        Fatal("ladder", "3", "pivot", 0, 60),
        Stuck("ladder", "4", "pivot", 0, 0.05),
        Task("ladder", "5", "pivot", 0, 60),
    ]
    status = {row.key: row.status for row in run_tasks(tasks, workers=2)}
    assert [status[task.key] for task in tasks] == ["timeout", "declined", "failed", "timeout", "ok"]


def test_the_exact_expectation_is_the_mean_over_every_theta():
    task = Task("ladder", "4", "pivot", 1, 60)
    game = task.game()
    order = ssg.trace(game, seed=1).start["order"]
    thetas = permutations(combinations(order, 2))
    pivots = [len(list(ssg.trace(game, start={"order": order, "theta": theta}))) - 1 for theta in thetas]
    assert len(set(pivots)) > 1 and Fraction(measure(task).expected) == mean(map(Fraction, pivots))


def test_the_confidence_band_is_students():
    rows = [task.row("ok") for task in plan("ladder", [3], ["pivot"], range(3), 1)]
    [summary] = summarise(replace(row, k=3, n=1, bits=0, steps=2 * row.seed) for row in rows)
    assert (summary.steps, summary.margin) == (2, pytest.approx(4.3027 * 2 / 3**0.5, rel=1e-4))


class DeafGame(ssg.Game):
    """One call that neither a signal nor another thread can interrupt, as a long one into flint."""

    @property
    def arena(self):
        return sum(range(10**15))


class Deaf(Task):
    def game(self):
        return object.__new__(DeafGame)


LONG_STEP = [Deaf("deaf", "", "hoffman-karp", 0, 0.2), Task("ladder", "3", "pivot", 0, 60)]


@pytest.mark.slow
def test_a_timeout_stops_a_run_inside_a_step_and_leaves_no_process():
    before = set(psutil.Process().children())
    assert [row.status for row in run_tasks(LONG_STEP, workers=1)] == ["timeout", "ok"]
    assert set(psutil.Process().children()) <= before


@contextmanager
def cluster_of(workers):
    require_extra("distributed", "cluster")
    from distributed import LocalCluster

    with LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        yield cluster


@pytest.mark.slow
def test_a_timeout_stops_a_run_inside_a_step_on_dask():
    with cluster_of(1) as cluster:
        status = {row.game: row.status for row in run_tasks(LONG_STEP, scheduler=cluster.scheduler_address)}
    assert status == {"deaf": "timeout", "ladder": "ok"}


@pytest.mark.slow
def test_a_scheduler_without_workers_is_reported(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(executors, "_PATIENCE_SECONDS", 2)
    with cluster_of(0) as cluster:
        outcome = cli("experiment", "--scheduler", cluster.scheduler_address, "-o", tmp_path / "out.csv")
        assert outcome.code == 2 and f"Start one with: dask worker {cluster.scheduler_address}" in outcome.err


@pytest.mark.slow
def test_a_scheduler_that_goes_away_costs_no_row(cli, tmp_path):
    require_extra("distributed", "cluster")
    options, out, port = ["--family", "ladder", "--sizes", "20", "--seeds", "40"], tmp_path / "out.csv", free_port()
    dask, address = [sys.executable, "-m", "dask"], f"tcp://127.0.0.1:{port}"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:
        scheduler, _, experiment = processes = [
            stack.enter_context(subprocess.Popen(command, cwd=ROOT, stderr=stderr, text=True))
            for command, stderr in (
                ([*dask, "scheduler", "--port", str(port), *local], subprocess.DEVNULL),
                ([*dask, "worker", address, "--no-nanny", "--nthreads", "1", *local], subprocess.DEVNULL),
                ([*SSG, "experiment", *options, "--scheduler", address, "-o", out], subprocess.PIPE),
            )
        ]
        for process in processes:
            stack.callback(process.kill)
        wait_until(lambda: experiment.poll() or (out.exists() and out.read_text().count("\n") > 3))
        scheduler.kill()
        said = experiment.communicate(timeout=120)[1]
    rows = rows_of(out)
    assert experiment.returncode == 2 and "Traceback" not in said
    assert f"has gone away.\n{len(rows)} of the 40 runs are saved" in said
    assert 3 <= len(rows) < 40 and {row["status"] for row in rows} == {"ok"}


def test_a_file_that_a_spreadsheet_locks_midway_loses_no_row(cli, tmp_path, monkeypatch):
    out, opening, replacing = tmp_path / "locked.csv", Path.open, Path.replace

    def refuse(path):
        if path == out and out.exists() and out.read_bytes().count(b"\n") > 3:
            raise PermissionError(13, "Permission denied")

    with monkeypatch.context() as excel:
        excel.setattr(
            Path, "open", lambda p, mode="r", *a, **k: ("a" in mode and refuse(p)) or opening(p, mode, *a, **k)
        )
        excel.setattr(Path, "replace", lambda path, target: refuse(target) or replacing(path, target))
        for attempt in range(2):
            outcome = cli("experiment", *SMALL, "--workers", 1, "-o", out)
            assert outcome.code == 2 and "If it is open in Excel, close it. The finished rows are safe" in outcome.err
            assert outcome.err.count("The runs go on") == 1 - attempt
    assert len(rows_of(out)) == 3
    assert "has 16 of the 16 runs" in cli("experiment", *SMALL, "-o", out).err
    assert list(tmp_path.iterdir()) == [out]
    assert rows_of(out) == expected_rows(cli, tmp_path, SMALL)


@pytest.mark.parametrize("address", ["tcp:/127.0.0.1:{}", "tcp://127.0.0.1:{}x", "127.0.0.1:9{}", "tcp://127.0.0.1;{}"])
def test_a_mistyped_address_is_named_and_the_right_shape_shown(cli, tmp_path, address):
    outcome = cli("experiment", "--scheduler", address.format(free_port()), "-o", tmp_path / "out.csv")
    assert outcome.code == 2 and "such as tcp://127.0.0.1:8786" in outcome.err


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["tcp", "tpc", "tls"])
def test_a_wrong_scheme_or_the_port_of_a_web_server_gives_no_traceback(tmp_path, scheme):
    require_extra("distributed", "cluster")

    class Web(socketserver.BaseRequestHandler):
        def handle(self):
            self.request.sendall(b"HTTP/1.1 400 Bad Request\r\n\r\n")

    with socketserver.TCPServer(("127.0.0.1", 0), Web) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        command = [*SSG, "experiment", "--scheduler", f"{scheme}://127.0.0.1:{server.server_address[1]}"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        server.shutdown()
    assert done.returncode == 2 and "no Dask scheduler answers" in done.stderr and "Traceback" not in done.stderr


def test_each_rule_of_pivot_has_its_own_rows_and_only_blands_an_exact_mean():
    tasks = plan("ladder", [4], ["pivot", "ludwig"], range(1, 2), 60, ["bland", "First", "random"])
    rows = [measure(task) for task in tasks]
    assert [s.label for s in summarise(rows)] == ["pivot", "pivot, first", "pivot, random", "ludwig"]
    assert [bool(row.expected) for row in rows] == [True, False, False, False]
    for task, row in zip(tasks[:3], rows, strict=False):
        assert row.steps == len(list(ssg.trace(task.game(), seed=1, rule=row.rule))) - 1
    with pytest.raises(ssg.GameError, match="choice of rules"):
        plan("ladder", [4], ["ludwig"], range(1), 60, ["first"])


@pytest.mark.slow
def test_a_table_without_rules_resumes_as_blands_and_the_papers_bound_is_only_beside_that(cli, tmp_path):
    out = tmp_path / "old.csv"
    header = "game,size,algorithm,seed,status,k,n,steps,systems,bits,expected,seconds,message"
    out.write_text(f"{header}\nladder,12,pivot,0,ok,12,3,777,5,3,,0.1,\n")
    outcome = cli("experiment", "--family", "ladder", "--sizes", 12, "--seeds", 1, "--rule", "bland,first", "-o", out)
    assert "has 1 of the 2 runs" in outcome.err
    assert [(row["rule"], row["steps"] == "777") for row in rows_of(out)] == [("bland", True), ("first", False)]
    _, bland, first = outcome.out.splitlines()
    assert "e^(√2·k)" in bland and "e^(√2·k)" not in first and "k!" in first
