"""From a model and an objective to the game in which MAX tries to reach the goal. All of it is done in arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...base import limits
from ...base.compiled import kernel
from ...base.errors import GameError
from ...base.rationals import ONE, ZERO
from ...games.arena import MAX, MIN, RANDOM, SINK, Arena, Array
from ...games.game import Game
from ...games.query import Query
from .model import Model, spans, state_name
from .names import NONE, ActionNames, NodeIds, Nodes, StateLabels

__all__ = ["Objective", "reduced", "start_of"]


@dataclass(frozen=True)
class Objective:
    """The players `maxs` want to reach a state of `goal` through states of `stay`, within `steps` if that is given.

    `goal` and `stay` are masks of the states.
    """

    query: Query
    maxs: set[int]
    goal: Array
    stay: Array
    steps: int | None = None
    warnings: Sequence[str] = ()
    is_property: bool = False


class _Layout(NamedTuple):
    """The nodes, and the node that each entry reaches: the entries of each state that plays on, node by node."""

    nodes: Nodes
    heads: Array


def reduced(model: Model, objective: Objective) -> Game:
    """State n becomes the node "n", or "n@k" with k steps left. Its choice c with several targets is "rn_c"."""
    start, warnings = start_of(model, objective)
    ends = objective.goal | ~objective.stay
    is_coin = (np.diff(model.first_entry) != 1) & (model.kind != "chain")
    if objective.steps is None:
        layout = _whole(model, ends, is_coin)
    else:
        layout, start = _unrolled(model, ends, is_coin, start or 0, objective.steps), 0
    nodes = layout.nodes
    movers = np.flatnonzero((nodes.state != NONE) & (nodes.choice == NONE) & ~ends[nodes.state]).astype(np.int32)
    played = np.zeros(model.states, np.bool_)
    played[nodes.state[movers]] = True
    warnings += [*objective.warnings, *model.check(played)]
    arena, actions = _arena(model, objective, layout, movers, is_coin)
    stuck = np.count_nonzero(played[model.deadlocks]) if model.is_explicit else 0
    query, ids = objective.query, NodeIds(nodes, model.choice_name, model.choice_names)
    return Game(
        ids,
        arena,
        # The other formats have no place for the query.
        description=f"The game for {query.property}. {query.roles()}" if objective.is_property else "",
        start=None if start is None else ids[start],
        labels=StateLabels(nodes, model.variables),
        actions=actions,
        warnings=tuple(dict.fromkeys(warnings)),
        notes=(f"A state without a move stays where it is for ever ({stuck:,} in all).",) if stuck else (),
        query=query,
    )


def start_of(model: Model, objective: Objective) -> tuple[int | None, list[str]]:
    """The first initial state, with a warning if there is not exactly one."""
    initial = model.labels.get("init", np.empty(0))
    if len(initial) > 1:
        first = state_name(model.variables, initial[0]) or f"state {initial[0]}"
        cause = f"the model has {len(initial):,} initial states. The start, and so the result, is the first"
        return int(initial[0]), [f"{cause}: {first}."]
    if not len(initial) and objective.is_property:
        return 0, ['no state has the label "init" (in the .lab file), so the start is state 0.']
    return int(initial[0]) if len(initial) else None, []


def _whole(model: Model, ends: Array, is_coin: Array) -> _Layout:
    """The states under their own numbers, and then the coins."""
    movers = np.flatnonzero(~ends)
    choices, mover = spans(model.first_choice, movers)
    coins = is_coin[choices]
    state = np.append(np.arange(model.states), movers[mover[coins]]).astype(np.int32)
    choice = np.append(np.full(model.states, NONE), choices[coins]).astype(np.int32)
    limits.check_counts(nodes=len(state))
    return _Layout(Nodes(state, None, choice), model.target[spans(model.first_entry, choices)[0]])


def _unrolled(model: Model, ends: Array, is_coin: Array, start: int, steps: int) -> _Layout:
    """One copy of a state for each number of steps with which it is reached."""
    # Past this bound play either has ended or fills the game, so a longer one only changes the names.
    counted = min(steps, limits.NODES + 1)
    room = min(limits.NODES, (counted + 1) * (model.states + len(is_coin)) + 1)
    arcs = min(limits.ARCS, counted * len(model.target))
    arrays = model.first_choice, model.first_entry, model.target, is_coin, ends
    state, taken, choice, heads = _copies(*arrays, start, counted, room, arcs)
    if not len(state):
        raise GameError(
            f"with {steps:,} steps the game has more than the limit of {limits.NODES:,} nodes or {limits.ARCS:,} arcs, "
            "as it needs a copy of a state for each step. Lower the bound, or leave it out."
        )
    return _Layout(Nodes(state.copy(), taken.copy(), choice.copy(), steps), heads)


@kernel
def _copies(
    first_choice: Array,
    first_entry: Array,
    target: Array,
    is_coin: Array,
    ends: Array,
    start: int,
    steps: int,
    room: int,
    arcs: int,
) -> tuple[Array, Array, Array, Array]:
    """The columns of `Nodes` in breadth-first order, and the heads. All are empty if they do not fit."""
    states = len(ends)
    state, taken, choice = np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room, np.int32)
    heads = np.empty(arcs, np.int32)
    # The latest copy of each state. The place after the last state is for "no steps left".
    copy, copied_at = np.full(states + 1, NONE, np.int32), np.full(states + 1, NONE, np.int32)
    state[0], taken[0], choice[0] = start if steps or ends[start] else NONE, NONE, NONE
    if steps and not ends[start]:
        taken[0] = 0
    nodes, entries, node = 1, 0, -1
    while node + 1 < nodes:
        node += 1
        if taken[node] == NONE or choice[node] != NONE:
            continue
        at, after = state[node], taken[node] + 1
        # A path longer than the number of states has a cycle, so every later step adds a node too.
        if after > states and nodes + steps - after > room:
            return state[:0], taken[:0], choice[:0], heads[:0]
        for c in range(first_choice[at], first_choice[at + 1]):
            if is_coin[c]:
                if nodes == room:
                    return state[:0], taken[:0], choice[:0], heads[:0]
                state[nodes], taken[nodes], choice[nodes] = at, after - 1, c
                nodes += 1
            for entry in range(first_entry[c], first_entry[c + 1]):
                to, when = target[entry], after
                if ends[to]:
                    when = NONE
                elif after == steps:
                    to, when = states, NONE
                is_new = copy[to] == NONE or copied_at[to] != when
                if entries == arcs or (is_new and nodes == room):
                    return state[:0], taken[:0], choice[:0], heads[:0]
                if is_new:
                    copy[to], copied_at[to] = nodes, when
                    state[nodes], taken[nodes], choice[nodes] = to if to < states else NONE, when, NONE
                    nodes += 1
                heads[entries] = copy[to]
                entries += 1
    return state[:nodes], taken[:nodes], choice[:nodes], heads[:entries]


def _arena(
    model: Model, objective: Objective, layout: _Layout, movers: Array, is_coin: Array
) -> tuple[Arena, ActionNames]:
    """`movers` are the nodes of the states that play on."""
    nodes, heads = layout
    side = np.where(np.isin(model.owner, list(objective.maxs)), MAX, MIN).astype(np.int8)
    if model.kind == "chain":
        stuck = model.deadlocks if model.is_explicit else np.empty(0, np.int32)
        side[np.setdiff1d(np.arange(model.states), stuck)] = RANDOM
    coins = np.flatnonzero(nodes.choice != NONE)
    kind = np.full(len(nodes.state), SINK, np.int8)
    kind[movers], kind[coins] = side[nodes.state[movers]], RANDOM
    payoff = (kind == SINK) & (nodes.state != NONE) & objective.goal[nodes.state]

    choices, mover = spans(model.first_choice, nodes.state[movers])
    entries, choice = spans(model.first_entry, choices)
    chooser, tossed = movers[mover], is_coin[choices]
    via = chooser.copy()
    via[tossed] = coins
    # A player's arc goes to its choice's coin, or straight to the only target.
    outcome, moves = np.empty(len(choices), np.int32), kind[chooser] != RANDOM
    outcome[choice] = heads
    outcome[tossed] = coins
    weight = np.array([2 + i if p else 0 for i, p in enumerate(model.numbers)], np.int32)[model.weight[entries]]
    chance = (kind[via] == RANDOM)[choice] & (weight != 0)
    tail = np.concatenate([chooser[moves], via[choice[chance]]])
    limits.check_counts(arcs=len(tail))
    head = np.concatenate([outcome[moves], heads[chance]])
    weight = np.concatenate([np.zeros(np.count_nonzero(moves), np.int32), weight[chance]])
    named = moves & np.array([bool(action) for action in model.actions])[model.action[choices]]
    actions = ActionNames(chooser[named], outcome[named], model.action[choices[named]], model.actions)
    return Arena.from_arcs(kind, tail, head, weight, payoff, [ZERO, ONE, *model.numbers]), actions
