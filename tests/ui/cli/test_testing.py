"""`ssg test`, on programs that are commands."""

import json
import re
import subprocess
import sys
import textwrap

import psutil
import pytest

import ssg_core as ssg
from ssg_core.checking import starter
from ssg_ui.frames import View
from ssg_ui.frames.differences import why_ours
from ssg_ui.pictures.words import resolved
from ssg_ui.player.links import from_link, to_link
from ssg_ui.player.viewer import Viewer
from ssg_ui.server.uploads import setup_from

from ...core.checking.mistakes import SOURCE, planted, steps_of
from ...core.checking.test_check import greedy, in_floats, iterated, ours
from ...support.machine import ROOT, SSG, wait_until

PYTHON = [sys.executable, "-I", "-S"]


@pytest.fixture
def program(tmp_path):
    def write(source):
        (tmp_path / "mine.py").write_text(source, "utf-8")
        return ["--", *PYTHON, tmp_path / "mine.py"]

    return write


def is_gone(pid):
    return not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_the_plain_program_passes(cli, program):
    outcome = cli("test", "--cases", 5, "--json", *program(SOURCE))
    assert outcome.code == 0 and json.loads(outcome.out)["passed"] is True


@pytest.mark.slow
def test_the_manual_shows_what_is_printed_and_the_file_repeats_the_mistake(cli, program, tmp_path):
    out = tmp_path / "failure.json"
    outcome = cli("test", "-o", out, *program(planted("G[t] is taken to stop")))
    assert outcome.code == 1
    assert textwrap.indent(outcome.out, "   ") in (ROOT / "docs" / "debugging.md").read_text("utf-8")
    assert "step 0, field random_values" in cli("diff", out).out
    again = json.loads(subprocess.check_output([*PYTHON, tmp_path / "mine.py", out]))
    assert again["steps"] == json.loads(out.read_text())["steps"]


@pytest.mark.slow
def test_the_json_of_a_failure_says_where(cli, program):
    found = json.loads(cli("test", "--json", *program(planted("the pivot moves one place"))).out)
    assert (found["passed"], found["step"], found["field"]) == (False, 1, "order") and "moves to just" in found["why"]
    assert list(ssg.trace(ssg.from_dict(found["game"]), start=found["start"]))[1].order == found["ours"]


@pytest.mark.parametrize(
    ("source", "field", "message"),
    [
        ("import sys; print('a' * 10**5, 'last words', sep='\\n', file=sys.stderr); sys.exit(3)", "crash", "code 3"),
        ("import sys; print('last words', file=sys.stderr); print('hello {}')", "output", 'It begins "hello'),
        ("import sys; print('last words', file=sys.stderr)", "output", "printed nothing"),
        (
            "import sys; print('last words', file=sys.stderr); sys.stdout.buffer.write(b'\\xff\\0')",
            "output",
            "not JSON",
        ),
        ("import sys; print('last words', file=sys.stderr)\nwhile 1: print('x' * 10**6)", "hang", "printed 32 MB"),
    ],
)
def test_a_program_without_an_answer_fails_on_the_smallest_game(cli, program, source, field, message):
    outcome = cli("test", "--json", *program(source))
    found = json.loads(outcome.out)
    assert (outcome.code, found["field"], found["step"], len(found["game"]["nodes"])) == (1, field, None, 2)
    assert message in found["message"] and found["stderr"].endswith("last words")


@pytest.mark.slow
def test_a_hang_is_shrunk(cli, program):
    found = json.loads(cli("test", "--json", "--timeout", 2, *program(planted("MIN switches between equals"))).out)
    assert found["field"] == "hang" and len(found["game"]["nodes"]) <= 6


LEAVES_CHILDREN = """
import os, subprocess, sys, time
sleep = [sys.executable, "-I", "-S", "-c", "import time; time.sleep(100)"]
with open(__file__ + ".pids", "a") as file:
    print(os.getpid(), *(subprocess.Popen(sleep, start_new_session=apart).pid for apart in (False, True)), file=file)
"""


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["", "time.sleep(100)"])
def test_no_process_is_left_behind(cli, program, tmp_path, ending):
    assert cli("test", "--timeout", 1, *program(LEAVES_CHILDREN + ending)).code == 1
    pids = [int(pid) for pid in (tmp_path / "mine.py.pids").read_text().split()]
    wait_until(lambda: pids and all(map(is_gone, pids)), 10)


