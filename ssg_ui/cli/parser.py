"""The table of commands."""

from __future__ import annotations

from argparse import ArgumentParser

import ssg_core as ssg

from . import checks, convert, experiment, export, generate, serve, site, solve, testing, trace

__all__ = ["parser"]


def parser() -> ArgumentParser:
    top = ArgumentParser(prog="ssg", description="SSG Explorer: see, learn, debug and solve simple stochastic games.")
    top.add_argument(
        "--version", action="version", version=f"SSG Explorer {ssg.__version__}", help="show the version and exit"
    )
    top.set_defaults(run=lambda _: top.print_help())
    commands = top.add_subparsers(title="commands", metavar="COMMAND")
    for module in (serve, site, solve, trace, checks, testing, convert, export, generate, experiment):
        module.register(commands)
    return top
