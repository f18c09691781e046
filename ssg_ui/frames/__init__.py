"""Step → Frame: all that the player shows is decided here, from the run, the step and the view alone.

`frame` declares what a frame holds, and each family of algorithms has a framer. The other modules
word or assemble one part of it. The drawing itself is in `pictures`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ssg_core.algorithms import Run

from .frame import Frame, Framer, View
from .pivot import PivotFramer
from .pivot_recursive import RecursivePivotFramer
from .sorting import DaiGeFramer, EnumerationFramer, GimbertHornFramer
from .strategies import AutoFramer, HoffmanKarpFramer, LudwigFramer, OriginalLudwigFramer, RecursiveLudwigFramer
from .sweeps import IbsenJensenMiltersenFramer, ValueIterationFramer

__all__ = ["Frame", "Framer", "View", "framer_for"]

_FRAMERS: dict[str, type[Framer[Any, Any]]] = {
    "pivot": PivotFramer,
    "pivot-recursive": RecursivePivotFramer,
    "ludwig": LudwigFramer,
    "ludwig-recursive": RecursiveLudwigFramer,
    "ludwig-original": OriginalLudwigFramer,
    "gimbert-horn-enumerate": EnumerationFramer,
    "gimbert-horn": GimbertHornFramer,
    "dai-ge": DaiGeFramer,
    "hoffman-karp": HoffmanKarpFramer,
    "value-iteration": ValueIterationFramer,
    "ibsen-jensen-miltersen": IbsenJensenMiltersenFramer,
    "auto": AutoFramer,
}


def framer_for(run: Run[Any], history: Callable[[int], Any]) -> Framer[Any, Any]:
    return _FRAMERS[run.name](run, history)
