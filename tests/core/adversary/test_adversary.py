import json
import os
import subprocess

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import ssg_core as ssg
from ssg_core.adversary import Search, measured
from ssg_core.adversary.candidate import Candidate
from ssg_core.adversary.counting import RULE_CODES, running_totals
from ssg_core.algorithms import begin
from ssg_core.base.chance import Chance
from ssg_core.orders.canonical import canonical_form
from tests.support.games import seeds
from tests.support.machine import ROOT, SSG

LISTED = {"order": "listed"}


def pivots(game, seed):
    return len(list(ssg.trace(game, start=LISTED, seed=seed))) - 1


@given(seeds)
def test_the_count_in_floats_is_that_of_the_exact_run_on_a_canonical_game(seed):
    chance = Chance(seed, "test")
    candidate = Candidate.drawn(chance, 2 + seed % 6)
    for _ in range(20):
        candidate = candidate.changed(chance)
    game = candidate.game()
    assert canonical_form(game).game is game
    thetas = np.array([begin(game, "pivot", seed=theta).theta.position for theta in range(3)])
    totals = running_totals.interpret(*candidate, thetas, np.zeros(3, np.int64), 0)
    assert totals.tolist() == np.cumsum([pivots(game, theta) for theta in range(3)]).tolist()


def test_a_candidate_with_a_tie_is_given_up():
    twins = Candidate(np.array([[1, 0, 1]]), np.full((2, 2), 2), np.ones((2, 4), np.int64))
    assert not len(running_totals.interpret(*twins, np.zeros((1, 2, 2), np.int64), np.zeros(1, np.int64), 0))


@pytest.mark.slow
def test_the_search_rises_and_reports_the_exact_mean_over_fresh_theta():
    search = Search.of(random=4, tries=8_500)
    curve = list(search.climb())
    scores = [best.score for best in curve]
    assert scores == sorted(scores) and scores[-1] > scores[0] and curve[-1].tries == 8_500
    finding = measured(search, curve[-1])
    assert finding.mean == sum(pivots(finding.game, seed) for seed in range(500)) / 500
    assert finding.mean > 6  # More than it takes to reverse four nodes a pair at a time.


@pytest.mark.slow
def test_the_known_theta_is_that_of_a_run_with_its_seed():
    search = Search.of(random=6, tries=8_000, known_theta=11)
    *_, best = search.climb()
    finding = measured(search, best)
    assert best.score == finding.known == pivots(finding.game, 11) > 1.3 * finding.mean


@pytest.mark.slow
def test_a_seed_gives_one_game_from_the_command_and_from_python(cli):
    outcome = cli("generate", "hard", "--random", 5, "--tries", 2_000, "--seed", 3)
    game = ssg.generate("hard", random=5, tries=2_000, seed=3)
    assert ssg.from_dict(json.loads(outcome.out)) == game != ssg.generate("hard", random=5, tries=2_000, seed=4)
    assert game.description in outcome.err
    # Published commands hold seeds, so this must be the same on every machine and in every version.
    assert game.to_dict()["nodes"][-3]["to"] == {"r5": "635/1029", "r1": "305/1029", "win": "13/343", "lose": "50/1029"}


@pytest.mark.slow
def test_a_machine_without_the_compiler_finds_the_same_game():
    command = [*SSG, "generate", "hard", "--random", "4", "--tries", "200"]
    printed = subprocess.run(command, cwd=ROOT, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True)
    assert ssg.loads(printed.stdout) == ssg.generate("hard", random=4, tries=200)


@pytest.mark.parametrize(
    ("family", "options", "reason"),
    [
        ("hard", {"random": 1}, "from 2 to 16"),
        ("hard", {"tries": 0}, "tries must be"),
        ("hard", {"known_theta": "x"}, "known_theta must be"),
        ("hard", {"max": 3}, 'no option "max"'),
        ("harde", {}, '"hard"'),
    ],
)
def test_a_wrong_option_is_named(family, options, reason):
    with pytest.raises(ssg.GameError, match=reason):
        ssg.generate(family, **options)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "reason"), [("game.txt", "extension"), ("nowhere/game.json", "cannot write")])
def test_a_file_that_cannot_be_written_is_refused_before_the_search(cli, tmp_path, name, reason):
    outcome = cli("generate", "hard", "--tries", 10**8, "-o", tmp_path / name)
    assert outcome.code and reason in outcome.err


@given(seeds, st.sampled_from(["first", "largest"]))
def test_the_count_in_floats_is_that_of_the_exact_run_for_the_other_rules(seed, rule):
    candidate = Candidate.drawn(Chance(seed, "test"), 2 + seed % 6)
    one = np.zeros((1, 1, 1), np.int64)
    totals = running_totals.interpret(*candidate, one, np.zeros(1, np.int64), RULE_CODES[rule])
    assume(len(totals))  # A candidate with a tie is given up.
    assert totals.tolist() == [len(list(ssg.trace(candidate.game(), start=LISTED, rule=rule))) - 1]


@pytest.mark.parametrize("rule", ssg.RULES[1:])
def test_the_search_against_a_rule_rises_and_its_score_is_near_the_exact_mean(rule):
    search = Search.of(rule=rule, random=4, tries=2_000)
    first, *_, best = search.climb()
    finding = measured(search, best)
    runs = [len(list(ssg.trace(finding.game, start=LISTED, seed=seed, rule=rule))) - 1 for seed in range(500)]
    assert first.score < best.score == pytest.approx(finding.mean, abs=0.3) and finding.mean == sum(runs) / 500


def test_the_command_plays_against_a_rule_and_keeps_the_short_spelling_of_random(cli):
    outcome = cli("generate", "hard", "--r", 3, "--tries", 10, "--rule", "first")
    assert json.loads(outcome.out)["name"] == "hard-3-seed-0-first" and "--order listed --rule first" in outcome.err
    assert "only Bland's rule" in cli("generate", "hard", "--rule", "first", "--known-theta", 1).err
