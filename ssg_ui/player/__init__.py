"""The player: the JavaScript that draws frames, and the `Viewer` that serves them. `protocol` is what they say.

The app and the exported page use the same scripts and styles. Nothing here knows of Streamlit but
`streamlit.js` and the hosts, which are the scripts that start the rest.
"""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from ..pictures.styles import stylesheet

__all__ = ["PLAYER_STYLES", "script", "styles"]

PLAYER_STYLES = ("stage", "player", "editing", "layout")
_IMPORT = re.compile(r'(?m)^import \{[^}]*\} from "(\.[^"]+)";\n')
_EXPORT = re.compile(r"(?m)^export (?!default)")


@cache
def script(entry: str) -> str:
    """The module `entry` of `ssg_ui`, joined with all that it imports.

    Streamlit and a lone page can serve no imports. So no two modules may declare the same name at their top level.
    """
    joined: dict[Path, str] = {}

    def follow(path: Path, importers: tuple[Path, ...]) -> None:
        if path not in joined and path not in importers:
            text = path.read_text("utf-8")
            for imported in _IMPORT.findall(text):
                follow((path.parent / imported).resolve(), (*importers, path))
            joined[path] = _EXPORT.sub("", _IMPORT.sub("", text))

    follow(Path(__file__).resolve().parent.parent / entry, ())
    return "\n".join(joined.values())


@cache
def styles(*names: str) -> str:
    return "\n".join([stylesheet(), *(Path(__file__).with_name(f"{name}.css").read_text("utf-8") for name in names)])
