"""The whole run as one HTML file that plays offline."""

from __future__ import annotations

import html
import math
from dataclasses import replace
from typing import Any

import ssg_core as ssg
from ssg_core.algorithms import Run
from ssg_core.base.errors import Declined
from ssg_core.games.arena import RANDOM

from .. import player
from ..frames import View
from ..player.protocol import Marks, PackedFrame, Reply, encode
from ..player.setup import Position, Setup
from ..player.viewer import Viewer
from .notebook import game_markup, result_html

__all__ = ["notebook_html", "page_of", "whole_run"]

_LARGEST, _BYTES_A_MARK = 80 * 2**20, 100
_MOST_SETTLED = 16
_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
body {{ margin: 8px 14px; color: var(--st-text-color, #1f2430); background: var(--st-background-color, #fff); }}
h1 {{ margin: 0 0 8px; font: bold 20px Helvetica, Arial, sans-serif; }}
@media (prefers-color-scheme: dark) {{ body {{ --st-text-color: #fafafa; --st-background-color: #0e1117; }} }}
{styles}
.ssg {{ font-size: 14px; }}
</style>
</head>
<body>
<main><h1>{title}</h1></main>
<script type="application/json" id="run">{run}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def page_of(viewer: Viewer) -> str:
    """The page opens at the viewer's step."""
    reply = whole_run(viewer)
    return _PAGE.format(
        title=html.escape(reply["about"]["title"]),
        styles=player.styles(*player.PLAYER_STYLES),
        script=player.script("player/page_host.js"),
        # No name may close the script element around it.
        run=encode(reply).decode().replace("<", "\\u003c"),
    )


def whole_run(viewer: Viewer, narrow: bool = False, largest: int = _LARGEST) -> Reply:
    """One reply with every frame. It is made on a viewer of its own, as it may be made in a thread."""
    position = viewer.position
    viewer = Viewer(viewer.setup, Position(fractions=position.fractions), viewer.run)
    if "pairs" in viewer.framer.pictures and viewer.run.played.count(RANDOM) <= _MOST_SETTLED:
        viewer.settle(math.inf)
    view = viewer.possible(View(narrow=narrow, settled=True))
    views = [view, replace(view, original=True)] if "graph" in viewer.framer.tools else [view]
    frames: list[tuple[View, dict[int, PackedFrame]]] = [(each, {}) for each in views]
    marks = Marks()
    size = number = 0
    while viewer.timeline[number].number == number:
        for each, packed in frames:
            packed[number] = viewer.source.packed(number, each, marks)
            size += len(encode(packed[number]))
        number += 1
        if size + _BYTES_A_MARK * len(marks) > largest:
            raise Declined(
                f"the run is too long for one page: its first {number:,} steps fill the limit of {largest >> 20} MB. "
                "Save the trace, or export single steps."
            )
    viewer.position = Position(min(position.step, number - 1), position.phase, position.fractions, view)
    reply = viewer.replied(None, marks, frames)
    # Nothing in the page is drawn at random, so that the same run gives the same file.
    reply.update({"id": "page", "run": "page", "goto": None, "about": {**reply["about"], "game": "page"}})
    return reply


def notebook_html(thing: ssg.Game | ssg.Solution | ssg.CheckResult | Run[Any]) -> str:
    """What a notebook shows for an object of `ssg_core`, which finds this function as an entry point."""
    if isinstance(thing, ssg.Game):
        return game_markup(thing)
    if isinstance(thing, ssg.Solution):
        return game_markup(thing.game, thing)
    if isinstance(thing, ssg.CheckResult):
        trace = thing.to_trace()
        return result_html(thing) + (_framed(Viewer(Setup.of_trace(trace))) if trace else "")
    return _framed(Viewer(Setup(thing.game), run=thing))


def _framed(viewer: Viewer) -> str:
    """The page in a frame of its own, where the notebook's styles and keys do not reach."""
    try:
        page = page_of(viewer)
    except Declined as refusal:
        return f"<p>No player: {html.escape(str(refusal))}</p>"
    style = "width:100%;height:760px;border:0"
    return f'<iframe title="SSG Explorer" srcdoc="{html.escape(page)}" style="{style}" allowfullscreen></iframe>'
