"""`ssg convert`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

import ssg_core as ssg
from ssg_core.formats import WRITERS

from .options import Commands, add_command
from .output import warn
from .reading import add_reading, read

__all__ = ["register"]


def register(commands: Commands) -> None:
    command = add_command(commands, "convert", convert, "Write a game in another format.")
    command.add_argument("file", type=Path, metavar="IN", help="a game in any supported format")
    command.add_argument("out", type=Path, metavar="OUT", help=f"its extension is the format: {', '.join(WRITERS)}")
    add_reading(command)


def convert(arguments: Namespace) -> None:
    game = read(arguments.file, arguments)
    ssg.save(game, arguments.out)
    if game.problem and arguments.out.suffix.lower() != ".json":
        warn("this format holds the game without its question, so it gives values and no answers. JSON holds both.")
