"""Installing and starting on systems other than this one."""

import importlib.util
import runpy
import subprocess
import sys
import tomllib
from pathlib import PurePath
from unittest.mock import Mock

import pytest
from packaging.requirements import Requirement

from tests.support.machine import ROOT


def required(name, system, machine, python="3.13"):
    """The versions of a package that are asked for on a system, if any are."""
    lines = [line for line in (ROOT / "requirements.txt").read_text("utf-8").splitlines() if line[0] != "#"]
    lines += tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["optional-dependencies"]["prism"]
    there = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    return [
        r.specifier for r in map(Requirement, lines) if r.name == name and (not r.marker or r.marker.evaluate(there))
    ]


def test_an_intel_mac_gets_a_numba_that_has_a_wheel_or_none():
    [versions] = required("numba", "darwin", "x86_64")
    assert "0.62.1" in versions and "0.63.0" not in versions
    assert not required("numba", "darwin", "x86_64", "3.14")


@pytest.mark.parametrize(("system", "machine"), [("win32", "AMD64"), ("darwin", "arm64"), ("linux", "x86_64")])
def test_other_systems_get_the_newest_numba_and_all_but_windows_get_storm(system, machine):
    [versions] = required("numba", system, machine)
    assert "0.68.1" in versions
    assert bool(required("stormpy", system, machine)) == (system != "win32")


@pytest.fixture
def started_on_windows(tmp_path, monkeypatch):
    """Runs a script in an empty clone, and gives the commands that it started. Those that mention `failing` fail."""
    for name in ("requirements.txt", "pyproject.toml"):
        (tmp_path / name).touch()
    (tmp_path / ".venv").mkdir()
    spec = importlib.util.spec_from_file_location("environment", ROOT / "scripts" / "environment.py")
    spec.loader.exec_module(environment := importlib.util.module_from_spec(spec))
    vars(environment).update(WINDOWS=True, ROOT=tmp_path, VENV=tmp_path / ".venv")
    monkeypatch.setitem(sys.modules, "environment", environment)
    monkeypatch.chdir(tmp_path)

    def run(script, *arguments, failing="nothing"):
        commands = []

        def start(command, **_):
            commands.append(command)
            return Mock(returncode=int(failing in command[-1]), wait=lambda: 7)

        monkeypatch.setattr(environment, "subprocess", Mock(subprocess, run=start, Popen=start))
        monkeypatch.setattr(sys, "argv", [script, *arguments])
        with pytest.raises(SystemExit, match=r"^7$"):
            runpy.run_path(str(ROOT / "scripts" / script), run_name="__main__")
        return commands

    return run


def test_the_app_starts_on_windows_and_installs_only_once(started_on_windows):
    first, second = (started_on_windows("run.py", "--port", "9000") for _ in range(2))
    assert ["pip" in command for command in first + second].count(True) == 1
    python, *arguments = second[-1]
    assert PurePath(python).parts[-3:] == (".venv", "Scripts", "python.exe")
    assert arguments == ["-m", "ssg_ui", "app", "--port", "9000"]


def test_the_tests_start_although_storm_cannot_be_installed(started_on_windows, capsys):
    assert started_on_windows("test.py", failing="prism")[-1][1:3] == ["-m", "pytest"]
    assert "without the extra [prism]" in capsys.readouterr().err
