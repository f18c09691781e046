"""A step or a run as a file to take away: a picture as SVG or TikZ, the player as a page, or a table."""

from __future__ import annotations

import math
from dataclasses import replace

from ssg_core.base.errors import Declined, GameError, listed, quoted

from ..pictures.scene import Scene
from ..player.viewer import Viewer
from .page import page_of
from .svg import svg_of
from .tables import csv_of, latex_of
from .tikz import tikz_of

__all__ = ["EXPORTS", "export", "pictures_of"]

EXPORTS = (".svg", ".tex", ".html", ".csv", ".table.tex")


def pictures_of(viewer: Viewer) -> list[str]:
    """Without an order, the main picture is the game."""
    return list(dict.fromkeys(["main", *viewer.framer.pictures, "game"]))


def export(viewer: Viewer, suffix: str, picture: str = "main") -> str:
    """One picture of the viewer's position, or its whole run as a page or a table."""
    if suffix in (".svg", ".tex"):
        return (svg_of if suffix == ".svg" else tikz_of)(*_scene(viewer, picture), viewer.position.fractions)
    if suffix not in EXPORTS:
        raise GameError(f"cannot export {quoted(suffix)}. Use one of {listed(EXPORTS)}.")
    if picture != "main" and suffix != ".html":
        raise GameError(f"a table has no picture. Export {quoted(picture)} as .svg or .tex.")
    return page_of(viewer) if suffix == ".html" else (csv_of if suffix == ".csv" else latex_of)(viewer.run)


def _scene(viewer: Viewer, picture: str) -> tuple[Scene, int]:
    if picture not in pictures_of(viewer):
        raise GameError(f"{viewer.run.name} has no picture {quoted(picture)}. It has {listed(pictures_of(viewer))}.")
    if picture == "pairs":
        viewer.settle(math.inf)
    position = viewer.position
    frame = viewer.frame(position.step, replace(position.view, narrow=False, settled=picture == "pairs"))
    if picture == "pairs" and picture not in frame.beside:
        raise Declined("this game has too many random nodes for the triangle of pairs.")
    phase = frame.whole if position.phase is None else min(position.phase, len(frame.phases) - 1)
    return frame.beside.get(picture, frame.scene), phase
