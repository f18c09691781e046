"""The commands and their options."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ssg_core as ssg
from ssg_core.formats import WRITERS
from ssg_core.games.generators import FAMILIES

from . import commands, experiment, serve

__all__ = ["parser"]

_ALGORITHMS = ", ".join(ssg.ALGORITHMS)


def _at_least(least: int, most: int | None = None) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not text.strip().isdecimal() or int(text) < least or (most and int(text) > most):
            raise ArgumentTypeError(f"{text!r} is not a whole number from {least}{f' to {most}' if most else ' up'}")
        return int(text)

    return whole_number


def _sizes(text: str) -> list[int]:
    return [_at_least(1)(size) for size in text.replace(",", " ").split()]


def _add_reading(command: ArgumentParser) -> None:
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


def _add_run(command: ArgumentParser, default: str) -> None:
    command.add_argument("file", type=Path, metavar="FILE", help="a game in any supported format")
    group = command.add_argument_group("the run")
    group.add_argument("--algorithm", default=default, metavar="NAME", help=f"{_ALGORITHMS} (default: {default})")
    group.add_argument("--seed", type=int, default=0, metavar="N", help="for all that is drawn at random (default: 0)")
    group.add_argument(
        "--start", type=Path, metavar="START.json", help="the starting order or strategy, theta and fixed nodes"
    )
    group.add_argument(
        "--samples", type=_at_least(1), metavar="N", help="dai-ge: the most orders to sample (default: 100)"
    )
    group.add_argument(
        "--budget", type=_at_least(1), metavar="N", help="value iterations: the most sweeps (default: 5000)"
    )
    _add_reading(command)


def parser() -> ArgumentParser:
    top = ArgumentParser(prog="ssg", description="SSG Explorer: see, learn, debug and solve simple stochastic games.")
    top.set_defaults(run=lambda _: top.print_help())
    subparsers = top.add_subparsers(title="commands", metavar="COMMAND")

    def add(name: str, run: Callable[[Any], int | None], summary: str) -> ArgumentParser:
        command = subparsers.add_parser(name, help=summary, description=summary)
        command.set_defaults(run=run)
        return command

    command = add("app", serve.app, "Start the app in the browser.")
    command.add_argument(
        "file", type=Path, nargs="?", metavar="FILE", help="the game to open (default: Figure 2 of the paper)"
    )
    command.add_argument("--port", type=_at_least(1, 65535), metavar="N", help="default: 8501, or the next free one")
    command.add_argument("--host", default="localhost", help="the address to listen on (default: localhost)")
    command.add_argument("--no-browser", action="store_true", help="do not open a browser")
    _add_reading(command)

    command = add("solve", commands.solve, "Print the values and optimal strategies of a game.")
    _add_run(command, "auto")
    command.add_argument("--float", action="store_true", help="skip the exact stage; the result is not certified")
    command.add_argument("--json", action="store_true", help="print one JSON document")

    command = add("trace", commands.trace, "Print every step of a run.")
    _add_run(command, "pivot")
    command.add_argument("--json", action="store_true", help="print the trace file")

    command = add(
        "verify", commands.verify, "Check a solution against the certificate. Exit 1 names the node at fault."
    )
    command.add_argument("file", type=Path, metavar="FILE", help="the game")
    command.add_argument("solution", type=Path, metavar="SOLUTION.json", help="as ssg solve --json prints it")
    _add_reading(command)

    command = add("diff", commands.diff, "Replay a trace. Exit 1 names the first step and field that differ.")
    command.add_argument(
        "trace", type=Path, metavar="TRACE.json", help="as ssg trace --json prints it, or with fewer fields"
    )

    command = add("convert", commands.convert, "Write a game in another format.")
    command.add_argument("file", type=Path, metavar="IN", help="a game in any supported format")
    command.add_argument("out", type=Path, metavar="OUT", help=f"its extension is the format: {', '.join(WRITERS)}")
    _add_reading(command)

    command = add("export", commands.export, "Write a step as a picture, or the run as a page or a table.")
    _add_run(command, "pivot")
    command.add_argument(
        "out", type=Path, metavar="OUT", help="a step: .svg or .tex (TikZ); the run: .html, .csv or .table.tex"
    )
    command.add_argument("--step", type=_at_least(0), default=0, metavar="N", help="the step to show (default: 0)")
    command.add_argument(
        "--phase", type=_at_least(0), metavar="N", help="one phase of it, from 0 (default: the whole step)"
    )
    command.add_argument("--fractions", action="store_true", help="show fractions instead of decimals")

    _add_families(add("generate", commands.generate, "Write a game of a family."))
    _add_experiment(add("experiment", experiment.experiment, "Run many games and seeds, and write a table."))
    return top


def _add_families(command: ArgumentParser) -> None:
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


def _add_experiment(command: ArgumentParser) -> None:
    games = command.add_mutually_exclusive_group()
    games.add_argument("--family", default="random", metavar="NAME", help=f"{', '.join(FAMILIES)} (default: random)")
    games.add_argument("--files", type=Path, nargs="+", metavar="FILE", help="games to use instead of a family")
    command.add_argument(
        "--sizes", type=_sizes, default=[3, 4, 6, 8], metavar="LIST", help="of the family (default: 3,4,6,8)"
    )
    command.add_argument("--algorithms", default="pivot", metavar="LIST", help=f"any of {_ALGORITHMS} (default: pivot)")
    command.add_argument("--seeds", type=_at_least(1), default=20, metavar="N", help="runs for each size (default: 20)")
    command.add_argument("--seed", type=_at_least(0), default=0, metavar="N", help="the first seed (default: 0)")
    command.add_argument("--timeout", type=float, default=60, metavar="SECONDS", help="for one run (default: 60)")
    command.add_argument(
        "--workers", type=_at_least(1), metavar="N", help="local processes (default: one for each core)"
    )
    command.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    command.add_argument(
        "-o",
        "--out",
        type=Path,
        default=Path("experiment.csv"),
        help="the table; if it exists, resume (default: %(default)s)",
    )
    _add_reading(command)
