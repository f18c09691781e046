"""`ssg trace`."""

from __future__ import annotations

import sys
from argparse import Namespace
from typing import Any

import ssg_core as ssg
from ssg_core.algorithms import Run
from ssg_core.orders.settled_pairs import LARGEST_K, SettledPairs
from ssg_core.reductions.answer import answer_of
from ssg_core.runs import ceilings_of, fields_of

from ..pictures.words import plain, printable
from .options import Commands, add_command
from .output import Progress, print_table
from .report import print_answers, print_solution
from .running import add_run, begin_run

__all__ = ["register"]


def register(commands: Commands) -> None:
    command = add_command(commands, "trace", trace, "Print every step of a run.")
    add_run(command, "pivot")
    command.add_argument("--json", action="store_true", help="print the trace file")
    command.add_argument(
        "--settled",
        action="store_true",
        help=f"pivot: add the pairs [earlier, later] that can never be reversed again (up to {LARGEST_K} random nodes)",
    )


def _settled_pairs(run: Run[Any]) -> SettledPairs:
    solved = []
    with Progress() as progress:
        for ceiling in ceilings_of(run):
            solved.append(ceiling)
            k = len(ceiling.values)
            progress.show(f"Settled pairs: {len(solved):,} of {k * (k - 1):,} games solved")
    return SettledPairs(solved)


def trace(arguments: Namespace) -> None:
    run = begin_run(arguments)
    settled = _settled_pairs(run) if arguments.settled else None
    if arguments.json:
        sys.stdout.writelines(ssg.Trace(run).json_pieces(settled))
        return
    for change in run.changes:
        print(f"Note: {change}\n")
    for step in run.steps():
        print(f"Step {step.number}")
        fields = fields_of(step, settled)
        by_node = {key: fields.pop(key) for key in list(fields) if isinstance(fields[key], dict) and key != "calls"}
        for key, field in fields.items():
            print(f"  {key.replace('_', ' ')}: {printable(plain(field)) or 'none'}")
        nodes = dict.fromkeys(name for column in by_node.values() for name in column)
        header = ["  node", *(key.replace("_", " ") for key in by_node)]
        print_table([header, *([f"  {name}", *(plain(c.get(name)) for c in by_node.values())] for name in nodes)])
        print()
    solution = run.solution(step)
    if answer := answer_of(solution):
        return print_answers(solution, answer)
    print_solution(solution)
