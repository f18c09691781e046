"""`ssg.check`: it passes right programs, and finds a small game for each mistake."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest

import ssg_core as ssg
from examples import plain_pivot
from ssg_core.checking import starter
from ssg_core.checking.cases import AIMS, drawn_cases
from ssg_core.checking.compare import compare
from ssg_core.solving.attractor import is_stopping

from ...support import brute
from ...support.machine import ROOT
from .mistakes import MISTAKES, SOURCE, planted, steps_of


def ours(case):
    return ssg.trace(ssg.from_dict(case["game"]), case["algorithm"], start=case["start"])


def solved(case):
    return ssg.solve(ssg.from_dict(case["game"])).to_dict()


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2, 3))])
@pytest.mark.parametrize("name", [name for name, (*_, fields) in MISTAKES.items() if fields != {"hang"}])
def test_a_planted_mistake_is_caught_on_a_small_game_where_the_right_program_passes(name, seed):
    result = ssg.check(steps_of(planted(name)), seed=seed)
    assert not result and result.field in MISTAKES[name][2] and len(result.game) <= 6
    case = json.loads(json.dumps(result.to_trace()))
    right = json.loads(json.dumps(list(plain_pivot.steps(case)), default=str))
    assert compare(case | {"steps": right}).difference is None
    assert compare(case).difference.step == (result.step or 0)


@pytest.mark.slow
def test_the_plain_program_passes_every_case():
    result = ssg.check(plain_pivot.steps, timeout=60)
    assert result.passed and result.cases == 200 and len(result.compared) == 7


@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize("algorithm", [name for name in ssg.ALGORITHMS if name != "gimbert-horn-enumerate"])
def test_our_own_run_passes_as_a_function(algorithm, negative):
    program = solved if algorithm in ("auto", "value-iteration", "ibsen-jensen-miltersen", "dai-ge") else ours
    assert ssg.check(program, algorithm, cases=6, negative=negative, timeout=60)


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", AIMS)
def test_the_cases_meet_every_aim_and_grow_from_tiny_to_medium(algorithm):
    cases = list(drawn_cases(algorithm, 200, 0, False, {}))
    assert all(sum(map(aim.is_met, cases)) >= 3 for aim in AIMS[algorithm].values())
    assert len(cases[0].game) <= 6 and 16 <= len(cases[-1].game) <= 19
    assert all(case.run.played is case.game and case.game.arena.sink_range[0] >= 0 for case in cases)
    assert all(is_stopping(case.game.arena) for case in cases) == (algorithm == "ludwig")
    assert any(not case.game.count("random") for case in cases) == (algorithm != "pivot")


def test_a_seed_gives_its_own_cases_and_each_has_a_whole_start():
    first, again, other = ([c.to_dict() for c in drawn_cases("pivot", 8, seed, False, {})] for seed in (1, 1, 2))
    assert first == again != other
    for case in first:
        k = ssg.from_dict(case["game"]).count("random")
        assert (len(case["start"]["order"]), len(case["start"]["theta"])) == (k, k * (k - 1) // 2)


def iterated(case, begin_at, rounds=60):
    """Value iteration, rounded to simple fractions."""
    nodes = ssg.from_dict(case["game"]).nodes
    x = {name: begin_at if node.value is None else node.value for name, node in nodes.items()}
    for _ in range(rounds):
        for name, node in nodes.items():
            if node.type == "random":
                x[name] = sum(p * x[to] for to, p in zip(node.to, node.probabilities, strict=True))
            elif node.to:
                x[name] = (max if node.type == "max" else min)(x[to] for to in node.to)
    return {"values": x}


def greedy(case):
    """The right values, and for MAX the first arc that keeps his."""
    game = ssg.from_dict(case["game"])
    values, maxs = ssg.solve(game).values, [node for node in game.nodes.values() if node.type == "max"]
    return {"values": values, "max_strategy": {node.id: max(node.to, key=values.get) for node in maxs}}


def in_floats(case):
    return {"values": {name: float(Fraction(x)) for name, x in solved(case)["values"].items()}}


def never_below_0(case):
    return {"values": {name: max(Fraction(x), 0) for name, x in solved(case)["values"].items()}}


@pytest.mark.parametrize(
    ("solver", "field", "options"),
    [
        (lambda case: iterated(case, 10), "values", {}),
        (greedy, "max_strategy", {}),
        (in_floats, "values", {}),
        (never_below_0, "values", {"negative": True}),
    ],
)
def test_a_wrong_solver_is_caught_and_ours_is_right_by_brute_force(solver, field, options):
    result = ssg.check(solver, "auto", **options)
    found = result.to_dict()
    assert (result.field, result.step) == (field, None) and len(result.game) <= 4 and found["yours"] != found["ours"]
    if field == "values":
        assert Fraction(found["ours"]) == brute.values(found["game"])[found["node"]]


def test_negative_sinks_come_only_when_asked_for():
    assert ssg.check(never_below_0, "auto", cases=30)


def test_ludwig_may_take_any_best_reply_but_not_another_switch():
    def last_best_reply(case):
        nodes, run = ssg.from_dict(case["game"]).nodes, ours(case)
        for step in run:
            reply = {v: min(nodes[v].to[::-1], key=step.value) for v in step.to_dict()["reply"]}
            yield step.to_dict() | {"reply": reply}

    def worst_reply(case):
        nodes = ssg.from_dict(case["game"]).nodes
        return [{"reply": {v: max(nodes[v].to, key=s.value) for v in s.to_dict()["reply"]}} for s in ours(case)]

    assert ssg.check(last_best_reply, "ludwig", cases=40)
    assert ssg.check(worst_reply, "ludwig").field == "reply"
    backwards = ssg.check(lambda c: ours(c | {"start": c["start"] | {"theta": c["start"]["theta"][::-1]}}), "ludwig")
    assert (backwards.field, backwards.step) == ("switch", 0) and len(backwards.game) <= 4


def test_a_function_that_never_ends_is_stopped_even_if_it_catches_everything():
    def spin(case):
        print("spinning")
        while len(case["start"]["order"]) > 1:
            try:
                sum(range(10))
            except Exception:
                continue
        return ours(case)

    tracer = sys.gettrace()
    result = ssg.check(spin, timeout=0.2)
    assert result.field == "hang" and "spinning" in result.failure.stderr and "in spin" in result.failure.stderr
    assert sys.gettrace() is tracer


def test_steps_that_never_end_differ_where_ours_do():
    def again(case):
        *steps, last = ours(case)
        yield from steps
        while True:
            yield last

    result = ssg.check(again)
    assert (result.field, result.step, len(result.game)) == ("steps", 1, 2)


@pytest.mark.parametrize("answer", [None, 3, {"value": {}}, {"steps": 3}, {"solution": 3}])
def test_an_answer_of_another_shape_is_a_failure(answer):
    result = ssg.check(lambda case: answer)
    assert result.field == "output" and len(result.game) == 2


def test_steps_without_a_known_field_do_not_pass_and_unknown_fields_are_named():
    assert ssg.check(lambda case: [{"pivt": step.pivot} for step in ours(case)]).field == "output"
    result = ssg.check(lambda case: [{"pivt": 1, "order": step.order} for step in ours(case)], cases=3)
    assert (result.passed, result.compared, result.ignored) == (True, ("order",), ("pivt",))


def test_a_rule_is_measured_beside_blands_and_a_wrong_one_is_shrunk():
    cases = list(drawn_cases("pivot", 20, 0, False, {}))
    firsts = [len(list(ssg.trace(c.game, start=c.run.start(), rule="first"))) - 1 for c in cases]
    result = ssg.check(rule=lambda step: step.constrained[0], cases=20)
    assert result.mean_pivots == (sum(firsts) / 20, sum(len(case.steps) - 1 for case in cases) / 20)
    wrong = ssg.check(rule=lambda step: step.order[0])
    assert wrong.field == "output" and "one of step.constrained" in wrong.summary and wrong.game.count("random") == 3
    assert "IndexError" in ssg.check(rule=lambda step: step.constrained[1]).summary


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"cases": 0}, "from 1 up"),
        ({"timeout": 0}, "more than 0"),
        ({"rule": "random"}, "cannot repeat"),
        ({"rule": len}, "either"),
        ({"rule": "first", "algorithm": "ludwig"}, "choice of rules"),
    ],
)
def test_a_wrong_option_is_named(options, reason):
    with pytest.raises(ssg.GameError, match=reason):
        ssg.check(ours, **options)


def test_the_starter_names_the_first_function_to_write_and_passes_once_all_are_written():
    assert "NotImplementedError: write forcing_sets" in ssg.check(steps_of(starter())).summary
    steps = steps_of(starter())
    written = ["forcing_sets", "solve_g_t", "control_values", "intervals", "choose_pivot", "pivot"]
    assert starter().count("raise NotImplementedError") == len(written)
    steps.__globals__.update({name: getattr(plain_pivot, name) for name in written})
    assert len(ssg.check(steps, cases=12).compared) == 7 and ssg.check(steps, cases=12, seed=1)
    assert starter().partition("    rows = ")[2].partition("\n\n")[0] in SOURCE


@pytest.mark.slow
def test_a_function_is_checked_without_what_a_browser_lacks():
    script = """
import sys, threading, subprocess
sys.modules.update(scipy=None, pandas=None, numba=None, psutil=None)
threading.Thread.start = subprocess.Popen.__init__ = None
import ssg_core as ssg
from tests.core.checking.mistakes import planted, steps_of
assert ssg.check(steps_of(planted("every coin is fair"))).field == "random_values"
assert ssg.check(rule=lambda step: step.constrained[0], cases=30)
"""
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
