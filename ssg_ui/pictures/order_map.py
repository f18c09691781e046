"""The map of all k! orders: better ones further right, with every possible pivot as an arc."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ssg_core.algorithms.dai_ge import worth
from ssg_core.orders.forcing import Order
from ssg_core.orders.g_t import Controlled
from ssg_core.orders.order_map import pivots_from

from .names import Names
from .routing import Router, arrow
from .scene import FOLDED, Scene, Shape
from .words import joined, number

__all__ = ["LARGEST_K", "draw_order_map", "order_id"]

LARGEST_K = 5
_MOST_COLUMNS = 16


def order_id(order: Order) -> str:
    return " ".join(map(str, order))


def draw_order_map(orders: dict[Order, Controlled], names: Names, path: Sequence[Order]) -> Scene:
    """Each order is written as digits, one for each random node. The key to them stands below."""
    game = next(iter(orders.values())).canonical
    means = {order: worth(solved) / max(game.k, 1) for order, solved in orders.items()}
    levels = sorted(set(means.values()))
    # With many levels, neighbours share a column. The optimal level always has its own.
    count = min(len(levels), _MOST_COLUMNS)
    column_of = {level: i * (count - 1) // max(len(levels) - 1, 1) for i, level in enumerate(levels)}
    columns: list[list[Order]] = [[] for _ in range(count)]
    for order in sorted(orders, key=means.__getitem__):
        columns[column_of[means[order]]].append(order)
    size = 13 if game.k > 4 else 16
    high = max(min(max(map(len, columns)), 12), 5)
    stacks = [[column[i : i + high] for i in range(0, len(column), high)] for column in columns]
    pitch = max(1000 / sum(map(len, stacks)), size * 5.4)
    scene = Scene(pitch * sum(map(len, stacks)) + 20, high * size * 3 + 96)
    shapes, left = {}, 10.0
    for i, (column, stack) in enumerate(zip(columns, stacks, strict=True)):
        for part in stack:
            for row, order in enumerate(part):
                shape = shapes[order] = Shape(
                    order_id(order), FOLDED, "".join(str(r + 1) for r in order) or "–", size=size
                )
                stagger = size * 0.7 * (i % 2 * 2 - 1) * (len(part) < high)
                shape.x, shape.y = left + pitch / 2, 20 + high * size * 3 * (row + 0.5) / len(part) + stagger
            left += pitch
        low = ("≥ " if means[column[0]] != means[column[-1]] else "") + number(means[column[0]], 7)
        scene.text(f"level {i}", (left - pitch * len(stack) / 2, scene.height - 52), low, 13, "caption")
    key = ", ".join(f"{r + 1} = {names(node, 14)}" for r, node in enumerate(game.random.tolist()))
    scene.text("axis", (scene.width / 2, scene.height - 32), "mean value of the control nodes →", 14, "caption")
    scene.text("key", (scene.width / 2, scene.height - 12), key, 14, "value")

    router, walked = Router(scene.width, scene.height - 60, shapes.values()), set(pairwise(path))
    pivots = [(order, to) for order, solved in orders.items() for to in pivots_from(solved).values()]
    for order, to in sorted(pivots, key=lambda arc: arc not in walked):
        curve = router.route(shapes[order], shapes[to])
        arrow(scene, shapes[order], shapes[to], curve, "path" if (order, to) in walked else "faint")
    for order, shape in shapes.items():
        constrained = [names(int(game.random[r])) for r in orders[order].constrained]
        scene.outline(
            shape, "urgent" if order in path else "plain" if constrained else "node", colour=-1 if constrained else 2
        )
        scene.caption(shape)
        if not constrained:
            scene.badge(shape, "★")
        state = f"Constrained: {joined(constrained)}." if constrained else "This order is optimal."
        scene.about[shape.id] = [" < ".join(names(int(game.random[r])) for r in order), state]
    return scene
