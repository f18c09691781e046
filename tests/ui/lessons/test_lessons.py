"""The course's files, and those that a lecturer adds."""

import re
import shutil

import pytest

from ssg_ui.lessons import all_lessons, with_definitions
from ssg_ui.lessons.quiz import quiz_for

from ...support.machine import FIGURE_2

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
    assert len(lessons) == 10 and not faults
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
    ],
)
def test_a_broken_lesson_is_named_and_the_others_stay(folder, old, new, cause):
    (folder / "25-mine.md").write_text(OWN.replace(old, new))
    lessons, [fault] = all_lessons()
    assert len(lessons) == 10 and "25-mine.md" in fault and cause in fault
