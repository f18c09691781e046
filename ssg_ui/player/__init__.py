"""The scripts and styles that draw frames. The app and the exported page use the same ones."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from ..pictures.styles import stylesheet

__all__ = ["PLAYER", "STAGE", "script", "styles"]

STAGE = ("dom", "stage")
PLAYER = (*STAGE, "panels", "source", "tasks", "toolbar", "player")


@cache
def script(*names: str) -> str:
    """The files as one module. They share a scope, as neither host can serve imports."""
    return "\n".join(Path(__file__).with_name(f"{name}.js").read_text("utf-8") for name in names)


@cache
def styles(*names: str) -> str:
    return "\n".join([stylesheet(), *(Path(__file__).with_name(f"{name}.css").read_text("utf-8") for name in names)])
