"""The gallery and the generators: what their descriptions say is so."""

import re
import statistics
from dataclasses import replace
from fractions import Fraction

import pytest

import ssg_core as ssg
from ssg_core import SAMPLES
from ssg_core.algorithms import begin
from ssg_core.games.stopping import condon, leak
from ssg_core.solving.attractor import is_stopping
from ssg_ui.samples import sample

from ..support import brute
from ..support.machine import SAMPLES as FOLDER


def steps(name):
    return list(sample(name).begin().steps())


def test_every_sample_is_in_the_gallery_with_two_sentences():
    assert {path.stem for path in FOLDER.iterdir()} == set(SAMPLES) and len(SAMPLES) >= 12
    for name in SAMPLES:
        assert len(re.findall(r"\.(?: [A-Z]|$)", sample(name).game.description)) == 2


def test_the_gambler_plays_boldly_and_the_casino_slowly():
    solution = ssg.solve(sample("gamblers-ruin").game)
    assert (solution.max_strategy["$3"], solution.min_strategy["$2"]) == ("2 of 3", "1 of 2")


def test_the_bold_die_is_better():
    solution = ssg.solve(sample("dice-race").game)
    assert all(solution.values[f"A{turn} bold"] > solution.values[f"A{turn} safe"] for turn in ("2:1", "2:2"))
    assert all(solution.values[f"B{turn} bold"] < solution.values[f"B{turn} safe"] for turn in ("1:2", "2:2"))


def test_ludwig_switches_a_node_of_the_switchboard_back():
    switches = [step.switch for step in steps("switchboard")]
    assert len(set(switches)) < len(switches)


def test_each_sweep_of_the_trap_adds_less_than_a_millionth():
    run = steps("fools-value-iteration")
    assert all(0 < step.rise * 10**6 < 1 for step in run[60:]) and run[-1].lower_bounds["you"] == Fraction(1, 2)


def test_the_long_run_is_long_and_the_canonical_form_makes_both_changes():
    assert len(steps("long-run")) > 50
    assert [change.split()[0] for change in sample("needs-canonical-form").begin().changes] == ["Removed", "Added"]


def mean_pivots(runs):
    return round(statistics.mean(len(list(run.steps())) - 1 for run in runs))


def over_fresh_theta(name, seeds):
    return mean_pivots(replace(sample(name), seed=seed).begin() for seed in seeds)


@pytest.mark.slow
def test_the_game_made_for_one_theta_is_far_easier_with_the_others():
    known, fresh = len(steps("hard-for-one-theta")) - 1, over_fresh_theta("hard-for-one-theta", range(1, 501))
    assert re.findall(r"takes (\d+)", sample("hard-for-one-theta").game.description) == [str(known), str(fresh)]


@pytest.mark.slow
def test_the_game_made_for_most_theta_is_harder_than_random_games():
    hard = over_fresh_theta("hard-for-most-theta", range(500))
    games = (ssg.generate("random", max=7, min=7, random=7, seed=seed) for seed in range(500))
    usual = mean_pivots(begin(game, "pivot", seed=seed) for seed, game in enumerate(games))
    assert re.findall(r"takes (\d+)", sample("hard-for-most-theta").game.description) == [str(hard), str(usual)]


@pytest.mark.parametrize("stopping", [True, False])
@pytest.mark.parametrize("seed", range(8))
def test_random_games_have_many_values_and_stop_as_asked(seed, stopping):
    game = ssg.generate("random", max=20, min=20, random=15, stopping=stopping, seed=seed)
    assert game.census() == "20 MAX, 20 MIN, 15 random, 2 sinks"
    assert is_stopping(game.arena) == stopping
    assert len(set(ssg.solve(game).values.values()) - {0, 1}) >= 12


@pytest.mark.parametrize("name", ["figure-2", "leave-the-cycle", "needs-canonical-form"])
def test_stopping_versions_approach_the_values(name):
    game = sample(name).game
    values = ssg.solve(game).values
    assert brute.is_stopping(condon(game, 1).to_dict())
    for version in (lambda m: condon(game, m), lambda m: leak(game, Fraction(1, 2**m))):
        errors = [max(abs(ssg.solve(version(m)).values[v] - x) for v, x in values.items()) for m in (2, 8, 20)]
        assert errors[0] > errors[1] > errors[2] > 0 and errors[2] < 1e-4
