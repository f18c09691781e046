"""Where the app's files are, and the run that each sample opens on."""

from __future__ import annotations

from functools import cache
from pathlib import Path

import ssg_core as ssg

from .player.setup import Setup

__all__ = ["SITE", "sample"]

_HERE = Path(__file__).resolve().parent
# A wheel carries the app inside this package, and a checkout has it one folder up.
SITE = _HERE / "site" if (_HERE / "site" / "app.py").exists() else _HERE.parent


@cache
def sample(name: str) -> Setup:
    return Setup.of(ssg.sample(name))
