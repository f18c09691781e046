"""The course's files, and those that a lecturer adds."""

import re
import shutil
from itertools import permutations

import pytest
from flint import fmpq

import ssg_core as ssg
from ssg_ui.lessons import all_lessons, with_definitions
from ssg_ui.lessons.attempt import Attempt
from ssg_ui.lessons.fresh import another, has_another
from ssg_ui.lessons.quiz import kind_of, quiz_for
from ssg_ui.lessons.stills import still
from ssg_ui.pictures.words import resolved
from ssg_ui.what_if.numbers import Number

from ...support.machine import FIGURE_2, ROOT

BUILT_IN = len(list((ROOT / "ssg_ui" / "lessons").glob("*.md")))
OWN = """+++
title = "Mine"
game = "mine.json"
try = "Look."
question = "What is r1 worth?"
answer = "value r1"
+++
A {{sink}} and a {{widget|Something <small>.}}
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SSG_LESSONS", str(tmp_path))
    shutil.copy(FIGURE_2, tmp_path / "mine.json")
    return tmp_path


def test_every_term_of_the_course_has_a_definition():
    lessons, faults = all_lessons()
    assert len(lessons) == BUILT_IN >= 12 and not faults
    for lesson in lessons:
        terms = re.findall(r"\{\{.*?\}\}", lesson.text, re.DOTALL)
        assert terms and with_definitions(lesson.text).count("data-definition") == len(terms)


def test_a_lecturers_lesson_joins_the_course_and_the_solver_marks_it(folder):
    (folder / "25-mine.md").write_text(OWN, "utf-16")
    lesson = all_lessons()[0][2]
    assert lesson.title == "Mine" and "Something &lt;small&gt;." in with_definitions(lesson.text)
    marks = [quiz_for(lesson).judge(answer)[0] for answer in ("23/50", "0,46", "46%", "0.5", "1/2", "", "what?")]
    assert marks == [True] * 3 + [False] * 4


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('title = "Mine"', "", "title"),
        ("value r1", "value r9", "r9"),
        ("mine.json", "no.json", "no.json"),
        ("+++", "", "+++"),
        ("try =", "step = -5\ntry =", "-5"),
        ("try =", "phase = -1\ntry =", "phase"),
        ("try =", "step = inf\ntry =", "settings"),
        ("try =", "start = 3\ntry =", "start"),
        ("try =", 'choices = "ab"\ntry =', "list"),
        ("try =", 'before = ["x"]\ntry =', "no picture"),
        ('"value r1"', '"change move m"', "edit"),
        ('"value r1"', '"order 6"\npicture = "free"', "no order takes 6"),
        ('"value r1"', '"change value r2 1"\npicture = "edit"', "no single probability"),
    ],
)
def test_a_broken_lesson_is_named_and_the_others_stay(folder, old, new, cause):
    (folder / "25-mine.md").write_text(OWN.replace(old, new))
    lessons, [fault] = all_lessons()
    assert len(lessons) == BUILT_IN and "25-mine.md" in fault and cause in fault


def test_an_editors_lock_file_is_no_lesson_and_a_folder_is_named(folder):
    (folder / ".#25-mine.md").symlink_to("nobody@localhost.1")
    (folder / "~$25-mine.md").write_bytes(b"\0\1")
    (folder / "notes.md").mkdir()
    lessons, [fault] = all_lessons()
    assert len(lessons) == BUILT_IN and "notes.md" in fault


def lesson_named(name):
    return next(lesson for lesson in all_lessons()[0] if lesson.name == name)


def shown(attempt):
    scene = still(attempt.lesson, attempt.picture)
    words = [mark.text for mark in scene.at(0)] + [line for lines in scene.about.values() for line in lines]
    return (
        {mark.id: resolved(mark.text, False) for mark in scene.at(0)},
        {mark.style for mark in scene.at(0)},
        " ".join(words),
    )


def test_a_lesson_hides_what_it_asks_for_and_what_comes_later():
    texts, styles, _ = shown(Attempt(lesson_named("30-strategies")))
    assert (texts["value m"], texts["value M"], texts["value r3"]) == ("?", "?", "0.54") and "chosen" not in styles

    attempt = Attempt(lesson_named("50-forcing-sets"))
    assert not {"set", "chosen"} & shown(attempt)[1]
    assert attempt.check("r3")
    texts, styles, words = shown(attempt)
    assert "set" in styles and "Θ" not in words and not any("control" in id for id in texts)

    attempt = Attempt(lesson_named("60-g-t"))
    texts, styles, _ = shown(attempt)
    assert texts["value \0control r3"] == "?" and not {"taken", "interval", "urgent"} & styles
    assert attempt.check("0.1") and shown(attempt)[0]["value \0control r3"] == "0.1"

    assert not {"halo", "cut"} & shown(Attempt(lesson_named("80-bland")))[1]


def test_a_change_is_judged_on_the_students_own_game():
    lesson = lesson_named("35-what-if")
    judge, setup = quiz_for(lesson).judge, lesson.setup
    right = setup.edited(Number("r3", "zero"), fmpq(1, 2))
    assert judge("", right)[0]
    assert "has no reason to leave M" in judge("", setup.edited(Number("r3", "one"), fmpq(1, 2)))[1]
    # MIN changes her move here too, but not by one probability.
    assert not judge("", setup.edited(Number("half"), fmpq(19, 20)))[0]
    assert not judge("", right.edited(Number("r1", "one"), fmpq(1, 50)))[0]


def test_an_order_is_judged_by_the_rule_and_not_by_the_pivots_made_by_hand():
    lesson = lesson_named("81-long-way")
    judge, setup = quiz_for(lesson).judge, lesson.setup
    for order in permutations(["gold", "silver", "bronze"]):
        pivots = len(list(ssg.trace(setup.game, start={**setup.start, "order": list(order)}))) - 1
        assert judge("", setup.with_start(order=list(order)))[0] == (pivots == 3)
    assert judge("", setup.with_start(order=["gold", "silver", "bronze"], pivots=["gold"]))[0]


@pytest.mark.parametrize("seed", range(6))
def test_another_one_asks_the_same_of_a_fresh_game_and_explains_a_wrong_answer(seed):
    for lesson in filter(has_another, all_lessons()[0]):
        fresh = another(lesson, seed)
        quiz = quiz_for(fresh)
        assert kind_of(fresh)[0] == kind_of(lesson)[0] and fresh.setup.game != lesson.setup.game
        wrong = next((choice for choice in quiz.choices if choice not in quiz.right), "7")
        right, why = quiz.judge(wrong, fresh.setup)
        assert not right and len(why) > len("Not yet.") + 20
        if kind_of(fresh)[0] == "value":
            assert quiz.judge(str(ssg.solve(fresh.setup.game, "value-iteration").values["A"]))[0]
