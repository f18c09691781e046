"""What users stored with a release opens whole. Never edit `stored/`: a new version adds a folder."""

import csv
import json
import shutil
from pathlib import Path

import pytest

import ssg_core as ssg
from ssg_ui.lessons import all_lessons
from ssg_ui.lessons.quiz import quiz_for
from ssg_ui.player.links import from_link

from .support import seeded

V1 = Path(__file__).parent / "stored" / "v1"
SECOND = V1.with_name("e1405b5")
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


@pytest.mark.parametrize("family", seeded.FAMILIES)
def test_seeds_give_the_games_and_runs_that_they_gave_in_the_second_release(family):
    assert seeded.digests(family) == json.loads((SECOND / "seeds.json").read_text())[family]


def test_a_link_to_a_sample_still_has_its_start_and_step():
    setup, position = from_link((SECOND / "link.txt").read_text())
    assert setup.game == ssg.sample("seven-coins") and position.step == 3
    assert setup.begin().start() == ssg.trace(ssg.sample("seven-coins")).start


def test_stored_lessons_keep_their_pictures_and_answers():
    lessons, faults = all_lessons(SECOND / "lessons")
    named = {lesson.name: lesson for lesson in lessons}
    assert not faults
    for name, picture, answer in (
        ("60-g-t", "player", "0.1"),
        ("70-pivot", "free", "2"),
        ("83-settled-pairs", "pairs", "8"),
    ):
        assert (named[name].picture, named[name].before) == (picture, "")
        assert quiz_for(named[name]).judge(answer)[0]


def test_a_stored_experiment_resumes_and_would_be_measured_the_same_today(cli, tmp_path):
    def rows(name):
        cli("experiment", "--sizes", "3", "--algorithms", "pivot,ludwig", "--seeds", "3", "-o", tmp_path / name)
        table = csv.DictReader((tmp_path / name).read_text("utf-8-sig").splitlines())
        return {(row["algorithm"], row["seed"]): row for row in table}

    shutil.copy(SECOND / "experiment.csv", tmp_path)
    resumed, fresh = rows("experiment.csv"), rows("fresh.csv")
    assert len(resumed) == 6
    for row in csv.DictReader((SECOND / "experiment.csv").read_text("utf-8-sig").splitlines()):
        key = row["algorithm"], row["seed"]
        assert row.items() <= resumed[key].items()
        assert row.items() <= (fresh[key] | {"seconds": row["seconds"]}).items()
