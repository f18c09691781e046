"""The triangle of all pairs of random nodes. It stands on the order t, and a pair lies midway above its two nodes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from itertools import combinations

from ssg_core.orders.forcing import Order
from ssg_core.orders.theta import Pair, PairOrder

from .columns import ColumnNodes
from .ids import pair_id
from .scene import ALWAYS, ARCS, BOXES, NEVER, NODES, Scene, Span

__all__ = ["Pairs", "draw_triangle"]

_WIDTH, _TALLEST = 470, 216


@dataclass(frozen=True)
class Pairs:
    """What is known of the pairs (earlier, later) of t. `settled` is None while that is not known.

    The pivot will reverse those in `passed`, which shows during `choosing`. `fixed` tells when a pair is in p.
    """

    theta: PairOrder
    settled: Collection[Pair] | None
    fresh: Collection[Pair]
    passed: Collection[Pair]
    choosing: Span
    fixed: Callable[[Pair], Span] | None = None


def draw_triangle(column_nodes: ColumnNodes, order: Order, pairs: Pairs) -> Scene:
    k = max(len(order), 1)
    pitch = max(min((_WIDTH - 16) / k, 96), 26)
    across, up = pitch / 2, max(min(pitch / 2, _TALLEST / k), 12)
    scene = Scene(max(_WIDTH, pitch * k + 16), max(_TALLEST, up * k) + 46)
    base, left = scene.height - 40, (scene.width - pitch * (k - 1)) / 2
    for (i, r), (j, s) in combinations(enumerate(order), 2):
        x, y, pair = left + pitch * (i + j) / 2, base - up * (j - i), (r, s)
        id = pair_id(*(column_nodes.game.ids[column_nodes.random[each]] for each in pair))
        state = "fresh" if pair in pairs.fresh else "settled" if pair in (pairs.settled or ()) else "open"
        scene.add(f"cell {id}", "polygon", _diamond(x, y, across, up), state, BOXES, nodes=(id,))
        inner = _diamond(x, y, across - 3, up - 3 * up / across)
        scene.add(f"fixed {id}", "polygon", inner, "fixed", ARCS, pairs.fixed(pair) if pairs.fixed else NEVER)
        scene.add(f"ring {id}", "polygon", inner, "ring", NODES, pairs.choosing if pair in pairs.passed else NEVER)
        if pitch > 40:
            text = f"{'✓' if state != 'open' else ''}{pairs.theta.position[r][s] + 1}"
            scene.text(
                f"place {id}", (x, y), text, 18 if pitch > 80 else 14, "inverse" if state == "fresh" else "value"
            )
        elif state != "open":
            scene.text(f"place {id}", (x, y), "✓", 10, "inverse" if state == "fresh" else "caption")
    for i, r in enumerate(order):
        node, x, size = column_nodes.random[r], left + pitch * i, 15 if pitch > 50 else 11
        id, name = column_nodes.game.ids[node], column_nodes.names(node, max(int(pitch / size / 0.6), 4))
        scene.add(
            f"node {id}", "ellipse", [x, base + 6, 7, 7], "dot", NODES, ALWAYS, column_nodes.colours[r], name, (id,)
        )
        scene.text(f"name {id}", (x, base + 26), name, size, "name")
    _legend(scene, pairs, len(pairs.theta.pairs), pitch > 40)
    return scene


def _diamond(x: float, y: float, across: float, up: float) -> Iterable[float]:
    return x, y - up, x + across, y, x, y + up, x - across, y


def _legend(scene: Scene, pairs: Pairs, total: int, numbered: bool) -> None:
    """In the two corners that the triangle leaves empty."""
    entries = [
        ("open", "open", ALWAYS),
        ("settled", "settled for good", ALWAYS),
        ("fresh", "by the last pivot", ALWAYS),
    ]
    entries = entries * (pairs.settled is not None) + ([("fixed", "in p", ALWAYS)] if pairs.fixed else [])
    entries += [("ring", "to be reversed", pairs.choosing)] if pairs.passed else []
    for row, (style, text, span) in enumerate(entries):
        y = 14 + 19 * row
        scene.add(f"key {style}", "polygon", _diamond(16, y, 8, 8), style, BOXES, span)
        scene.text(f"key text {style}", (29, y), text, 13, "caption", span, "start")
    right = scene.width - 10
    if pairs.settled is not None:
        scene.says = f"{len(pairs.settled)} of {total} settled"
        scene.text("count", (right, 16), scene.says, 17, "name", anchor="end")
    if numbered and total:
        scene.text("numbers", (right, 36), "numbers: place in Θ", 13, "caption", anchor="end")
