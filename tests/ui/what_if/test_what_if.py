"""Editing a number, and what the player then shows."""

import math
from fractions import Fraction
from itertools import pairwise

import pytest
from flint import fmpq

import ssg_core as ssg
from ssg_ui.frames import View
from ssg_ui.pictures.words import resolved
from ssg_ui.player.links import from_link, to_link
from ssg_ui.player.setup import Panes, Position, Setup
from ssg_ui.player.viewer import Viewer
from ssg_ui.samples import sample
from ssg_ui.server.building import builder_reply, run_built
from ssg_ui.server.session import Session
from ssg_ui.what_if.curve import CurveSolver
from ssg_ui.what_if.numbers import Edit, Number

from ..player.test_viewer import act

FIGURE_2 = sample("figure-2")
HALF, LOOP = Number("half"), Number("r1", "m")


def rewritten(game, node, **changes):
    """The same edit, made in the game's file."""
    document = game.to_dict()
    next(record for record in document["nodes"] if record["id"] == node).update(changes)
    return ssg.from_dict(document)


def test_the_other_probabilities_keep_their_proportions_and_the_typed_one_its_digits():
    viewer = Viewer(FIGURE_2)
    act(viewer, "set", LOOP, "0,333", False)
    assert viewer.setup.game == rewritten(FIGURE_2.game, "r1", to={"zero": "0.6003", "one": "0.0667", "m": "0.333"})


def test_an_edit_keeps_the_start_and_the_step_and_says_what_changed():
    viewer = Viewer(FIGURE_2, Position(1))
    reply = act(viewer, "set", HALF, "1/4", False)
    assert resolved(reply["about"]["edited"], False) == "r3 falls from 0.54 to 0.315, and no optimal move changes."
    assert viewer.run.start() == FIGURE_2.begin().start() and reply["step"] == 1
    table = viewer.frame(2, View()).table
    ghosts = {(table.nodes[i], table.columns[j]): resolved(text, False) for i, j, text in table.ghosts}
    assert (ghosts["r3", "random"], ghosts["r1", "control"], ghosts["r2", "random"]) == (
        "was 0.54",
        "was 0.46",
        "was 0.5",
    )
    assert "ghost r3" in {mark.id for mark in viewer.frame(2, View()).beside["stairs"].marks}


def test_a_changed_move_is_named_and_marked():
    viewer = Viewer(FIGURE_2)
    sentence = resolved(act(viewer, "set", HALF, "0.05", False)["about"]["edited"], False)
    assert sentence == "r3 falls from 0.54 to 0.18, and MAX now goes from M to r1 instead of r2."
    marked = [mark.nodes for mark in viewer.frame(0, View()).beside["game"].at(4) if mark.style == "changed-arc"]
    assert marked == [("M", "r1")]


@pytest.mark.parametrize(
    ("number", "text", "cause"),
    [
        (LOOP, "1.5", "between 0 and 1"),
        (LOOP, "much", "not a number"),
        (Number("r2", "half"), "1/2", "only this arc"),
        (Number("M", "r1"), "1/2", "no such number"),
        (Number("r1"), "1/2", "no such number"),
    ],
)
def test_a_number_that_cannot_be_leaves_the_run_as_it_was(number, text, cause):
    viewer = Viewer(FIGURE_2)
    assert cause in act(viewer, "set", number, text, False)["message"]["text"] and viewer.setup is FIGURE_2


def test_undo_and_reset_work_after_a_link_and_bring_back_an_arc_that_went():
    setup = FIGURE_2.edited(HALF, fmpq(1, 4)).edited(LOOP, fmpq(0)).edited(HALF, fmpq(3))
    assert "m" not in setup.game.nodes["r1"].to
    opened, position = from_link(to_link(setup, Position(panes=Panes("pairs", "code", swapped=True))))
    assert position.panes == Panes("pairs", "code", swapped=True)
    viewer = Viewer(opened)
    act(viewer, "revert", False)
    act(viewer, "revert", False)
    assert viewer.setup.game == rewritten(FIGURE_2.game, "half", value="1/4")
    act(viewer, "set", LOOP, "1/2", False)
    assert not act(viewer, "revert", True)["about"]["edited"] and viewer.setup.game == FIGURE_2.game


def test_a_link_whose_edits_do_not_fit_is_refused():
    forged = Setup(FIGURE_2.game, edits=(Edit("r1", {"m": "1/2"}), Edit("half", "1")))
    with pytest.raises(ssg.GameError, match="does not fit"):
        from_link(to_link(forged, Position()))


