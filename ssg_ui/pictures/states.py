"""The picture of a problem in its own terms: states with their rewards or priorities, and no node of its game."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from flint import fmpq

from ssg_core.games.arena import RANDOM, SINK, Arena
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


def answer_text(value: Value, room: int = 9, digits: int = 3) -> str:
    if isinstance(value, float):
        return "∞" if value == np.inf else f"≈{value:.{digits}g}"
    return number(value, room, digits) if isinstance(value, fmpq) else value


class States:
    """The states of a game's problem, as a `skeleton`: a game that is only drawn, with an arc for each outcome."""

    def __init__(self, game: Game, problem: Problem) -> None:
        self.game, self.problem, self.model, self.names = game, problem, problem.played, Names(game)

    @cached_property
    def skeleton(self) -> Game:
        model, size = self.model, len(self.model)
        goal = self.problem.targets if model is self.problem.model else np.zeros(size, np.bool_)
        tail = model.state_of[model.action_of]
        lively = np.bincount(tail[(tail != model.target) | model.paying[model.action_of]], minlength=size) > 0
        ended = (goal | ~lively) & (model.priority is None)
        # What an end is worth is its sink's value if the game has ended there too, and else nothing.
        arena, kept = self.game.arena, ~ended[tail]
        payoff = np.where(arena.kind[:size] == SINK, arena.payoff[:size], 0)
        weight = model.weight[kept] + len(arena.numbers)
        arcs = tail[kept], model.target[kept], weight
        drawn = Arena.from_arcs(np.where(ended, SINK, model.owner), *arcs, payoff, [*arena.numbers, *model.numbers])
        return Game(self.game.ids[:size], drawn, start=self.game.start, positions=model.positions)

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

    def second_line(self, state: int, action: int = -1, answer: Answer | None = None) -> str:
        """What stands under a state's name: its priority, and its answer or else the action being tried."""
        model = self.model
        said = answer_text(answer.value(state), 6) if answer else ""
        if model.priority is not None:
            return f"p{model.priority[state]} {said}".strip()
        return said or (f"→ {printable(model.action_name(action), 6)}" if action >= 0 else "")

    def described(self, state: int) -> list[str]:
        """A line for each action, for a pointer on the state."""
        model, name = self.model, self.names
        if model.priority is not None:
            return [
                f"{name(state)} has priority {model.priority[state]}, and {('Even', 'Odd')[model.owner[state]]} moves."
            ]
        lines = []
        for action in self.actions(state)[:6]:
            outcomes = model.outcomes(action)
            ways = ", ".join(name(to) if p == 1 else f"{name(to)} ({chance(p)})" for to, p in outcomes[:5])
            called = name(state) if model.owner[state] == RANDOM else printable(model.action_name(action), 30)
            earns = f" earns {number(model.rewards[action])} and" if model.paying[action] else ""
            lines.append(f"{called}{earns} goes to {ways}{', …' if len(outcomes) > 5 else ''}.")
        return lines or [f"The play ends in {name(state)}."]

    def captions(self, states: Sequence[int]) -> dict[tuple[int, int], str]:
        """An action's reward stands on its likeliest arc. While there is room, each arc has its name and chance."""
        model, arena = self.model, self.skeleton.arena
        roomy = arena.degree[list(states)].sum() <= _MOST_NAMED
        texts: dict[tuple[int, int], list[str]] = {}
        for state in (state for state in states if arena.kind[state] != SINK):
            for action in self.actions(state)[:8]:
                outcomes, reward = model.outcomes(action), model.rewards[action]
                likeliest = max(outcomes, key=lambda outcome: (outcome[1], outcome[0] != state))[0]
                for to, p in outcomes:
                    words = [printable(model.actions[action], 8)] if roomy else []
                    if p != 1 and (roomy or model.owner[state] == RANDOM):
                        words.append(chance(p))
                    if to == likeliest and reward != 0:
                        words.append(f"+{chance(reward)}" if reward > 0 else chance(reward))
                    texts.setdefault((state, to), []).append(" ".join(filter(None, words)))
        distinct = {arc: list(dict.fromkeys(filter(None, each))) for arc, each in texts.items()}
        return {arc: " | ".join(each if len(each) <= 2 else [*each[:2], "…"]) for arc, each in distinct.items()}


class StateGraph(Graph):
    """Some of the `states`. In its looks a move is an action, all of whose outcomes are marked."""

    def __init__(
        self, states: States, nodes: list[int], compact: bool = False, points: dict[int, Point] | None = None
    ) -> None:
        self.states = states
        room = "p00 even" if states.model.priority is not None else "≈0.000"
        super().__init__(states.skeleton, nodes, room, compact, points, states.names, states.captions(nodes))
        self._still.numbers.clear()

    def takes(self, move: int, to: int) -> bool:
        return any(target == to for target, _ in self.states.model.outcomes(move))
