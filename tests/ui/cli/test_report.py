"""What `ssg solve` prints to a terminal, to a pipe, and in a Windows code page."""

import os
import subprocess
import sys

import pytest

import ssg_core as ssg

from ...support.machine import ROOT, SAMPLES, SSG, write_json


@pytest.fixture
def on_a_terminal(cli, monkeypatch):
    def run(*arguments):
        with monkeypatch.context() as patch:
            patch.setattr(sys.stdout, "isatty", lambda: True)
            return cli(*arguments).out

    return run


def test_a_terminal_gets_the_answer_first_and_a_short_table_whole(cli, on_a_terminal):
    shown, piped = (run("solve", SAMPLES / "dice-or-safety.json") for run in (on_a_terminal, cli))
    assert shown.startswith("Start: you is worth 1/3 (≈0.333333)\nResult: exact and certified\n")
    assert shown.split("\n\n")[1:] == [piped.out.split("\n\n")[0] + "\n"]


@pytest.mark.slow
def test_a_terminal_gets_a_screen_of_a_large_game_and_a_pipe_gets_it_all(cli, on_a_terminal, tmp_path):
    game = ssg.generate("dice-race", length=25)
    ssg.save(game, path := tmp_path / "race.json")
    value = ssg.solve(game).values[game.start]
    shown = on_a_terminal("solve", path)
    assert len(shown.splitlines()) < 24 and f"first 12 of {len(game):,} nodes" in shown and "--json" in shown
    assert str(value) not in shown and f"{str(value.denominator)[:6]}… ({len(str(value.denominator))} digits)" in shown
    piped = cli("solve", path).out
    assert str(value) in piped and len(piped.splitlines()) > len(game)
    assert on_a_terminal("solve", path, "--json") == cli("solve", path, "--json").out


def test_a_code_page_gets_our_signs_spelt_out_and_keeps_what_it_can_of_a_name(tmp_path):
    nodes = [{"id": "dé 骰", "type": "random", "to": {"win": "1/3", "lose": "2/3"}}]
    nodes += [{"id": "win", "type": "sink", "value": 1}, {"id": "lose", "type": "sink", "value": 0}]
    command = [*SSG, "solve", write_json(tmp_path / "game.json", {"nodes": nodes})]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert done.stdout.decode("cp1252").splitlines()[1].split() == ["dé", r"\u9ab0", "random", "~0.333333", "1/3"]
