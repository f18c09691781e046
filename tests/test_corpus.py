"""The reference cases, through the command line."""

import json
from fractions import Fraction

import pytest

import ssg_core as ssg

from .support import brute
from .support.machine import CORPUS, cases, needs_corpus, require_extra, write_json

pytestmark = [needs_corpus, pytest.mark.slow]
BENCHMARK = json.loads((CORPUS / "benchmark" / "values.json").read_text()) if CORPUS else {}


def each(name):
    return pytest.mark.parametrize("case", cases(name), ids=lambda case: case.get("name") or case["file"])


def assert_same_run(cli, folder, case, algorithm):
    game, start = (write_json(folder / f"{key}.json", case[key]) for key in ("game", "start"))
    trace = json.loads(cli("trace", game, "--start", start, "--algorithm", algorithm, "--json").out)
    assert trace["start"] == case["start"]
    for ours, theirs in zip(trace["steps"], case["steps"], strict=True):
        for step in (ours, theirs):
            for members in step.get("forcing_sets", {}).values():
                members.sort()
        assert {key: ours[key] for key in theirs} == theirs
    assert trace["solution"]["certified"]


@pytest.mark.parametrize("algorithm", ["pivot", "pivot-recursive"])
@each("cases/pivot_runs.jsonl")
def test_pivot_runs_have_every_reference_field(cli, tmp_path, case, algorithm):
    assert_same_run(cli, tmp_path, case, algorithm)


@pytest.mark.parametrize("algorithm", ["ludwig", "ludwig-recursive"])
@each("cases/ludwig_runs.jsonl")
def test_ludwig_runs_have_every_reference_field(cli, tmp_path, case, algorithm):
    assert_same_run(cli, tmp_path, case, algorithm)


@each("cases/values.jsonl")
def test_every_algorithm_gives_the_reference_values_or_says_why_not(cli, tmp_path, case):
    path, game = write_json(tmp_path / "game.json", case["game"]), ssg.from_dict(case["game"])
    for algorithm in ssg.ALGORITHMS:
        outcome = cli("solve", path, "--algorithm", algorithm, "--json")
        if outcome.code:
            assert algorithm != "auto" and "negative sink and is not stopping" in outcome.err
            assert any((node.value or 0) < 0 for node in game.nodes.values())
            assert not brute.is_stopping(game.to_dict())
        elif (solution := json.loads(outcome.out))["exact"]:
            assert solution["values"] == case["values"]
            assert solution["certified"] and ssg.verify(game, solution)
        else:
            assert algorithm in ("value-iteration", "ibsen-jensen-miltersen")
            assert case["name"] == "value-iteration-stops-too-early"
            assert not solution["certified"] and "lower bounds" in outcome.err
            assert all(Fraction(x) <= Fraction(case["values"][name]) for name, x in solution["values"].items())


def assert_benchmark_values(cli, name, *options):
    solution = json.loads(cli("solve", CORPUS / "benchmark" / name, "--json", *options).out)
    values, expected = solution["values"], BENCHMARK[name]
    assert solution["certified"] and len(values) == expected["nodes"]
    assert sum(map(Fraction, values.values())) / len(values) == Fraction(expected["mean"])
    assert expected["values"].items() <= values.items()
    return values


@pytest.mark.parametrize("name", BENCHMARK)
def test_auto_solves_the_benchmark_exactly_and_in_floats(cli, name):
    values = assert_benchmark_values(cli, name)
    floats = json.loads(cli("solve", CORPUS / "benchmark" / name, "--json", "--float").out)
    assert not floats["exact"] and not floats["certified"]
    assert max(abs(x - float(Fraction(values[node]))) for node, x in floats["values"].items()) < 1e-12


@pytest.mark.parametrize("name", [name for name in BENCHMARK if int(name.split("_")[3]) <= 32])
def test_pivot_solves_the_benchmark_games_with_few_random_nodes(cli, name):
    assert_benchmark_values(cli, name, "--algorithm", "pivot")


