"""What `help` shows: every public name has its arguments and an example, and every example runs."""

import doctest
import importlib
import inspect
import re

import pytest

import ssg_core as ssg

from ..support.machine import ROOT

WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("ssg_core", "ssg_ui")
    for path in sorted((ROOT / package).rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]
PUBLIC = {name: getattr(ssg, name) for name in ssg.__all__ if callable(getattr(ssg, name))}


def members():
    """The methods and properties that the manual lists for each class."""
    rows = re.findall(r"(?m)^\| `(Game|Solution|Trace)` \| (.*)", (ROOT / "docs" / "api.md").read_text("utf-8"))
    assert len(rows) == 3
    for owner, row in rows:
        for name in re.findall(r"`(\w+)", row):
            if isinstance(member := vars(PUBLIC[owner]).get(name), property) or inspect.isfunction(member):
                yield pytest.param(member, id=f"{owner}.{name}")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_give_what_they_show(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testmod(
        importlib.import_module(module), extraglobs={"ssg": ssg}, optionflags=doctest.ELLIPSIS
    )
    assert tried and not failed


@pytest.mark.parametrize("public", [*(pytest.param(each, id=name) for name, each in PUBLIC.items()), *members()])
def test_a_public_name_has_an_example_and_explains_its_arguments(public):
    text = public.__doc__
    assert ">>> " in text
    if inspect.isfunction(public):
        explained = re.findall(r"\w+", " ".join(re.findall(r"(?m)^ +([\w, ]+): ", text)))
        assert set(inspect.signature(public).parameters) - {"self"} <= set(explained)
