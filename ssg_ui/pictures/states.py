"""The picture of a problem in its own terms: states with their rewards or priorities, and no node of its game."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from flint import fmpq

from ssg_core.games.arena import RANDOM, SINK, Arena, Array
from ssg_core.games.game import Game
from ssg_core.reductions.answer import Answer, Value
from ssg_core.reductions.problem import Problem

from .graph import Graph
from .names import Names
from .scene import Point
from .words import chance, number, printable

__all__ = ["StateGraph", "States", "answer_text"]

# With more arcs than this, only their rewards are written.
_MOST_NAMED = 16
_LARGEST_GRID = 100
_SQUARE = re.compile(r"\D*(\d{1,3})\D+(\d{1,3})\D*")


def answer_text(value: Value, room: int = 9, digits: int = 3) -> str:
    if isinstance(value, float):
        return "∞" if value == np.inf else f"≈{value:.{digits}g}"
    return number(value, room, digits) if isinstance(value, fmpq) else value


class States:
    """The states of a game's problem, as a `skeleton`: a game that is only drawn, with an arc for each outcome."""

    def __init__(self, game: Game, problem: Problem) -> None:
        self.game, self.problem, self.model, self.names = game, problem, problem.played, Names(game)

    @cached_property
    def _targets(self) -> Array:
        return self.problem.targets if self.model is self.problem.model else np.zeros(len(self.model), np.bool_)

    @cached_property
    def skeleton(self) -> Game:
        model, size = self.model, len(self.model)
        tail = model.state_of[model.action_of]
        lively = np.bincount(tail[(tail != model.target) | model.paying[model.action_of]], minlength=size) > 0
        ended = (self._targets | ~lively) & (model.priority is None)
        tail, head, weight = (column[~ended[tail]] for column in (tail, model.target, model.weight))
        kind = np.where(ended, SINK, model.owner)
        drawn = Arena.from_arcs(kind, tail, head, weight, np.zeros(size, np.int32), model.numbers)
        positions = model.positions or _grid(model.names, tail, head)
        return Game(self.game.ids[:size], drawn, start=self.game.start, positions=positions)

    def state_of(self, node: int) -> int:
        """The state that a node of the game belongs to: its own, that of its action, or that behind its coin."""
        arena, size = self.game.arena, len(self.model)
        beside = arena.predecessors(node) if self.model.priority is None else arena.successors(node)
        return node if node < size else next((other for other in beside if other < size), self.model.start)

    def actions(self, state: int) -> range:
        return range(self.model.first_action[state], self.model.first_action[state + 1])

    def action_to(self, state: int, node: int) -> int:
        """The action that a move of the game stands for, or −1."""
        return next((action for action in self.actions(state) if self.problem.layout.node_of[action] == node), -1)

    def best_actions(self, states: Sequence[int], answer: Answer) -> dict[int, int]:
        return {state: int(answer.chosen[state]) for state in states if answer.action(state)}

    def second_line(self, state: int, action: int = -1, answer: Answer | None = None) -> str:
        """What stands under a state's name: its priority, and its answer or else the action being tried."""
        model = self.model
        said = answer_text(answer.value(state), 6) if answer else ""
        if model.priority is not None:
            return f"p{model.priority[state]}" + (f": {said.capitalize()}" if said else "")
        if self.skeleton.arena.kind[state] == SINK:
            return said or ("target" if self._targets[state] else "end")
        return said or (f"→ {printable(model.action_name(action), 6)}" if action >= 0 else "")

    def described(self, state: int) -> list[str]:
        """A line for each action, for a pointer on the state."""
        model, name = self.model, self.names
        if model.priority is not None:
            mover = self.problem.players[model.owner[state]].capitalize()
            return [f"{name(state)} has priority {model.priority[state]}, and {mover} moves."]
        if self.skeleton.arena.kind[state] == SINK:
            return [f"{name(state)} is a target." if self._targets[state] else f"No move leaves {name(state)}."]
        lines = []
        for action in self.actions(state)[:6]:
            ways = [f"{name(to)}{f' ({said})' if said else ''}" for to, said in self._outcomes(action, ", ").items()]
            called = printable(model.actions[action], 30)
            lead = f"Action {called}" if called else name(state)
            lines.append(f"{lead} leads to {', '.join(ways if len(ways) <= 5 else [*ways[:5], '…'])}.")
        return lines

    def captions(self, states: Sequence[int]) -> dict[tuple[int, int], str]:
        """Each arc has its reward and, while there is room, its action and its probability."""
        model, arena = self.model, self.skeleton.arena
        roomy = bool(arena.degree[list(states)].sum() <= _MOST_NAMED)
        texts: dict[tuple[int, int], list[str]] = {}
        for state in (state for state in states if arena.kind[state] != SINK):
            for action in self.actions(state)[:8]:
                called = printable(model.actions[action], 8) if roomy else ""
                for to, said in self._outcomes(action, " ", roomy or model.owner[state] == RANDOM).items():
                    texts.setdefault((state, to), []).append(f"{called} {said}".strip())
        distinct = {arc: list(dict.fromkeys(filter(None, each))) for arc, each in texts.items()}
        return {arc: " | ".join(each if len(each) <= 2 else [*each[:2], "…"]) for arc, each in distinct.items()}

    def _outcomes(self, action: int, between: str, chances: bool = True) -> dict[int, str]:
        """For each state that the action may lead to, the probability unless it is 1, and the reward unless it is 0."""
        texts = {}
        for to, p in self.model.outcomes(action):
            words = [chance(p)] if chances and p != 1 else []
            if reward := self.model.earned(action, to):
                words.append(f"+{chance(reward)}" if reward > 0 else f"−{chance(-reward)}")
            texts[to] = between.join(words)
        return texts


def _grid(names: Sequence[str], tail: Array, head: Array) -> Mapping[int, Point]:
    """The squares of a grid world, if each move is to a neighbour: by names such as (2, 3), or else row by row."""
    size = len(names)
    if not 6 <= size <= _LARGEST_GRID:
        return {}
    plans = [np.divmod(np.arange(size), width) for width in range(2, size // 2 + 1) if size % width == 0]
    named = [(int(found[1]), int(found[2])) for name in names if (found := _SQUARE.fullmatch(name))]
    if len(set(named)) == size:
        plans.insert(0, tuple(np.array(named).T))
    for row, column in plans:
        if (abs(row[tail] - row[head]) + abs(column[tail] - column[head]) <= 1).all():
            return dict(enumerate(zip((150.0 * column).tolist(), (100.0 * row).tolist(), strict=True)))
    return {}


class StateGraph(Graph):
    """Some of the `states`. In its looks a move is an action, all of whose outcomes are marked."""

    def __init__(
        self, states: States, nodes: list[int], compact: bool = False, points: dict[int, Point] | None = None
    ) -> None:
        self.states = states
        priority = states.model.priority
        room = "≈0.000" if priority is None else f"p{priority[nodes].max()}: Even"
        super().__init__(states.skeleton, nodes, room, compact, points, states.names, states.captions(nodes))

    def payment(self, node: int) -> str:
        return ""

    def takes(self, move: int, to: int) -> bool:
        return any(target == to for target, _ in self.states.model.outcomes(move))
