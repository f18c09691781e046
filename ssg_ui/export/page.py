"""The whole run as one HTML file that plays offline."""

from __future__ import annotations

import html
import json
from typing import Any

from ssg_core.algorithms import Run
from ssg_core.base.errors import Declined

from .. import player
from ..frames import View
from ..player.viewer import Position, Setup, Viewer, view_key

__all__ = ["notebook_html", "page_of"]

_LARGEST = 80 * 2**20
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
    """The page opens at the viewer's step. It is built on a viewer of its own, as it may be built in a thread."""
    position = viewer.position
    viewer = Viewer(viewer.setup, Position(fractions=position.fractions), viewer.run)
    views = [View(), View(original=True)] if "graph" in viewer.framer.tools else [View()]
    frames: list[list[str]] = [[] for _ in views]
    size = number = 0
    while viewer.timeline[number].number == number:
        for view, texts in zip(views, frames, strict=True):
            texts.append(f'"{number}":{_json(viewer.frame_data(number, view))}')
            size += len(texts[-1])
        number += 1
        if size > _LARGEST:
            raise Declined(
                f"the run is too long for one page: its first {number:,} steps fill the limit of {_LARGEST >> 20} MB. "
                "Save the trace, or export single steps."
            )
    opening = {"step": min(position.step, number - 1), "phase": position.phase}
    about = viewer.about() | viewer.progress() | {"run": "page", "game": 0, "frames": {}, "position": opening}
    others = ",".join(f"[{_json(view_key(v))},{{{','.join(texts)}}}]" for v, texts in zip(views, frames, strict=True))
    return _PAGE.format(
        title=html.escape(viewer.about()["title"]),
        styles=player.styles("stage", "player"),
        script=player.script(*player.PLAYER, "page_host"),
        run=f'{_json(about)[:-1]},"others":[{others}]}}',
    )


def _json(data: Any) -> str:
    """JSON in which no name can close the script element around it."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def notebook_html(run: Run[Any]) -> str:
    """The page in a frame of its own, where the notebook's styles and keys do not reach."""
    try:
        page = page_of(Viewer(Setup(run.game), run=run))
    except Declined as refusal:
        return f"<p>No player: {html.escape(str(refusal))}</p>"
    style = "width:100%;height:760px;border:0"
    return f'<iframe title="SSG Explorer" srcdoc="{html.escape(page)}" style="{style}" allowfullscreen></iframe>'
