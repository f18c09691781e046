"""`ssg solve`."""

from __future__ import annotations

import json
from argparse import Namespace

from ssg_core.algorithms.auto import Auto, in_floats, solve_in_floats

from .options import Commands, add_command
from .output import Progress, warn
from .reading import about
from .report import print_solution
from .running import add_run, begin_run

__all__ = ["register"]


def register(commands: Commands) -> None:
    command = add_command(commands, "solve", solve, "Print the values and optimal strategies of a game.")
    add_run(command, "auto")
    command.add_argument("--float", action="store_true", help="skip the exact stage; the result is not certified")
    command.add_argument("--json", action="store_true", help="print one JSON document")


def solve(arguments: Namespace) -> None:
    run = begin_run(arguments)
    with about(arguments.file), Progress() as progress:
        if isinstance(run, Auto):
            solution = solve_in_floats(run.game) if arguments.float else run.solve()
        else:
            for step in run.steps():
                progress.show(f"step {step.number:,}")
            solution = in_floats(run.solution(step)) if arguments.float else run.solution(step)
    if arguments.json:
        print(json.dumps(solution.to_dict(), indent=1))
    else:
        print_solution(solution)
    if solution.note:
        warn(solution.note)
