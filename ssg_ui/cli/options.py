"""What the commands use to declare themselves."""

from __future__ import annotations

from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError, Namespace, _SubParsersAction
from collections.abc import Callable
from typing import TypeAlias

__all__ = ["Commands", "add_command", "at_least", "keep_abbreviation"]


Commands: TypeAlias = "_SubParsersAction[ArgumentParser]"


def add_command(commands: Commands, name: str, run: Callable[[Namespace], int | None], summary: str) -> ArgumentParser:
    command = commands.add_parser(name, help=summary, description=summary)
    command.set_defaults(run=run)
    return command


def keep_abbreviation(command: ArgumentParser, short: str, flag: Action) -> None:
    """argparse takes any unique prefix of a flag, so a newer flag can make a released spelling ambiguous."""
    command.add_argument(short, dest=flag.dest, type=flag.type or str, default=SUPPRESS, help=SUPPRESS)


def at_least(least: int, most: int | None = None) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not text.strip().isdecimal() or int(text) < least or (most and int(text) > most):
            raise ArgumentTypeError(f"{text!r} is not a whole number from {least}{f' to {most}' if most else ' up'}")
        return int(text)

    return whole_number
