"""The tour of a first visit, told with the names and numbers of the run that is on screen."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from ..pictures.ids import control_id
from ..pictures.names import LinkedNames
from ..pictures.words import apart
from .frame import Framer
from .pivot import PivotFramer

__all__ = ["Stop", "tour"]


@dataclass
class Stop:
    """The player goes to `step`, or to the last if that is None, and points at some `nodes` of one `picture`."""

    title: str
    text: str
    picture: Literal["game", "main", "stairs"]
    step: int | None = 0
    phase: int | None = None
    original: bool = False
    nodes: list[str] = field(default_factory=list)


def tour(framer: Framer[Any, Any]) -> list[Stop]:
    game, pivots = framer.run.game, isinstance(framer, PivotFramer)
    start = LinkedNames(game)(game.start_node)
    own: Literal["game", "main"] = "game" if "game" in framer.pictures else "main"
    rules = (
        f"A pebble starts at {start} and moves along the arrows. MAX moves it from nodes that point up, MIN from "
        "nodes that point down, and chance from round ones. A square ends the play and pays MAX its number. "
        "MAX wants much, MIN little: what can MAX be sure of, on average?"
    )
    first = Stop("The game", rules, own, 0, 0, nodes=[game.ids[game.start_node]])
    if not isinstance(framer, PivotFramer) or not framer.canonical.k:
        other = " Choose Bland pivot for the rest of the tour." if not pivots else ""
        return [
            first,
            Stop("The answer", f"The number on a node is what MAX can be sure of from there.{other}", own, None),
        ]
    answer = (
        "When every dot lies on the stairs, the guess is right. The number on a node is then what MAX can be sure "
        "of from there, and the thick arrows show how both should play."
    )
    return [first, *_of_pivots(framer), Stop("The answer", answer, "game", None)]


def _of_pivots(framer: PivotFramer) -> list[Stop]:
    """The stops that explain G[t] and the pivot, with the numbers of the run's first step."""
    step, ids = framer.history(0), framer.canonical.ids
    solved, r = step.solved, step.chosen
    guess = (
        "Both players steer for a random node: MAX for the best that he can force, MIN for the worst. So it is "
        f"enough to know how those rank. We guess an order t = {framer.order_text(solved.order)}, worst for MAX "
        "first, and draw one column for each."
    )
    control = (
        "To test the guess, a control node guards each random node. There MIN may slide the pebble to any column "
        "further right. If the guess is right, those are all worse for her, so she never wants to. "
        "The game with these nodes is G[t]."
    )
    stops = [
        Stop("The guess", guess, "main", 0, 0, original=True),
        Stop("The test", control, "main", 0, 0, nodes=[control_id(id) for id in ids]),
    ]
    if r is None:
        return stops
    name, passed = framer.name(r), framer.name(solved.interval_of[r][-1])
    own, paid = apart(solved.random_value(r), solved.control_value(r))
    wrong = (
        f"The stairs show what MIN pays in each column, and a dot what the random node is worth. {name} is worth "
        f"{own}, but MIN slides on and pays only {paid}. So its dot floats: we ranked {name} too low."
    )
    pivot = (
        f"{name} has hopped past its tread, to just after {passed}. That is a pivot. The stairs have risen, and "
        "they never fall. Back and Next replay it."
    )
    return [
        *stops,
        Stop("A wrong guess", wrong, "stairs", nodes=[ids[r]]),
        Stop("One pivot", pivot, "stairs", 1, nodes=[ids[r]]),
    ]
