"""The gallery and the generators: what their descriptions say is so."""

import re
from fractions import Fraction

import pytest

import ssg_core as ssg
from ssg_core.games.stopping import condon, leak
from ssg_core.solving.attractor import is_stopping
from ssg_ui.samples import SAMPLES, sample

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
