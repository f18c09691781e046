"""A problem inside a game's JSON. The game is made anew from it, so that no file can pair a game with other answers."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np

from ..base import rationals
from ..base.errors import GameError, listed, quoted
from ..games.arena import SINK, Array
from ..games.draft import kind_named
from ..games.game import Game
from ..games.query import Query
from ..games.records import draft_of, text_of
from ..games.validation import validate
from .answer import FILTERS, Filter
from .discount import Discounted
from .draft import Action, ModelDraft, Outcome
from .horizon import Cumulative, Next, Within
from .mean_payoff import MeanPayoff
from .model import Model
from .parity import Parity
from .problem import MOST_DIGITS, Problem
from .reach import Reach
from .total import RewardToGoal, TotalReward

__all__ = ["QUESTIONS", "game_from"]

_TABLE: list[type[Problem]] = [
    Reach,
    Discounted,
    MeanPayoff,
    Parity,
    RewardToGoal,
    TotalReward,
    Cumulative,
    Next,
    Within,
]
QUESTIONS = {question.name: question for question in _TABLE}


def game_from(document: Mapping[str, Any]) -> Game:
    """The game of a document that has a "problem". If its "nodes" have been edited, it is those, with no problem."""
    try:
        problem, warnings = _problem(document["problem"])
    except GameError as error:
        raise error.within('"problem"') from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise GameError('"problem" is damaged. Remove it, or open the model again.') from None
    about = draft_of({**document, "nodes": []})
    game = problem.game(name=about.name, description=about.description, run=about.run, warnings=tuple(warnings))
    if about.start in (None, game.start) and document.get("nodes") in (None, [*map(game.record, range(len(game)))]):
        return game
    draft = draft_of(document)
    draft.warnings.append(f'the nodes are no longer those for {problem.asked}, so "problem" is ignored.')
    return validate(draft)


def _problem(stored: Mapping[str, Any]) -> tuple[Problem, list[str]]:
    if (question := QUESTIONS.get(stored["question"])) is None:
        raise GameError(f"there is no question {quoted(stored['question'])}. There are {listed(QUESTIONS)}.")
    draft = ModelDraft("state")
    model = _model(draft, stored["states"])
    if question is not Parity:
        model = replace(model, priority=None)
    readers: dict[str, Callable[[Any], Any]] = {
        "goal": lambda states: np.isin(np.arange(len(model)), _states(states, model)),
        "discount": lambda text: rationals.parse(text_of(text)).value,
        "steps": lambda text: _whole(text, 0, 10**9),
        "digits": lambda text: _whole(text, 1, MOST_DIGITS),
        "query": Query.from_dict,
        "filter": lambda entry: _filter(entry, model),
    }
    names = [each.name for each in fields(question)]
    problem = question(
        model, **{key: read(stored[key]) for key, read in readers.items() if key in names and key in stored}
    )
    return problem if "digits" in stored else problem.settled(), draft.warnings


def _model(draft: ModelDraft, records: list[Mapping[str, Any]]) -> Model:
    for place, record in enumerate(records, 1):
        name, owner = text_of(record["id"]), kind_named(record["type"])
        if not name or name in draft.actions or owner in (None, SINK):
            draft.fault(f"{quoted(name)} needs an id of its own, and the type max, min or random.", place)
        actions = draft.add_state(name)
        draft.owners[name] = owner or 0
        for action in record.get("actions", ()):
            reward, to = action.get("reward"), action["to"]
            chances = to if isinstance(to, Mapping) else {to: 1}
            rewards = reward if isinstance(reward, Mapping) else dict.fromkeys(chances, reward)
            for target in rewards.keys() - chances.keys():
                draft.fault(f"an action of {quoted(name)} has a reward for {quoted(target)}, but no way there.", place)
            outcomes = [Outcome(text_of(t), text_of(p), text_of(rewards.get(t)), place) for t, p in chances.items()]
            actions.append(Action(text_of(action.get("name")), outcomes))
            draft.has_rewards |= reward is not None
        if record.get("label"):
            draft.labels[name] = text_of(record["label"])
        if "x" in record and abs(float(record["x"])) + abs(float(record["y"])) < 1e9:
            draft.positions[name] = float(record["x"]), float(record["y"])
        if record.get("start"):
            draft.start = name
    model, index = draft.model(), {name: state for state, name in enumerate(draft.actions)}
    copied = [index[text_of(record["copy_of"])] for record in records if "copy_of" in record]
    priority = [_whole(record["priority"], 0, 10**18) for record in records if "priority" in record]
    if max([*copied, model.start]) >= len(model) - len(copied):
        raise ValueError
    return replace(model, copied=copied, priority=np.array(priority) if len(priority) == len(model) else None)


def _states(numbers: list[Any], model: Model) -> Array:
    return np.array([_whole(number, 0, len(model) - 1) for number in numbers], np.int64)


def _filter(entry: Mapping[str, Any], model: Model) -> Filter:
    if entry["operator"] not in (*FILTERS, "first") or not entry["states"] or model.copied:
        raise ValueError
    return Filter(entry["operator"], _states(entry["states"], model))


def _whole(text: Any, least: int, most: int) -> int:
    if not least <= int(text) <= most:
        raise ValueError
    return int(text)
