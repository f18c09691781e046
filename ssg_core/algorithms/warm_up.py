"""Compiling the solvers' loops ahead of need, for a process that has time to spare now and none later."""

from __future__ import annotations

from ..base.compiled import eagerly
from ..games.generators import generate
from . import begin

__all__ = ["warm_up"]


def warm_up() -> None:
    """Solve games that between them meet every loop. That takes a second or two, or ten if numba's cache is empty."""
    with eagerly():
        begin(generate("ruin", goal=60), "auto").solve()
        begin(generate("dice-race", length=4), "auto").solve()
        begin(generate("random"), "hoffman-karp").solve()
        begin(generate("random", max=1_600, min=1_600, random=3), "pivot").solve()
