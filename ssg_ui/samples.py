"""The gallery: the games of `sample_games/`, in teaching order, with the starts that show them best."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any

import ssg_core as ssg

from .player.setup import Setup

__all__ = ["SAMPLES", "SITE", "sample"]

_HERE = Path(__file__).resolve().parent
# A wheel carries the app inside this package, and a checkout has it one folder up.
SITE = _HERE / "site" if (_HERE / "site" / "app.py").exists() else _HERE.parent

_AS_LISTED = {"order": [f"r{i}" for i in range(1, 8)]}

SAMPLES: dict[str, dict[str, Any]] = {
    "figure-2": {"start": {"order": ["r3", "r1", "r2"], "theta": [["r1", "r2"], ["r1", "r3"], ["r2", "r3"]]}},
    "dice-or-safety": {},
    "dice-race": {},
    "gamblers-ruin": {},
    "three-doors": {"start": {"order": ["gold", "silver", "bronze"]}},
    "seven-coins": {
        "start": {
            "order": ["r7", "r2", "r4", "r1", "r3", "r6", "r5"],
            "theta": [["r2", "r5"], ["r7", "r6"], ["r1", "r4"], ["r2", "r7"]],
        }
    },
    "needs-canonical-form": {},
    "g-t-not-stopping": {"start": {"order": ["coin", "relay"]}},
    "leave-the-cycle": {},
    "long-run": {},
    "hard-for-one-theta": {"start": _AS_LISTED},  # It was made against the Θ of seed 0.
    "hard-for-most-theta": {"start": _AS_LISTED},
    "fools-value-iteration": {"algorithm": "value-iteration"},
    "hair-apart": {"start": {"order": ["bent", "fair"]}},
    "switchboard": {
        "algorithm": "ludwig",
        "start": {"strategy": {"A": "B", "B": "C", "C": "r", "D": "guard"}, "theta": ["D", "A", "B", "C"]},
    },
    "debts": {"algorithm": "auto"},
}


@cache
def sample(name: str) -> Setup:
    return Setup(ssg.load(SITE / "sample_games" / f"{name}.json"), **SAMPLES[name])
