"""Testing a program: run it on case after case, and shrink the first that it gets wrong."""

from __future__ import annotations

import os
import shlex
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

from ..algorithms import algorithm_named
from ..algorithms.rules import Random, RuleFunction, rule_named
from ..base.errors import GameError, listed
from .case import Case
from .cases import drawn_cases
from .compare import CLAIMS, compare_with
from .functions import run_function, run_rule
from .result import CheckResult, Failure, Outcome
from .shrink import shrink

__all__ = ["CASES", "SECONDS", "check", "starter"]

CASES, SECONDS = 200, 5.0
_SMALL = 8
_MOST_RUNS_TO_SHRINK, _MOST_HANGS_TO_SHRINK = 600, 40
_LINES_OF_STDERR = 12

Progress = Callable[[str, int, int], None]


def check(
    program: Callable[[dict[str, Any]], Any] | Sequence[str | os.PathLike[str]] | None = None,
    algorithm: str = "pivot",
    *,
    rule: str | RuleFunction | None = None,
    cases: int = CASES,
    seed: int = 0,
    timeout: float = SECONDS,
    negative: bool = False,
    progress: Progress | None = None,
) -> CheckResult:
    """Test your own implementation, or your own pivot rule, and find a small game on which it fails.

    Args:
        program: A function of a case, which is a dictionary with `algorithm`, `game` and `start`. It returns its
            steps, or a dictionary with `steps` or with `values`. Or the words of a command, as for `ssg test`.
        algorithm: What it implements. With "auto" it may be any solver, and gets any game.
        rule: With a program, the name of the rule that it follows. Without one, a function to test as a rule.
        cases: How many games to try.
        seed: Draws the games and their starts.
        timeout: The seconds after which one run counts as a hang.
        negative: Whether sinks may be negative.
        progress: Is called with "testing" or "shrinking", the runs so far, and the most that there will be.

    >>> ssg.check(lambda case: ssg.trace(ssg.from_dict(case["game"]), start=case["start"]), cases=10).passed
    True
    >>> ssg.check(lambda case: ssg.trace(ssg.from_dict(case["game"]), start=case["start"], rule="first")).field
    'pivot'
    >>> ssg.check(rule=lambda step: step.constrained[-1], cases=10).passed
    True
    """
    algorithm = algorithm_named(algorithm).name
    if not (isinstance(cases, int) and cases >= 1):
        raise GameError(f"the number of cases must be a whole number from 1 up, not {cases!r}.")
    if not timeout > 0:
        raise GameError(f"the timeout must be more than 0 seconds, not {timeout:g}.")
    if callable(rule) == (program is not None):
        raise GameError("give either a program to test, or a function as rule=.")
    start = {} if rule is None or callable(rule) else {"rule": rule_named(rule).name}
    if start.get("rule") == Random.name:
        raise GameError('a program cannot repeat the draws of the rule "random". Test its values, without a rule.')
    with ExitStack() as cleanup:
        if callable(rule):
            search: _Search = _RuleSearch(partial(run_rule, rule), timeout, progress)
        elif callable(program):
            search = _Search(partial(run_function, program), timeout, progress)
        else:
            from .command import Command  # A browser has no processes.

            command = Command(shlex.split(program) if isinstance(program, str) else program or ())
            cleanup.callback(command.close)
            search = _Search(command, timeout, progress)
        failure = search.first_failure(drawn_cases(algorithm, cases, seed, negative, start), "testing", cases)
        result = search.result(algorithm)
        if failure:
            failure = search.shrunk(failure)
        if failure and len(failure.case.nodes) > _SMALL and failure.kind != "hang":
            # Shrinking can end in a game of which no part fails, while a small game of another shape does.
            small = drawn_cases(algorithm, cases, seed + 1, negative, start, largest=_SMALL - 2)
            if other := search.first_failure(small, "shrinking", cases):
                failure = min(failure, search.shrunk(other), key=lambda each: len(each.case.nodes))
    return replace(result, failure=failure)


def starter() -> str:
    """The text of `examples/starter.py`: Algorithm 4 with its functions left to write."""
    package = Path(__file__).resolve().parents[1]
    # A wheel carries the examples inside this package, and a checkout has them one folder up.
    folder = package / "examples" if (package / "examples").is_dir() else package.parent / "examples"
    return (folder / "starter.py").read_text("utf-8")


