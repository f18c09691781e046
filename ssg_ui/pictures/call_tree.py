"""The tree of a recursive algorithm's calls. Depth runs to the right, and each step adds one branch."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ssg_core.algorithms.calls import Calls

from .scene import ALWAYS, ARCS, BOXES, NODES, TEXTS, Point, Scene, Span
from .words import text_width

__all__ = ["draw_call_tree"]

_LEFT, _TOP, _ROW, _WIDTH, _MOST_COLUMNS = 78, 32, 21, 470, 30


def draw_call_tree(recent: Mapping[int, Calls[Any]], visits: Sequence[tuple[int, str]], failing: int) -> Scene:
    """`recent` has the last few steps. In each phase, the last of them `visits` a depth, with a caption.

    Its call fails from phase `failing` on. Of earlier steps only the calls that were still open are drawn, in one row.
    """
    tree = _Tree(recent, [depth for depth, _ in visits])
    for number, calls in recent.items():
        tree.branch(number, calls, failing)
    for phase, (depth, caption) in enumerate(visits):
        tree.visit(depth, caption, (phase, phase))
    return tree.scene


class _Tree:
    """The calls of the recent steps, at the depths that are shown."""

    def __init__(self, recent: Mapping[int, Calls[Any]], depths: list[int]) -> None:
        self.first, self.last, self.depths = min(recent), max(recent), depths
        self.now, oldest = recent[self.last], recent[self.first]
        self.leaf = len(self.now.stack)
        forks = {d for calls in recent.values() for d in (calls.kept - 1, calls.kept) if d >= 0}
        self.columns = sorted({0, self.leaf, *depths, *forks} if self.leaf > _MOST_COLUMNS else range(self.leaf + 1))
        pitch = max(min((_WIDTH - _LEFT - 16) / max(len(self.columns) - 1, 1), 80), 17 if self.leaf < 100 else 30)
        self.xs = {depth: _LEFT + pitch * i for i, depth in enumerate(self.columns)}
        self.scene = Scene(max(_WIDTH, self.xs[self.leaf] + 16), _TOP + _ROW * 6 + 12, focus="current")
        self.scene.text("depth", (6, 12), "depth", 12, "caption", anchor="start")
        for depth, before in zip(self.columns, [-1, *self.columns], strict=False):
            self.scene.text(
                f"depth {depth}", (self.xs[depth], 12), ("…" if depth > before + 1 else "") + str(depth), 10, "caption"
            )
        if self.first:
            self.row(self.first - 1, "earlier", 0, oldest.kept - 1)
            for depth, call in enumerate(oldest.stack[: oldest.kept]):
                if call.second is not None and depth in self.xs:
                    self.cross(self.at(self.first - 1, depth), f"{call.since} {depth}", ALWAYS)

    def at(self, number: int, depth: int) -> Point:
        return self.xs[depth], _TOP + _ROW * max(number - self.first + bool(self.first), 0)

    def row(self, number: int, label: str, since: int, until: int) -> None:
        scene, y = self.scene, self.at(number, since)[1]
        scene.text(f"row {label}", (6, y), label, 12, "name" if number == self.last else "caption", anchor="start")
        shown = [depth for depth in self.columns if since <= depth <= until]
        for depth, before in zip(shown, [since, *shown], strict=False):
            reached = next((i for i, d in enumerate(self.depths) if d >= depth), 0) if number == self.last else 0
            x, id, span = self.xs[depth], f"{label} {depth}", (reached, ALWAYS[1])
            scene.add(f"edge {id}", "line", [self.xs[before], y, x, y], "arc", ARCS, span)
            if depth == self.leaf:
                scene.add(f"call {id}", "rect", [x - 5, y - 5, 10, 10, 1], "sink", NODES, span)
            else:
                scene.add(f"call {id}", "ellipse", [x, y, 4, 4], "plain", NODES, span)

    def branch(self, number: int, calls: Calls[Any], failing: int) -> None:
        self.row(number, f"step {number:,}", calls.kept, self.leaf)
        if calls.kept:
            (x, y), end = self.at(calls.stack[calls.kept - 1].since, calls.kept - 1), self.at(number, calls.kept)
            self.scene.add(f"fork {number}", "line", [x, y, x, end[1], *end], "arc", ARCS)
        if calls.failed is not None and (number < self.last or calls.failed in self.xs):
            since = calls.stack[calls.failed].since
            span = (failing, ALWAYS[1]) if number == self.last else ALWAYS
            self.cross(self.at(since, calls.failed), f"{since} {calls.failed}", span)

    def cross(self, at: Point, id: str, span: Span) -> None:
        self.scene.add(f"failed {id}", "ellipse", [*at, 7, 7], "badge", TEXTS, span)
        self.scene.text(f"cross {id}", at, "×", 13, "inverse", span)

    def visit(self, depth: int, caption: str, span: Span) -> None:
        """The open calls, from the first to the current one."""
        scene, stack, corners = self.scene, self.now.stack, list[float]()
        for each in (each for each in self.columns if each <= depth):
            x, y = self.at(stack[each].since if each < self.leaf else self.last, each)
            corners += [corners[-2], y, x, y] if corners else [x, y]
        scene.add(f"stack {len(corners)}", "line", corners, "taken", ARCS, span)
        scene.add("current", "ellipse", [x, y, 11, 11], "here", BOXES, span)
        half = text_width(caption, 14) / 2 + 10
        scene.text("caption", (min(max(x, half), scene.width - half), scene.height - 10), caption, 14, "name", span)
