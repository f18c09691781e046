"""A model with a question. It becomes one game, and reads its answer off any solution of that game."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from flint import fmpq

from ..algorithms.auto import Auto
from ..algorithms.start import Start
from ..base.errors import Declined
from ..base.rationals import to_float
from ..games.arena import KINDS, RANDOM, Arena, Array, is_player
from ..games.game import Game, fresh_id
from ..games.query import Query
from ..games.values import Values
from ..solving.near_ties import decide
from .answer import Answer, Filter
from .layout import Layout
from .model import Model, objects

__all__ = ["MOST_DIGITS", "Limit", "Problem", "problem_of", "scaled"]

MOST_DIGITS = 4_096
# With up to this many outcomes, the discount is settled before the game is shown. A larger model starts near 1.
_SMALL, _DIGITS_IF_LARGE = 1_000, 8


@dataclass(frozen=True, eq=False)
class Problem(ABC):
    """Each question is a subclass. One that came as a PRISM property has its `query`, and maybe a `filter`.

    A file holds it under its `name`, and `question` asks it in a few words that a state can follow.
    """

    name: ClassVar[str]
    question: ClassVar[str] = "What is the answer"
    players: ClassVar[tuple[str, str]] = ("max", "min")

    model: Model
    query: Query | None = field(default=None, kw_only=True)
    filter: Filter | None = field(default=None, kw_only=True)

    @property
    @abstractmethod
    def asked(self) -> str:
        """What an answer is, as in "the mean payoff"."""

    @property
    @abstractmethod
    def explanation(self) -> str:
        """Two sentences on how the problem became a game."""

    @abstractmethod
    def lay_out(self) -> Layout:
        """The game on the states of `played`."""

    @abstractmethod
    def read(self, values: Array, actions: Array) -> tuple[Array, Array] | None:
        """The answers and the strategies, from the game's at the states. None if they fail the certificate."""

    @property
    def played(self) -> Model:
        """The model whose states are the game's first nodes. It begins with those of `model`."""
        return self.model

    @property
    def targets(self) -> Array:
        """The states of the model that a picture marks as the goal."""
        return getattr(self, "goal", np.zeros(len(self.model), np.bool_))

    @cached_property
    def layout(self) -> Layout:
        return self.lay_out()

    @property
    def arena(self) -> Arena:
        return self.layout.arena

    def game(self, **about: Any) -> Game:
        """The game that stands for this problem, with `about` for its name, warnings and the like."""
        model, layout = self.played, self.layout
        ids, taken = list(model.names), set(model.names)
        tossed = zip(layout.with_node.tolist(), model.state_of[layout.with_node].tolist(), strict=True)
        moves = [f"{ids[state]}: {model.action_name(action)}" for action, state in tossed]
        for name in (*moves, *layout.extra):
            ids.append(fresh_id(name, taken) if name in taken else name)
            taken.add(ids[-1])
        actions = self._move_names() if any(model.actions) else {}
        about = {"description": f"The game for {self.asked}."} | {key: item for key, item in about.items() if item}
        return Game(
            ids, self.arena, start=ids[model.start], labels=model.labels, actions=actions, problem=self, **about
        )

    def _move_names(self) -> dict[tuple[int, int], str]:
        """Of two actions that are the same move in the game, the first names it."""
        model, node_of = self.played, self.layout.node_of
        states, heads = model.state_of.tolist(), node_of.tolist()
        chosen = np.flatnonzero((node_of >= 0) & (model.owner[model.state_of] != RANDOM))[::-1].tolist()
        return {(states[a], heads[a]): name for a in chosen if (name := model.actions[a])}

    def settled(self) -> Self:
        """The form of this problem whose game is to be shown."""
        return self

    def answer(self, numbers: Values | Array, choice: Array) -> Answer:
        """From exact values it has passed the question's certificate. From floats it is floats."""
        if found := self._answer(numbers, choice):
            return found
        if not isinstance(numbers, Values):  # Floats missed a difference that decides the answer.
            return replace(self.answer(*self._solved()), exact=False)
        raise AssertionError(f"{self.asked} failed its certificate. Please report this.")

    def _solved(self) -> tuple[Values | Array, Array]:
        solution = Auto(Game(range(len(self.arena)), self.arena), Start()).solve()  # type: ignore[arg-type]
        return solution.numbers, solution.choice

    def _answer(self, numbers: Values | Array, choice: Array) -> Answer | None:
        model, node_of = self.played, self.layout.node_of
        state, size = model.state_of, len(model)
        taken = np.flatnonzero((node_of >= 0) & ((node_of == choice[state]) | (model.owner[state] == RANDOM)))[::-1]
        # Where the game has ended, one action is as good as another.
        actions = np.where(np.diff(model.first_action) > 0, model.first_action[:-1], -1)
        actions[state[taken]] = taken
        exact = isinstance(numbers, Values)
        values = objects(numbers.table)[numbers.index[:size]] if isinstance(numbers, Values) else numbers[:size]
        found = self.read(values, actions)
        return None if found is None else Answer(self, *found, exact=exact)

    def to_dict(self) -> dict[str, Any]:
        """The question and the model, as a game's JSON holds them under "problem"."""
        stored: dict[str, Any] = {"question": self.name}
        for key in (each.name for each in fields(self) if each.name != "model"):
            item = getattr(self, key)
            if isinstance(item, Query | Filter):
                stored[key] = item.to_dict()
            elif isinstance(item, np.ndarray):
                stored[key] = np.flatnonzero(item).tolist()
            elif item is not None:
                stored[key] = str(item)
        return stored | {"states": [_record(self.model, state) for state in range(len(self.model))]}


