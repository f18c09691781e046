"""`ssg export`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from ssg_core.base.errors import GameError
from ssg_core.formats import write_file

from .options import Commands, add_command, at_least, keep_abbreviation
from .reading import about
from .running import add_run, begin_run

__all__ = ["register"]


def register(commands: Commands) -> None:
    command = add_command(commands, "export", export, "Write a step as a picture, or the run as a page or a table.")
    add_run(command, "pivot")
    command.add_argument(
        "out", type=Path, metavar="OUT", help="a step: .svg or .tex (TikZ); the run: .html, .csv or .table.tex"
    )
    command.add_argument("--step", type=at_least(0), default=0, metavar="N", help="the step to show (default: 0)")
    phase = command.add_argument(
        "--phase", type=at_least(0), metavar="N", help="one phase of it, from 0 (default: the whole step)"
    )
    keep_abbreviation(command, "--p", phase)
    command.add_argument(
        "--picture",
        default="main",
        type=str.lower,
        choices=("main", "stairs", "game", "pairs", "calls"),
        help="G[t] (default), the staircase, your own drawing, the settled pairs or the call tree",
    )
    command.add_argument("--fractions", action="store_true", help="show fractions instead of decimals")


def export(arguments: Namespace) -> None:
    from .. import export as exports
    from ..player.setup import Position, Setup
    from ..player.viewer import Viewer

    run, name = begin_run(arguments), arguments.out.name.lower()
    viewer = Viewer(Setup(run.game), run=run)
    if (last := viewer.timeline[arguments.step].number) < arguments.step:
        raise GameError(f"there is no step {arguments.step}: this run has the steps 0 to {last}.")
    viewer.go(Position(arguments.step, arguments.phase, arguments.fractions))
    with about(arguments.out):
        suffix = ".table.tex" if name.endswith(".table.tex") else arguments.out.suffix.lower()
        text = exports.export(viewer, suffix, arguments.picture)
    write_file(arguments.out, text.encode())
