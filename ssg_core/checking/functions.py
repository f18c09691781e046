"""A program that is a Python function. It needs no process, thread or signal, so it runs in a browser too."""

from __future__ import annotations

import io
import json
import numbers
import sys
import time
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from fractions import Fraction
from itertools import islice
from pathlib import Path
from types import FrameType
from typing import Any

from ..algorithms import begin
from ..algorithms.rules import RuleFunction
from ..base.errors import GameError
from ..formats.json_text import parse_json
from .case import Case
from .result import Outcome

__all__ = ["run_function", "run_rule"]

_PACKAGE = str(Path(__file__).parents[1])
_FRACTIONS = Fraction.__new__.__code__.co_filename
_MOST_PRINTED = 2**20


def run_function(function: Callable[[dict[str, Any]], Any], case: Case, seconds: float) -> Outcome:
    """The function returns what a command would print, or just the steps, or a `Solution`."""
    given, most = case.to_dict(), len(case.steps) + 1

    def answer() -> Any:
        returned = function(given)
        if isinstance(returned, list | Iterator):
            returned = {"steps": returned}
        if isinstance(returned, Mapping) and isinstance(returned.get("steps"), Iterator):
            # One step more than ours shows that a run goes on, even one that would never end.
            returned = {**returned, "steps": [*map(_as_json, islice(returned["steps"], most))]}
        return _as_json(returned)

    return _guarded(answer, seconds)


def run_rule(rule: RuleFunction, case: Case, seconds: float) -> Outcome:
    """The answer is the number of pivots that the rule takes."""
    run = begin(case.game, case.algorithm, case.run.start(), rule=rule)
    return _guarded(lambda: sum(not step.last for step in run.steps()), seconds)


def _as_json(item: Any) -> Any:
    def plain(other: Any) -> Any:
        if hasattr(other, "to_dict"):
            return other.to_dict()
        if isinstance(other, Iterable) and not isinstance(other, numbers.Number):
            return dict(other) if isinstance(other, Mapping) else list(other)
        return str(other)

    return parse_json(json.dumps(item, default=plain))


class _TimeIsUp(BaseException):
    """Not an `Exception`, so that the function's own handlers let it through."""


class _Tail(io.StringIO):
    """What a function prints, of which a loop may make gigabytes."""

    def write(self, text: str) -> int:
        if self.tell() > _MOST_PRINTED:
            self.seek(0)
            self.truncate()
        return super().write(text)


@contextmanager
def _time_limit(seconds: float) -> Iterator[None]:
    """Look at the clock before each line of Python. A long call into C cannot be stopped so."""
    deadline, before = time.monotonic() + seconds, sys.gettrace()

    def look(frame: FrameType, event: str, argument: object) -> Any:
        if time.monotonic() > deadline:
            raise _TimeIsUp
        return None if frame.f_code.co_filename == _FRACTIONS else look

    sys.settrace(look)
    try:
        yield
    finally:
        sys.settrace(before)


def _guarded(work: Callable[[], Any], seconds: float) -> Outcome:
    printed = _Tail()
    try:
        with redirect_stdout(printed), redirect_stderr(printed), _time_limit(seconds):
            return Outcome(work(), printed.getvalue())
    except _TimeIsUp as error:
        message = f"Your function did not end within {seconds:g} s."
        return Outcome(None, printed.getvalue() + _where(error), "hang", message)
    except (Exception, SystemExit) as error:
        where = _where(error)
        if isinstance(error, GameError) and not where:  # We have refused what it returned.
            return Outcome(None, printed.getvalue(), "output", str(error)[0].upper() + str(error)[1:])
        message = f"Your function raised {traceback.format_exception_only(error)[-1].strip().rstrip('.')}."
        return Outcome(None, printed.getvalue() + where, "crash", message)


def _where(error: BaseException) -> str:
    """The traceback, without our own calls."""
    frames = traceback.extract_tb(error.__traceback__)
    return "".join(traceback.format_list([frame for frame in frames if not frame.filename.startswith(_PACKAGE)]))
