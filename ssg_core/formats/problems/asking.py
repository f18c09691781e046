"""What the user asks of a matrix, a table or a drawing: a target, a discount or the mean payoff."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...base import rationals
from ...base.errors import GameError, did_you_mean, listed, quoted
from ...games.arena import MAX, MIN, RANDOM, Array
from ...games.draft import plain_id
from ...games.game import Game
from ...reductions.discount import Discounted
from ...reductions.draft import ModelDraft
from ...reductions.mean_payoff import MeanPayoff
from ...reductions.model import Model
from ...reductions.problem import Problem
from ...reductions.reach import Reach
from ..question import NeedsQuestion, ReadOptions

__all__ = ["game_of", "refuse_questions", "target_of"]

_MOST_OFFERED = 5_000


def game_of(draft: ModelDraft, options: ReadOptions, what: str, name: str = "") -> Game:
    """The game for the question. `what` the file is goes into the messages, as in "a transition matrix"."""
    model, asked = draft.model(), options.questions()
    if options.property or ".props" in options.companions:
        raise GameError(f"a property is asked of a PRISM model, and this is {what}. Leave the property out.")
    if not asked:
        raise _which_question(model, what)
    if len(asked) > 1:
        raise GameError(f"ask one question at a time, not {' and '.join(asked)}.")
    if options.max_players is not None and not draft.owners:
        model = replace(model, owner=np.where(model.owner == RANDOM, RANDOM, _only_player(options.max_players)))
    problem: Problem
    if options.target:
        problem = Reach(replace(model, reward=None, by_target={}), _goal(model, options.target))
    elif model.reward is None:
        advice = 'Ask for a --target instead, or write a table with a column "reward".'
        raise GameError(f"{asked[0]} needs rewards, and this is {what} without any. {advice}")
    elif options.mean_payoff:
        problem = MeanPayoff(model).settled()
    else:
        try:
            discount = rationals.parse(options.discount or "", decimal_comma="," in (options.discount or "")).value
        except GameError as error:
            raise error.within("the discount") from None
        problem = Discounted(model, discount)
    if draft.start is None:
        draft.notes.append(f"No start is named, so it is the first state, {quoted(model.names[0])}.")
    return problem.game(name=name, warnings=tuple(draft.warnings), notes=tuple(draft.notes))


def refuse_questions(options: ReadOptions, what: str) -> None:
    """For a file that says itself what is to be won."""
    asked = options.questions()
    if options.property or ".props" in options.companions:
        asked.append("--property")
    if asked:
        raise GameError(f"this is {what}, which says itself what is to be won. Leave out {' and '.join(asked)}.")


def target_of(states: Iterable[str]) -> str:
    """Several states as one text. Numbers stay bare, as a PRISM model takes them so."""
    return ",".join(name if name.isdecimal() else '"{}"'.format(name.replace('"', '""')) for name in states)


def _which_question(model: Model, what: str) -> NeedsQuestion:
    flags = "--target STATE for the probability of reaching a state"
    if model.reward is not None:
        flags = f"--discount G for the discounted sum of the rewards, --mean-payoff for their average, or {flags}"
    names = model.own_names
    question = NeedsQuestion(f"this is {what}. What do you want to know? Give {flags}. The states are {listed(names)}.")
    question.what, question.states, question.size = what, list(names[:_MOST_OFFERED]), len(names)
    question.has_rewards = model.reward is not None
    return question


def _only_player(word: str) -> int:
    if word.strip().lower() not in ("all", "none", "0"):
        raise GameError("there is only one player here. Use --max-players all to maximise, or none to minimise.")
    return MIN if word.strip().lower() == "none" else MAX


def _goal(model: Model, target: str) -> Array:
    """`target` is a state, or several with commas between them. A name with a comma of its own may be in quotes."""
    index = {label: state for state, label in model.labels.items()} if _are_unique(model) else {}
    index |= {plain_id(name): state for state, name in enumerate(model.own_names)}
    index |= {name: state for state, name in enumerate(model.own_names)}
    parts = re.findall(r'\s*(?:"((?:[^"]|"")*)"|((?:[^,(]|\([^)]*\)?)+))', target)
    words = [target] if target in index else [inner.replace('""', '"') or bare.strip() for inner, bare in parts]
    goal = np.zeros(len(model), np.bool_)
    for word in words or [target]:
        if (state := index.get(word, index.get(plain_id(word)))) is None:
            hint = did_you_mean(word, index) or f" The states are {listed(model.own_names)}."
            raise GameError(f"the target {quoted(word)} is no state.{hint}")
        goal[state] = True
    goal[len(model.own_names) :] = goal[list(model.copied)]
    return goal


def _are_unique(model: Model) -> bool:
    return len(set(model.labels.values())) == len(model.labels)
