"""The code lab: the check of `ssg test`, on code that a student has typed."""

from __future__ import annotations

import io
import linecache
import re
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from types import ModuleType
from typing import Any

import ssg_core as ssg

from ...frames.differences import both_sides, why_ours

__all__ = ["starters", "test"]

_FILE = "your code"
_MOST_PRINTED = 4_000
_SECONDS = 10  # For one case. Python is slower in a browser, and slower still on a phone.
_RULE = '''"""A pivot rule of your own. Any constrained node is a right pivot: can you need fewer than Bland's rule?"""


def rule(step):
    """The node to pivot, which must be one of step.constrained.

    step.order           the random nodes, lowest first
    step.constrained     those whose control node is worth less than they are
    step.intervals       the order, cut where the control nodes' value changes
    step.random_values   the value of each random node in G[t], as a Fraction
    step.control_values  the value of each one's control node
    """
    return step.constrained[0]
'''
_FUNCTIONS = {"Algorithm 4": "steps", "A pivot rule": "rule"}


def starters(algorithm_4: str) -> dict[str, str]:
    """The code that each exercise begins with. That of `ssg test --starter` loses what is for a terminal."""
    text = re.sub(r"Test it with:\s+ssg test.*\n\nIt", "Press Test.\n\nThe test", algorithm_4)
    text = re.sub(r"(?m)^(import json|import sys|from pathlib import Path)\n", "", text)
    return dict(zip(_FUNCTIONS, (text.partition("\n\nif __name__")[0], _RULE), strict=True))


def test(exercise: str, code: str, progress: Callable[[str, int, int], None]) -> dict[str, Any]:
    """The verdict, with what the code `printed`, the `line` at fault, and the `trace` that the player opens."""
    name, printed = _FUNCTIONS[exercise], io.StringIO()
    # Tracebacks quote the code, and dataclasses look up its module.
    linecache.cache[_FILE] = len(code), None, code.splitlines(keepends=True), _FILE
    module = sys.modules["your_code"] = ModuleType("your_code")
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            exec(compile(code, _FILE, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        lines = traceback.format_exception(type(error), error, error.__traceback__ and error.__traceback__.tb_next)
        return _verdict(False, "Your code does not load.", printed.getvalue() + "".join(lines))
    if not callable(function := getattr(module, name, None)):
        return _verdict(False, f"Your code needs a function called {name}, which is what is tested.")
    check = partial(ssg.check, timeout=_SECONDS, progress=progress)
    result = check(rule=function) if name == "rule" else check(function)
    if (failure := result.failure) is None:
        return _verdict(True, result.summary, printed.getvalue())
    verdict = _verdict(False, result.summary, printed.getvalue() + failure.stderr) | {"trace": result.to_trace()}
    if found := failure.difference:
        verdict |= {"sides": both_sides(found, 300), "why": why_ours(failure.case.run, found)}
    return verdict


def _verdict(passed: bool, summary: str, printed: str = "") -> dict[str, Any]:
    lines = re.findall(rf'File "{_FILE}", line (\d+)', printed)
    line = int(lines[-1]) if lines else None
    return {"passed": passed, "summary": summary, "printed": printed[-_MOST_PRINTED:], "line": line}
