import json
import pickle
from fractions import Fraction
from itertools import combinations, permutations

import pytest
from hypothesis import given

import ssg_core as ssg
from ssg_core.algorithms import begin
from ssg_core.orders.canonical import canonical_form
from ssg_core.orders.order_map import all_orders
from ssg_core.orders.settled_pairs import LARGEST_K, SettledPairs, ceilings
from ssg_core.runs import fields_of
from ssg_ui.samples import sample
from tests.support import brute
from tests.support.games import games, seeds
from tests.support.machine import SAMPLES, cases, needs_corpus


def with_one_control_arc(document, i, j):
    """G[i→j] written out. The other control nodes have no choice, so they are left out."""

    def through(to):
        return "control" if to == i else to

    nodes = [{"id": "control", "type": "min", "to": [i, j]}]
    for node in document["nodes"]:
        to = node.get("to", [])
        moved = {through(v): p for v, p in to.items()} if isinstance(to, dict) else [*map(through, to)]
        nodes.append({**node, "to": moved} if to else node)
    return {"nodes": nodes}


@pytest.mark.slow
@given(games(players=3, randoms=3, canonical=True))
def test_a_ceiling_has_the_values_of_its_game_by_brute_force(document):
    game = canonical_form(ssg.from_dict(document))
    solved = list(ceilings(game))
    assert sorted(ceiling[:2] for ceiling in solved) == list(permutations(range(game.k), 2))
    for i, j, values in solved:
        expected = brute.values(with_one_control_arc(document, game.ids[i], game.ids[j]))
        assert [Fraction(str(x)) for x in values] == [expected["control" if r == game.ids[i] else r] for r in game.ids]


@given(games(randoms=4, sinks=("-5", "-1/2", "0", "2")))
def test_a_ceiling_is_the_best_of_the_orders_with_its_arc_also_below_zero(document):
    try:
        game = canonical_form(ssg.from_dict(document))
    except ssg.Declined:
        return
    orders = all_orders(game) if 2 <= game.k <= 5 else {}
    for i, j, values in ceilings(game) if orders else ():
        with_arc = [solved for order, solved in orders.items() if order.index(i) < order.index(j)]
        assert list(values) == [max(solved.control_value(r) for solved in with_arc) for r in range(game.k)]


@given(games(players=8, randoms=7), seeds)
def test_no_settled_pair_is_ever_reversed(document, seed):
    run = begin(ssg.from_dict(document), "pivot", seed=seed)
    pairs, before = SettledPairs(ceilings(run.canonical)), set()
    for step in run.steps():
        settled = set(pairs.at(step.solved))
        assert before <= settled <= set(combinations(step.solved.order, 2))
        before = settled
    value = step.solved.control_value
    assert all((r, s) in settled for r, s in combinations(step.solved.order, 2) if value(r) < value(s))


@pytest.mark.slow
@given(games(players=6, randoms=5), seeds)
def test_a_witness_has_the_numbers_that_settle_its_pair_or_miss(document, seed):
    run = begin(ssg.from_dict(document), "pivot", seed=seed)
    solved = pickle.loads(pickle.dumps(list(ceilings(run.canonical))))
    pairs, ceiling, steps = SettledPairs(solved), {(i, j): values for i, j, values in solved}, list(run.steps())
    for step in steps:
        for r, s in permutations(step.solved.order, 2):
            witness = pairs.witness(step.solved, r, s)
            assert (witness is None) == {(r, s), (s, r)}.isdisjoint(pairs.at(steps[-1].solved))
            if witness:
                assert witness.value == step.solved.control_value(witness.node)
                assert witness.ceiling == ceiling[witness.later, witness.earlier][witness.node]
                assert witness.settled == (witness[:2] in pairs.at(step.solved))


@pytest.mark.slow
@needs_corpus
def test_the_shared_cases_match():
    runs = {case["name"]: case for case in cases("cases/pivot_runs.jsonl")}
    for case in cases("cases/settled_pairs.jsonl"):
        run = begin(ssg.from_dict(runs[case["name"]]["game"]), "pivot", runs[case["name"]]["start"])
        pairs = SettledPairs(ceilings(run.canonical))
        ours = [sorted(fields_of(step, pairs)["settled"]) for step in run.steps()]
        assert ours == [sorted(settled) for settled in case["settled"]], case["name"]


def test_all_the_pairs_of_seven_coins_settle():
    run = sample("seven-coins").begin()
    pairs = SettledPairs(ceilings(run.canonical))
    counts = [len(pairs.at(step.solved)) for step in run.steps()]
    assert counts[0] < 5 and counts[-1] == 21


@pytest.mark.parametrize("algorithm", ["pivot", "pivot-recursive"])
def test_diff_compares_the_settled_pairs_as_a_set_of_ordered_pairs(cli, tmp_path, algorithm):
    trace = json.loads(cli("trace", SAMPLES / "seven-coins.json", "--settled", "--json", "--algorithm", algorithm).out)
    path, settled = tmp_path / "trace.json", trace["steps"][-1]["settled"]
    settled.reverse()
    path.write_text(json.dumps(trace))
    assert (cli("diff", path).code, cli("diff", path).err) == (0, "")
    settled[0].reverse()
    path.write_text(json.dumps(trace))
    assert "field settled" in cli("diff", path).out


def test_the_text_of_a_trace_lists_the_settled_pairs_only_on_request(cli):
    assert "settled: [r1, r2], [r1, r3], [r2, r3]" in cli("trace", SAMPLES / "figure-2.json", "--settled").out
    assert "settled" not in cli("trace", SAMPLES / "figure-2.json").out


def test_another_algorithm_or_too_large_a_game_is_refused_before_any_step(cli, tmp_path):
    other = cli("trace", SAMPLES / "figure-2.json", "--settled", "--algorithm", "dai-ge")
    assert other.code and not other.out and '"dai-ge" has none' in other.err
    ssg.save(ssg.generate("ladder", random=LARGEST_K + 1), tmp_path / "large.json")
    large = cli("trace", tmp_path / "large.json", "--settled", "--json")
    assert large.code and not large.out and f"up to {LARGEST_K} random nodes" in large.err
