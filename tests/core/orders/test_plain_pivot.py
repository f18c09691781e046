"""The tuned solver against `examples/plain_pivot.py`, which shares no code with it."""

import json
import random
from itertools import combinations

import pytest
from hypothesis import given, settings

import ssg_core as ssg
from examples import plain_pivot
from ssg_core.diff import compare
from ssg_core.orders.canonical import canonical_form
from tests.support import brute
from tests.support.games import games, seeds
from tests.support.machine import SAMPLES, write_json


def by_id(document):
    return {node["id"]: node for node in document["nodes"]}


def shuffled_order(document, rng):
    order = [node["id"] for node in document["nodes"] if node["type"] == "random"]
    return rng.sample(order, len(order))


@pytest.mark.slow
@settings(max_examples=150)
@given(games(players=8, randoms=6, canonical=True), seeds)
def test_the_tuned_solver_has_every_field_of_the_plain_one(document, seed):
    rng = random.Random(seed)
    order = shuffled_order(document, rng)
    theta = [list(pair) for pair in combinations(order, 2)]
    rng.shuffle(theta)
    steps = json.loads(json.dumps(list(plain_pivot.run(by_id(document), order, theta)), default=str))
    comparison = compare({"game": document, "start": {"order": order, "theta": theta}, "steps": steps})
    assert comparison.difference is None and not comparison.ignored
    assert steps[0].keys() == next(comparison.run.steps()).to_dict().keys()


@pytest.mark.slow
@given(games(players=2, randoms=3, canonical=True), seeds)
def test_the_plain_values_are_those_of_g_t_by_brute_force(document, seed):
    order = shuffled_order(document, random.Random(seed))
    expected = brute.values(brute.controlled(document, order))
    assert plain_pivot.solve_g_t(by_id(document), order) == {r: expected[r] for r in order}


def test_a_g_t_that_does_not_stop_is_worth_0_in_its_trap():
    game = by_id(json.loads((SAMPLES / "g-t-not-stopping.json").read_bytes()))
    assert plain_pivot.solve_g_t(game, ["coin", "relay"])["relay"] == 0


@given(games())
def test_it_finds_fault_with_just_the_games_that_are_not_canonical(document):
    game = ssg.from_dict(document)
    faults = list(plain_pivot.faults(by_id(document), shuffled_order(document, random.Random(0))))
    assert bool(faults) == (canonical_form(game).game is not game)


@pytest.mark.parametrize(("name", "reason"), [("needs-canonical-form", "Not in canonical form"), ("debts", "negative")])
def test_it_says_why_it_cannot_take_a_game(name, reason):
    with pytest.raises(SystemExit, match=reason):
        plain_pivot.main(str(SAMPLES / f"{name}.json"))


def test_it_reads_decimals_exactly_and_a_list_as_even_chances(cli, capsys, tmp_path):
    nodes = [
        {"id": "a", "type": "random", "to": {"win": 0.7, "b": 0.3}},
        {"id": "b", "type": "random", "to": ["win", "lose", "a"]},
        {"id": "win", "type": "sink", "value": 0.1},
        {"id": "lose", "type": "sink", "value": 0},
    ]
    plain_pivot.main(str(write_json(tmp_path / "game.json", {"nodes": nodes})))
    (tmp_path / "trace.json").write_text(capsys.readouterr().out)
    assert cli("diff", tmp_path / "trace.json").out == "No difference in 2 steps.\n"
