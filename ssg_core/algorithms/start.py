"""Where a run starts: what the user gave, checked, and the rest drawn from the seed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

from ..base.chance import Chance
from ..base.errors import Declined, Fault, GameError, did_you_mean, listed, quoted
from ..games.arena import MAX, Array
from ..games.binary import BinaryGame
from ..orders.canonical import CanonicalGame
from ..orders.forcing import Order
from ..orders.theta import PairOrder
from ..solving.chain import first_choice

__all__ = ["Start"]

_KEYS = ("order", "theta", "rule", "pivots", "strategy", "fixed", "samples", "budget", "seed")
_LARGEST_K = 2_500


class Start:
    """A `start` object with a seed. `bits` counts what was drawn for Θ."""

    def __init__(self, given: Mapping[str, Any] | None = None, seed: int = 0) -> None:
        if not isinstance(given, Mapping | None):
            raise GameError('a start is an object, such as {"order": ["r3", "r1", "r2"]}.')
        self.given = {str(key).strip().lower(): v for key, v in (given or {}).items() if v is not None}
        for key in self.given:
            if key not in _KEYS:
                hint = did_you_mean(key, _KEYS) or f" It may have {listed(_KEYS)}."
                raise GameError(f"the start has the unknown key {quoted(key)}.{hint}")
        self.seed = self.integer("seed", seed, least=None)
        self.bits = 0

    def integer(self, key: str, default: int, least: int | None = 1) -> int:
        text = str(self.given.get(key, default))
        if not (text.removeprefix("-").isdecimal() and len(text) < 100) or (least and int(text) < least):
            raise _bad(key, f"{quoted(text)} is not a whole number{f' of at least {least}' if least else ''}.")
        return int(text)

    def order(self, canonical: CanonicalGame) -> Order:
        chance = Chance(self.seed, "start")
        if "order" not in self.given:
            return tuple(chance.shuffled(range(canonical.k)))
        numbers = {name: r for r, name in enumerate(canonical.ids)}
        if _says_listed(self.given["order"], numbers):
            return tuple(range(canonical.k))
        return tuple(self._permutation("order", numbers, "random", canonical.original.index, chance))

    def pair_order(self, canonical: CanonicalGame) -> PairOrder:
        """Θ on pairs: those given first, then the others at random."""
        if canonical.k > _LARGEST_K:
            raise Declined(
                f"the pivot algorithm is for few random nodes. This game has {canonical.k:,}, and the limit is "
                f'{_LARGEST_K:,}. The algorithm "auto" has no such limit.'
            )
        numbers = {name: r for r, name in enumerate(canonical.ids)}
        given: dict[tuple[int, int], tuple[int, int]] = {}
        for names in self._list("theta"):
            if not isinstance(names, list | tuple) or len(names) != 2:
                raise _bad("theta", f'{quoted(names)} is not a pair of random nodes, such as ["r1", "r2"].')
            r, s = _look_up("theta", names, numbers, "random")
            if (min(r, s), max(r, s)) in given:
                raise _bad("theta", f"the pair {listed(names)} comes twice.")
            given[min(r, s), max(r, s)] = r, s
        chance = Chance(self.seed, "theta")
        rest = chance.shuffled(pair for pair in combinations(range(canonical.k), 2) if pair not in given)
        self.bits = chance.used
        return PairOrder(canonical.k, [*given.values(), *rest])

    def pivots(self, canonical: CanonicalGame) -> tuple[int, ...]:
        """The random nodes that are pivoted first, in turn. One may come more than once."""
        numbers = {name: r for r, name in enumerate(canonical.ids)}
        return tuple(_look_up("pivots", [name], numbers, "random")[0] for name in self._list("pivots"))

    def node_order(self, binary: BinaryGame) -> list[int]:
        """Θ on MAX nodes: those given first, then the others at random."""
        numbers = _max_nodes(binary)
        given = _look_up("theta", self._list("theta"), numbers, "MAX")
        chance = Chance(self.seed, "theta")
        rest = chance.shuffled(sorted(set(numbers.values()) - set(given)))
        self.bits = chance.used
        return given + rest

    def strategy(self, binary: BinaryGame) -> Array:
        """A choice in which MAX plays the starting strategy."""
        arena, chance, numbers = binary.game.arena, Chance(self.seed, "start"), _max_nodes(binary)
        choice = first_choice(arena)
        for node in numbers.values():
            choice[node] = chance.pick(arena.successors(node))
        given = self.given.get("strategy", {})
        if not isinstance(given, Mapping):
            raise _bad("strategy", 'it maps MAX nodes to successors, such as {"M": "r1"}.')
        for node, to in zip(_look_up("strategy", list(given), numbers, "MAX"), given.values(), strict=True):
            path = binary.path(node, binary.game.index.get(str(to), -1))
            if path is None:
                raise _bad("strategy", f"{quoted(binary.game.ids[node])} has no arc to {quoted(to)}.")
            choice[path[:-1]] = path[1:]
        return choice

    def fixed(self, binary: BinaryGame) -> frozenset[int]:
        """The set F of Algorithm 2. To fix a split node is to fix its tree."""
        nodes = _look_up("fixed", self._list("fixed"), _max_nodes(binary), "MAX")
        return frozenset(v for node in nodes for v in (node, *binary.trees.get(node, ())))

    def _list(self, key: str) -> Sequence[Any]:
        items = self.given.get(key, [])
        if not isinstance(items, list | tuple):
            raise _bad(key, "it must be a list.")
        return items

    def _permutation(
        self, key: str, numbers: dict[str, int], kind: str, own: Mapping[str, int], chance: Chance
    ) -> list[int]:
        order = _look_up(key, self._list(key), numbers, kind)
        given = set(order)
        missing = [name for name, number in numbers.items() if number not in given]
        if forgotten := [name for name in missing if name in own]:
            raise _bad(key, f"it leaves out {listed(forgotten)}. List every {kind} node once.")
        for name in missing:  # The user need not know of generated nodes.
            order.insert(chance.below(len(order) + 1), numbers[name])
        return order


def _says_listed(order: Any, numbers: Mapping[str, int]) -> bool:
    """The word "listed" stands for the order of the file. A form that splits at commas sends it in a list."""
    if isinstance(order, list | tuple) and len(order) == 1 and str(order[0]) not in numbers:
        order = order[0]
    return isinstance(order, str) and order.strip().lower() == "listed"


def _max_nodes(binary: BinaryGame) -> dict[str, int]:
    return {binary.game.ids[node]: node for node in binary.game.arena.nodes(MAX).tolist()}


def _look_up(key: str, names: Sequence[Any], numbers: dict[str, int], kind: str) -> list[int]:
    found: dict[int, None] = {}
    for name in map(str, names):
        if name not in numbers:
            raise _bad(key, f"{quoted(name)} is not a {kind} node.{did_you_mean(name, numbers)}")
        if numbers[name] in found:
            raise _bad(key, f"{quoted(name)} comes twice.")
        found[numbers[name]] = None
    return list(found)


def _bad(key: str, cause: str) -> GameError:
    return GameError(Fault(cause, f'"{key}" of the start', code="start"))
