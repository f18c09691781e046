"""`ssg generate`."""

from __future__ import annotations

from argparse import BooleanOptionalAction, Namespace
from pathlib import Path
from typing import Any

import ssg_core as ssg
from ssg_core.formats import dumps
from ssg_core.games.generators import FAMILIES

from .options import Commands, add_command

__all__ = ["register"]


def register(commands: Commands) -> None:
    command = add_command(commands, "generate", generate, "Write a game of a family.")
    families = command.add_subparsers(title="families", dest="family", metavar="FAMILY", required=True)
    for name, family in FAMILIES.items():
        command = families.add_parser(name, help=family.summary, description=family.summary)
        for key, option in family.options.items():
            how: Any = (
                {"action": BooleanOptionalAction} if isinstance(option.default, bool) else {"type": int, "metavar": "N"}
            )
            command.add_argument(
                f"--{key}", default=option.default, help=f"{option.help} (default: %(default)s)", **how
            )
        command.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
        command.add_argument("-o", "--out", type=Path, help="a file in any format (default: JSON on standard output)")


def generate(arguments: Namespace) -> None:
    options = {key: getattr(arguments, key) for key in FAMILIES[arguments.family].options}
    game = ssg.generate(arguments.family, seed=arguments.seed, **options)
    if arguments.out:
        ssg.save(game, arguments.out)
    else:
        print(dumps(game, ".json").decode(), end="")
