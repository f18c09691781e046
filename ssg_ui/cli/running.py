"""The options that choose a run, and beginning it."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import ssg_core as ssg
from ssg_core.algorithms import Run, algorithm_named, begin
from ssg_core.base.errors import GameError
from ssg_core.formats.json_text import load_json
from ssg_core.games.game import Game

from .options import at_least, keep_abbreviation
from .output import warn
from .reading import add_reading, read

__all__ = ["ALGORITHMS", "RULES", "add_run", "begin_run"]


ALGORITHMS = ", ".join(ssg.ALGORITHMS)
RULES = ", ".join(ssg.RULES)


def add_run(command: ArgumentParser, default: str) -> None:
    command.add_argument("file", type=Path, metavar="FILE", help="a game in any supported format")
    group = command.add_argument_group("the run")
    group.add_argument("--algorithm", default=default, metavar="NAME", help=f"{ALGORITHMS} (default: {default})")
    group.add_argument("--rule", metavar="NAME", help=f"pivot: how it chooses, one of {RULES} (default: bland)")
    seed = group.add_argument(
        "--seed", type=int, metavar="N", help="for all that is drawn at random (default: the game's own start, or 0)"
    )
    keep_abbreviation(command, "--se", seed)
    group.add_argument(
        "--start", type=Path, metavar="START.json", help="the starting order or strategy, theta and fixed nodes"
    )
    group.add_argument(
        "--order",
        metavar="LIST",
        help='the starting order, lowest first, such as r3,r1,r2; or "listed" for that of the file',
    )
    group.add_argument(
        "--samples", type=at_least(1), metavar="N", help="dai-ge: the most orders to sample (default: 100)"
    )
    group.add_argument(
        "--budget", type=at_least(1), metavar="N", help="value iterations: the most sweeps (default: 5000)"
    )
    add_reading(command)


def begin_run(arguments: Namespace, game: Game | None = None) -> Run[Any]:
    algorithm = algorithm_named(arguments.algorithm)
    game = game or read(arguments.file, arguments)
    start = load_json(arguments.start) if arguments.start else {}
    if isinstance(start, dict):
        start = start["start"] if isinstance(start.get("start"), dict) else start  # A trace has one.
        start |= {key: getattr(arguments, key) for key in ("samples", "budget") if getattr(arguments, key)}
        if order := arguments.order:
            start["order"] = order if order.lower() == "listed" else [name.strip() for name in order.split(",")]
    try:
        run = begin(game, algorithm.name, start if start or arguments.start else None, arguments.seed, arguments.rule)
    except GameError as error:
        blamed = arguments.file if isinstance(error, ssg.Declined) else arguments.start or ""
        raise error.within(str(blamed)) from None
    if warning := run.warning(run.played):
        warn(f"{warning} Press Ctrl-C to stop.")
    return run
