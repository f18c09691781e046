"""Pivot rules: each is its definition, and all end on the same values."""

import json
import random
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ssg_core as ssg
from ssg_core.algorithms import begin

from ...support.machine import FIGURE_2, SAMPLES, write_json

COINS = ssg.sample("seven-coins")
seeds = st.integers(0, 10**6)


def pivots(game=COINS, **options):
    return [step.pivot for step in ssg.trace(game, **options)]


def leftmost(step):
    return next(r for r in step.order if step.random_values[r] > step.control_values[r])


def largest_gap(step):
    return max(step.order, key=lambda r: step.random_values[r] - step.control_values[r])


@given(seeds, st.sampled_from([("first", leftmost), ("largest", largest_gap)]))
def test_a_named_rule_is_its_definition(seed, pair):
    game = ssg.generate("random", max=4, min=4, random=6, seed=seed)
    assert pivots(game, seed=seed, rule=pair[0]) == pivots(game, seed=seed, rule=pair[1])


@given(seeds, st.sampled_from(ssg.RULES))
def test_every_rule_ends_on_the_values_of_the_game(seed, rule):
    game = ssg.generate("random", max=4, min=4, random=5, seed=seed)
    assert dict(ssg.solve(game, "pivot", seed=seed, rule=rule).values) == dict(ssg.solve(game).values)


def test_no_rule_means_bland_and_the_four_differ():
    assert pivots() == pivots(rule="Bland") == pivots(algorithm="pivot-recursive", rule="bland")
    assert "rule" not in ssg.trace(COINS, rule="bland").start
    assert len({tuple(pivots(rule=rule)) for rule in ssg.RULES}) == 4


def test_the_random_rule_is_uniform_and_counts_its_own_bits_only():
    start = ssg.trace(COINS).start
    firsts = [next(ssg.trace(COINS, start=start, seed=seed, rule="random")) for seed in range(600)]
    counts, options = Counter(step.pivot for step in firsts), firsts[0].constrained
    assert len(options) > 2 and all(0.7 < counts[r] * len(options) / 600 < 1.3 for r in options)
    assert all(step.bits for step in firsts)
    assert [begin(COINS, "pivot", seed=1, rule=rule).bits > 0 for rule in ssg.RULES] == [True, False, False, False]


@pytest.mark.parametrize("rule", [*ssg.RULES, lambda step: random.choice(step.constrained)])
def test_a_trace_carries_its_rule_and_a_run_resumes_from_any_step(cli, tmp_path, rule):
    trace = ssg.trace(COINS, seed=5, rule=rule)
    steps = list(trace)
    assert cli("diff", write_json(tmp_path / "trace.json", trace.to_dict())).out.startswith("No difference")
    assert [step.pivot for step in trace.run.steps(steps[2])] == [step.pivot for step in steps[2:]]


def test_the_commands_take_a_rule_and_keep_the_games_own_start(cli):
    printed = json.loads(cli("trace", SAMPLES / "seven-coins.json", "--rule", "largest", "--json").out)
    assert printed["start"]["rule"] == "largest" and printed["start"]["order"] == COINS.run["start"]["order"]
    assert [step["pivot"] for step in printed["steps"]] == pivots(rule=largest_gap)
    assert 'only the algorithm "pivot"' in cli("solve", FIGURE_2, "--rule", "first").err
    assert 'only the algorithm "pivot"' in cli("trace", FIGURE_2, "--rule", "first", "--alg", "pivot-recursive").err
    assert 'Did you mean "largest"' in cli("trace", FIGURE_2, "--rule", "larges").err


@pytest.mark.parametrize("answer", [None, 0, "r9", "r2", ["r3"]])
def test_a_function_that_returns_no_constrained_node_is_told_which_it_may(answer):
    with pytest.raises(ssg.GameError, match=r'at step 0, your rule returned .*one of step\.constrained: "r3"\.'):
        pivots(ssg.sample("figure-2"), rule=lambda step: answer)


def test_pivots_by_hand_come_first_and_then_the_rule_takes_over():
    start, by_hand = ssg.trace(COINS).start, pivots(rule=lambda step: step.constrained[-1])[:2]
    trace = ssg.trace(COINS, start=start | {"pivots": by_hand}, rule="first")
    steps = list(trace)
    assert [step.pivot for step in steps[:2]] == by_hand == trace.start["pivots"]
    assert [step.pivot for step in steps[2:]] == pivots(start={"order": steps[2].order}, rule="first")
    assert [step.chosen_by for step in steps] == ["hand"] * 2 + ["first"] * (len(steps) - 3) + [None]


@pytest.mark.parametrize(
    ("by_hand", "reason"),
    [
        (["r3", "r2"], '"r2" is not constrained at step 1. Choose among "r3"'),
        (["r3", "r3", "r1"], "at step 2. The order is optimal"),
        (["M"], '"M" is not a random node'),
    ],
)
def test_a_pivot_by_hand_that_cannot_be_made_is_refused_at_once(by_hand, reason):
    game = ssg.sample("figure-2")
    with pytest.raises(ssg.GameError, match=reason):
        ssg.trace(game, start=game.run["start"] | {"pivots": by_hand})


def test_each_rule_says_why():
    game = ssg.sample("figure-2")
    first = next(ssg.trace(game))
    gap = first.random_values["r3"] - first.control_values["r3"]
    assert (
        f"r3 is {gap} above its control node, which is the largest gap" in next(ssg.trace(game, rule="largest")).why()
    )
    assert "at pair 2, {r1, r3}, so it is the pivot." in first.why()
    assert next(ssg.trace(game, rule=leftmost)).why() == "Your rule leftmost chose r3, so it is the pivot."
