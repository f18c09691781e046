"""Where someone's run parts from ours, and why ours is right, in the words that the player has for that step."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

from flint import fmpq

import ssg_core as ssg
from ssg_core.algorithms import Run
from ssg_core.algorithms.controlled import ControlledStep
from ssg_core.algorithms.pivot import PivotStep
from ssg_core.base import rationals
from ssg_core.checking.compare import Difference
from ssg_core.games.values import Values
from ssg_core.solving.attractor import is_stopping

from ..pictures.ids import control_id
from ..pictures.names import Names
from ..pictures.words import joined, number, plain, printable, resolved
from . import View, framer_for
from .explain import equation

__all__ = ["both_sides", "node_at_fault", "parsed", "why_ours"]


def parsed(written: Any) -> fmpq | None:
    """A number of someone's trace, or None if it is no number."""
    with suppress(ssg.GameError):
        return rationals.parse(str(written)).value
    return None


def both_sides(found: Difference, longest: int | None = None) -> tuple[str, str]:
    """Theirs and ours, each on one line."""
    theirs, ours = (printable(plain(side), longest) or "none" for side in (found.theirs, found.ours))
    return theirs, ours


def node_at_fault(found: Difference) -> str | None:
    """The id of the node that the difference is about, if it is about one."""
    theirs, ours = found.theirs, found.ours
    if isinstance(theirs, list) and isinstance(ours, list):
        if found.name in ("order", "intervals"):
            pairs = ((a, b) for a, b in zip(theirs, ours, strict=False) if a != b)
            first = next(pairs, (None, None))[1]
            return first[0] if isinstance(first, list) else first
        return next((v for v in [*ours, *theirs] if isinstance(v, str) and (v in ours) != (v in theirs)), found.node)
    if found.name in ("pivot", "switch"):
        return next((v for v in (theirs, ours) if isinstance(v, str)), None)
    return found.node


def why_ours(run: Run[Any], found: Difference) -> str:
    """A few sentences of plain text."""
    lines = _of_solution(run, found) if found.step is None else _of_step(run, found, found.step)
    theirs, ours = parsed(found.theirs), parsed(found.ours)
    if "." in str(found.theirs) and theirs is not None and ours is not None and abs(theirs - ours) < fmpq(1, 10**6):
        lines.append("Yours is close, but numbers are compared exactly, as ties decide the run. Use fractions.")
    return resolved(" ".join(dict.fromkeys(lines)), fractions=True).replace("\n", " ")


def _of_solution(run: Run[Any], found: Difference) -> list[str]:
    game = run.game
    if found.reason:
        return [found.reason]
    if found.node not in game:
        return ['"values" has one number for each node of the game, by its id.']
    node, values = game.find(str(found.node)), ssg.solve(game).numbers
    assert isinstance(values, Values)
    lines = [f"{equation(Names(game), node, values[node], values.__getitem__).rstrip('.')}."]
    if not is_stopping(game.arena):
        lines.append("A play can go on for ever here, which pays 0. So numbers can fit every equation and be wrong.")
    return lines


def _of_step(run: Run[Any], found: Difference, at: int) -> list[str]:
    def history(number: int) -> Any:
        return deque(islice(run.steps(), number + 1), maxlen=1)[0]

    framer, name = framer_for(run, history), node_at_fault(found)
    if found.name in ("order", "strategy") and at == 0:
        return [f"Step 0 has the {found.name} of the start."]
    # An order or a strategy comes of the step before, and so does the end of a run.
    step = history(at - 1 if found.name in ("order", "strategy") or not found.our_step else at)
    frame = framer.frame(
        step, history(step.number - 1) if step.number else None, View(node=name if name in run.played else None)
    )

    def about(id: str | None) -> list[str]:
        return [f"{line.rstrip('.')}." for line in frame.scene.about.get(id or "", [])[1:]]

    if isinstance(step, ControlledStep) and (lines := _of_g_t(step, found, name, about)):
        return lines
    if found.name in ("order", "strategy", "next_order"):
        return [frame.phases[-1].text]
    return (found.name not in ("steps", "switch") and about(name)) or [frame.summary]


def _of_g_t(step: ControlledStep, found: Difference, name: Any, about: Callable[[str], list[str]]) -> list[str]:
    """For the fields that the algorithms on G[t] share."""
    solved, names = step.solved, Names(step.solved.canonical.game)
    control = about(control_id(name)) if name in step.order else []
    if found.name == "forcing_sets":
        is_player = name in names.game and names.game.nodes[name].type in ("max", "min")
        return about(name)[-1:] if is_player else ["Each random node has a forcing set, which lists players only."]
    if found.name == "random_values" and name in step.order:
        return [*about(name), *_behind(step, name, about)]
    if found.name in ("control_values", "constrained"):
        return control[-1:] if found.name == "constrained" else control
    if found.name == "intervals":
        worth = (
            f"{names.control(solved.canonical.random[r])} = {number(solved.control_value(r), 60)}" for r in solved.order
        )
        return [f"An interval is a longest run of t whose control nodes have one value. Here {joined(worth, 12)}."]
    if found.name == "pivot" and isinstance(step, PivotStep):
        return [*(control[-1:] if name not in step.constrained else []), step.why()]
    return []


def _behind(step: ControlledStep, name: str, about: Callable[[str], list[str]]) -> list[str]:
    """What the equation of a random node rests on: the control nodes that it leads to, and endless play."""
    homes: Mapping[str, str] = {v: r for r, players in step.forcing_sets.items() for v in (r, *players)}
    successors = step.solved.canonical.game.nodes[name].to
    lines = []
    for to in [to for to in successors if to in homes][:3]:
        if to != homes[to]:
            lines += about(to)[-1:]
        lines += about(control_id(homes[to]))[:1]
    if step.value(name) == 0 and all(to in homes for to in successors):
        lines.append("MIN can keep the play from all gain, for ever if need be, and an endless play pays 0.")
    return lines
