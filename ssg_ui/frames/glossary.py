"""The paper's terms, each with its meaning in everyday words."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path

__all__ = ["glossary"]


@cache
def glossary() -> dict[str, str]:
    """The keys are in lower case."""
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