def test_a_drag_is_one_edit():
    viewer = Viewer(FIGURE_2)
    for text, dragged in (("0.4", False), ("0.3", True), ("0.25", True)):
        reply = act(viewer, "set", HALF, text, dragged)
    assert len(viewer.setup.edits) == 1 and "0.54 to 0.315" in resolved(reply["about"]["edited"], False)


def test_what_a_page_worked_out_goes_with_the_game_that_it_was_for():
    session = Session(FIGURE_2)
    session.kept["table"] = "old"
    act(session.viewer, "set", HALF, "1/4", False)
    assert not session.kept and session.game.nodes["half"].value == Fraction(1, 4)


@pytest.mark.parametrize("name", ["switchboard", "debts", "needs-canonical-form", "fools-value-iteration"])
def test_an_edit_ends_on_the_values_of_the_edited_game_whatever_the_algorithm(name):
    viewer = Viewer(sample(name))
    frame = viewer.frame(0, View())
    node, to, *_ = next(n for n in frame.beside.get("game", frame.scene).numbers if n.to and n.text != "1")
    assert act(viewer, "set", Number(node, to), "2/7", False)["about"]["edited"]
    edited = viewer.setup.game.nodes[node]
    assert edited.probabilities[edited.to.index(to)] == Fraction(2, 7) and sum(edited.probabilities) == 1
    assert viewer.run.start() == sample(name).begin().start()


def solved_curve(game, number):
    solver = CurveSolver(game, number, game)
    solver.advance(math.inf)
    return solver.curve(game)


def test_the_curve_of_figure_2_turns_where_half_passes_what_r1_and_r3_are_worth_alone():
    curve = solved_curve(FIGURE_2.game, HALF)
    assert [turn.value for turn in curve.turns] == ["0.1", "0.9"] and curve.now == (0.5, 0.54)
    assert all(y == pytest.approx(0.09 + 0.9 * min(max(x, 0.1), 0.9), abs=2e-4) for x, y in curve.points)


@pytest.mark.parametrize("seed", range(5))
def test_the_optimal_moves_change_at_the_turns_and_nowhere_else(seed):
    game = ssg.generate("random", max=3, min=3, random=4, seed=seed)
    node = next(node for node in game.nodes.values() if node.type == "random" and len(node.to) > 1)
    number = Number(node.id, node.to[0])
    turns = [turn.at[0] for turn in solved_curve(game, number).turns]

    def best_moves(x):
        values = ssg.solve(number.set_in(game, fmpq(x, 97)), "pivot").values
        players = (each for each in game.nodes.values() if each.type in ("max", "min"))
        return {(each.id, to) for each in players for to in each.to if values[to] == values[each.id]}

    moves = {x: best_moves(x) for x in range(1, 97)}
    for a, b in pairwise(moves):
        shared = {node for node, _ in moves[a] & moves[b]} == {node for node, _ in moves[a]}
        assert shared != any(a / 97 < turn < b / 97 for turn in turns)


def built(session, change):
    draft = builder_reply(session, {"id": "1", "draft": {"nodes": []}, "load": True})[0]["draft"]
    change(draft)
    return builder_reply(session, {"id": "2", "draft": draft})[1]


def test_a_trip_through_the_builder_keeps_as_much_of_the_start_as_applies():
    def change(draft):
        draft["nodes"].append({**draft["nodes"][3], "id": "new"})
        draft["nodes"][2]["id"] = draft["nodes"][0]["arcs"][0]["to"] = "first"

    session = Session(FIGURE_2)
    game = built(session, change)
    assert "Run this game" in session.notices[0].text
    run_built(session, game)
    start = session.viewer.run.start()
    assert [name for name in start["order"] if name != "new"] == ["r3", "first", "r2"] and not session.notices
    assert start["theta"][:3] == [["first", "r2"], ["first", "r3"], ["r2", "r3"]]


def test_the_builder_opens_once_on_an_edited_game():
    session, empty = (
        Session(FIGURE_2.edited(HALF, fmpq(1, 4))),
        {"name": "", "description": "", "start": "", "nodes": []},
    )
    data, game = builder_reply(session, {"id": "1", "draft": empty, "first": True})
    assert game.nodes["half"].value == Fraction(1, 4)
    assert builder_reply(session, {"id": "2", "draft": empty, "first": True, "seen": data["seen"]})[1] is None
