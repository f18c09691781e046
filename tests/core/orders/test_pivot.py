"""Algorithms 4 and 5, step by step."""

from fractions import Fraction
from itertools import islice, pairwise
from unittest.mock import patch

import pytest
from hypothesis import given

import ssg_core as ssg
from ssg_core.algorithms import begin
from ssg_core.orders.forcing_circuit import circuit_of
from ssg_core.orders.g_t import solve_controlled

from ...support import brute
from ...support.games import games, seeds
from ...support.machine import FIGURE_2, SAMPLES


def test_figure_2_has_the_table_of_the_paper():
    steps = list(ssg.trace(ssg.load(FIGURE_2), start={"order": ["r3", "r1", "r2"]}))
    assert [step.order for step in steps] == [["r3", "r1", "r2"], ["r1", "r3", "r2"], ["r1", "r2", "r3"]]
    assert [[100 * x for x in step.random_values.values()] for step in steps] == [
        [18, 10, 50],
        [46, 54, 50],
        [46, 50, 54],
    ]
    assert [step.pivot for step in steps] == ["r3", "r3", None]


def test_theta_picks_7_in_the_papers_second_example():
    start = {
        "order": [f"r{i}" for i in (7, 2, 4, 1, 3, 6, 5)],
        "theta": [["r2", "r5"], ["r7", "r6"], ["r1", "r4"], ["r2", "r7"]],
    }
    run = begin(ssg.load(SAMPLES / "seven-coins.json"), "pivot", start)
    step = next(run.steps())
    assert [10 * x for x in step.control_values.values()] == [2, 2, 3, 3, 3, 4, 4]
    assert step.pivot == "r7"
    after = step.solved.after_pivot(run.canonical.ids.index("r4"))
    assert run.canonical.named(after.order) == tuple(f"r{i}" for i in (7, 2, 1, 3, 4, 6, 5))


@given(games(players=2, randoms=3, canonical=True), seeds)
def test_each_step_has_the_values_of_g_t_by_brute_force(document, seed):
    for step in ssg.trace(ssg.from_dict(document), seed=seed):
        expected = brute.values(brute.controlled(document, step.order))
        assert step.random_values == {r: expected[r] for r in step.order}
        assert step.control_values == {r: expected["c", r] for r in step.order}
        for r, members in step.forcing_sets.items():
            assert all(expected[node] == expected["c", r] for node in members)


@given(games(players=12, randoms=8), seeds)
def test_a_pivot_lowers_no_value_and_raises_one(document, seed):
    run = begin(ssg.from_dict(document), "pivot", seed=seed)
    for before, after in pairwise(run.steps()):
        assert all(after.value(node) >= before.value(node) for node in range(len(run.played)))
        assert all(after.control_values[r] >= x for r, x in before.control_values.items())
        assert any(after.control_values[r] > x for r, x in before.control_values.items())


@given(games(players=30, randoms=10), seeds)
def test_a_step_that_reuses_the_last_equals_one_solved_from_nothing(document, seed):
    run = begin(ssg.from_dict(document), "pivot", seed=seed)
    for step in run.steps():
        warm, cold = step.solved, solve_controlled(run.equations, step.solved.order)
        assert warm.forcing.to_dict() == cold.forcing.to_dict() and warm.intervals == cold.intervals
        assert [warm.random_value(r) for r in warm.order] == [cold.random_value(r) for r in cold.order]


@given(games(players=12, randoms=8), seeds)
def test_the_recursion_visits_the_orders_of_algorithm_4(document, seed):
    game = ssg.from_dict(document)
    runs = [[(s.order, s.pivot) for s in ssg.trace(game, name, seed=seed)] for name in ("pivot", "pivot-recursive")]
    assert runs[0] == runs[1]


@pytest.mark.slow
def test_the_recursion_runs_to_its_end_at_k_60():
    game = ssg.generate("ladder", random=60)
    for plain, recursive in zip(ssg.trace(game), ssg.trace(game, "pivot-recursive"), strict=True):
        assert plain.order == recursive.order and len(recursive.calls.stack) == 60 * 59 // 2


def test_a_trace_is_lazy():
    """The whole run would take hours."""
    assert [step.number for step in islice(ssg.trace(ssg.generate("ladder", random=400)), 3)] == [0, 1, 2]


def test_a_trap_in_g_t_is_worth_0_although_the_game_is_stopping():
    first, last = ssg.trace(ssg.load(SAMPLES / "g-t-not-stopping.json"), start={"order": ["coin", "relay"]})
    assert first.control_values == {"coin": 0, "relay": 0}
    assert last.control_values == dict.fromkeys(["coin", "relay"], Fraction(1, 2))


def test_generated_ids_avoid_the_users():
    nodes = [
        {"id": "a", "type": "max", "to": ["win", "r_win", "endless"]},
        {"id": "r_win", "type": "random", "to": ["win", "endless"]},
        {"id": "endless", "type": "min", "to": ["endless", "a"]},
        {"id": "win", "type": "sink", "value": 1},
    ]
    solution = ssg.solve(ssg.from_dict({"nodes": nodes}), "pivot")
    assert dict(solution.values) == {"a": 1, "r_win": Fraction(1, 2), "endless": 0, "win": 1}
    assert (solution.max_strategy["a"], solution.min_strategy["endless"]) == ("win", "endless")


@given(games(players=40, randoms=8, canonical=True), seeds)
def test_the_circuit_of_a_large_game_gives_the_forcing_sets_of_the_attractors(document, seed):
    for node in document["nodes"]:
        if node["type"] == "max":  # Like MIN's, its arcs now lead only onwards, so the players have no cycle.
            node["to"] = [to for to in node["to"] if int(to[1:]) > int(node["id"][1:])]
    run = begin(ssg.from_dict(document), "pivot", seed=seed)
    circuit = circuit_of(run.played.arena)
    for step in run.steps():
        assert circuit.owners(run.canonical.random, step.solved.order).tolist() == step.solved.forcing.owner.tolist()


@pytest.mark.slow
@pytest.mark.parametrize("stopping", [True, False])
def test_a_large_game_is_solved_with_or_without_a_circuit(stopping):
    game = ssg.generate("random", max=3000, min=3000, random=10, stopping=stopping)
    run = begin(game, "pivot")
    assert (run.canonical.circuit is not None) == stopping
    assert run.solve().values == ssg.solve(game).values


@given(games(players=30, randoms=8), seeds)
def test_the_core_of_a_large_game_gives_the_steps_of_the_whole(document, seed):
    game = ssg.from_dict(document)
    whole = ssg.trace(game, seed=seed).to_dict()
    with patch("ssg_core.orders.canonical._LARGE", 0):
        assert ssg.trace(game, seed=seed).to_dict() == whole


@pytest.mark.parametrize("k", [127, 128])
def test_forcing_sets_are_right_on_both_sides_of_what_a_byte_holds(k):
    game = ssg.generate("random", max=200, min=200, random=k)
    for large in (0, 3_000):
        with patch("ssg_core.orders.canonical._LARGE", large):
            step = next(ssg.trace(game))
            place = {r: i for i, r in enumerate(step.order)}
            place |= {node: place[r] for r, nodes in step.forcing_sets.items() for node in nodes}
        for node in game.nodes.values():
            if best := {"max": max, "min": min}.get(node.type):
                assert place[node.id] == best(place[to] for to in node.to)
