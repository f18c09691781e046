"""A step or a run as a file to take away."""

from __future__ import annotations

from ssg_core.base.errors import GameError, listed, quoted

from ..player.viewer import Viewer
from .page import page_of
from .svg import svg_of
from .tables import csv_of, latex_of
from .tikz import tikz_of

__all__ = ["EXPORTS", "export"]

EXPORTS = (".svg", ".tex", ".html", ".csv", ".table.tex")


def export(viewer: Viewer, suffix: str) -> str:
    """The viewer's position as a picture, or its whole run as a page or a table."""
    if suffix in (".svg", ".tex"):
        position = viewer.position
        frame = viewer.frame(position.step, position.view)
        phase = frame.whole if position.phase is None else min(position.phase, len(frame.phases) - 1)
        return (svg_of if suffix == ".svg" else tikz_of)(frame.scene, phase, position.fractions)
    if suffix == ".html":
        return page_of(viewer)
    if suffix in (".csv", ".table.tex"):
        return (csv_of if suffix == ".csv" else latex_of)(viewer.run)
    raise GameError(f"cannot export {quoted(suffix)}. Use one of {listed(EXPORTS)}.")
