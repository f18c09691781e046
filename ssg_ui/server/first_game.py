"""The game that a new tab shows: the one that `ssg app` was given, or else the paper's example."""

from __future__ import annotations

import json
import os
from functools import cache
from pathlib import Path
from typing import Any

import ssg_core as ssg
from ssg_core.formats.text import read_bytes

from ..player.setup import Setup
from ..samples import sample
from .uploads import setup_of_trace

__all__ = ["first_setup", "open_first"]

# The environment outlives the modules, which Streamlit may load again.
_OPEN = "SSG_OPEN"


def open_first(**how_to_load: Any) -> None:
    os.environ[_OPEN] = json.dumps(how_to_load)


@cache
def first_setup() -> Setup:
    if request := os.environ.get(_OPEN):
        how = json.loads(request)
        path = Path(how["path"])
        return setup_of_trace(read_bytes(path), path.name) or Setup.of(ssg.load(**how))
    return sample("figure-2")
