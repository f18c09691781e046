"""`ssg generate`."""

from __future__ import annotations

import os
import shlex
import sys
from argparse import Action, ArgumentParser, BooleanOptionalAction, Namespace
from contextlib import suppress
from pathlib import Path
from typing import Any

import ssg_core as ssg
from ssg_core import adversary
from ssg_core.formats import dumps
from ssg_core.games.generators import FAMILIES, Option

from .options import Commands, add_command, at_least, keep_abbreviation
from .output import Progress
from .running import RULES

__all__ = ["register"]


def register(commands: Commands) -> None:
    command = add_command(commands, "generate", generate, "Write a game of a family.")
    families = command.add_subparsers(title="families", dest="family", metavar="FAMILY", required=True)
    for name, family in FAMILIES.items():
        _add_options(add_command(families, name, generate, family.summary), family.options)
    hard = add_command(families, "hard", generate_hard, adversary.SUMMARY)
    keep_abbreviation(hard, "--r", _add_options(hard, adversary.OPTIONS)["random"])
    hard.add_argument("--rule", default="bland", metavar="NAME", help=f"to play against: {RULES} (default: bland)")
    hard.add_argument("--known-theta", type=at_least(0), metavar="SEED", help="play against the one Θ of this seed")


def _add_options(command: ArgumentParser, options: dict[str, Option]) -> dict[str, Action]:
    flags = {}
    for key, option in options.items():
        how: Any = (
            {"action": BooleanOptionalAction} if isinstance(option.default, bool) else {"type": int, "metavar": "N"}
        )
        flags[key] = command.add_argument(
            f"--{key}", default=option.default, help=f"{option.help} (default: %(default)s)", **how
        )
    command.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    command.add_argument("-o", "--out", type=Path, help="a file in any format (default: JSON on standard output)")
    return flags


def generate(arguments: Namespace) -> None:
    options = {key: getattr(arguments, key) for key in FAMILIES[arguments.family].options}
    _write(ssg.generate(arguments.family, seed=arguments.seed, **options), arguments.out)


def generate_hard(arguments: Namespace) -> None:
    theta, out = arguments.known_theta, arguments.out
    search = adversary.Search.of(arguments.seed, theta, arguments.rule, random=arguments.random, tries=arguments.tries)
    climb = search.climb()
    best = next(climb)
    if out:  # A file that cannot be written should say so before the search, and not after it.
        dumps(search.game(best), out.suffix)
        if out.is_dir() or not os.access(out if out.exists() else out.parent, os.W_OK):
            raise ssg.GameError(f"{out}: cannot write it. Does its folder exist?")
    with Progress() as progress, suppress(KeyboardInterrupt):
        for best in climb:
            progress.show(f"{best.tries:,} of {search.tries:,} tries: {best.score:.1f} pivots. Ctrl-C keeps the best.")
    game = adversary.measured(search, best).game
    _write(game, out)
    run = f"ssg trace {shlex.quote(str(out or 'FILE'))} --order listed"
    if theta is not None:
        run += f" --seed {theta}"
    if search.rule != "bland":
        run += f" --rule {search.rule}"
    print(f"{game.description}\nTo run it: {run}", file=sys.stderr)


def _write(game: ssg.Game, out: Path | None) -> None:
    if out:
        ssg.save(game, out)
    else:
        print(dumps(game, ".json").decode(), end="")
