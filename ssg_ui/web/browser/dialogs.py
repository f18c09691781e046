"""The dialogs, each as plain data and a function that takes what was entered. The page draws them all alike."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from ssg_core.algorithms.rules import RULES, rule_named
from ssg_core.base.errors import GameError, quoted
from ssg_core.formats import NeedsShapes, ReadOptions
from ssg_core.formats.delimited import joined as as_csv
from ssg_core.games.arena import KINDS

from ...frames.still import draw_game
from ...pictures.words import joined, printable
from ...player.breakpoints import PASSES, breakpoint_test, conditions_for
from ...player.viewer import Viewer
from ...server import starts
from ...server.downloads import downloads
from ...server.exploring import about_game
from ...server.session import Session
from .course import still_data

__all__ = ["DIALOGS", "Dialog", "Form", "shapes"]

_MOST_SHAPES = 20
Entered = dict[str, str]


@dataclass(frozen=True)
class Field:
    """A choice if it has `options`, which are labels by value. Otherwise it is text, of one line or several."""

    key: str
    label: str
    value: str = ""
    example: str = ""
    options: dict[str, str] = field(default_factory=dict)
    lines: int = 1


@dataclass(frozen=True)
class Form:
    title: str
    texts: Sequence[str] = ()
    fields: Sequence[Field] = ()
    buttons: Sequence[str] = ()
    still: Any = None


class Dialog(NamedTuple):
    """`submit` gets the fields and the button pressed. It may return a file, as its name and content."""

    form: Form
    submit: Callable[[Entered, str], Any] = lambda *_: None


def _about(session: Session) -> Dialog:
    picture = still_data(draw_game(session.game), "The game as a graph", 400)
    return Dialog(Form(session.game.name or "Untitled", about_game(session), still=picture))


def _viewer(session: Session) -> Viewer:
    assert session.viewer
    return session.viewer


def _start(session: Session) -> Dialog:
    viewer = _viewer(session)
    keys, now = viewer.run.start_keys, viewer.run.start()
    rows, counts = ([key for key in keys if key in table] for table in (starts.ROWS, starts.COUNTS))
    fields = [Field("seed", "Seed", str(viewer.setup.seed))]
    fields += [Field(key, *starts.row_of(viewer, key), lines=1 if key == "order" else 3) for key in rows]
    fields += [Field(key, starts.COUNTS[key], str(now[key])) for key in counts]
    if "fixed" in keys:
        fields.append(Field("fixed", "Fixed nodes F, with commas between them", as_csv([now.get("fixed", [])]).strip()))
    buttons = ["Restart", "Draw a new start", *(["As the file lists them"] if "order" in keys else [])]

    def submit(entered: Entered, button: str) -> None:
        others: dict[str, Any] = {key: _whole(entered[key]) for key in counts}
        if button == buttons[1]:
            return starts.redraw(session, _whole(entered["seed"]))
        others |= {} if button == buttons[0] else {"order": "listed"}
        typed = {key: entered[key] for key in (*rows, "fixed") if key in entered}
        starts.restart(session, _whole(entered["seed"]), typed, others)

    return Dialog(Form("Set the start", ["Whatever you leave empty is drawn from the seed."], fields, buttons), submit)


def _whole(text: str) -> int:
    if not (text.strip().isdecimal() and len(text) < 11):
        raise GameError(f"{quoted(text)} is not a whole number of up to ten digits.")
    return int(text)


def _rule(session: Session) -> Dialog:
    now = rule_named(session.setup.start.get("rule", next(iter(RULES)))).name
    choice = Field("rule", "Rule", now, options={name: rule.title for name, rule in RULES.items()})
    texts = [f"{rule.title}: {rule.__doc__}" for rule in RULES.values()]
    form = Form("Pivot rule", texts, [choice], ["Run with this rule"])
    return Dialog(form, lambda entered, _: starts.use_rule(session, entered["rule"]))


def _breakpoint(session: Session) -> Dialog:
    viewer = _viewer(session)
    fields = [
        Field("node", "Stop where the node", options={name: name for name in viewer.run.played.ids}),
        Field("condition", "Condition", options={text: text for text in conditions_for(viewer.timeline.latest)}),
        Field("value", "Value, if the condition needs one", "1/2"),
    ]

    def submit(entered: Entered, button: str) -> None:
        name, condition = entered["node"], entered["condition"]
        value = entered["value"] if condition == PASSES else ""
        wording = f"{printable(name, 40)} {condition} {printable(value, 40)}".strip()
        viewer.run_to(breakpoint_test(viewer.run, name, condition, value), 1 if "forwards" in button else -1, wording)

    return Dialog(Form("Run to a breakpoint", (), fields, ["Run forwards", "Run in reverse"]), submit)


def _export(session: Session) -> Dialog:
    offers = downloads(session)
    files = {f"{title}: {kind}".removesuffix(": "): offers[title][kind] for title in offers for kind in offers[title]}

    def submit(entered: Entered, _: str) -> tuple[str, bytes]:
        name, build = files[entered["file"]]
        return name, data.encode() if isinstance(data := build(), str) else data

    choice = Field("file", "What to save", options={title: title for title in files})
    return Dialog(Form("Export", ["For a PNG, use View in the player."], [choice], ["Download"]), submit)


def shapes(names: str, offer: NeedsShapes, read: Callable[[ReadOptions], None]) -> Dialog:
    """For a drawing whose nodes have shapes but no types."""
    types = {"": "Choose a type"} | {kind: kind for kind in KINDS}
    listed = islice(offer.shapes.items(), _MOST_SHAPES)
    fields = [Field(shape, f"{shape}: {joined(nodes, 3)}", options=types) for shape, nodes in listed]

    def submit(entered: Entered, _: str) -> None:
        read(ReadOptions(shapes=",".join(f"{shape}={kind}" for shape, kind in entered.items() if kind)))

    text = f"{names}: the nodes have shapes but no types."
    return Dialog(Form("Which shape is which?", [text], fields, ["Open the drawing"]), submit)


DIALOGS = {
    "About this game": _about,
    "Set the start": _start,
    "Pivot rule": _rule,
    "Run to a breakpoint": _breakpoint,
    "Export a file": _export,
}
