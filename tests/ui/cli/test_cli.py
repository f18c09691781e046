"""The commands, as a user types them."""

import json
import subprocess
import sys

import pytest

import ssg_core as ssg
from ssg_ui.cli.parser import parser

from ...support.machine import FIGURE_2, ROOT, SAMPLES, SSG, write_json

START = {"order": ["r3", "r1", "r2"], "theta": [["r1", "r2"], ["r1", "r3"], ["r2", "r3"]]}


@pytest.fixture
def trace():
    return ssg.trace(ssg.load(FIGURE_2), start=START).to_dict()


def test_solve_prints_a_table(cli):
    rows = [line.split() for line in cli("solve", FIGURE_2).out.splitlines()]
    assert ["M", "max", "r2", "0.5", "1/2"] in rows and ["Result:", "exact", "and", "certified"] in rows


def test_json_output_is_one_document_and_warnings_go_to_standard_error(tmp_path):
    (tmp_path / "g.csv").write_text("node,type,to,probability,value\n" + "r,random,s,0.333\n" * 3 + "s,sink,,,2\n")
    done = subprocess.run([*SSG, "solve", tmp_path / "g.csv", "--json"], capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["values"] == {"r": "2", "s": "2"} and "rescaled" in done.stderr


def test_solving_a_sample_imports_nothing_heavy():
    script = f"import sys; from ssg_ui.cli import main; main(['solve', {str(FIGURE_2)!r}]); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "ssg_core" in modules and not {"streamlit", "pandas", "numba", "scipy", "networkx"} & set(modules)


@pytest.mark.parametrize("algorithm", ssg.ALGORITHMS)
def test_every_trace_prints_and_replays_without_a_difference(cli, tmp_path, algorithm):
    game, options = SAMPLES / "needs-canonical-form.json", ["--algorithm", algorithm, "--seed", 3]
    assert cli("trace", game, *options).out.count("Step 0") == 1
    (tmp_path / "trace.json").write_text(cli("trace", game, *options, "--json").out)
    assert cli("diff", tmp_path / "trace.json").code == 0
    assert cli("verify", game, tmp_path / "trace.json").code == 0


def test_verify_names_the_node_at_fault(cli, tmp_path, trace):
    trace["solution"]["values"]["r1"] = "0.47"
    outcome = cli("verify", FIGURE_2, write_json(tmp_path / "s.json", trace["solution"]))
    assert outcome.code == 1 and '"r1"' in outcome.out and "23/50" in outcome.out


def test_diff_names_the_first_step_and_field(cli, tmp_path, trace):
    trace["steps"][1]["control_values"]["r3"] = "27/50"
    trace["steps"][2]["pivot"] = "r1"
    outcome = cli("diff", write_json(tmp_path / "t.json", trace))
    assert outcome.code == 1 and "step 1, field control_values[r3]" in outcome.out


def test_diff_compares_only_the_fields_given_and_in_any_spelling(cli, tmp_path, trace):
    steps = [{"order": step["order"], "pivot": step["pivot"]} for step in trace["steps"]]
    steps[2] |= {"forcing_sets": {"r2": ["m", "M"]}, "random_values": {"r1": 0.46, "r2": "2/4", "r3": "54%"}}
    short = {"game": trace["game"], "start": START, "steps": steps}
    assert cli("diff", write_json(tmp_path / "t.json", short)).code == 0
    for changed in (steps[:2], [*steps, steps[-1]]):
        assert cli("diff", write_json(tmp_path / "t.json", short | {"steps": changed})).code == 1


def test_convert_and_generate_write_games_that_load(cli, tmp_path):
    assert cli("convert", FIGURE_2, tmp_path / "g.XLSX").code == 0
    assert ssg.load(tmp_path / "g.XLSX") == ssg.load(FIGURE_2)
    printed = cli("generate", "random", "--max", 3, "--min", 2, "--random", 4, "--seed", 9).out
    assert ssg.loads(printed) == ssg.generate("random", max=3, min=2, random=4, seed=9)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "missing.json"], "missing.json: cannot read it"),
        (["solve", ROOT], "cannot read it"),
        (["solve", FIGURE_2, "--algorithm", "pivto"], 'Did you mean "pivot"'),
        (["solve", SAMPLES / "debts.json", "--algorithm", "pivot"], "not stopping"),
        (["trace", FIGURE_2, "--start", FIGURE_2], "unknown key"),
        (["verify", FIGURE_2, FIGURE_2], 'needs "values"'),
        (["diff", FIGURE_2], 'needs "game"'),
        (["convert", FIGURE_2, "out.pdf"], "cannot write"),
        (["convert", FIGURE_2, "no/such/folder.json"], "cannot write"),
        (["export", FIGURE_2, "out.svg", "--step", 9], "no step 9"),
        (["export", FIGURE_2, "out.gif"], "cannot export"),
        (["generate", "random", "--random", 0], "from 1"),
        (["experiment", "--family", "rnadom"], 'Did you mean "random"'),
        (["experiment", "--algorithms", ""], "algorithm"),
        (["experiment", "--timeout", "-1"], "timeout"),
        (["app", "missing.json"], "cannot read it"),
    ],
)
def test_bad_input_exits_2_with_its_cause(cli, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    outcome = cli(*arguments)
    assert (outcome.code, outcome.out) == (2, "") and cause in outcome.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ({"order": ["r1", "r2"]}, 'leaves out "r3"'),
        ({"order": ["r1", "r1", "r2"]}, "twice"),
        ({"order": ["r1", "r2", "M"]}, "not a random node"),
        ({"theta": [["r1", "r2"], ["r2", "r1"]]}, "twice"),
        ({"theta": ["r1"]}, "not a pair"),
        ({"strategy": {"M": "r1"}}, "no use"),
        ([], "an object"),
    ],
)
def test_a_bad_start_is_explained(cli, tmp_path, start, cause):
    outcome = cli("trace", FIGURE_2, "--start", write_json(tmp_path / "start.json", start))
    assert outcome.code == 2 and "start.json" in outcome.err and cause in outcome.err


def test_the_version_is_that_of_the_package():
    done = subprocess.run([*SSG, "--version"], capture_output=True, text=True, check=True)
    assert done.stdout.split()[-1] == ssg.__version__


@pytest.mark.parametrize(
    ("command", "short", "flag"),
    [("app", "--p", "--port"), ("trace g.json", "--se", "--seed"), ("export g.json g.svg", "--p", "--phase")],
)
def test_a_newer_flag_does_not_take_away_a_released_abbreviation(command, short, flag):
    assert parser().parse_args([*command.split(), short, "2"]) == parser().parse_args([*command.split(), flag, "2"])
