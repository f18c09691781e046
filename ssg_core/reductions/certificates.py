"""The exact check of each question's answer, on the user's own model.

They know nothing of the game that gave the answer, and share no code with the solvers or the reductions. `values` is
an array of exact numbers, and `actions` has the action chosen in each state that has any.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from flint import fmpq

from ..games.arena import MAX, MIN, Array
from .model import Model

__all__ = ["discounted", "gain_and_bias", "parity", "probability", "total_reward"]

_MOST_ROUNDS = 32


def discounted(model: Model, discount: fmpq, values: Array, actions: Array) -> bool:
    """Bellman's equations. They have one solution if the discount is below 1, or if the model has no cycle."""
    excess = model.rewards + _expected(model, values) * discount - values[model.state_of]
    return _ends_are_zero(model, values) and _optimal(model, _signs(excess), actions)


def gain_and_bias(model: Model, gain: Array, bias: Array, actions: Array) -> bool:
    """No action betters the gain, and none that keeps the gain betters the bias."""
    in_gain = _signs(_expected(model, gain) - gain[model.state_of])
    in_bias = _signs(model.rewards + _expected(model, bias) - (gain + bias)[model.state_of])
    return _ends_are_zero(model, gain) and _optimal(model, np.where(in_gain != 0, in_gain, in_bias), actions)


def probability(model: Model, goal: Array, values: Array, actions: Array) -> bool:
    """The equations hold, and against MAX's strategy MIN cannot stay for ever among positive values."""
    going = ~goal[model.state_of]
    excess = _signs(_expected(model, values) - values[model.state_of])
    ended = goal | (np.diff(model.first_action) == 0)
    if (values[ended] != goal[ended].astype(int)).any() or not _optimal(model, excess, actions, going):
        return False
    sign = _signs(values)
    leaves = _forced(model, goal | (sign == 0), _left_to(MIN, model, actions))
    return bool((sign >= 0).all() and leaves.all())


def total_reward(model: Model, goal: Array, must_arrive: bool, values: Array, infinite: Array, actions: Array) -> bool:
    """The equations hold, and neither strategy has a better reply in endless play. No reward is negative.

    If the play `must_arrive`, missing the goal costs infinity. Otherwise it costs what is earned.
    """
    state = model.state_of
    going, risky = ~goal[state], model.risks(infinite)
    excess = _signs(model.rewards + _expected(model, values) - values[state])
    excess = np.where(risky | infinite[state], risky.astype(int) - infinite[state], excess)
    if not _optimal(model, excess, actions, going) or (_signs(values) < 0).any():
        return False
    replies = _left_to(MIN, model, actions) & going
    if must_arrive:
        free = goal
        if not _forced(model, goal | infinite, _left_to(MAX, model, actions) & going).all():
            return False
    else:
        # From the other states MIN cannot stop paying for good.
        free = ~_forced(model, np.zeros(len(model), np.bool_), replies, model.paying)
    if (infinite[free] | (values[free] != 0)).any():
        return False
    return not (infinite.any() and (infinite & _almost_surely(model, free, replies)).any())


def parity(model: Model, even: Array, actions: Array) -> bool:
    """Each winner's strategy keeps the play in their region, on no cycle whose top priority is the other's."""
    assert model.priority is not None
    state = model.state_of
    if not _legal(model, actions).all():
        return False
    loser_moves = (model.owner == MAX) != even
    left = loser_moves[state] | (actions[state] == np.arange(len(state)))
    tails, heads = state[left], model.target[left]
    if (even[tails] != even[heads]).any():
        return False
    is_bad = (model.priority % 2 == 0) != even
    tails, heads = _suspect_arcs(model.priority, is_bad, even, tails, heads)
    successors: dict[int, list[int]] = {}
    for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
        successors.setdefault(tail, []).append(head)
    priority, bad = model.priority.tolist(), is_bad.tolist()
    parts = [[s for s in successors if even[s] == side] for side in (True, False)]
    while parts:
        part = parts.pop()
        worst = max((priority[s] for s in part if bad[s]), default=-1)
        for cycle in _cycles(successors, {s for s in part if priority[s] <= worst}):
            if any(priority[s] == worst for s in cycle):
                return False
            parts.append(cycle)
    return True


