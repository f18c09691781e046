"""What users stored with a release opens whole. Never edit `stored/`: a new version adds a folder."""

import json
from pathlib import Path

import pytest

import ssg_core as ssg
from ssg_ui.player.links import from_link

V1 = Path(__file__).parent / "stored" / "v1"
SEED = 3
RUNS = [json.loads(line) for line in (V1 / "traces.jsonl").read_text("utf-8").splitlines()]


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx", "graphml", "dot", "ssg"])
def test_a_stored_game_opens_whole(suffix):
    assert ssg.load(V1 / f"game.{suffix}").to_dict() == json.loads((V1 / "game.json").read_text("utf-8"))


@pytest.mark.parametrize("stored", RUNS, ids=lambda stored: stored["algorithm"])
def test_a_stored_trace_replays_and_its_seed_still_draws_its_start(cli, tmp_path, stored):
    (tmp_path / "trace.json").write_text(json.dumps(stored))
    assert cli("diff", tmp_path / "trace.json").out.startswith(f"No difference in {len(stored['steps'])} step")
    given = {"budget": 2} if "budget" in stored["start"] else {}
    assert (
        ssg.trace(ssg.from_dict(stored["game"]), stored["algorithm"], seed=SEED, start=given).start == stored["start"]
    )


def test_a_seed_still_generates_the_same_game():
    assert ssg.generate("random", max=3, min=2, random=3, seed=SEED) == ssg.from_dict(RUNS[0]["game"])


def test_a_stored_link_opens_on_the_same_picture():
    setup, position = from_link((V1 / "link.txt").read_text())
    assert setup.game == ssg.from_dict(RUNS[0]["game"])
    assert setup.begin().start() == RUNS[0]["start"]
    assert (position.step, position.phase, position.fractions, position.view.original) == (1, 2, True, True)