class _Search:
    """Runs one program. `slowest` is the longest that a run has taken without hanging."""

    def __init__(self, run: Callable[[Case, float], Outcome], timeout: float, progress: Progress | None) -> None:
        self.run, self.timeout, self.progress = run, timeout, progress or (lambda *_: None)
        self.compared: dict[str, None] = {}
        self.ignored: set[str] = set()
        self.tested, self.slowest = 0, 0.0

    def result(self, algorithm: str) -> CheckResult:
        return CheckResult(algorithm, self.tested, tuple(self.compared), tuple(sorted(self.ignored)))

    def first_failure(self, cases: Iterable[Case], stage: str, count: int) -> Failure | None:
        for tested, case in enumerate(cases, 1):
            self.tested = tested
            if failure := self.failure(case, self.timeout):
                return failure
            self.progress(stage, self.tested, count)
        return None

    def failure(self, case: Case, seconds: float) -> Failure | None:
        began = time.monotonic()
        outcome = self.run(case, seconds)
        if outcome.kind != "hang":
            self.slowest = max(self.slowest, time.monotonic() - began)
        failure = Failure(case, outcome.kind, outcome.message) if outcome.kind else self.judge(case, outcome.answer)
        return failure and replace(failure, stderr="\n".join(outcome.stderr.splitlines()[-_LINES_OF_STDERR:]))

    def judge(self, case: Case, answer: Any) -> Failure | None:
        if not isinstance(answer, Mapping) or not answer.keys() & {"steps", "values", "solution"}:
            has = f" Yours has {listed(answer)}." if isinstance(answer, Mapping) and answer else ""
            return Failure(case, "output", f'Your answer must be an object with "steps" or "values".{has}')
        claims = {key: answer[key] for key in CLAIMS if key in answer}
        if case.algorithm == "auto" and claims.keys() & {"values", "solution"}:
            claims.pop("steps", None)  # Any solver may be tested so, and its steps are its own.
        try:
            comparison = compare_with(case.run, claims)
        except GameError as error:
            return Failure(case, "output", f"Your answer cannot be compared: {error}")
        self.compared |= dict.fromkeys(comparison.compared)
        self.ignored |= comparison.ignored
        if (found := comparison.difference) is None:
            return None
        return Failure(case, "difference", f"The first difference is at {found.place}.", "", claims, found)

    def shrunk(self, first: Failure) -> Failure:
        """A smaller failure of the same kind."""
        found, runs, hangs = [first], 0, 0

        def fails(case: Case) -> bool:
            nonlocal runs, hangs
            # Most changes to a hang hang too. So wait only until it is clear, and confirm the last one in full.
            brief = min(self.timeout, max(5 * self.slowest, 0.25) if self.slowest else 1)
            failure = self.failure(case, brief if first.kind == "hang" else self.timeout)
            runs += 1
            self.progress("shrinking", runs, _MOST_RUNS_TO_SHRINK)
            if failure and failure.kind == "hang":
                hangs += 1 if first.kind == "hang" else _MOST_HANGS_TO_SHRINK // 4
            if failure and failure.kind == first.kind:
                found.append(failure)
            return found[-1] is failure

        shrink(first.case, fails, lambda: runs < _MOST_RUNS_TO_SHRINK and hangs < _MOST_HANGS_TO_SHRINK)
        if first.kind == "hang" and len(found) > 1:
            return self.failure(found[-1].case, self.timeout) or first
        return found[-1]


class _RuleSearch(_Search):
    """Any constrained node is a right pivot, so a rule fails only by not giving one. Its pivots are counted."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.pivots: list[tuple[int, int]] = []

    def judge(self, case: Case, answer: Any) -> None:
        self.pivots.append((answer, len(case.steps) - 1))

    def result(self, algorithm: str) -> CheckResult:
        own, blands = zip(*self.pivots or [(0, 0)], strict=True)
        return CheckResult(algorithm, self.tested, ("pivot",), mean_pivots=(fmean(own), fmean(blands)))
