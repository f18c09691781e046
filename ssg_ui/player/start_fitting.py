"""As much of one run's start as still applies to another game."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ssg_core.algorithms import Run

__all__ = ["fitted_start"]


def fitted_start(old: Run[Any], new: Run[Any]) -> dict[str, Any]:
    """`new` runs the same algorithm on the other game, from any start. Its new nodes keep their places in the order.

    A node counts as renamed if a new id stands in its place among the game's nodes.
    """
    was, fresh, game = old.start(), new.start(), new.played
    renamed = {
        a: b for a, b in zip(old.game.ids, new.game.ids, strict=False) if a not in new.game and b not in old.game
    }
    start = {key: _renamed(item, renamed) if isinstance(item, list | dict) else item for key, item in was.items()}
    known = {*fresh.get("order", ()), *fresh.get("strategy", ())}
    if "order" in start:
        kept = [name for name in start["order"] if name in known]
        remaining, old_names = iter(kept), set(kept)
        start["order"] = [next(remaining) if name in old_names else name for name in fresh["order"]]
    if "theta" in start:
        start["theta"] = [item for item in start["theta"] if known >= ({item} if isinstance(item, str) else {*item})]
    if "strategy" in start:
        start["strategy"] = {
            node: to
            for node, to in start["strategy"].items()
            if node in known and game.index.get(to) in game.arena.successors(game.index[node])
        }
    for key in start.keys() & {"fixed", "pivots"}:
        start[key] = [name for name in start[key] if name in known]
    return start


def _renamed(item: Any, names: Mapping[str, str]) -> Any:
    if isinstance(item, dict):
        return {names.get(key, key): _renamed(value, names) for key, value in item.items()}
    return [_renamed(each, names) for each in item] if isinstance(item, list) else names.get(item, item)
