"""Every algorithm against brute force, and what each promises of its steps."""

import math
from fractions import Fraction
from itertools import islice, pairwise, permutations

import pytest
from hypothesis import given

import ssg_core as ssg
from ssg_core.algorithms import begin

from ...support import brute
from ...support.games import games, seeds, signed_games
from ...support.machine import SAMPLES


def assert_optimal(document, solution, expected):
    assert solution.exact and solution.certified
    assert dict(solution.values) == expected
    assert brute.against_min(document, solution.max_strategy) == expected
    assert brute.against_max(document, solution.min_strategy) == expected


@pytest.mark.slow
@given(games(), seeds)
def test_every_algorithm_agrees_with_brute_force(document, seed):
    game, expected = ssg.from_dict(document), brute.values(document)
    for algorithm in ssg.ALGORITHMS:
        assert_optimal(document, ssg.solve(game, algorithm, seed=seed), expected)


@pytest.mark.slow
@given(signed_games, seeds)
def test_negative_sinks_are_solved_or_declined_only_when_plays_may_be_endless(document, seed):
    game, expected = ssg.from_dict(document), brute.values(document)
    for algorithm in ssg.ALGORITHMS:
        try:
            assert_optimal(document, ssg.solve(game, algorithm, seed=seed), expected)
        except ssg.Declined:
            assert algorithm != "auto" and not brute.is_stopping(document)
            assert any(Fraction(node.get("value", 0)) < 0 for node in document["nodes"])


@pytest.mark.parametrize("algorithm", ssg.ALGORITHMS)
def test_a_run_resumes_from_any_of_its_steps(algorithm):
    run = begin(ssg.generate("random", seed=3, max=6, min=3, random=4), algorithm, seed=5)
    steps = list(islice(run.steps(), 25))
    for place, step in enumerate(steps):
        resumed = islice(run.steps(step), len(steps) - place)
        assert [each.to_dict() for each in resumed] == [each.to_dict() for each in steps[place:]]


@pytest.mark.parametrize("algorithm", ssg.ALGORITHMS)
def test_the_start_of_a_run_repeats_it_under_any_seed(algorithm):
    game = ssg.generate("random", seed=1, max=5, min=3, random=4)
    first = ssg.trace(game, algorithm, seed=7)
    assert ssg.trace(game, algorithm, seed=8, start=first.start).to_dict() == first.to_dict()


@given(games(players=9, randoms=4), seeds)
def test_recursive_ludwig_makes_the_switches_of_the_iterative_form(document, seed):
    game = ssg.from_dict(document)
    runs = [[s.switch for s in ssg.trace(game, name, seed=seed)] for name in ("ludwig", "ludwig-recursive")]
    assert runs[0] == runs[1]


@pytest.mark.slow
@given(games(players=6), seeds)
def test_ludwig_evaluates_each_strategy_against_the_best_reply(document, seed):
    run = begin(ssg.from_dict(document), "ludwig", seed=seed)
    for step in run.steps():
        assert step.values == brute.against_min(run.played.to_dict(), step.strategy)


@pytest.mark.parametrize("algorithm", ["ludwig", "ludwig-recursive", "ludwig-original"])
def test_a_fixed_node_keeps_its_arc_and_the_result_is_not_called_exact(algorithm):
    game = ssg.load(SAMPLES / "dice-or-safety.json")
    solution = ssg.solve(game, algorithm, start={"strategy": {"you": "safe"}, "fixed": ["you"]})
    assert solution.max_strategy["you"] == "safe" and solution.values["you"] == Fraction(3, 10)
    assert not solution.exact and not solution.certified


def test_ludwigs_original_draws_more_bits_than_the_bland_form():
    game = ssg.generate("random", max=40, min=10, random=10)
    runs = [begin(game, name) for name in ("ludwig", "ludwig-original")]
    bland, original = (run.bits + sum(step.bits for step in run.steps()) for run in runs)
    assert math.log2(math.factorial(40)) <= bland <= 2 * 40 * 6 < original


def test_enumeration_takes_the_orders_one_by_one():
    start = ["gold", "silver", "bronze"]
    trace = ssg.trace(ssg.load(SAMPLES / "three-doors.json"), "gimbert-horn-enumerate", start={"order": start})
    orders = [tuple(step.order) for step in trace]
    assert len(orders) > 1 and orders == list(permutations(start))[: len(orders)]


@pytest.mark.parametrize(("cap", "samples"), [(3, 3), (1000, 71)])
def test_dai_ge_samples_the_root_of_k_factorial_up_to_its_cap(cap, samples):
    steps = ssg.trace(ssg.load(SAMPLES / "seven-coins.json"), "dai-ge", start={"samples": cap})
    assert sum(step.best is not None for step in steps) == samples


@pytest.mark.parametrize("algorithm", ["value-iteration", "ibsen-jensen-miltersen"])
def test_sweeps_that_run_out_give_rising_lower_bounds_and_say_so(algorithm):
    game = ssg.load(SAMPLES / "fools-value-iteration.json")
    trace, values = ssg.trace(game, algorithm, start={"budget": 40}), ssg.solve(game).values
    for before, after in pairwise(step.lower_bounds for step in trace):
        assert all(before[name] <= after[name] <= values[name] for name in values)
    solution = trace.solution()
    assert solution.lower_bound and not solution.exact and not solution.certified
    assert solution.values["you"] == Fraction(1, 2) < values["you"] == Fraction(7, 10)


@pytest.mark.parametrize("word", ["listed", " Listed", ["listed"]])
@pytest.mark.parametrize("algorithm", ["pivot", "gimbert-horn"])
def test_a_run_can_start_from_the_order_of_the_file(algorithm, word):
    game = ssg.load(SAMPLES / "seven-coins.json")
    assert ssg.trace(game, algorithm, start={"order": word}).start["order"] == [f"r{i}" for i in range(1, 8)]
