"""PRISM's rewards, X and filters, from a model's text to the answers of brute force."""

import math
from fractions import Fraction
from functools import partial

import pytest

import ssg_core as ssg
from ssg_core.formats import ReadOptions, read_game

from ....support.machine import require_extra
from ...reductions import models


@pytest.fixture(autouse=True)
def storm():
    require_extra("stormpy", "prism")


def asking(text):
    """The model is built once for all its properties."""
    built = {}
    return lambda asked: ssg.solve(read_game(text, "m.prism", ReadOptions(property=asked, built=built))).result


def game_text(states):
    """Every step earns a state's reward of 0 or 1, and its action's. The last state is the goal."""
    commands, rewards, moves = [], [], {"max": [], "min": []}
    for at, state in enumerate(states):
        for action in state["actions"]:
            name = f"{action['name']}{at}"
            moves[state["type"]].append(f"[{name}]")
            updates = " + ".join(f"{p}:(s'={to[1:]})" for to, p in action["to"].items())
            commands.append(f"[{name}] s={at} -> {updates};")
            rewards.append(f"[{name}] true : {action['reward']};")
    players = [f"player {name} {', '.join(moves[side])} endplayer" for name, side in (("hi", "max"), ("lo", "min"))]
    module = ["module m", f"s : [0..{len(states) - 1}];", *commands, "endmodule"]
    return "\n".join(["smg", *players, *module, "rewards s=1 : 1;", *rewards, "endrewards"])


@pytest.mark.parametrize("seed", range(6))
def test_each_reward_property_has_the_value_of_brute_force(seed):
    states = models.random_states(seed)
    for at, state in enumerate(states):
        state["type"] = ("max", "min")[(at + seed) % 2]
        state["actions"] = state["actions"] or [{"name": "a", "reward": "0", "to": {state["id"]: "1"}}]
    ask, last = asking(game_text(states)), len(states) - 1
    for action in states[1]["actions"]:
        action["reward"] = str(Fraction(action["reward"]) + 1)
    paths = {f"F s={last}": ({f"s{last}"}, True), f"Fc s={last}": ({f"s{last}"}, False), "C": (set(), False)}
    expected = {
        path: models.best(states, partial(models.total, goal=goal, must_arrive=must_arrive))["s0"]
        for path, (goal, must_arrive) in paths.items()
    }
    for path, value in (expected | {"C<=3": models.first_steps(states, 3)["s0"]}).items():
        assert ask(f"<<hi>> Rmax=? [ {path} ]") == ask(f"<<lo>> Rmin=? [ {path} ]") == value, path
        bound = 10**9 if value == math.inf else value
        assert ask(f"<<hi>> R>={bound} [ {path} ]") is True and ask(f"<<lo>> R<{bound} [ {path} ]") is False


CHAIN = """dtmc
module m
  s : [0..2];
  [walk] s=0 -> 1/2:(s'=0) + 1/2:(s'=1);
  [jump] s=0 -> (s'=2);
  [walk] s=1 -> (s'=2);
endmodule
rewards "effort" [walk] true : 2; [jump] true : 10; [] true : 100; s=2 : 1; endrewards
rewards s=1 : -1; endrewards
"""


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_chain_mixes_its_commands_and_a_deadlock_earns_its_state_reward_alone():
    ask = asking(CHAIN)
    # From 0 a step earns 6 on average, and leads to 0 and to 1 with 1/4 each: x = 6 + x/4 + 2/4.
    assert ask("R=? [ F s=2 ]") == ask('R{"effort"}=? [ F s=2 ]') == Fraction(26, 3)
    assert ask("filter(state, R=? [ C<=3 ], s=2)") == 3
    assert ask("R{2}=? [ F s>0 ]") == 0
    with pytest.raises(ssg.GameError, match="not negative"):
        ask("R{2}=? [ F s=2 ]")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_filter_combines_the_states_that_meet_its_condition():
    ask, next_is_2 = asking(CHAIN), "P=? [ X s=2 ]"
    assert ask(next_is_2) == Fraction(1, 2)
    results = {"min": Fraction(1, 2), "max": 1, "sum": Fraction(3, 2), "avg": Fraction(3, 4), "first": Fraction(1, 2)}
    assert {operator: ask(f"filter({operator}, {next_is_2}, s<2)") for operator in results} == results
    truths = {"count": 2, "forall": False, "exists": True}
    assert {operator: ask(f"filter({operator}, P>0.5 [ X s=2 ])") for operator in truths} == truths
    assert ask("P=? [ F s=1 {s<2}{min} ]") == Fraction(1, 3)
    assert ask("filter(max, P=? [ G s!=1 ], s<2)") == Fraction(2, 3)
    assert ask("filter(min, R=? [ F s=1 ])") == 0 and ask("filter(avg, R=? [ F s=1 ])") == math.inf
