"""`ssg experiment`."""

from __future__ import annotations

import sys
from argparse import Namespace

from .output import Progress, print_table, read

__all__ = ["experiment"]


def experiment(arguments: Namespace) -> None:
    from ssg_core.experiments import Results, plan, run_tasks, summarise

    from ..frames.bounds import bounds_text

    source = {str(path): read(path, arguments) for path in arguments.files} if arguments.files else arguments.family
    seeds = range(arguments.seed, arguments.seed + arguments.seeds)
    tasks = plan(source, arguments.sizes, arguments.algorithms.replace(",", " ").split(), seeds, arguments.timeout)
    results = Results(arguments.out)
    waiting = [task for task in tasks if task.key not in results.rows]
    if done := len(tasks) - len(waiting):
        print(f"Resuming: {arguments.out} has {done:,} of the {len(tasks):,} runs.", file=sys.stderr)
    with Progress() as progress:
        for row in run_tasks(waiting, arguments.workers, arguments.scheduler):
            results.add(row)
            done += 1
            progress.show(f"{done:,} of {len(tasks):,} runs")
    results.sort(tasks)
    rows = [results.rows[task.key] for task in tasks]
    table = [["game", "size", "algorithm", "runs", "mean steps", "±95%", "exact mean", "random bits", "bounds"]]
    for s in summarise(rows):
        expected = "" if s.expected is None else f"{float(s.expected):.3f}"
        means = f"{s.steps:.2f}", f"{s.margin:.2f}", expected, f"{s.bits:.0f}"
        table.append([s.game, s.size, s.algorithm, str(s.runs), *means, bounds_text(s.algorithm, s.k, s.n)])
    print_table(table)
    unfinished = sum(row.status != "ok" for row in rows)
    why = f" {unfinished:,} of them have no certified result, and their rows say why." * bool(unfinished)
    print(f"{arguments.out} has the {len(rows):,} runs.{why}", file=sys.stderr)
