"""The properties that need more than the start's value in a game of reachability: rewards, X and filters."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...base.errors import GameError, did_you_mean, listed, quoted
from ...games.arena import MAX, MIN, RANDOM, Array
from ...games.game import Game
from ...reductions import model as general
from ...reductions.answer import Filter
from ...reductions.horizon import Cumulative, Next, Within
from ...reductions.layout import Numbers
from ...reductions.problem import Problem
from ...reductions.reach import Reach
from ...reductions.total import RewardToGoal, TotalReward
from .expressions import Expression
from .model import Model, Rewards
from .names import NONE, Nodes, StateLabels
from .properties import Property
from .reduction import Objective, start_of
from .scope import Scope

__all__ = ["problem_game"]


def problem_game(asked: Property, objective: Objective, scope: Scope) -> Game:
    source, goal, steps = scope.model, objective.goal, objective.steps
    played = np.ones(source.states, np.bool_) if asked.operator == "X" else objective.stay & ~goal
    start, warnings = start_of(source, objective)
    warnings = [*(() if asked.filter else warnings), *objective.warnings, *source.check(played)]
    numbers = Numbers()
    reward = None if asked.rewards is None else _rewards(_structure(asked.rewards, scope), played, scope, numbers)
    model = _model(source, objective.maxs, played, numbers, reward, start or 0)
    about: dict[str, Any] = {"query": objective.query, "filter": asked.filter and _filter(*asked.filter, scope)}
    problem: Problem
    if reward is None and asked.operator == "X":
        problem = Next(model, goal, **about)
    elif reward is None:
        problem = Reach(model, goal, **about) if steps is None else Within(model, goal, steps, **about)
    elif steps is not None:
        problem = Cumulative(model, steps, **about)
    else:
        problem = (RewardToGoal if asked.operator == "F" else TotalReward)(model, goal, **about)
    description = f"The game for {objective.query.property}. {objective.query.roles()}"
    return problem.settled().game(description=description, warnings=tuple(dict.fromkeys(warnings + scope.warnings)))


def _model(
    source: Model, maxs: set[int], played: Array, numbers: Numbers, reward: Array | None, start: int
) -> general.Model:
    """The states that are not `played` lose their choices."""
    states, counts = np.arange(source.states), np.diff(source.first_choice)
    choices = np.flatnonzero(np.repeat(played, counts))
    entries = general.spans(source.first_entry, choices)
    weight = numbers.indices(source.numbers)[source.weight[entries]]
    possible = weight != 0
    owner = np.where(np.isin(source.owner, list(maxs)), MAX, MIN) if source.kind != "chain" else 0 * states + RANDOM
    return general.Model(
        [*map(str, range(source.states))],
        owner.astype(np.int8),
        general.offsets(counts * played),
        general.offsets(possible)[general.offsets(np.diff(source.first_entry)[choices])],
        source.target[entries[possible]],
        weight[possible],
        numbers.table,
        general.objects(source.actions)[source.action[choices]].tolist(),
        None if reward is None else reward[choices],
        start=start,
        labels=StateLabels(Nodes(states, None, 0 * states + NONE), source.variables),
    )


def _structure(wanted: Expression, scope: Scope) -> Rewards:
    """By its name, or by its number from 1."""
    structures = scope.model.rewards
    if not structures:
        where = " Rewards are read from a .prism file only." if scope.model.is_explicit else ""
        raise GameError(f"the model has no reward structure.{where}")
    names = {structure.name: structure for structure in structures if structure.name}
    if wanted.head.startswith('"'):
        if (name := wanted.head[1:-1]) not in names:
            hint = did_you_mean(name, names) or (f" There are {listed(names)}." if names else "")
            raise GameError(f"there is no reward structure {quoted(name)}.{hint}")
        return names[name]
    number = scope.number(wanted, "the number of the reward structure")
    if number.q != 1 or not 1 <= number <= len(structures):
        raise GameError(f"there is no reward structure {number}: they count from 1 to {len(structures)}.")
    return structures[int(number) - 1]


def _rewards(structure: Rewards, played: Array, scope: Scope, numbers: Numbers) -> Array:
    """For each choice, the sum of all the items that match it. A deadlock's loop earns those of its state alone."""
    model = scope.model.unmixed or scope.model
    counts, table = np.diff(model.first_choice), numbers.table
    state = np.repeat(np.arange(model.states), counts)
    earned = np.zeros(len(state), np.int32)
    for action, guard, value, line in structure.items:
        matches = (played & scope.holds(guard))[state]
        if action is not None:
            matches &= np.array([name == action for name in model.actions])[model.action]
            matches &= ~np.isin(state, model.deadlocks)
        where = np.bincount(state[matches], minlength=model.states) > 0
        values = scope.values(value, f"the reward of line {line}", where)
        amounts = values.index[state[matches]]
        for at in np.flatnonzero(np.array([amount < 0 for amount in values.table])[amounts])[:1].tolist():
            cause = f"the reward of line {line} is {values.table[amounts[at]]} in {model.where(state[matches][at])}"
            raise GameError(f"{cause}. A property can use only rewards that are not negative.")
        added = numbers.indices(values.table)[amounts]
        earned[matches] = numbers.computed(lambda a, b: table[a] + table[b], earned[matches], added)
    if scope.model.unmixed:  # A chain takes each of a state's commands equally often.
        return numbers.indices(np.add.reduceat(general.objects(table)[earned], model.first_choice[:-1]) / counts)
    return earned


def _filter(operator: str, condition: Expression, scope: Scope) -> Filter:
    states = np.flatnonzero(scope.holds(condition))
    if not len(states):
        raise GameError("no state meets the condition of the filter.")
    if operator == "state" and len(states) > 1:
        raise GameError(f"{len(states):,} states meet the condition of the filter. Ask for their min or max.")
    if operator not in ("first", "state"):
        return Filter(operator, states)
    # PRISM lists the states by the values of their variables.
    columns = [states, *(column[states] for column in reversed(list(scope.model.variables.values())))]
    return Filter("first", states[np.lexsort(columns)[:1]])
