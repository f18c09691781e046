"""The options that say how to read a game, and reading it."""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ssg_core.base.errors import GameError
from ssg_core.formats import ReadOptions, read_file
from ssg_core.games.game import Game
from ssg_core.reductions.problem import problem_of

from ..pictures.words import printable
from .options import keep_abbreviation
from .output import Progress, warn

__all__ = ["about", "add_reading", "question_of", "read", "read_asking"]


def add_reading(command: ArgumentParser) -> None:
    group = command.add_argument_group("reading the game")
    group.add_argument(
        "--property",
        metavar="TEXT",
        help="PRISM: a property such as '<<1>> Pmax=? [ F \"goal\" ]', or its number or name in --props",
    )
    group.add_argument("--props", type=Path, metavar="FILE", help="PRISM: a file of properties")
    group.add_argument(
        "--const", action="append", default=[], metavar="N=3", help="PRISM: a constant's value; may be repeated"
    )
    group.add_argument(
        "--target", metavar="STATES", help="the states to reach, with commas; in PRISM a label or an expression"
    )
    group.add_argument(
        "--discount", metavar="G", help="a table with rewards: their sum at this discount, from 0 below 1"
    )
    group.add_argument("--mean-payoff", action="store_true", help="a table with rewards: their long-run average")
    players = group.add_argument(
        "--max-players", metavar="LIST", help="who maximises: names, all or none; in PRISM also numbers (default: 0)"
    )
    keep_abbreviation(command, "--m", players)
    group.add_argument(
        "--shapes", default="", metavar="LIST", help="for a drawing without types: triangle=max,ellipse=random,box=sink"
    )
    group.add_argument("--encoding", help="the file's encoding, if it is guessed wrongly")
    command.set_defaults(more=[])


def question_of(arguments: Namespace) -> ReadOptions:
    constants = ",".join(arguments.const)
    return ReadOptions(
        arguments.target,
        arguments.max_players,
        constants,
        property=arguments.property,
        shapes=arguments.shapes,
        discount=arguments.discount,
        mean_payoff=arguments.mean_payoff,
    )


def read_asking(path: Path, arguments: Namespace, question: ReadOptions) -> Game:
    more = [*arguments.more, *filter(None, [arguments.props])]
    with Progress() as progress:
        game = read_file(path, replace(question, progress=progress.show), arguments.encoding, more)
    for warning in game.warnings:
        warn(f"{path}: {warning}")
    if game.query and re.fullmatch(r"[1-9][0-9]*([ ,]+[1-9][0-9]*)*", question.max_players or ""):
        warn(f"--max-players counts from 0, and a property's <<…>> from 1. {printable(game.query.roles())}")
    return game


def read(path: Path, arguments: Namespace) -> Game:
    """For a command whose output does not say what a model was asked."""
    game = read_asking(path, arguments, question_of(arguments))
    if game.query:
        print(printable(f"The game for {game.query.property}. {game.query.roles()}"), file=sys.stderr)
    elif problem := problem_of(game):
        print(printable(f"The game for {problem.asked}. {problem.explanation}"), file=sys.stderr)
    return game


@contextmanager
def about(path: object) -> Iterator[None]:
    try:
        yield
    except GameError as error:
        raise error.within(str(path)) from None
