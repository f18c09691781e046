"""The table of commands."""

from __future__ import annotations

from argparse import Action, ArgumentParser
from typing import Any

from . import checks, convert, experiment, export, generate, serve, solve, trace

__all__ = ["parser"]


class _Version(Action):
    """Looks the version up only when it is asked for, as that would slow every command."""

    def __call__(self, parser: ArgumentParser, *_: Any) -> None:
        from importlib.metadata import PackageNotFoundError, version

        try:
            print(f"SSG Explorer {version('ssg-explorer')}")
        except PackageNotFoundError:
            print("SSG Explorer, from a checkout that is not installed")
        parser.exit()


def parser() -> ArgumentParser:
    top = ArgumentParser(prog="ssg", description="SSG Explorer: see, learn, debug and solve simple stochastic games.")
    top.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    top.set_defaults(run=lambda _: top.print_help())
    commands = top.add_subparsers(title="commands", metavar="COMMAND")
    for module in (serve, solve, trace, checks, convert, export, generate, experiment):
        module.register(commands)
    return top
