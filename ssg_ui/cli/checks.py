"""`ssg verify` and `ssg diff`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

import ssg_core as ssg
from ssg_core.checking.compare import compare
from ssg_core.formats.json_text import load_json

from ..pictures.words import counted, printable
from .options import Commands, add_command
from .output import warn
from .reading import about, add_reading, read

__all__ = ["register"]


def register(commands: Commands) -> None:
    command = add_command(
        commands, "verify", verify, "Check a solution against the certificate. Exit 1 names the node at fault."
    )
    command.add_argument("file", type=Path, metavar="FILE", help="the game")
    command.add_argument("solution", type=Path, metavar="SOLUTION.json", help="as ssg solve --json prints it")
    add_reading(command)

    command = add_command(commands, "diff", diff, "Replay a trace. Exit 1 names the first step and field that differ.")
    command.add_argument(
        "trace", type=Path, metavar="TRACE.json", help="as ssg trace --json prints it, or with fewer fields"
    )


def verify(arguments: Namespace) -> int:
    game, claim = read(arguments.file, arguments), load_json(arguments.solution)
    with about(arguments.solution):
        verdict = ssg.verify(game, claim)
    print(verdict.reason if verdict else f"The certificate fails: {verdict.reason}")
    return 0 if verdict else 1


def diff(arguments: Namespace) -> int:
    from ..frames.differences import both_sides

    document = load_json(arguments.trace)
    with about(arguments.trace):
        comparison = compare(document)
    if comparison.ignored:
        warn(f"these fields are unknown, and were not compared: {printable(', '.join(sorted(comparison.ignored)))}")
    if (found := comparison.difference) is None:
        print(f"No difference in {counted(comparison.steps, 'step') if comparison.steps else 'the solution'}.")
        return 0
    print(f"The traces differ at {printable(found.place)}.")
    print("  yours: {}\n  ours:  {}".format(*both_sides(found)))
    return 1
