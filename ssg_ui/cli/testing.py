"""`ssg test`."""

from __future__ import annotations

import json
import os
import shlex
import signal
import sys
import textwrap
from argparse import REMAINDER, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import ssg_core as ssg
from ssg_core.checking import Failure, starter
from ssg_core.checking.search import CASES, SECONDS
from ssg_core.formats import write_file

from ..pictures.words import plain, printable
from .options import Commands, add_command, at_least
from .output import Progress, print_table, warn

__all__ = ["register"]

_BAR = 30


def register(commands: Commands) -> None:
    summary = "Test your own program on many games. Exit 1 shows a small one on which it fails."
    command = add_command(commands, "test", test, summary)
    command.usage = "ssg test [options] -- COMMAND..."
    command.epilog = (
        'The command gets the path of a case as its last argument: JSON with "algorithm", "game" and "start". '
        'It prints JSON with "steps", as ssg trace --json does, or with "values", as ssg solve --json does.'
    )
    add = command.add_argument
    add("--algorithm", default="pivot", metavar="NAME", help="pivot (the default), ludwig, or auto for any solver")
    add("--rule", metavar="NAME", help="pivot: the rule that it follows, bland (the default), first or largest")
    add("--cases", type=at_least(1), default=CASES, metavar="N", help="games to try (default: %(default)s)")
    add("--seed", type=int, default=0, metavar="N", help="draws the games (default: 0)")
    add("--timeout", type=float, default=SECONDS, metavar="S", help="seconds for one run (default: %(default)g)")
    add("--negative", action="store_true", help="let sinks be negative")
    add("-o", "--out", type=Path, metavar="FILE", help="write a failure to this file, for ssg app FILE")
    add("--json", action="store_true", help="print one JSON document")
    add("--starter", action="store_true", help="print a Python program with its functions left to write, and stop")
    add("words", nargs=REMAINDER, metavar="COMMAND", help="your program, such as: python mine.py")


def test(arguments: Namespace) -> int:
    from ..frames.differences import why_ours

    if arguments.starter:
        sys.stdout.flush()
        sys.stdout.buffer.write(starter().encode())  # Python reads source as UTF-8, whatever the console's code page.
        return 0
    words, out = arguments.words[1:] if arguments.words[:1] == ["--"] else arguments.words, arguments.out
    if out and (out.is_dir() or not os.access(out if out.exists() else out.parent, os.W_OK)):
        raise ssg.GameError(f"{out}: cannot write it. Does its folder exist?")
    options = {key: getattr(arguments, key) for key in ("rule", "cases", "seed", "timeout", "negative")}
    with Progress(after=0.3) as progress, _ending_cleanly():
        result = ssg.check(words, arguments.algorithm, progress=lambda *news: progress.show(_bar(*news)), **options)
    if result.ignored:
        warn(f"these fields are unknown, and were not compared: {printable(', '.join(result.ignored))}")
    failure = result.failure
    why = why_ours(failure.case.run, failure.difference) if failure and failure.difference else ""
    if arguments.json:
        print(json.dumps(result.to_dict() | ({"why": why} if why else {}), indent=1))
    else:
        print(printable(result.summary))
        if failure:
            _print_failure(failure, why)
    if failure and out:
        write_file(out, json.dumps(failure.to_trace(), indent=1).encode())
        file = shlex.quote(str(out))
        print(f"\nTo see it: ssg app {file}\nTo run it again: {shlex.join(words)} {file}", file=sys.stderr)
    elif failure and not arguments.json:
        print("\nTo see it in the pictures, add -o failure.json before the --.", file=sys.stderr)
    return 1 if failure else 0


def _bar(stage: str, done: int, total: int) -> str:
    if stage == "shrinking":
        return f"A case fails. Shrinking it: {done:,} tried"
    return f"[{'#' * (_BAR * done // total):{_BAR}}] {done:,} of {total:,} cases"


@contextmanager
def _ending_cleanly() -> Iterator[None]:
    """Take a request to end as Ctrl-C is taken, so that the program under test ends too."""
    signals = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    before = [signal.signal(number, signal.default_int_handler) for number in signals]
    try:
        yield
    finally:
        for number, handler in zip(signals, before, strict=True):
            signal.signal(number, handler)


def _print_failure(failure: Failure, why: str) -> None:
    from ..frames.differences import both_sides

    if failure.difference:
        print("\n  yours: {}\n  ours:  {}\n".format(*both_sides(failure.difference, 300)))
        print(textwrap.fill(f"Why: {why}", 100))
    case = failure.case.to_dict()
    print()
    rows = [
        [f"  {node['id']}", node["type"], plain(node.get("to")), node.get("value", "")]
        for node in case["game"]["nodes"]
    ]
    print_table([["  node", "type", "to", "value"], *rows])
    if start := {key: given for key, given in case["start"].items() if given}:
        print("\nThe start:")
        print(*(f"  {key}: {plain(given)}" for key, given in start.items()), sep="\n")
    if failure.stderr:
        print("\nThe end of its standard error:")
        print(*(f"  {printable(line, 300)}" for line in failure.stderr.splitlines()), sep="\n")
