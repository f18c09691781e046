"""A frame: everything that the player shows for one step, as plain data."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, TypeVar

from flint import fmpq

from ssg_core.algorithms import Run

from ..pictures.names import LinkedNames
from ..pictures.scene import Scene

__all__ = ["MOST_ROWS", "Check", "Frame", "Framer", "Phase", "Question", "Strip", "Table", "View"]

MOST_ROWS = 80


@dataclass(frozen=True)
class View:
    """What the user has asked to see. `opened` has the random nodes whose forcing sets are unfolded.

    In `free` play the user chooses the pivot, so the rule's choice is not shown.
    `narrow` lays it out for a phone, and `settled` adds the settled pairs. A `brief` frame is what a key
    press needs: the phase that stands for the whole step, and no description of each node.
    """

    original: bool = False
    all_arcs: bool = False
    predict: bool = False
    opened: frozenset[str] = frozenset()
    node: str | None = None
    narrow: bool = False
    settled: bool = False
    brief: bool = False
    free: bool = False


@dataclass
class Question:
    """Click the `answer` among the `choices`. `why` explains each choice."""

    prompt: str
    choices: dict[str, str]
    answer: list[str]
    why: dict[str, str]
    many: bool = False


@dataclass
class Phase:
    """`line` is a line of the pseudo-code. The `question` is asked before the next phase is revealed."""

    name: str
    line: int
    text: str
    question: Question | None = None
    depth: int | None = None
    strip: Strip | None = None


@dataclass
class Table:
    """Column i shows from phase `since[i]` on. Each row is about one node, and `changed` lists cells.

    `focus` is the row to keep in view, and `ghosts` has the cells with a second number.
    """

    columns: list[str]
    rows: list[list[str]]
    nodes: list[str]
    since: list[int] = field(default_factory=list)
    changed: list[tuple[int, int]] = field(default_factory=list)
    note: str = ""
    focus: int | None = None
    ghosts: list[tuple[int, int, str]] = field(default_factory=list)

    def mark_changes(self, cells_now: Sequence[Sequence[object]], cells_before: Sequence[Sequence[object]]) -> None:
        """Compare the exact things that the cells stand for, as two may be rounded alike."""
        for i, (now, before) in enumerate(zip(cells_now, cells_before, strict=True)):
            self.changed += [(i, j) for j, (a, b) in enumerate(zip(now, before, strict=True)) if a != b]


@dataclass
class Strip:
    """A row of chips under the picture, such as Θ, each with a text, a state and what it stands for.

    The states show from phase `since` on.
    """

    title: str
    chips: list[tuple[str, str, str | None]]
    since: int = 0


@dataclass
class Check:
    """An invariant of the paper, tested on this step's numbers."""

    text: str
    holds: bool


@dataclass
class Frame:
    """By whole steps the player shows phase number `whole`, and tells the `summary`.

    `beside` has the pictures that go with `scene`. `homes` gives a player node the random node of its forcing set.
    """

    phases: list[Phase]
    whole: int
    summary: str
    scene: Scene
    table: Table
    strip: Strip | None = None
    checks: list[Check] = field(default_factory=list)
    beside: dict[str, Scene] = field(default_factory=dict)
    homes: dict[str, str] = field(default_factory=dict)


R = TypeVar("R", bound=Run[Any])
S = TypeVar("S")


class Framer(ABC, Generic[R, S]):
    """Turns the steps of one run into frames. `history` gives any step of it.

    `tools` names the player's switches that apply, and `pictures` what its frames have `beside` their scene.
    """

    code: tuple[str, ...]
    legend: ClassVar[tuple[str, ...]]
    tools: ClassVar[tuple[str, ...]] = ()
    pictures: ClassVar[tuple[str, ...]] = ()
    move: ClassVar[str] = "step"

    def __init__(self, run: R, history: Callable[[int], S]) -> None:
        self.run, self.game, self.history = run, run.played, history
        self.in_view: list[fmpq] = []
        """Values besides the run's own that its staircase must have room for."""
        self.names = LinkedNames(run.played, run.game)

    @property
    def title(self) -> str:
        return self.run.title

    @abstractmethod
    def frame(self, step: S, before: S | None, view: View) -> Frame:
        """The frame of `step`, which follows `before`."""

    @abstractmethod
    def charted(self) -> list[int]:
        """The nodes whose values are charted."""

    def draw_ghosts(self, stairs: Scene, theirs: Callable[[str], Any], ours: Callable[[str], Any], label: str) -> None:
        """Add other values to a staircase. A framer that draws one has this too."""
        raise NotImplementedError

    def chosen(self, view: View) -> int | None:
        return self.game.index.get(view.node) if view.node else None