@dataclass(frozen=True, eq=False)
class Limit(Problem):
    """A question that is the limit of discounted ones. Its game has the discount 1 − 10^−`digits`.

    The game's strategies are evaluated with no discount, and `digits` doubles until they pass the certificate.
    """

    digits: int = field(default=1, kw_only=True)

    @property
    def discount(self) -> fmpq:
        return 1 - fmpq(1, 10**self.digits)

    @property
    def discount_text(self) -> str:
        return f"0.{'9' * self.digits}" if self.digits <= 4 else f"1 − 1e-{self.digits}"

    def settled(self) -> Self:
        if len(self.model.target) > _SMALL:
            return replace(self, digits=_DIGITS_IF_LARGE)
        return self._near_enough()[0]

    def answer(self, numbers: Values | Array, choice: Array) -> Answer:
        if found := self._answer(numbers, choice):
            return found
        nearer, found = self._near_enough(choice)
        if nearer is not self:
            cause = f"This game's discount of {self.discount_text} is too far from 1"
            found = replace(found, note=f"{cause}, so the answers come from that of {nearer.discount_text}.")
        return replace(found, exact=isinstance(numbers, Values))

    def _near_enough(self, choice: Array | None = None) -> tuple[Self, Answer]:
        """Each game begins with the strategies of the last: they are nearly right, and floats are blind near 1."""
        problem = self
        while problem.digits <= MOST_DIGITS:
            numbers, choice = problem._solved() if choice is None else _improved(problem.arena, choice)
            if found := problem._answer(numbers, choice):
                return problem, found
            problem = replace(problem, digits=2 * problem.digits)
        raise Declined(f"{self.asked} needs a discount of more digits than the limit of {MOST_DIGITS:,}.")


def _improved(arena: Arena, choice: Array) -> tuple[Values, Array]:
    """The optimum of a stopping game, from the moves of a game that has the same players' nodes."""
    start = np.full(len(arena), -1, np.int32)
    players = np.flatnonzero(is_player(arena.kind))
    start[players] = choice[players]
    return decide(arena, start, np.ones(len(arena.head), np.bool_))


def problem_of(game: Game) -> Problem | None:
    return game.problem if isinstance(game.problem, Problem) else None


def scaled(values: Array, factor: fmpq) -> Array:
    return values * (factor if values.dtype == object else to_float(factor))


def _record(model: Model, state: int) -> dict[str, Any]:
    record: dict[str, Any] = {"id": model.names[state], "type": KINDS[model.owner[state]]}
    if model.priority is not None:
        record["priority"] = int(model.priority[state])
    if state in model.labels:
        record["label"] = model.labels[state]
    if state in model.positions:
        record["x"], record["y"] = model.positions[state]
    if state == model.start:
        record["start"] = True
    if (copy := state - len(model) + len(model.copied)) >= 0:
        record["copy_of"] = model.names[model.copied[copy]]
    record["actions"] = []
    for action in range(model.first_action[state], model.first_action[state + 1]):
        rewards = {model.names[target]: str(x) for target, x in model.by_target.get(action, {}).items()}
        reward = str(model.rewards[action]) if model.paying[action] else ""
        about = {"name": model.actions[action], "reward": rewards if len(set(rewards.values())) > 1 else reward}
        to = {model.names[target]: str(p) for target, p in model.outcomes(action)}
        record["actions"].append({key: text for key, text in about.items() if text} | {"to": to})
    return record
