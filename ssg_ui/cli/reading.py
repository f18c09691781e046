"""The options that say how to read a game, and reading it."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ssg_core.base.errors import GameError
from ssg_core.formats import Reachability, read_file
from ssg_core.games.game import Game

from .output import warn

__all__ = ["about", "add_reading", "read"]


def add_reading(command: ArgumentParser) -> None:
    group = command.add_argument_group("reading the game")
    group.add_argument(
        "--target", metavar="LABEL", help="PRISM: the label to reach, or an expression for a .prism model"
    )
    group.add_argument(
        "--max-players", default="0", metavar="LIST", help="PRISM: numbers from 0, names, all or none (default: 0)"
    )
    group.add_argument(
        "--const", action="append", default=[], metavar="N=3", help="PRISM: a constant's value; may be repeated"
    )
    group.add_argument("--encoding", help="the file's encoding, if it is guessed wrongly")


def question(arguments: Namespace) -> Reachability:
    return Reachability(arguments.target, arguments.max_players, ",".join(arguments.const))


def read(path: Path, arguments: Namespace) -> Game:
    game = read_file(path, question(arguments), arguments.encoding)
    for warning in game.warnings:
        warn(f"{path}: {warning}")
    return game


@contextmanager
def about(path: object) -> Iterator[None]:
    try:
        yield
    except GameError as error:
        raise error.within(str(path)) from None
