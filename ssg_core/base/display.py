"""How the package's objects find their pictures in a notebook, although it knows no UI."""

from __future__ import annotations

__all__ = ["markup"]


def markup(thing: object) -> str | None:
    """The HTML or SVG of a game, a solution, a run or a test's result. None if the UI is not installed."""
    from importlib.metadata import entry_points

    for display in entry_points(group="ssg_core.display", name="html"):
        return display.load()(thing)
    return None
