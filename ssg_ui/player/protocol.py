"""What the browser and Python say to each other. `protocol.d.ts` is written from these types.

The browser sends a `Request`, and gets a `Reply` with frames. An exported page holds one reply with
all of them. Neighbouring frames share most of their marks, so a reply lists each mark once.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import count
from typing import Annotated, Any, NotRequired, TypedDict

import msgspec
from msgspec import Meta, Struct

from ssg_core.base.errors import GameError

from ..frames.answer import Answer
from ..frames.chart import Chart
from ..frames.frame import Check, Phase, Strip, Table, View
from ..frames.tour import Stop
from ..pictures.scene import Editable, Mark, Scene
from ..what_if.curve import Curve
from ..what_if.numbers import Number
from .setup import Panes

__all__ = [
    "About",
    "Action",
    "Find",
    "Fix",
    "Goto",
    "Halt",
    "Last",
    "Marks",
    "Message",
    "Move",
    "PackedFrame",
    "PackedScene",
    "Pivot",
    "Reply",
    "Request",
    "Return",
    "Revert",
    "Scramble",
    "Set",
    "Settling",
    "Undo",
    "checked",
    "encode",
    "pack",
    "pack_still",
]

Count = Annotated[int, Meta(ge=0)]


class _Action(Struct, array_like=True, tag=str.lower):
    """It travels as [name, subject]."""


class Halt(_Action, tag="stop"):
    """Stop looking for a step."""


class Last(_Action):
    """Go to the end, however far."""


class Return(_Action):
    """Run until the recursion is back at `depth`."""

    depth: int


class Find(_Action):
    """Choose the node of this name."""

    name: str


class Pivot(_Action):
    """Make a pivot by hand."""

    node: str


class Move(_Action):
    """Put a random node at a place in the order."""

    node_and_place: tuple[str, Count]


class Fix(_Action):
    """Pin a MAX node to its arc, or free it."""

    node: str


class Scramble(_Action):
    """Start again from an order that is not optimal."""


class Undo(_Action):
    """Take back the last of the four above."""


class Set(_Action):
    """Give a number the value that was typed. With `dragged`, this replaces the last edit, which set it too."""

    number: Number
    text: str
    dragged: bool


class Revert(_Action):
    """Take back the last edit of a number, or `all` of them."""

    all: bool


Action = Halt | Last | Return | Find | Pivot | Move | Fix | Scramble | Undo | Set | Revert


class Request(Struct):
    """Where the user is, and the steps whose frames the browser will `want`, that of `full` not brief.

    `went` and `heard` confirm the last jump and message. With `settle`, the settled pairs are wanted, and
    with `what_if` the curve of that number.
    """

    id: str
    run: str
    step: Count
    phase: Count | None
    fractions: bool
    view: View
    want: Annotated[list[Count], Meta(max_length=64)]
    full: Count | None = None
    settle: bool = False
    what_if: Number | None = None
    panes: Panes | None = None
    went: str | None = None
    heard: str | None = None
    action: Action | None = None


class PackedScene(TypedDict):
    """`marks` are places in the list of the reply."""

    size: tuple[int, int]
    marks: list[int]
    about: dict[str, list[str]]
    focus: str | None
    gutter: float
    says: str
    numbers: list[Editable]


class PackedFrame(TypedDict):
    """A `Frame`, whose `scene` is the picture called "main". The last frame has the `answer`."""

    phases: list[Phase]
    whole: int
    summary: str
    pictures: dict[str, PackedScene]
    table: Table
    strip: Strip | None
    checks: list[Check]
    homes: dict[str, str]
    brief: bool
    answer: NotRequired[Answer]


class Goto(TypedDict):
    """A jump. With a `depth`, it is to the phase in which the recursion has returned that far."""

    id: str
    step: int
    phase: int | None
    depth: NotRequired[int]


class Message(TypedDict):
    """Something to tell the user once. Its `id` tells it from a repeat."""

    id: str
    text: str


class Settling(TypedDict):
    """How many of the games G[i→j] are solved, or why none will be."""

    solved: int
    total: int
    refusal: str


class About(TypedDict):
    """What stays the same through a run. `game` tells games apart, and `small` ones have no brief frames.

    `edited` says what the last edit has changed, and `by_hand` counts the pivots that the user has made.
    """

    game: str
    title: str
    question: str
    code: list[str]
    shapes: list[tuple[str, list[Mark]]]
    legend: list[tuple[str, list[Mark]]]
    glossary: dict[str, str]
    tools: list[str]
    pictures: list[str]
    tour: list[Stop]
    small: bool
    changes: list[str]
    scrambles: bool
    editable: bool
    edited: str
    by_hand: int


class Reply(TypedDict):
    """`known` steps have been computed, which is all if `done`. `busy` is the step that a search has reached.

    Jumps and messages are sent until the browser has confirmed them, as Streamlit may drop a reply.
    """

    id: str
    run: str
    handled: str | None
    about: About
    mode: str | None
    step: int
    phase: int | None
    fractions: bool
    view: View
    panes: Panes | None
    curve: Curve | None
    known: int
    done: bool
    chart: Chart
    marks: list[Mark]
    frames: list[tuple[View, dict[int, PackedFrame]]]
    busy: int | None
    settling: Settling | None
    goto: Goto | None
    message: Message | None
    undo: bool


class Marks(defaultdict[Mark, int]):
    """The marks of a reply so far, each with its place. A new one gets the next."""

    def __init__(self) -> None:
        super().__init__(count().__next__)


def pack_still(scene: Scene, label: str, height: int, clickable: bool = False, fractions: bool = False) -> object:
    """One scene on its own, for `still_host.js`."""
    marks = Marks()
    data = {"scene": pack(scene, marks), "marks": list(marks), "label": label, "height": height}
    return data | {"clickable": clickable, "fractions": fractions}


def pack(scene: Scene, marks: Marks) -> PackedScene:
    places = list(map(marks.__getitem__, scene.marks))
    size = round(scene.width), round(scene.height)
    return PackedScene(
        size=size,
        marks=places,
        about=scene.about,
        focus=scene.focus,
        gutter=scene.gutter,
        says=scene.says,
        numbers=scene.numbers,
    )


def checked(request: Any) -> Request:
    try:
        return msgspec.convert(request, Request)
    except msgspec.ValidationError as error:
        raise GameError(f"The player's request is not understood ({error}). Reload the page.") from None


def encode(data: object) -> bytes:
    return msgspec.json.encode(data)