def _suspect_arcs(priority: Array, is_bad: Array, even: Array, tails: Array, heads: Array) -> tuple[Array, Array]:
    """Drop arcs that are plainly on no cycle with a bad top. That leaves the search for cycles little to do."""
    for _ in range(_MOST_ROUNDS):
        entered, left = (np.bincount(ends, minlength=len(even)) > 0 for ends in (heads, tails))
        passed = entered & left
        worst = [priority[passed & is_bad & side].max(initial=-1) for side in (even, ~even)]
        passed &= priority <= np.where(even, *worst)
        if (kept := passed[tails] & passed[heads]).all():
            break
        tails, heads = tails[kept], heads[kept]
    return tails, heads


def _expected(model: Model, values: Array) -> Array:
    """For each action, the mean of the values after it."""
    return np.add.reduceat(model.probabilities * values[model.target], model.first_outcome[:-1])


def _signs(numbers: Array) -> Array:
    return np.fromiter((0 if not x else 1 if x > 0 else -1 for x in numbers.tolist()), np.int8, len(numbers))


def _ends_are_zero(model: Model, values: Array) -> bool:
    return not values[np.diff(model.first_action) == 0].any()


def _legal(model: Model, actions: Array) -> Array:
    return (model.first_action[:-1] <= actions) & (actions < model.first_action[1:])


def _optimal(model: Model, excess: Array, actions: Array, going: Array | None = None) -> bool:
    """Among the actions `going`, the chosen ones give exactly their state's value, and none gives its owner more."""
    going = np.ones(len(excess), np.bool_) if going is None else going
    states, owner = model.state_of[going], model.owner[model.state_of]
    better = np.where(owner == MAX, excess > 0, excess < 0)
    return bool(_legal(model, actions)[states].all() and not excess[actions[states]].any() and not better[going].any())


def _left_to(player: int, model: Model, actions: Array) -> Array:
    """The actions that may be taken once all but `player` follow their strategy."""
    state = model.state_of
    return (model.owner[state] == player) | (actions[state] == np.arange(len(state)))


def _forced(model: Model, target: Array, allowed: Array, hitting: Array | None = None) -> Array:
    """The states where any way of taking `allowed` actions may lead to `target`, or to an action that is `hitting`."""
    return _backwards(model, target, allowed, np.bincount(model.state_of[allowed], minlength=len(model)), hitting)


def _almost_surely(model: Model, target: Array, allowed: Array) -> Array:
    """The states where some way of taking `allowed` actions leads to `target` with probability 1."""
    inside = np.ones(len(model), np.bool_)
    while True:
        hopeful = _backwards(model, target, allowed & ~model.risks(~inside), np.ones(len(model), int))
        if (hopeful == inside).all():
            return inside
        inside = hopeful


def _backwards(model: Model, target: Array, allowed: Array, needed: Array, hitting: Array | None = None) -> Array:
    """Grow `target` by each state once the `needed` number of its allowed actions may lead into it."""
    outcomes = np.flatnonzero(allowed[model.action_of])
    outcomes = outcomes[np.argsort(model.target[outcomes], kind="stable")]
    first = np.searchsorted(model.target[outcomes], np.arange(len(model) + 1)).tolist()
    leading, state_of, lacks = model.action_of[outcomes].tolist(), model.state_of.tolist(), needed.tolist()
    reached, unseen = target.tolist(), allowed.tolist()
    queue = np.flatnonzero(allowed & (model.risks(target) | (False if hitting is None else hitting))).tolist()
    for action in queue:
        if unseen[action]:
            unseen[action], state = False, state_of[action]
            lacks[state] -= 1
            if lacks[state] == 0 and not reached[state]:
                reached[state] = True
                queue += leading[first[state] : first[state + 1]]
    return np.array(reached)


def _cycles(successors: dict[int, list[int]], inside: set[int]) -> Iterator[list[int]]:
    """The strongly connected parts of `inside` that have a cycle, by Gabow's search. It uses `inside` up."""
    place: dict[int, int] = {}
    stack: list[int] = []
    roots: list[int] = []
    path = [(-1, iter(list(inside)))]
    while path:
        state, ahead = path[-1]
        for to in ahead:
            if to not in inside:
                continue
            if to not in place:
                place[to] = len(stack)
                roots.append(len(stack))
                stack.append(to)
                path.append((to, iter(successors[to])))
                break
            while roots[-1] > place[to]:
                roots.pop()
        else:
            path.pop()
            if path and roots[-1] == place[state]:
                part = stack[roots.pop() :]
                del stack[place[state] :]
                inside.difference_update(part)
                if len(part) > 1 or state in successors[state]:
                    yield part
