"""What a test found."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ..base.display import markup
from ..games.game import Game
from .case import Case
from .compare import Difference

__all__ = ["CheckResult", "Failure", "Kind", "Outcome"]

Kind = Literal["difference", "crash", "hang", "output"]


@dataclass(frozen=True)
class Outcome:
    """One run of a program: the `answer` that it gave, or else what went wrong, as a `kind` and a `message`."""

    answer: Any = None
    stderr: str = ""
    kind: Kind | None = None
    message: str = ""


@dataclass(frozen=True)
class Failure:
    """A case that the program got wrong. `answer` has as much of its output as can be compared."""

    case: Case
    kind: Kind
    message: str
    stderr: str = ""
    answer: Mapping[str, Any] = field(default_factory=dict)
    difference: Difference | None = None

    def to_trace(self) -> dict[str, Any]:
        """The case with the program's answer, as a file for `ssg diff` and the app."""
        answer = self.answer if self.difference else {"steps": [], "failure": self.message}
        return {"format": "ssg-trace", "version": 1, **self.case.to_dict(), **answer}


@dataclass(frozen=True, repr=False)
class CheckResult:
    """What `check` found. It is true if the program `passed`, and draws itself in a notebook.

    Attributes:
        cases: How many were run, up to the first that failed.
        compared: The fields that the program's answers had, and that were checked.
        ignored: Those that we do not know, perhaps for a typing error.
        mean_pivots: For a pivot rule, its mean on these cases and that of Bland's rule.

    After a failure, `game`, `start`, `step` and `field` say where it shows, on the smallest game that was found.

    >>> result = ssg.check(lambda case: {"values": {}}, "auto")
    >>> result.passed, len(result.game), result.field
    (False, 1, 'values')
    """

    algorithm: str
    cases: int
    compared: tuple[str, ...]
    ignored: tuple[str, ...] = ()
    failure: Failure | None = None
    mean_pivots: tuple[float, float] | None = None

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<{self.summary}>"

    def _repr_html_(self) -> str | None:
        return markup(self)

    @property
    def passed(self) -> bool:
        """Whether every case was answered rightly."""
        return self.failure is None

    @property
    def game(self) -> Game | None:
        """The game that fails."""
        return self.failure.case.game if self.failure else None

    @property
    def start(self) -> dict[str, Any] | None:
        """The whole start of the run that fails."""
        return self.failure.case.run.start() if self.failure else None

    @property
    def step(self) -> int | None:
        """The first step that differs. None if the program gave no steps, or only its solution differs."""
        return found.step if (found := self.failure and self.failure.difference) else None

    @property
    def field(self) -> str | None:
        """The first field that differs, or else "crash", "hang" or "output"."""
        if self.failure is None:
            return None
        return self.failure.difference.name if self.failure.difference else self.failure.kind

    @property
    def summary(self) -> str:
        """The verdict, in a sentence or two."""
        if self.failure:
            nodes = len(self.failure.case.nodes)
            size = "1 node" if nodes == 1 else f"{nodes} nodes"
            return f"Failed on case {self.cases:,}, shrunk to {size}. {self.failure.message}"
        passed = "Passed 1 case." if self.cases == 1 else f"Passed all {self.cases:,} cases."
        if self.mean_pivots:
            return "{} Your rule took {:.2f} pivots on average, and Bland's {:.2f}.".format(passed, *self.mean_pivots)
        return f"{passed} Compared: {', '.join(self.compared)}."

    def to_dict(self) -> dict[str, Any]:
        """The result as `ssg test --json` prints it."""
        about = {"passed": self.passed, "algorithm": self.algorithm, "cases": self.cases, "compared": [*self.compared]}
        if (failure := self.failure) is None:
            return about
        where = {"game": failure.case.game.to_dict(), "start": self.start, "step": self.step, "field": self.field}
        found = failure.difference
        both = {"node": found.node, "yours": found.theirs, "ours": found.ours} if found else {}
        return {**about, "kind": failure.kind, "message": failure.message, **where, **both, "stderr": failure.stderr}

    def to_trace(self) -> dict[str, Any] | None:
        """The failure as `ssg test -o` writes it, which the app opens at the step that differs."""
        return self.failure.to_trace() if self.failure else None
