"""Takes the manual's pictures from the running app, and films the README's run. It needs Chromium."""

from __future__ import annotations

import io
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from environment import ROOT, VENV, become, prepare

if TYPE_CHECKING:
    from playwright.sync_api import Page

_FOLDER = ROOT / "docs" / "pictures"
_FILMED, _STEPS = "seven-coins", 12
_GLIDE_MS, _STILLS, _REST_MS = 480, 4, 1_500
_PATIENCE_MS = 60_000


def photograph(page: Page, address: str) -> None:
    from PIL import Image

    def save(name: str, once_shown: str) -> None:
        page.get_by_text(once_shown).first.wait_for()
        page.mouse.move(0, 0)
        page.wait_for_timeout(2_000)
        image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        image.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1).save(_FOLDER / f"{name}.png", optimize=True)

    page.goto(address)
    save("step", "step 0 of 2")
    page.get_by_role("button", name="Edit half").click()
    page.keyboard.type("1/4\n")
    page.get_by_text("no optimal move changes").wait_for()
    page.get_by_role("button", name="Edit half").click()
    save("what-if", "Above 0.9")
    page.get_by_role("link", name="Build").click()
    save("builder", "This is a game")


def stills(page: Page, address: str) -> Iterator[tuple[bytes, int]]:
    """Screenshots of a run, each with the milliseconds for which to show it."""
    from ssg_ui.player.links import PARAMETER, to_link
    from ssg_ui.player.setup import Position
    from ssg_ui.samples import sample

    page.clock.install()
    page.goto(f"{address}/?{PARAMETER}={to_link(sample(_FILMED), Position())}")
    page.get_by_text(f"step 0 of {_STEPS}").wait_for()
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


def film(page: Page, address: str) -> None:
    import numpy as np
    from PIL import Image

    shots = list(stills(page, address))
    images: list[Any] = [Image.open(io.BytesIO(png)).convert("RGB") for png, _ in shots]
    # With one palette and no dithering, what stays the same from one still to the next is not stored again.
    palette = Image.fromarray(np.vstack(images[:: len(images) // 4])).quantize(
        255, Image.Quantize.MAXCOVERAGE, kmeans=1
    )
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    first.save(_FOLDER / "run.gif", save_all=True, append_images=rest, duration=[ms for _, ms in shots], loop=0)


def main() -> None:
    from benchmarks.browser import chromium, new_page, serving

    with serving("ssg_ui", "app", "--no-browser", "--port") as address, chromium() as browser:
        photograph(new_page(browser, _PATIENCE_MS), address)
        film(new_page(browser, _PATIENCE_MS), address)


if __name__ == "__main__":
    if Path(sys.prefix).resolve() != VENV.resolve():
        prepare("test")
        become(__file__)
    main()
