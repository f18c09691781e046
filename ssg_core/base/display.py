"""How the package's objects find their pictures in a notebook, although it knows no UI."""

from __future__ import annotations

from collections.abc import Sized

__all__ = ["is_drawn", "markup"]

_MOST_NODES_DRAWN = 60


def is_drawn(game: Sized) -> bool:
    """Whether a notebook shows the game as a picture. A larger one gets a summary, and a problem its answers."""
    return len(game) <= _MOST_NODES_DRAWN and not getattr(game, "problem", None)


def markup(thing: object) -> str | None:
    """The SVG or HTML of a game, a solution, a run or a test's result. None if the UI is not installed."""
    from importlib.metadata import entry_points

    for display in entry_points(group="ssg_core.display", name="html"):
        return display.load()(thing)
    return None
