"""What the browser and Python say to each other, and what the browser keeps."""

from dataclasses import asdict, replace

import pytest

import ssg_core as ssg
from ssg_ui.frames import View
from ssg_ui.player import declarations
from ssg_ui.player.setup import Position, Setup
from ssg_ui.player.viewer import Viewer
from ssg_ui.samples import sample
from ssg_ui.server.restoring import kept_link, restore
from ssg_ui.server.session import Session


def test_the_javascript_is_checked_against_the_present_types():
    assert declarations.PATH.read_text("utf-8") == declarations.declarations(), "python -m ssg_ui.player.declarations"


@pytest.mark.parametrize(
    ("fault", "place"),
    [({"step": -1}, "step"), ({"want": ["1"]}, "want"), ({"action": ["fly"]}, "action"), ({"view": 3}, "view")],
)
def test_a_faulty_request_is_named_and_moves_nothing(fault, place):
    viewer = Viewer(sample("figure-2"), Position(1))
    reply = viewer.reply({**asdict(Position(2)), "id": "a", "run": viewer.key, "want": [], **fault})
    assert f"$.{place}" in reply["message"]["text"] and reply["step"] == 1


def test_tabs_share_the_frames_of_one_run_and_of_no_other():
    setup = sample("seven-coins")
    again = replace(setup, game=ssg.from_dict(setup.game.to_dict()))
    first, second, other = (Viewer(each).frame(1, View()) for each in (setup, again, replace(setup, start={})))
    assert first is second and first.table.nodes != other.table.nodes


@pytest.mark.slow
def test_a_game_too_large_for_the_browser_to_keep_says_so_once():
    session = Session(Setup(ssg.generate("random", max=30_000, min=30_000, random=3), "auto"))
    assert kept_link(session) is None and kept_link(session) is None
    assert ["100,000 arcs" in notice.text for notice in session.notices].count(True) == 1


@pytest.mark.parametrize("kept", [{"passed": [], "link": "damaged"}, {"passed": 3}, "text"])
def test_what_cannot_be_restored_leaves_the_session_as_it_was(kept):
    session = Session(sample("figure-2"))
    restore(session, kept)
    assert session.setup is sample("figure-2") and "could not be restored" in session.notices[0].text
