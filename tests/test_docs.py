"""The manual's examples run as they are written, and its links lead somewhere."""

import re
import shlex
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

import ssg_core as ssg
from ssg_ui.lessons import all_lessons
from ssg_ui.lessons.quiz import quiz_for
from tests.support.machine import ROOT, SAMPLES, require_extra

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"))


def commands(page, word):
    lines = (shlex.split(line, comments=True) for block in blocks(page, "sh") for line in block.splitlines())
    return [line[1:] for line in lines if line[0] == "ssg" and word in " ".join(line)]


@pytest.fixture(autouse=True)
def clone(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "sample_games")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("language", ["json", "csv", "xml", "dot", "ssg"])
def test_the_example_of_each_format_is_worth_a_third(language):
    (text,) = blocks("docs/formats.md", language)
    game = ssg.loads(text)
    assert not game.warnings
    assert ssg.solve(game).values[next(iter(game.nodes))] == Fraction(1, 3)


@pytest.mark.parametrize("suffixes", [["tra", "lab"], ["prism"]])
def test_the_prism_examples_are_worth_a_third(cli, tmp_path, suffixes):
    if "prism" in suffixes:
        require_extra("stormpy", "prism")
    for suffix in suffixes:
        (tmp_path / f"model.{suffix}").write_text(*blocks("docs/formats.md", suffix))
    (command,) = commands("docs/formats.md", f"model.{suffixes[0]}")
    assert "Start: 0 is worth 1/3" in cli(*command).out


@pytest.mark.parametrize(
    ("page", "ending"),
    [
        ("README.md", "1/3\n"),
        ("docs/algorithms.md", "12 9 8 11 11 "),
        ("docs/debugging.md", "False values 2\n"),
        ("docs/formats.md", "1/3\n"),
        ("docs/api.md", "None\n"),
    ],
)
def test_the_python_examples_print_what_they_say(capsys, page, ending):
    exec(*blocks(page, "python"), {})
    assert capsys.readouterr().out.endswith(ending)


def test_the_worked_problem_gives_what_its_page_shows(cli, capsys, tmp_path):
    page = "docs/problems.md"
    (tmp_path / "machine.csv").write_text(*blocks(page, "csv"))
    assert [cli(*commands(page, "machine.csv")[0]).out] == blocks(page, "text")
    exec(*blocks(page, "python"), {})
    assert capsys.readouterr().out == "31/10 mend\n"
    assert ssg.solve(ssg.loads(*blocks(page, "pg"))).answers == {"0": "even", "1": "even", "2": "odd"}


def test_the_plain_program_writes_a_trace_that_agrees_with_ours(cli, tmp_path):
    _, script, *arguments, _, out = blocks("docs/debugging.md", "sh")[0].splitlines()[0].split()
    # Isolated and without site-packages, it has the standard library alone.
    (tmp_path / out).write_bytes(subprocess.check_output([sys.executable, "-I", "-S", ROOT / script, *arguments]))
    outcome = cli(*commands("docs/debugging.md", "diff")[0])
    assert re.fullmatch(r"No difference in \d\d? steps.\n", outcome.out) and not outcome.err


def test_the_example_solution_passes_the_certificate(cli, tmp_path):
    (tmp_path / "solution.json").write_text(*blocks("docs/debugging.md", "json"))
    assert "certificate holds" in cli(*commands("docs/debugging.md", "verify")[0]).out


@pytest.mark.slow
@pytest.mark.parametrize("command", commands("docs/teaching.md", "export") + commands("README.md", "export"))
def test_the_export_commands_write_their_files(cli, tmp_path, command):
    assert cli(*command).code == 0
    assert (tmp_path / command[2]).stat().st_size > 200


def test_the_example_lesson_joins_the_course(tmp_path, monkeypatch):
    (tmp_path / "90-mine.md").write_text(*blocks("docs/teaching.md", "markdown"))
    monkeypatch.setenv("SSG_LESSONS", str(tmp_path))
    lessons, faults = all_lessons()
    assert not faults
    assert (lessons[-1].name, quiz_for(lessons[-1]).judge("1/10")[0]) == ("90-mine", True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], anchor
