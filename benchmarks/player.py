"""From a key press to the painted frame: alone, against pyvis in an iframe, in a full class, and after an edit."""

from __future__ import annotations

import multiprocessing
import re
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import AbstractContextManager
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page, expect

import ssg_core as ssg
from ssg_ui.player.links import PARAMETER, to_link
from ssg_ui.player.setup import Position, Setup
from ssg_ui.what_if.numbers import is_editable

from .browser import chromium, new_page, serving
from .crowd import SECONDS_A_STEP, step_together
from .measure import Row, corpus, duration
from .near_ties import slippery_grid

__all__ = ["edits", "latency"]

_PRESSES, _PAUSE_MS, _USERS = 75, 400, 30
_TYPED = ("0.31", "0.62", "0.17", "0.48", "0.83")

# `painted` resolves once the browser has drawn the next step. Ours is drawn when its heading has changed, and a
# task queued from that animation frame runs just after the paint. The baseline's iframe tells when it has drawn.
_OURS = """(heading) => {
  const before = heading.textContent;
  window.painted = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => {
    const look = () => heading.textContent === before ? requestAnimationFrame(look)
      : setTimeout(() => resolve(performance.now() - timeStamp));
    requestAnimationFrame(look);
  }, { once: true, capture: true }));
}"""
_THEIRS = """(step) => {
  window.painted = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) =>
    addEventListener("message", ({ data }) => data === `painted ${step}` && resolve(performance.now() - timeStamp)),
    { once: true, capture: true }));
}"""


def _serving(script: Path, *arguments: object) -> AbstractContextManager[str]:
    options = ["--server.address=localhost", "--server.headless=true"]
    options += ["--server.fileWatcherType=none", "--browser.gatherUsageStats=false"]
    return serving("streamlit", "run", script, *arguments, *options, "--server.port")


def _open(browser: Browser, address: str, upload: Path | None = None) -> Page:
    page = new_page(browser, 120_000)
    page.goto(address)
    page.get_by_role("button", name="Next").wait_for()
    if upload:
        page.locator("input[type=file]").set_input_files(upload)
        expect(page.get_by_role("combobox", name="Game")).to_have_value(re.compile("^Your game"), timeout=120_000)
    time.sleep(3)
    return page


def _presses(page: Page, ours: bool = True) -> list[float]:
    seconds = []
    for step in range(1, _PRESSES + 1):
        if ours:
            page.locator(".player .heading").evaluate(_OURS)
        else:
            page.evaluate(_THEIRS, step)
        page.keyboard.press("ArrowRight")
        seconds.append(page.wait_for_function("painted").json_value() / 1000)
        time.sleep(_PAUSE_MS / 1000)
    page.close()
    return seconds


def _in_class(browser: Browser, address: str, game: Path, large: Path) -> list[float]:
    solver = _open(browser, address, large)
    context = multiprocessing.get_context("spawn")
    with context.Manager() as manager, ProcessPoolExecutor(1, context) as pool:
        ready, done = manager.Event(), manager.Event()
        crowd = pool.submit(step_together, address, game, _USERS, ready, done)  # type: ignore[arg-type]
        try:
            ready.wait()
            began = time.monotonic()
            seconds = _presses(_open(browser, address, game))
        finally:
            done.set()
        pace = crowd.result() * SECONDS_A_STEP / (time.monotonic() - began)
        assert pace > 0.8, f"the slowest of the other users kept only {pace:.0%} of the pace"
    expect(solver.get_by_text("Solving exactly")).to_be_visible()
    return seconds


def latency() -> Iterator[Row]:
    game, here = corpus() / "benchmark" / "1-4_112_112_28_1.ssg", Path(__file__).parent
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        with _serving(here / "pyvis_app.py", game) as address:
            theirs = float(np.median(_presses(_open(browser, address), ours=False)))
        large = Path(folder) / "large.json"
        ssg.save(slippery_grid(100), large)  # It takes minutes, so it is still being solved at the end.
        with _serving(here.parent / "app.py") as address:
            alone = _presses(_open(browser, address, game))
            crowded = _in_class(browser, address, game, large)
    ours, (quiet, busy) = float(np.median(alone)), np.percentile([alone, crowded], 95, axis=1).tolist()
    baseline, ratio = f"pyvis in an iframe {duration(theirs)}", f"{theirs / ours:.1f}× faster"
    yield Row("key press to paint, median", duration(ours), baseline, ratio, "10×", theirs >= 10 * ours)
    work = f"the same with {_USERS} users and a large solve, 95th percentile"
    yield Row(
        work,
        duration(busy),
        f"alone {duration(quiet)}",
        f"{busy / quiet:.1f}× the time",
        "at most 2×",
        busy <= 2 * quiet,
    )


def _edits(page: Page) -> Iterator[float]:
    """The seconds from Enter to the sentence that says what changed, which is painted with the new run."""
    for text in _TYPED:
        for button in page.get_by_role("button", name=re.compile("^Edit .* → ")).all():
            button.press("Enter")
            if page.get_by_label("Probability of").input_value() != "1":  # An only arc cannot change.
                break
        page.keyboard.type(text)
        time.sleep(_PAUSE_MS / 1000)
        page.get_by_role("region", name="Your edit", include_hidden=True).evaluate(_OURS)
        page.keyboard.press("Enter")
        yield page.wait_for_function("painted").json_value() / 1000
        page.get_by_role("button", name="Reset").click()
        time.sleep(1)
    page.close()


def edits() -> Iterator[Row]:
    with chromium() as browser, _serving(Path(__file__).parent.parent / "app.py") as address:
        for game in filter(is_editable, map(ssg.sample, ssg.SAMPLES)):
            page = _open(browser, f"{address}/?{PARAMETER}={to_link(Setup(game), Position())}")
            seconds = list(_edits(page))
            ours, slowest = float(np.median(seconds)), f"slowest {duration(max(seconds))}"
            yield Row(f"an edit of {game.name}", f"{duration(ours)}, {slowest}", "", "", "300 ms", ours <= 0.3)
