"""Films a run in the app, and writes the animation that opens the README. It needs Chromium."""

from __future__ import annotations

import io
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from environment import ROOT, VENV, become, prepare

_SAMPLE, _STEPS = "seven-coins", 12
_GLIDE_MS, _STILLS, _REST_MS = 480, 4, 1_500


def stills(address: str) -> Iterator[tuple[bytes, int]]:
    """Screenshots, each with the milliseconds for which to show it."""
    from playwright.sync_api import expect, sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which(os.environ.get("SSG_CHROMIUM", "chromium")))
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.add_init_script("localStorage.setItem('ssg-toured', 'true')")
        page.clock.install()
        page.goto(address)
        expect(page.locator(".player .counter")).to_have_text(f"step 0 of {_STEPS}", timeout=60_000)
        page.wait_for_timeout(4_000)
        # The page's clock moves only when told to, so a slow screenshot skips nothing.
        page.clock.pause_at(time.time() + 60)
        for _ in range(_STEPS):
            yield page.screenshot(), _REST_MS
            page.keyboard.press("ArrowRight")
            for _ in range(_STILLS - 1):
                page.clock.run_for(_GLIDE_MS // _STILLS)
                yield page.screenshot(), _GLIDE_MS // _STILLS
            page.clock.run_for(_REST_MS)
        yield page.screenshot(), 3 * _REST_MS


def film() -> None:
    import numpy as np
    from PIL import Image

    from ssg_ui.player.links import PARAMETER, to_link
    from ssg_ui.player.setup import Position
    from ssg_ui.samples import sample

    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-u", "-m", "ssg_ui", "app", "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            next(line for line in server.stdout or () if "URL" in line)
            shots = list(stills(f"http://localhost:{port}/?{PARAMETER}={to_link(sample(_SAMPLE), Position())}"))
        finally:
            server.kill()
    images: list[Any] = [Image.open(io.BytesIO(png)).convert("RGB") for png, _ in shots]
    # With one palette and no dithering, what stays the same from one still to the next is not stored again.
    palette = Image.fromarray(np.vstack(images[:: len(images) // 4])).quantize(
        255, Image.Quantize.MAXCOVERAGE, kmeans=1
    )
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    first.save(ROOT / "docs" / "run.gif", save_all=True, append_images=rest, duration=[ms for _, ms in shots], loop=0)


if __name__ == "__main__":
    if Path(sys.prefix).resolve() != VENV.resolve():
        prepare("test")
        become(__file__)
    film()
