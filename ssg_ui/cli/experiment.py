"""`ssg experiment`."""

from __future__ import annotations

import sys
from argparse import Namespace
from pathlib import Path

from ssg_core.base.errors import GameError
from ssg_core.games.generators import FAMILIES

from .options import Commands, add_command, at_least
from .output import Progress, print_table, warn
from .reading import add_reading, read
from .running import ALGORITHMS, RULES

__all__ = ["register"]


def register(commands: Commands) -> None:
    command = add_command(commands, "experiment", experiment, "Run many games and seeds, and write a table.")
    games = command.add_mutually_exclusive_group()
    games.add_argument("--family", default="random", metavar="NAME", help=f"{', '.join(FAMILIES)} (default: random)")
    games.add_argument("--files", type=Path, nargs="+", metavar="FILE", help="games to use instead of a family")
    command.add_argument(
        "--sizes", type=_sizes, default=[3, 4, 6, 8], metavar="LIST", help="of the family (default: 3,4,6,8)"
    )
    command.add_argument("--algorithms", default="pivot", metavar="LIST", help=f"any of {ALGORITHMS} (default: pivot)")
    command.add_argument(
        "--rule", "--rules", default="", metavar="LIST", help=f"of pivot: any of {RULES} (default: bland)"
    )
    command.add_argument("--seeds", type=at_least(1), default=20, metavar="N", help="runs for each size (default: 20)")
    command.add_argument("--seed", type=at_least(0), default=0, metavar="N", help="the first seed (default: 0)")
    command.add_argument("--timeout", type=float, default=60, metavar="SECONDS", help="for one run (default: 60)")
    command.add_argument(
        "--workers", type=at_least(1), metavar="N", help="local processes (default: one for each core)"
    )
    command.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    command.add_argument(
        "-o",
        "--out",
        type=Path,
        default=Path("experiment.csv"),
        help="the table; if it exists, resume (default: %(default)s)",
    )
    add_reading(command)


def _sizes(text: str) -> list[int]:
    return [at_least(1)(size) for size in text.replace(",", " ").split()]


def experiment(arguments: Namespace) -> None:
    from ssg_core.experiments import Results, plan, run_tasks, summarise

    from ..frames.bounds import bounds_text

    source = {str(path): read(path, arguments) for path in arguments.files} if arguments.files else arguments.family
    seeds = range(arguments.seed, arguments.seed + arguments.seeds)
    algorithms, rules = (names.replace(",", " ").split() for names in (arguments.algorithms, arguments.rule))
    tasks = plan(source, arguments.sizes, algorithms, seeds, arguments.timeout, rules)
    results = Results(arguments.out, warn)
    waiting = [task for task in tasks if task.key not in results.rows]
    if done := len(tasks) - len(waiting):
        print(f"Resuming: {arguments.out} has {done:,} of the {len(tasks):,} runs.", file=sys.stderr)
    with Progress() as progress:
        try:
            for row in run_tasks(waiting, arguments.workers, arguments.scheduler):
                results.add(row)
                done += 1
                progress.show(f"{done:,} of {len(tasks):,} runs")
        except GameError as error:
            saved = f"{done:,} of the {len(tasks):,} runs are saved. Run the command again to go on."
            raise GameError(f"{error}\n{saved}") from None
    results.sort(tasks)
    rows = [results.rows[task.key] for task in tasks]
    table = [["game", "size", "algorithm", "runs", "mean steps", "±95%", "exact mean", "random bits", "bound"]]
    for s in summarise(rows):
        expected = "" if s.expected is None else f"{float(s.expected):.3f}"
        means = f"{s.steps:.2f}", f"{s.margin:.2f}", expected, f"{s.bits:.0f}"
        table.append([s.game, s.size, s.label, str(s.runs), *means, bounds_text(s.algorithm, s.k, s.n, s.rule)])
    print_table(table)
    unfinished = sum(row.status != "ok" for row in rows)
    why = f" {unfinished:,} of them have no certified result, and their rows say why." * bool(unfinished)
    print(f"{arguments.out} has the {len(rows):,} runs.{why}", file=sys.stderr)
