"""The dialogs, each as plain data and a function that takes what was entered. The page draws them all alike."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from ssg_core.algorithms import algorithm_named
from ssg_core.algorithms.rules import RULES, rule_named
from ssg_core.base.errors import GameError, quoted
from ssg_core.formats import NeedsQuestion, NeedsShapes, ReadOptions
from ssg_core.formats.delimited import joined as as_csv
from ssg_core.games.arena import KINDS

from ...frames.still import draw_game
from ...pictures.words import joined
from ...player import links
from ...player.breakpoints import PASSES, conditions_for
from ...player.protocol import pack_still
from ...player.setup import Position
from ...player.viewer import Viewer
from ...server import questions, starts
from ...server.downloads import downloads
from ...server.exploring import MAP_CAPTION, about_game, map_of_orders
from ...server.session import Session
from .content import FULL_APP

__all__ = ["DIALOGS", "Dialog", "Form", "question", "shapes", "tools_for"]

_MOST_SHAPES = 20
Entered = dict[str, Any]


@dataclass(frozen=True)
class Field:
    """A choice of one or `many` if it has `options`, each a value and its label. Otherwise it is text.

    It is shown only `when` another field, named first, has the value named second.
    """

    key: str
    label: str
    value: str = ""
    example: str = ""
    options: Sequence[tuple[str, str]] = ()
    lines: int = 1
    many: bool = False
    when: tuple[str, str] | None = None


def _each(texts: Iterable[str]) -> list[tuple[str, str]]:
    return [(text, text) for text in texts]


@dataclass(frozen=True)
class Form:
    """A click on a node of the `still` picture submits its id as the first field."""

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
    picture = pack_still(draw_game(session.game), "The game as a graph", 400, fractions=True)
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
    choice = Field("rule", "Rule", now, options=[(name, rule.title) for name, rule in RULES.items()])
    texts = [f"{rule.title}: {rule.__doc__}" for rule in RULES.values()]
    form = Form("Pivot rule", texts, [choice], ["Run with this rule"])
    return Dialog(form, lambda entered, _: starts.use_rule(session, entered["rule"]))


def _breakpoint(session: Session) -> Dialog:
    viewer = _viewer(session)
    fields = [
        Field("name", "Stop where the node", options=_each(viewer.run.played.ids)),
        Field("condition", "Condition", options=_each(conditions_for(viewer.timeline.latest))),
        Field("value", "Value", "1/2", when=("condition", PASSES)),
    ]
    form = Form("Run to a breakpoint", (), fields, ["Run forwards", "Run in reverse"])
    return Dialog(
        form, lambda got, button: viewer.run_to_breakpoint(**got, direction=1 if "forwards" in button else -1)
    )


def _map(session: Session) -> Dialog:
    scene, runs = map_of_orders(session.setup)
    choice = Field("order", "Or choose an order", options=[(name, scene.about[name][0]) for name in runs])
    form = Form("Map of orders", [MAP_CAPTION], [choice], ["Open"], pack_still(scene, "The map", 400, True, True))
    return Dialog(form, lambda entered, _: session.open(runs[entered["order"]], confirmed=True))


def _full_app(_: Session) -> Dialog:
    more = (
        "It has large games, PRISM models, comparisons and experiments, the adversary, and a game's stopping versions."
    )
    return Dialog(Form("What the full app adds", [more, FULL_APP]))


def _link(session: Session) -> Dialog:
    """The page puts its own address in front."""
    link = links.to_link(session.setup, session.viewer.position if session.viewer else Position())
    field = Field("link", "Link", f"?{links.PARAMETER}={link}", lines=6)
    return Dialog(Form("Link to this step", [links.CAPTION], [field], ["Copy"]))


def _export(session: Session) -> Dialog:
    offers = downloads(session)
    files = {f"{title}: {kind}".removesuffix(": "): offers[title][kind] for title in offers for kind in offers[title]}

    def submit(entered: Entered, _: str) -> tuple[str, bytes]:
        name, build = files[entered["file"]]
        return name, data.encode() if isinstance(data := build(), str) else data

    choice = Field("file", "What to save", options=_each(files))
    return Dialog(Form("Export", ["For a PNG, use View in the player."], [choice], ["Download"]), submit)


def shapes(names: str, offer: NeedsShapes, read: Callable[[ReadOptions], None]) -> Dialog:
    """For a drawing whose nodes have shapes but no types."""
    types = [("", "Choose a type"), *zip(KINDS, ("MAX", "MIN", "Random", "Sink"), strict=True)]
    listed = islice(offer.shapes.items(), _MOST_SHAPES)
    fields = [Field(shape, f"{shape}: {joined(nodes, 3)}", options=types) for shape, nodes in listed]

    def submit(entered: Entered, _: str) -> None:
        read(ReadOptions(shapes=",".join(f"{shape}={kind}" for shape, kind in entered.items() if kind)))

    text = f"{names}: the nodes have shapes but no types."
    return Dialog(Form("Which shape is which?", [text], fields, ["Open the drawing"]), submit)


def question(names: str, offer: NeedsQuestion, read: Callable[[ReadOptions], None]) -> Dialog:
    """For a chain or a decision process, which is a game once it is asked something."""
    fields = [
        Field("question", "Question", options=_each(questions.questions_for(offer))),
        Field("targets", "Target", options=_each(offer.states), many=True, when=("question", questions.TARGET)),
        Field("discount", "Discount, from 0 to below 1", "0.9", when=("question", questions.DISCOUNT)),
    ]
    if offer.players:
        fields.append(Field("maximisers", "Players who are MAX", offer.players[0], "", _each(offer.players), many=True))
    form = Form("A question for the model", [questions.prompt(names, offer)], fields, ["Open the model"])
    return Dialog(form, lambda entered, _: read(questions.options_for(**entered)))


DIALOGS = {
    "About this game": _about,
    "Set the start": _start,
    "Run to a breakpoint": _breakpoint,
    "Pivot rule": _rule,
    "Map of orders": _map,
    "What the full app adds": _full_app,
    "Link to this step": _link,
    "Export a file": _export,
}


def tools_for(session: Session) -> list[str]:
    """The items of the menu Tools."""
    tools = ["About this game", *(["Set the start", "Run to a breakpoint"] if session.viewer else [])]
    tools += ["Pivot rule"] if "rule" in algorithm_named(session.setup.algorithm).start_keys else []
    return [*tools, "Map of orders", *(["Undo load"] if session.earlier else []), "What the full app adds"]
