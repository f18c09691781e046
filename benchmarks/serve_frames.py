"""Prints the processor's seconds for each frame that a viewer serves. It runs on the first release too."""

from __future__ import annotations

import gc
import importlib
import json
import sys
import time
import uuid
from dataclasses import asdict
from pathlib import Path
from typing import Any

import ssg_core as ssg

_STEPS, _AT_ONCE = 75, 12


def served(game: ssg.Game, seed: int) -> float:
    """As a browser asks for them, and up to the bytes that are sent. The steps of the algorithm count too."""
    began = time.process_time()
    viewer = player.Viewer(player.Setup(game, seed=seed))
    went, held = viewer.reply(None)["goto"]["id"], set[int]()
    while missing := [number for number in range(min(_STEPS, viewer.timeline.known + 1)) if number not in held]:
        request = {"id": uuid.uuid4().hex, "run": viewer.key, "went": went, "want": missing[:_AT_ONCE]}
        reply = viewer.reply(asdict(viewer.position) | request)
        encode(reply)
        frames = reply["frames"] if isinstance(reply["frames"], dict) else reply["frames"][0][1]
        if not frames:
            break
        held.update(map(int, frames))
    return (time.process_time() - began) / len(held)


if __name__ == "__main__":
    player: Any
    encode: Any
    if (Path(ssg.__file__).parents[1] / "ssg_ui" / "viewer.py").exists():
        player = importlib.import_module("ssg_ui.viewer")
        encode = json.JSONEncoder(separators=(",", ":")).encode
    else:
        player = importlib.import_module("ssg_ui.player.viewer")
        encode = importlib.import_module("ssg_ui.player.protocol").encode
        importlib.import_module("ssg_core.algorithms.warm_up").warm_up()
    game = ssg.load(sys.argv[1])
    served(game, 0)
    gc.freeze()  # The server too has warmed up, and spares the collector.
    gc.set_threshold(50_000)
    # Each seed is a run of its own, until the last, which a second user follows.
    print(json.dumps([served(game, seed) for seed in (1, 2, 3, 4, 4)]))
