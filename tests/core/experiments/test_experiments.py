"""Experiments: the same rows however they are run, and nothing lost to an interruption."""

import csv
import os
import subprocess
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations
from statistics import mean

import psutil
import pytest

import ssg_core as ssg
from ssg_core.experiments import Task, measure, plan, run_tasks, summarise

from ...support.machine import SAMPLES, SSG, require_extra, wait_until

SMALL = ["--sizes", "3,5", "--seeds", "4", "--algorithms", "pivot,ludwig-original"]


def rows_of(path):
    with path.open(newline="") as file:
        return [row | {"seconds": ""} for row in csv.DictReader(file)]


def expected_rows(cli, folder, options):
    assert cli("experiment", *options, "--workers", 1, "-o", folder / "expected.csv").code == 0
    return rows_of(folder / "expected.csv")


def test_the_rows_do_not_depend_on_the_number_of_workers(cli, tmp_path):
    cli("experiment", *SMALL, "--workers", 3, "-o", tmp_path / "three.csv")
    rows = rows_of(tmp_path / "three.csv")
    assert len(rows) == 16 and {row["status"] for row in rows} == {"ok"}
    assert rows == expected_rows(cli, tmp_path, SMALL)


def test_a_dask_cluster_gives_the_rows_of_local_processes(cli, tmp_path):
    require_extra("distributed", "cluster")
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        for name, options in {"family": SMALL, "files": ["--files", SAMPLES / "seven-coins.json"]}.items():
            (folder := tmp_path / name).mkdir()
            cli("experiment", *options, "--scheduler", cluster.scheduler_address, "-o", folder / "dask.csv")
            assert rows_of(folder / "dask.csv") == expected_rows(cli, folder, options)
        assert cluster.scheduler.n_tasks == 16 + 20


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
