"""What the tests need from the machine, and what they do without it."""

import importlib.util
import json
import os
import socket
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "sample_games"
FIGURE_2 = SAMPLES / "figure-2.json"
SSG = [sys.executable, "-m", "ssg_ui"]
CORPUS = Path(os.environ["SSG_CORPUS"]).resolve() if os.environ.get("SSG_CORPUS") else None

needs_corpus = pytest.mark.skipif(CORPUS is None, reason="set SSG_CORPUS to the folder of reference cases")


def cases(name):
    return [json.loads(line) for line in (CORPUS / name).read_text("utf-8").splitlines()] if CORPUS else []


def require(found, what):
    """Skip a test that lacks a tool, except in CI, where everything must run."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"this test needs {what}")
    return found


def require_extra(module, extra):
    require(importlib.util.find_spec(module), f"the extra [{extra}]")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "what was waited for never happened"
        time.sleep(0.02)


def write_json(path, document):
    path.write_text(json.dumps(document), "utf-8")
    return path
