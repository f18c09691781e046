"""A frame: everything that the player shows for one step, as plain data."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, ClassVar, Generic, TypeVar

from ssg_core.algorithms import Run

from ..pictures.scene import Scene
from ..pictures.words import Names

__all__ = ["MOST_ROWS", "Check", "Frame", "Framer", "Phase", "Question", "Strip", "Table", "View"]

MOST_ROWS = 80


@dataclass(frozen=True)
class View:
    """What the user has asked to see. `opened` has the random nodes whose forcing sets are unfolded.

    A `brief` frame need draw only the phase that stands for the whole step.
    """

    original: bool = False
    all_arcs: bool = False
    predict: bool = False
    opened: frozenset[str] = frozenset()
    node: str | None = None
    brief: bool = False


@dataclass
class Question:
    """Click the `answer` among the `choices`. `why` explains each choice, and `aliases` count as one."""

    prompt: str
    choices: dict[str, str]
    answer: list[str]
    why: dict[str, str]
    many: bool = False
    aliases: dict[str, str] = field(default_factory=dict)


@dataclass
class Phase:
    """`line` is a line of the pseudo-code. The `question` is asked before the next phase is revealed."""

    name: str
    line: int
    text: str
    question: Question | None = None
    depth: int | None = None
    calls: list[tuple[int, str]] | None = None
    strip: Strip | None = None


@dataclass
class Table:
    """Column i shows from phase `since[i]` on. Each row is about one node, and `changed` lists cells."""

    columns: list[str]
    rows: list[list[str]]
    nodes: list[str]
    since: list[int] = field(default_factory=list)
    changed: list[tuple[int, int]] = field(default_factory=list)
    note: str = ""

    def mark_changes(self, cells_now: Sequence[Sequence[object]], cells_before: Sequence[Sequence[object]]) -> None:
        """Compare the exact things that the cells stand for, as two may be rounded alike."""
        for i, (now, before) in enumerate(zip(cells_now, cells_before, strict=True)):
            self.changed += [(i, j) for j, (a, b) in enumerate(zip(now, before, strict=True)) if a != b]


@dataclass
class Strip:
    """A row of chips under the picture, such as Θ. Their states show from phase `since` on."""

    title: str
    chips: list[tuple[str, str]]
    since: int = 0


@dataclass
class Check:
    """An invariant of the paper, tested on this step's numbers."""

    text: str
    holds: bool


@dataclass
class Frame:
    """By whole steps the player shows phase number `whole`, and tells the `summary`.

    `handles` says what a click or a drag on a node may do: each is a random node to move or a MAX node to fix.
    """

    phases: list[Phase]
    whole: int
    summary: str
    scene: Scene
    table: Table
    strip: Strip | None = None
    checks: list[Check] = field(default_factory=list)
    handles: dict[str, str] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return {
            "phases": [
                {**vars(p), "question": p.question and vars(p.question), "strip": p.strip and vars(p.strip)}
                for p in self.phases
            ],
            "whole": self.whole,
            "summary": self.summary,
            "scene": self.scene.to_dict(),
            "table": vars(self.table),
            "strip": self.strip and vars(self.strip),
            "checks": [asdict(check) for check in self.checks],
            "handles": self.handles,
        }


R = TypeVar("R", bound=Run[Any])
S = TypeVar("S")


class Framer(ABC, Generic[R, S]):
    """Turns the steps of one run into frames. `tools` names the player's switches that apply to it."""

    code: ClassVar[tuple[str, ...]]
    legend: ClassVar[tuple[str, ...]]
    tools: ClassVar[tuple[str, ...]] = ()
    move: ClassVar[str] = "step"

    def __init__(self, run: R) -> None:
        self.run, self.game = run, run.played
        self.names = Names(run.played)

    @abstractmethod
    def frame(self, step: S, before: S | None, view: View) -> Frame:
        """The frame of `step`, which follows `before`."""

    @abstractmethod
    def charted(self) -> list[tuple[int, int]]:
        """The nodes whose values are charted, each with its colour."""

    def bounds(self) -> str:
        """What theory says of the number of steps."""
        return ""

    @property
    def wide(self) -> bool:
        """Whether the picture needs the screen's whole width."""
        return False

    def chosen(self, view: View) -> int | None:
        return self.game.index.get(view.node) if view.node else None
