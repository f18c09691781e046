"""Links carry a run and a position, and are input like any file."""

import base64
import json
import zlib

import pytest
from hypothesis import given

import ssg_core as ssg
from ssg_ui.frames import View
from ssg_ui.player.links import from_link, to_link
from ssg_ui.player.setup import Position, Setup
from ssg_ui.samples import sample

from ...support.games import AWKWARD, games, seeds

LINK = to_link(sample("figure-2"), Position())


def packed(data):
    return "1." + base64.urlsafe_b64encode(zlib.compress(data)).decode()


@given(games(names=AWKWARD), seeds)
def test_a_link_opens_the_same_run_at_the_same_position(document, seed):
    game = ssg.from_dict(document)
    setup = Setup(game, "pivot-recursive", seed, {"order": ssg.trace(game).start["order"]})
    position = Position(3, 2, True, View(original=True, opened=frozenset(game.ids[:2]), node=game.ids[0]))
    assert from_link(to_link(setup, position)) == (setup, position)


def test_a_game_too_large_for_a_link_says_so():
    with pytest.raises(ssg.Declined, match="too large for a link"):
        to_link(Setup(ssg.generate("random", max=900, min=900)), Position())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LINK[:-20], "cut short"),
        ("nonsense é", "damaged"),
        ("2" + LINK[1:], "later version"),
        (LINK * 30, "longer than the limit"),
        (packed(b" " * 2**21), "unpacks to more"),
        (packed(b"[" * 1000), "nested deeper"),
        (packed(b"[]"), "damaged"),
        (packed(json.dumps({"game": sample("figure-2").game.to_dict(), "step": -1}).encode()), "whole number"),
    ],
    ids=range(8),
)
def test_a_bad_link_names_its_cause(text, cause):
    with pytest.raises(ssg.GameError, match=cause):
        from_link(text)