@each("prism/expected.jsonl")
def test_prism_models_have_their_expected_values(cli, case):
    if case["file"].endswith(".prism"):
        require_extra("stormpy", "prism")
    solution = json.loads(cli("solve", CORPUS / "prism" / case["file"], "--json", *case["options"]).out)
    assert solution["certified"]
    assert float(Fraction(solution["values"][solution["start"]])) == pytest.approx(case["value"], abs=1e-9)


@pytest.mark.parametrize(
    "case", [*cases("uploads/expected.jsonl"), *cases("uploads/more.jsonl")], ids=lambda case: " ".join(case["args"])
)
def test_an_upload_gives_the_game_that_its_author_meant_or_says_why_not(cli, monkeypatch, case):
    if ".prism" in case["args"][0]:
        require_extra("stormpy", "prism")
    monkeypatch.chdir(CORPUS / "uploads")
    outcome = cli("solve", *case["args"], "--json")
    if outcome.code or "names" in case:
        cause = outcome.err.replace(case["args"][0], "")
        assert outcome.code == 2 and (case.get("names") or case["or_names"]) in cause
        return
    solution = json.loads(outcome.out)
    found = solution["result"] if "result" in case else solution["values"][case.get("node", solution["start"])]
    assert solution["certified"] and found == case.get("result", case.get("value"))
    assert case.get("warns", "") in outcome.err.replace(case["args"][0], "")


@pytest.mark.parametrize("case", cases("problems/expected.jsonl"), ids=lambda case: " ".join(case["args"]))
def test_a_problem_has_its_answer_in_its_own_terms(cli, monkeypatch, case):
    if ".prism" in case["args"][0]:
        require_extra("stormpy", "prism")
    monkeypatch.chdir(CORPUS / "problems")
    outcome = cli("solve", *case["args"], "--json")
    if outcome.code or "names" in case:
        cause = outcome.err.replace(case["args"][0], "").replace(case["args"][-1], "")
        assert outcome.code == 2 and (case.get("names") or case["or_names"]) in cause
        return
    solution = json.loads(outcome.out)
    answers = solution["answers"]
    assert solution["certified"] and case.keys() & {"answers", "result", "value", "near"}
    assert answers == case.get("answers", answers) and solution["result"] == case.get("result", solution["result"])
    if "value" in case:
        assert answers[case["node"]] == solution["values"][case["node"]] == case["value"]
    for state, near in case.get("near", {}).items():
        assert float(Fraction(answers[state])) == pytest.approx(near, abs=1e-6)


@pytest.mark.parametrize(("name", "cause"), [("irobot.tra", "intervals"), ("poll2.tra", "rates")])
def test_other_kinds_of_model_are_refused_by_name(cli, name, cause):
    outcome = cli("solve", CORPUS / "prism" / name, "--target", "0")
    assert outcome.code == 2 and cause in outcome.err


@pytest.mark.parametrize(
    ("arguments", "code", "text"),
    [
        (["stray-cell.xlsx"], 2, "S1048576"),
        (["all-to-all.dot"], 2, "100,000 arcs"),
        (["retry.prism", "--property", '<<1>> Pmax=? [ F<=100000000 "goal" ]'], 2, "100,000,000 steps"),
        (["retry.prism", "--property", '<<1>> Pmax=? [ F<=100000 "goal" ]'], 2, "SSG_EXACT_MB"),
        (["retry.prism", "doubling.props"], 0, "is 1."),
    ],
)
def test_a_small_file_that_asks_for_much_is_answered_or_refused(cli, monkeypatch, arguments, code, text):
    if ".prism" in arguments[0]:
        require_extra("stormpy", "prism")
    monkeypatch.chdir(CORPUS / "hard")
    outcome = cli("solve", *arguments)
    assert outcome.code == code and text in (outcome.err if code else outcome.out)