@pytest.mark.slow
def test_ending_the_test_ends_the_program(program, tmp_path):
    pids = tmp_path / "mine.py.pids"
    with subprocess.Popen([*SSG, "test", "--timeout", "100", *program(LEAVES_CHILDREN + "time.sleep(100)")]) as process:
        wait_until(lambda: pids.exists() and pids.read_text().endswith("\n"))
        process.terminate()
    wait_until(lambda: all(is_gone(int(pid)) for pid in pids.read_text().split()), 10)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ([], "no command"),
        (["--", "no-such-program-here"], "cannot start"),
        (["--", "python mine.py", "--fast"], "as separate words"),
        (["--", ROOT / "examples" / "starter.py"], "interpreter"),
        (["-o", "no/such/folder.json", "--", "true"], "cannot write"),
    ],
)
def test_a_command_that_cannot_start_is_bad_input(cli, words, reason):
    outcome = cli("test", *words)
    assert outcome.code == 2 and reason in outcome.err and not outcome.out


def test_the_starter_is_printed(cli):
    assert cli("test", "--starter").out == starter()


@pytest.mark.parametrize(
    ("mistake", "why"),
    [
        ("MIN joins a forcing set by any arc", r"m1 is in the forcing set of (r\d).* goes for \1, the lowest"),
        ("every coin is fair", r"r1 = ./3·s. \+ ./3·s. = "),
        ("G[t] is taken to stop", "an endless play pays 0"),
        ("a slide goes one node only", r"c\d = min\(r\d, c\d, c\d\)"),
        ("values are compared as floats", "is constrained: .* pay only 0.99999999999999999999"),
        ("an interval ends at a tie", "An interval is a longest run"),
        ("the pivot is the first to lose an arc", "the first to lose all the arcs"),
        ("the pivot moves one place", "the end of its interval"),
    ],
)
def test_the_reason_is_about_the_field_that_differs(mistake, why):
    failure = ssg.check(steps_of(planted(mistake))).failure
    assert re.search(why, why_ours(failure.case.run, failure.difference))


@pytest.mark.parametrize(
    ("solver", "why"),
    [
        (greedy, "can make the play endless"),
        (in_floats, "Use fractions"),
        (lambda case: iterated(case, 10), " = "),
        (lambda case: {"values": []}, "one number for each node"),
    ],
)
def test_a_wrong_solution_has_its_reason_and_opens_at_the_last_step(solver, why):
    viewer = opened(ssg.check(solver, "auto"))
    assert why in viewer.setup.mistake.text and viewer.timeline[viewer.position.step].last


def opened(result):
    return Viewer(setup_from({"failure.json": json.dumps(result.to_trace()).encode()}))


@pytest.mark.parametrize("algorithm", ["pivot", "pivot-recursive", "ludwig", "hoffman-karp", "gimbert-horn"])
@pytest.mark.parametrize("rubbish", [None, "x", ["x", ["y"]], {"x": {"y": []}}, [], 7])
def test_rubbish_in_any_field_is_explained_and_opens(algorithm, rubbish):
    trace = ssg.trace(ssg.sample("figure-2"), algorithm, seed=2).to_dict()
    for field in trace["steps"][-1]:
        steps = [*trace["steps"][:-1], trace["steps"][-1] | {field: rubbish}]
        viewer = Viewer(setup_from({"t.json": json.dumps(trace | {"steps": steps}).encode()}))
        if rubbish != trace["steps"][-1][field]:
            assert f"field {field}" in viewer.setup.mistake.text and viewer.position.step == len(steps) - 1
            assert viewer.frame(viewer.position.step, View()).scene.marks


def test_the_file_opens_with_the_users_numbers_and_one_ring_and_a_link_keeps_them():
    result = ssg.check(steps_of(planted("G[t] is taken to stop")))
    viewer, found = opened(result), result.to_dict()
    for each in (viewer, Viewer(*from_link(to_link(viewer.setup, viewer.position)))):
        marks = each.frame(each.position.step, View()).scene.marks
        texts = {mark.id: resolved(mark.text, True) for mark in marks if mark.id.startswith("ghost")}
        assert texts[f"ghost {found['node']}"] == f"yours {found['yours']}"
        assert {mark.id for mark in marks if mark.id.startswith("ring")} == {f"ring {found['node']}"}
    assert viewer.setup.with_start(rule="first").mistake is None


def test_a_crash_opens_at_its_start_and_a_right_trace_has_no_mistake():
    assert "ZeroDivisionError" in opened(ssg.check(lambda case: 1 / 0)).setup.mistake.text
    right = ssg.trace(ssg.sample("figure-2")).to_dict()
    assert setup_from({"t.json": json.dumps(right).encode()}).mistake is None


def test_a_result_draws_itself_and_the_programs_text_stays_text():
    def shouting(case):
        print("<script>")
        return [{"pivot": "<b>"}]

    page = ssg.check(shouting)._repr_html_()
    assert "<iframe" in page and "&lt;script&gt;" in page and "<code>&lt;b&gt;</code>" in page and "<script" not in page
    assert ssg.check(ours, cases=2)._repr_html_().startswith("<p><b>Passed all 2 cases.")
