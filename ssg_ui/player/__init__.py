"""The player: the JavaScript that draws frames, and the `Viewer` that serves them. `protocol` is what they say.

The app and the exported page use the same scripts and styles. Nothing here knows of Streamlit but
`streamlit.js` and the hosts, which are the scripts that start the rest.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path

from ..pictures.styles import stylesheet

__all__ = ["PLAYER", "PLAYER_STYLES", "STAGE", "script", "styles"]

STAGE = ("dom", "text", "marks", "camera", "gestures", "stage")
PLAYER = (
    *STAGE,
    *("stairs", "pictures", "panels", "table", "narration", "panes"),
    *("source", "cursor", "keys", "storage", "tasks", "tour", "view_menu", "toolbar", "player"),
)
PLAYER_STYLES = ("stage", "player", "layout")


@cache
def script(*names: str) -> str:
    """The files as one module. They share a scope, as neither host can serve imports."""
    return "\n".join(Path(__file__).with_name(f"{name}.js").read_text("utf-8") for name in names)


@cache
def styles(*names: str) -> str:
    return "\n".join([stylesheet(), *(Path(__file__).with_name(f"{name}.css").read_text("utf-8") for name in names)])
