"""The look of each kind of mark, once, for the browser, SVG and TikZ."""

from __future__ import annotations

from typing import NamedTuple

__all__ = ["PALETTE", "STYLES", "Style", "paint", "stylesheet"]

# A colour stands for one random node and its forcing set, and a player is known by shape alone. Each reads on white
# and on near-black. Red is kept for what is constrained or cut. Past the last colour they repeat.
PALETTE = (
    *("#3b82d6", "#e8890c", "#2e9e5b", "#9b6bdf", "#14a3b4", "#d964a8", "#9a9a1f", "#b07850", "#6475e8", "#6f93a0"),
    *("#e0c000", "#1fc79c", "#b02fb8", "#6fbf2a", "#4fbcf5", "#f08f80", "#2f6f8f", "#a8497a", "#52793a", "#c9a0f0"),
)
_ON_PAPER = {
    "ink": "#1f2430",
    "own": "#7a8190",
    "alert": "#c8281e",
    "accent": "#1d5fc2",
    "paper": "#ffffff",
    "glow": "#f2b90d",
}

Paint = tuple[str, int]
"""A colour, and how many percent of it are mixed into the paper. "own" is the mark's colour."""


class Style(NamedTuple):
    """How one kind of mark is painted."""

    fill: Paint | None = None
    stroke: Paint | None = None
    width: float = 1.5
    dashed: bool = False
    bold: bool = False


STYLES = {
    "band": Style(fill=("ink", 4)),
    "interval": Style(("ink", 11), ("ink", 55), 1.5),
    "set": Style(("own", 13), ("own", 65), 1.2, dashed=True),
    "chip": Style(("own", 22)),
    "node": Style(("own", 27), ("own", 100), 2),
    "plain": Style(("paper", 100), ("ink", 70), 1.6),
    "sink": Style(("ink", 9), ("ink", 80), 1.6),
    "urgent": Style(("own", 27), ("alert", 100), 3.5),
    "halo": Style(("alert", 22)),
    "badge": Style(("alert", 100)),
    "arc": Style(stroke=("ink", 62), width=1.4),
    "faint": Style(stroke=("ink", 33), width=1.1),
    "chosen": Style(stroke=("own", 100), width=3.4),
    "taken": Style(stroke=("ink", 90), width=3.2),
    "cut": Style(stroke=("alert", 100), width=2, dashed=True),
    "path": Style(stroke=("alert", 100), width=3.2),
    "rule": Style(stroke=("ink", 14), width=1),
    "goal": Style(stroke=("ink", 55), width=1.3, dashed=True),
    "tread": Style(("ink", 85)),
    "under": Style(("ink", 9)),
    "under-next": Style(("ink", 19)),
    "stalk": Style(stroke=("alert", 100), width=2.6),
    "thread": Style(stroke=("alert", 100), width=1.3),
    "dot": Style(("own", 100), ("paper", 100), 1.5),
    "urgent-dot": Style(("own", 100), ("alert", 100), 3),
    "speck": Style(("own", 100)),
    "hop": Style(stroke=("ink", 90), width=2),
    "target": Style(),
    "open": Style(("paper", 100), ("ink", 35), 1),
    "settled": Style(("accent", 28), ("paper", 100), 1.2),
    "fresh": Style(("accent", 100), ("paper", 100), 1.2),
    "fixed": Style(stroke=("ink", 90), width=1.8),
    "here": Style(("accent", 25), ("accent", 100), 2.5),
    "ring": Style(stroke=("alert", 100), width=2.4),
    "ghost": Style(("paper", 100), ("ink", 50), 1.6),
    "ghost-line": Style(stroke=("ink", 40), width=2.2),
    "ghost-text": Style(("ink", 66), ("paper", 100), 4),
    "changed": Style(("glow", 40)),
    "changed-arc": Style(stroke=("glow", 55), width=12),
    "name": Style(("ink", 100), bold=True),
    "value": Style(("ink", 100)),
    "caption": Style(("ink", 76)),
    "label": Style(("ink", 90), ("paper", 100), 4),
    # A narrower rim lets the arc show above the point, and 0.5 reads as 0:5.
    "on-arc": Style(("ink", 90), ("paper", 100), 8),
    "warning": Style(("alert", 100), ("paper", 100), 4, bold=True),
    "inverse": Style(("paper", 100), bold=True),
}


def paint(wanted: Paint, colour: int) -> str:
    """The colour on white paper, as #rrggbb."""
    name, percent = wanted
    base = PALETTE[colour % len(PALETTE)] if name == "own" and colour >= 0 else _ON_PAPER[name]
    return "#" + "".join(f"{round(255 - (255 - part) * percent / 100):02x}" for part in bytes.fromhex(base[1:]))


def stylesheet() -> str:
    """The same styles over the page's own --ink, --paper, --alert and --accent, so that they follow its theme."""

    def mixed(wanted: Paint | None) -> str:
        return f"color-mix(in srgb, var(--{wanted[0]}) {wanted[1]}%, var(--paper))" if wanted else "none"

    rules = [f".ssg{{--own:{_ON_PAPER['own']};--glow:{_ON_PAPER['glow']}}}"]
    rules += [f".ssg .c{i}{{--own:{colour}}}" for i, colour in enumerate(PALETTE)]
    for name, style in STYLES.items():
        rules.append(
            f".ssg .s-{name}{{fill:{mixed(style.fill)};stroke:{mixed(style.stroke)};stroke-width:{style.width};"
            f"stroke-dasharray:{'6 4' if style.dashed else 'none'};font-weight:{700 if style.bold else 400}}}"
        )
        rules.append(f".ssg .s-{name}.tip{{fill:{mixed(style.stroke)};stroke:none}}")
    return "\n".join(rules)
