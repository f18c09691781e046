"""The Python half of the player, and the state of a browser tab."""

import uuid
from dataclasses import asdict
from fractions import Fraction

import pytest

import ssg_core as ssg
from ssg_core.games.arena import MAX
from ssg_core.solving.plays import simulate
from ssg_ui.lessons.pebble import Pebble
from ssg_ui.pictures.words import resolved
from ssg_ui.player.breakpoints import PASSES, breakpoint_test
from ssg_ui.player.setup import Position, Setup
from ssg_ui.player.timeline import Timeline
from ssg_ui.player.viewer import Viewer
from ssg_ui.samples import sample
from ssg_ui.server.jobs import Solving
from ssg_ui.server.session import Session

from ...support.machine import wait_until


def act(viewer, *action):
    """Talk as the browser does, until the viewer has nothing left to compute."""
    reply = viewer.reply(None)
    while True:
        position = asdict(viewer.position)
        went = reply["goto"] and reply["goto"]["id"]
        request = {
            **position,
            "id": uuid.uuid4().hex,
            "run": viewer.key,
            "want": [],
            "action": action or None,
            "went": went,
        }
        reply, action = viewer.reply(request), None
        if reply["busy"] is None:
            return reply


def test_a_long_run_is_kept_in_bounded_memory_and_recomputed():
    run = Setup(ssg.generate("ladder", random=50)).begin()
    orders, timeline = [step.order for step in run.steps()], Timeline(run)
    assert timeline[10**9].number == len(orders) - 1 > 2 * timeline.capacity
    assert len(timeline.checkpoints) <= timeline.capacity
    assert [timeline[number].order for number in range(len(orders) - 1, -1, -37)] == orders[::-37]


def test_a_run_of_hours_starts_at_once_and_can_be_stopped():
    viewer = Viewer(Setup(ssg.generate("ladder", random=12), "gimbert-horn-enumerate"), Position(10**8))
    assert viewer.reply(None)["busy"] > 0
    assert not act(viewer, "stop", None)["done"] and 0 < viewer.position.step < 10**8


def test_the_servers_time_limit_pauses_a_run(monkeypatch):
    monkeypatch.setenv("SSG_RUN_SECONDS", "0.1")
    viewer = Viewer(Setup(ssg.generate("ladder", random=12), "gimbert-horn-enumerate"))
    assert "limit of 0.1 s" in act(viewer, "last", None)["message"]["text"]


@pytest.mark.parametrize(
    ("node", "condition", "holds"),
    [
        ("r4", "is the pivot", lambda now, _: now.pivot == "r4"),
        ("r1", "becomes constrained", lambda now, then: "r1" in now.constrained and "r1" not in then.constrained),
        ("B", "changes forcing set", lambda now, then: owner(now, "B") != owner(then, "B")),
        ("r4", PASSES, lambda now, then: then.random_values["r4"] < Fraction(3, 5) <= now.random_values["r4"]),
    ],
)
def test_a_breakpoint_stops_at_the_nearest_step_in_either_direction(node, condition, holds):
    viewer = Viewer(Setup(sample("seven-coins").game, seed=1))
    steps = list(viewer.run.steps())
    hits = [step.number for step in steps[1:] if holds(step, steps[step.number - 1])]
    test = breakpoint_test(viewer.run, node, condition, "0.6")
    viewer.run_to(test, 1, "it holds")
    assert viewer.reply(None)["goto"]["step"] == hits[0]
    viewer.go(Position(len(steps) - 1))
    viewer.run_to(test, -1, "it holds")
    assert viewer.reply(None)["goto"]["step"] == max(hit for hit in hits if hit < len(steps) - 1)


@pytest.mark.parametrize(("condition", "steps"), [("is switched", [1, 3]), ("becomes switchable", [0, 3])])
def test_a_node_is_switchable_before_it_is_switched(condition, steps):
    run = sample("switchboard").begin()
    test, every = breakpoint_test(run, "A", condition), list(run.steps())
    assert [step.number for step, before in zip(every, [None, *every], strict=False) if test(step, before)] == steps


def owner(step, node):
    return next(r for r, members in step.forcing_sets.items() if node in members)


def test_by_hand_only_a_constrained_node_pivots_and_any_column_moves():
    viewer = Viewer(sample("figure-2"))
    assert "c1 is not constrained" in act(viewer, "pivot", "r1")["message"]["text"]
    act(viewer, "pivot", "r3")
    assert (viewer.position.step, viewer.timeline[1].order) == (1, ["r1", "r3", "r2"])
    assert (viewer.timeline[0].order, viewer.timeline[0].chosen_by) == (["r3", "r1", "r2"], "hand")
    act(viewer, "move", ["r2", 0])
    assert (viewer.position.step, viewer.timeline[0].order) == (0, ["r2", "r1", "r3"])
    act(viewer, "undo", None)
    assert (viewer.position.step, viewer.timeline[1].order) == (1, ["r1", "r3", "r2"])


def test_a_run_that_cannot_begin_leaves_the_open_game_and_a_load_can_be_undone():
    session = Session(sample("figure-2"))
    assert not session.attempt(Setup(sample("three-doors").game, start={"order": ["tin"]}))
    assert session.game is sample("figure-2").game and "tin" in session.notices[0].text
    session.open(Setup(sample("debts").game))
    assert session.setup.algorithm == "auto" and "not stopping" in session.notices[0].text
    session.undo()
    assert session.setup == sample("figure-2") and not session.earlier


def test_a_large_game_is_solved_in_the_background_or_stopped():
    game = ssg.generate("random", max=500, min=500, random=40)
    solving, stopped = Solving(game), Solving(game)
    stopped.stop()
    wait_until(lambda: not solving.running and not stopped.running)
    assert solving.solution.certified and solving.solution.values == ssg.solve(game).values
    assert stopped.problem == "Stopped." and stopped.solution is None


@pytest.mark.parametrize(
    ("setting", "limit", "problem"),
    [("SSG_JOB_MEMORY_MB", "5", "memory limit of 5 MB"), ("SSG_RUN_SECONDS", "0.01", "limit of 0.01 s")],
)
def test_a_background_job_ends_at_the_limits_of_the_host(monkeypatch, setting, limit, problem):
    monkeypatch.setenv(setting, limit)
    job = Solving(ssg.generate("random", max=500, min=500, random=40))
    wait_until(lambda: not job.running)
    assert problem in job.problem and job.solution is None


def test_a_background_job_ends_when_its_user_has_gone(monkeypatch):
    monkeypatch.setattr("ssg_ui.server.jobs._SECONDS_TO_RECONNECT", 0)
    job = Solving(ssg.generate("random", max=500, min=500, random=40))
    job.wanted = lambda: False
    wait_until(lambda: not job.running)
    assert "lost its connection" in job.problem and job.solution is None


def test_a_bad_move_of_the_pebble_costs_the_difference_in_value():
    game = sample("dice-or-safety").game
    pebble = Pebble(ssg.solve(game), MAX, game.find("you"), seed=0)
    pebble.move(game.find("safe"))
    assert pebble.over and "cost you 1/30" in resolved(pebble.outcome(), True)


def test_the_mean_of_many_plays_is_near_the_value_and_endless_ones_are_counted():
    for name, node, endless in (("seven-coins", "A", 0), ("needs-canonical-form", "stall", 20_000)):
        game = sample(name).game
        solution = ssg.solve(game)
        plays = simulate(game.arena, solution.choice, game.find(node), 20_000, 200, seed=1)
        assert plays.payoffs.mean() == pytest.approx(solution.values[node], abs=0.015) and plays.cut_off == endless
