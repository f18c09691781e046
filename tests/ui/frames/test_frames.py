"""What the player is given to draw."""

import json
from itertools import combinations

import msgspec
import pytest
from hypothesis import given, settings

import ssg_core as ssg
from ssg_core import SAMPLES
from ssg_core.base.rationals import parse
from ssg_ui.frames import View
from ssg_ui.frames.still import draw_game
from ssg_ui.pictures.words import apart, number, resolved, text_width
from ssg_ui.player.protocol import Marks
from ssg_ui.player.setup import Setup
from ssg_ui.player.viewer import Viewer
from ssg_ui.samples import sample

from ...support.games import AWKWARD, games

ANCHORS = {"start": 0.5, "middle": 0, "end": -0.5}
VIEWS = [View(), View(original=True, all_arcs=True), View(predict=True), View(narrow=True, settled=True)]


def boxes(scene, phase):
    for mark in scene.at(phase):
        if mark.form in ANCHORS and mark.text and mark.style != "inverse":
            x, y, size = mark.geometry
            x += ANCHORS[mark.form] * text_width(mark.text, size)
            yield mark.text, x, y, text_width(mark.text, size) * 0.45, size * 0.4


def assert_legible(scene, phase):
    texts = list(boxes(scene, phase))
    for text, x, y, rx, ry in texts:
        assert rx <= x <= scene.width - rx and ry <= y <= scene.height - ry, f"{text!r} is clipped"
    for (a, ax, ay, arx, ary), (b, bx, by, brx, bry) in combinations(texts, 2):
        assert abs(ax - bx) >= arx + brx or abs(ay - by) >= ary + bry, f"{a!r} covers {b!r}"


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_no_text_of_a_sample_is_clipped_or_covered(name):
    viewer = Viewer(sample(name))
    viewer.settle(60)
    assert_legible(draw_game(viewer.setup.game, ssg.solve(viewer.setup.game)), 0)
    for step in range(min(viewer.timeline.known, 15)):
        frame = viewer.frame(step, View(settled=True))
        for phase in range(len(frame.phases)):
            for scene in (frame.scene, *frame.beside.values()):
                assert_legible(scene, phase)


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ssg.ALGORITHMS)
@settings(max_examples=12)
@given(games(names=AWKWARD) | games(players=60, randoms=5) | games(players=0, randoms=0))
def test_any_game_gives_frames_of_plain_data_whose_checks_hold(algorithm, document):
    viewer = Viewer(Setup(ssg.from_dict(document), algorithm))
    last = viewer.timeline[10**9].number
    viewer.settle(60)
    for step in {0, last // 2, last}:
        for view in VIEWS:
            packed = viewer.source.packed(step, viewer.possible(view), Marks())
            frame = json.loads(json.dumps(msgspec.to_builtins(packed), allow_nan=False))
            assert all(check["holds"] for check in frame["checks"])
            assert all(0 <= phase["line"] < len(viewer.framer.code) and phase["text"] for phase in frame["phases"])
            assert ("answer" in frame) == (step == last)
    assert json.dumps(msgspec.to_builtins(viewer.reply(None)), allow_nan=False)


def test_the_narration_and_the_equations_have_the_steps_numbers():
    frame = Viewer(sample("figure-2")).frame(0, View())
    assert "r3 is worth 0.18, but MIN can slide to c1 and pay only 0.1." in resolved(frame.summary, False)
    assert resolved(frame.scene.about["r3"][1], True).endswith("1/100×0 + 9/100×1 + 9/10×1/10 = 9/50")
    assert "forcing set of r3" in resolved(frame.scene.about["m"][2], False)


def test_an_invariant_check_fails_on_steps_in_the_wrong_order():
    viewer = Viewer(sample("figure-2"))
    frame = viewer.framer.frame(viewer.timeline[0], viewer.timeline[1], View())
    assert [check.holds for check in frame.checks] == [True, False]


def test_a_column_keeps_its_colour_as_it_moves():
    viewer = Viewer(sample("seven-coins"))
    colours = {
        (mark.id, mark.colour)
        for step in range(viewer.timeline.known)
        for mark in viewer.frame(step, View()).scene.marks
        if mark.id.startswith("node r")
    }
    assert len(colours) == len({colour for _, colour in colours}) == 7


@pytest.mark.parametrize("algorithm", ssg.ALGORITHMS)
def test_a_brief_frame_shows_the_whole_step_as_a_full_frame_does(algorithm):
    viewer = Viewer(Setup(ssg.generate("random", max=20, min=20, random=4), algorithm))
    for step in (0, viewer.timeline[10**9].number):
        frames = [viewer.frame(step, View(brief=brief)) for brief in (False, True)]
        full, brief = (
            [mark._replace(span=None) for scene in (f.scene, *f.beside.values()) for mark in scene.at(f.whole)]
            for f in frames
        )
        assert full and brief == full


def test_a_big_game_folds_its_forcing_sets_until_one_is_opened():
    viewer = Viewer(Setup(ssg.generate("random", max=200, min=200, random=5)))
    largest = max(viewer.timeline[0].forcing_sets.items(), key=lambda item: len(item[1]))
    folded, opened = (viewer.frame(0, View(opened=frozenset(names))).scene for names in ([], largest[:1]))
    assert f"×{len(largest[1])}" in [mark.text for mark in folded.marks]
    assert not folded.about.keys() & set(largest[1]) and opened.about.keys() & set(largest[1])


@pytest.mark.parametrize(
    ("exact", "shown"),
    [
        ("1/3", "≈0.333"),
        ("0.25", "0.25"),
        ("-2/3", "≈-0.667"),
        ("0.99999", "≈1"),
        ("1e-30", "1e-30"),
        ("1234.5", "≈1235"),
    ],
)
def test_a_rounded_number_is_marked(exact, shown):
    assert resolved(number(parse(exact).value), False) == shown


def test_two_close_numbers_get_enough_digits_to_differ():
    a, b = (resolved(text, False) for text in apart(parse("1/3").value, parse("0.3333333").value))
    assert a.lstrip("≈") != b.lstrip("≈")


def test_a_large_game_is_drawn_round_its_start_or_the_node_asked_for():
    game = ssg.generate("ruin", goal=60)
    far = game.find("$40")
    assert game.start in draw_game(game).about and "$40" not in draw_game(game).about
    assert "$40" in draw_game(game, centre=far).about


def test_a_table_says_when_it_leaves_nodes_out():
    small, large = (
        Viewer(Setup(ssg.generate("ruin", goal=goal), "value-iteration", start={"budget": 2})).frame(0, View()).table
        for goal in (3, 200)
    )
    assert not small.note and large.note.startswith(f"{len(large.rows)} of ")
