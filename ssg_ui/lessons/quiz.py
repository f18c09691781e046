"""A lesson's question, with the answer and its reason worked out by the solver. One table has all the kinds."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from ssg_core.base.errors import GameError, listed, quoted

from . import of_changes, of_game, of_steps
from .lesson import Lesson, Quiz

__all__ = ["KINDS", "Kind", "Quiz", "kind_of", "quiz_for"]


class Kind(NamedTuple):
    """`make` takes the lesson and the rest of its `answer`. `asks` is the question on a fresh game."""

    make: Callable[[Lesson, str], Quiz]
    asks: str


KINDS = {
    "type": Kind(of_game.who_moves, "Who moves the pebble at {0}?"),
    "value": Kind(of_game.value, "What is the value of {0}?"),
    "move": Kind(of_game.move, "Where should the player at {0} move?"),
    "set": Kind(of_steps.forcing_set, "Whose forcing set holds {0}?"),
    "control": Kind(of_steps.control_value, "What is the control node of {0} worth?"),
    "pivot": Kind(of_steps.pivot, "Which node is the pivot?"),
    "pivots": Kind(of_steps.pivots, "How many pivots does it take?"),
    "settled": Kind(of_steps.settled, "How many pairs are settled at step {0}?"),
    "ceiling": Kind(of_steps.ceiling, "Which of these do the values in the picture rule out for good?"),
    "change move": Kind(of_changes.change_move, "Change one probability so that the player at {0} moves elsewhere."),
    "change value": Kind(of_changes.change_value, "Change one probability so that {0} is worth {1}."),
    "order": Kind(of_changes.order, "Find an order from which the rule takes {0} pivots."),
}


def kind_of(lesson: Lesson) -> tuple[str, str]:
    """The kind of a lesson's `answer`, and the rest of it."""
    for kind in KINDS:
        if lesson.answer == kind or lesson.answer.startswith(f"{kind} "):
            return kind, lesson.answer[len(kind) + 1 :]
    raise GameError(f"an answer without choices begins with one of {listed(KINDS, len(KINDS))}.")


@lru_cache(256)
def quiz_for(lesson: Lesson) -> Quiz:
    if lesson.choices:
        if lesson.answer not in lesson.choices:
            raise GameError(f"the answer {quoted(lesson.answer)} is not one of the choices.")
        return Quiz((lesson.answer,), hint=lesson.hint, choices=lesson.choices)
    kind, rest = kind_of(lesson)
    return replace(KINDS[kind].make(lesson, rest), hint=lesson.hint)
