"""Small random models, and their answers by trying every pair of strategies. It shares no code with the package.

A model is the list of states that a game's JSON holds under "problem".
"""

import math
import random
from fractions import Fraction
from functools import cache
from itertools import product

_TOSSES = [["1"], ["1"], ["1/2", "1/2"], ["1/3", "2/3"], ["1/100", "99/100"], ["1/4", "1/4", "1/2"]]


def random_states(seed, rewards=(0, 0, 0, 1, 2, "1/1000", 50), chance=True):
    draw = random.Random(seed)
    names = [f"s{i}" for i in range(draw.randint(3, 5 if chance else 7))]
    states = []
    for name in names:
        owner = draw.choice(["max", "min", "max", "min", "random"][: 5 if chance else 4])
        actions = []
        for number in range(1 if owner == "random" else draw.choice([0, 1, 2, 2, 2, 2, 3][not chance :])):
            toss = draw.choice(_TOSSES) if chance else ["1"]
            to = dict(zip(draw.sample(names, len(toss)), toss, strict=True))
            actions.append({"name": "abc"[number], "reward": str(draw.choice(rewards)), "to": to})
        states.append({"id": name, "type": owner, "actions": actions, "priority": draw.randint(0, 6)})
    return states


def _strategies(states, player, fixed):
    own = [state for state in states if state["type"] == player and state["actions"]]
    options = [[a for a in s["actions"] if fixed.get(s["id"], a["name"]) == a["name"]] for s in own]
    return [{s["id"]: a for s, a in zip(own, moves, strict=True)} for moves in product(*options)]


def best(states, worth, fixed=None):
    """The answers, where `worth` gives those of one chain. The states in `fixed` must take the action named there."""
    rest = {s["id"]: s["actions"][0] if s["actions"] else None for s in states}
    rows = []
    for sigma in _strategies(states, "max", fixed or {}):
        replies = [worth(rest | sigma | tau) for tau in _strategies(states, "min", fixed or {})]
        rows.append({name: min(reply[name] for reply in replies) for name in rest})
    return {name: max(row[name] for row in rows) for name in rest}


def _sums(chain, reward, factor=1):
    """The x with x = reward + factor × P x on the keys of `reward`, and 0 elsewhere."""
    names = list(reward)
    rows = [[(s == t) - factor * Fraction(chain[s]["to"].get(t, 0)) for t in names] + [reward[s]] for s in names]
    for i in range(len(rows)):
        pivot = [entry / rows[i][i] for entry in rows[i]]
        rows = [[a - row[i] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[i] = pivot
    return dict.fromkeys(chain, Fraction(0)) | {name: row[-1] for name, row in zip(names, rows, strict=True)}


def _ahead(chain):
    """For each state, those that a play from it can visit."""
    ahead = {s: {s, *(chain[s]["to"] if chain[s] else ())} for s in chain}
    for _ in chain:
        ahead = {s: set().union(*(ahead[t] for t in ahead[s])) for s in chain}
    return ahead


def _recurrent(ahead):
    return {s for s in ahead if all(s in ahead[t] for t in ahead[s])}


def _reward(chain, state):
    return Fraction(chain[state]["reward"]) if chain[state] else Fraction(0)


def discounted(chain, discount):
    return _sums(chain, {s: _reward(chain, s) for s in chain if chain[s]}, discount)


def reach(chain, goal):
    chain = chain | dict.fromkeys(goal)
    hopeful = [s for s, ahead in _ahead(chain).items() if ahead & goal and s not in goal]
    into = {s: sum(Fraction(chain[s]["to"].get(t, 0)) for t in goal) for s in hopeful}
    return _sums(chain, into) | dict.fromkeys(goal, 1)


def mean(chain):
    """Each closed class's reward for each step of a round trip, weighed by the probability of ending up there."""
    ahead, means = _ahead(chain), dict.fromkeys(chain, 0)
    for home in {min(ahead[s]) for s in _recurrent(ahead) if chain[s]}:
        cut = {s: {"to": {t: p for t, p in chain[s]["to"].items() if t != home}} for s in ahead[home]}
        rate = _sums(cut, {s: _reward(chain, s) for s in cut})[home] / _sums(cut, dict.fromkeys(cut, 1))[home]
        for state, probability in reach(chain, {home}).items():
            means[state] += probability * rate
    return means


def total(chain, goal, must_arrive):
    chain = chain | dict.fromkeys(goal)
    ahead = _ahead(chain)
    recurrent = _recurrent(ahead)
    dear = recurrent - goal if must_arrive else {s for s in recurrent if _reward(chain, s)}
    sums = _sums(chain, {s: _reward(chain, s) for s in chain if s not in recurrent})
    return {s: math.inf if ahead[s] & dear else sums[s] for s in chain}


def even_wins(chain, priority):
    ahead = _ahead(chain)
    return {s: max(priority[t] for t in ahead[s] & _recurrent(ahead)) % 2 == 0 for s in chain}


def first_steps(states, steps):
    by_name = {state["id"]: state for state in states}

    @cache
    def worth(name, left):
        choose, actions = min if by_name[name]["type"] == "min" else max, by_name[name]["actions"] if left else ()
        after = (
            sum(Fraction(p) * worth(t, left - 1) for t, p in a["to"].items()) + Fraction(a["reward"]) for a in actions
        )
        return choose(after, default=0)

    return {name: worth(name, steps) for name in by_name}
