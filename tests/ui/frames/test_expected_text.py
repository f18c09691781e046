"""What a reader sees of a few runs, against the files of `expected/`. Read a difference before you accept it.

To accept one, run this file with `SSG_ACCEPT=1`.
"""

import os
from dataclasses import replace
from pathlib import Path

import pytest

from ssg_ui.export import export
from ssg_ui.frames import View
from ssg_ui.pictures.words import resolved
from ssg_ui.player.protocol import Marks
from ssg_ui.player.viewer import Viewer
from ssg_ui.samples import sample

EXPECTED = Path(__file__).with_name("expected")
RUNS = {
    "figure-2": sample("figure-2"),
    "figure-2-recursive": sample("figure-2").with_algorithm("pivot-recursive"),
    "three-doors-largest": sample("three-doors").with_start(rule="largest"),
    "switchboard": sample("switchboard"),
    "dice-or-safety-sweeps": replace(sample("dice-or-safety"), algorithm="value-iteration", start={}),
}


def table_lines(table):
    changed = set(table.changed)
    rows = [
        [f"{cell}*" if (i, j) in changed else cell for j, cell in enumerate(row)] for i, row in enumerate(table.rows)
    ]
    return [" | ".join(row).rstrip() for row in (table.columns, *rows)]


def as_read(viewer):
    """A cell that has changed has a star. Nodes are described at the first step only."""
    lines = []
    for number in range(viewer.timeline[99].number + 1):
        frame = viewer.frame(number, View())
        lines += [f"# Step {number}", frame.summary, *(f"- {phase.name}: {phase.text}" for phase in frame.phases)]
        lines += table_lines(frame.table)
        if frame.strip:
            lines.append(
                f"{frame.strip.title}: " + "; ".join(f"{text} {state}".strip() for text, state, _ in frame.strip.chips)
            )
        lines += [f"{'✓' if check.holds else '✗'} {check.text}" for check in frame.checks]
        if number == 0:
            lines += [f"> {' '.join(about)}" for _, about in sorted(frame.scene.about.items())]
    answer = viewer.source.packed(number, View(), Marks())["answer"]
    lines += ["# Answer", answer.headline, answer.verdict, answer.steps, *table_lines(answer.table)]
    return resolved("\n".join(lines), True) + "\n"


def questions(viewer):
    lines = []
    for number in range(viewer.timeline[99].number + 1):
        for question in filter(None, (phase.question for phase in viewer.frame(number, View(predict=True)).phases)):
            lines.append(
                f"# Step {number}: {question.prompt} {'All of' if question.many else 'One of'} {question.answer}"
            )
            lines += [f"- {choice}: {why}" for choice, why in question.why.items()]
    return resolved("\n".join(lines), True) + "\n"


def check(name, text):
    if os.environ.get("SSG_ACCEPT"):
        (EXPECTED / name).write_text(text, "utf-8", newline="\n")
    assert text == (EXPECTED / name).read_text("utf-8")


@pytest.mark.parametrize("name", RUNS)
def test_the_narration_and_the_tables_read_as_expected(name):
    check(f"{name}.txt", as_read(Viewer(RUNS[name])))


def test_the_papers_table_is_typeset_as_expected():
    check("figure-2.table.tex", export(Viewer(RUNS["figure-2"]), ".table.tex"))


def test_the_questions_of_predict_read_as_expected():
    check("figure-2-questions.txt", questions(Viewer(sample("figure-2"))))


def test_each_question_comes_in_the_phase_before_its_answer_is_shown():
    phases = Viewer(sample("figure-2")).frame(0, View(predict=True)).phases
    assert [bool(phase.question) for phase in phases] == [True, False, True, True, True, False]
