import math
import statistics

import pytest

import ssg_core as ssg
from ssg_core.algorithms import begin
from ssg_core.algorithms.bounds import bounds_of, size_of
from ssg_core.games.arena import MAX, RANDOM
from ssg_ui.frames.bounds import bounds_sentence, bounds_text


def ladder(k):
    return ssg.generate("ladder", random=k)


@pytest.mark.parametrize("algorithm", [name for name in ssg.ALGORITHMS if bounds_of(name)])
def test_runs_stay_within_the_bounds_of_their_algorithm(algorithm):
    for size in (1, 2, 3, 4):
        game = ssg.generate("random", max=size, min=size, random=size, seed=size)
        runs = [begin(game, algorithm, seed=seed) for seed in range(8)]
        steps = [len(list(run.steps())) - 1 for run in runs]
        at = runs[0].played.count(MAX if size_of(algorithm) == "n" else RANDOM)
        for bound in bounds_of(algorithm):
            assert (statistics.mean if bound.on_average else max)(steps) < math.exp(bound.logarithm(at))


@pytest.mark.parametrize("algorithm", ["value-iteration", "ibsen-jensen-miltersen", "auto"])
def test_an_algorithm_without_a_bound_is_shown_none(algorithm):
    assert bounds_text(algorithm, 3, 1) == bounds_sentence(begin(ladder(3), algorithm)) == ""


def test_hoffman_karp_is_bounded_by_its_strategies_and_not_by_two_to_the_n():
    sinks = [{"id": f"s{i}", "type": "sink", "value": i} for i in range(5)]
    game = ssg.from_dict({"nodes": [{"id": "M", "type": "max", "to": [sink["id"] for sink in sinks]}, *sinks]})
    assert bounds_text("hoffman-karp", 0, 1) == ""
    assert "MAX has 5 in all" in bounds_sentence(begin(game, "hoffman-karp"))
    assert "n = 4 every run stays below 2^n = 16" in bounds_sentence(begin(game, "ludwig"))


def test_the_papers_bound_is_the_tighter_from_nine_random_nodes_on():
    assert math.factorial(8) < math.exp(8 * 2**0.5) and math.factorial(9) > math.exp(9 * 2**0.5)
    eight, nine = (bounds_sentence(begin(ladder(k), "pivot")) for k in (8, 9))
    assert "k! = 40,320. That is the tighter" in eight and "wins from k = 9 on" in eight
    assert f"e^(√2·k) ≈ {math.exp(9 * 2**0.5):,.0f}, is the tighter" in nine
    assert bounds_text("pivot", 8, 0) == "k! = 40,320 (k = 8)"
    assert bounds_text("pivot", 16, 0) == "e^(√2·k) ≈ 6.7e9 (k = 16)"
    assert bounds_text("gimbert-horn", 16, 0) == "k! ≈ 2.1e13 (k = 16)"


def test_dai_ge_admits_its_cap_when_it_meets_it():
    free, capped = (bounds_sentence(begin(ladder(7), "dai-ge", {"samples": cap})) for cap in (100, 9))
    assert "71 steps were samples" in free and "≈ 141 steps" in free and "cap" not in free
    assert "9 steps were samples. That is our cap" in capped and "≈ 513 steps" in capped
