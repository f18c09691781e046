"""The user's own game at one step: the forcing sets, strategies and values of an order, on nodes that never move."""

from __future__ import annotations

from functools import cached_property, lru_cache

from ssg_core.games.arena import RANDOM, is_player
from ssg_core.orders.canonical import CanonicalGame

from ..pictures.bands import Bands
from ..pictures.graph import Graph, Look, near
from ..pictures.scene import Scene, Span
from ..pictures.styles import PALETTE
from ..pictures.words import number

__all__ = ["OwnGame"]

_NEAR = 12


class OwnGame:
    """The pictures are of the game as it was given, so dummies are not in them, and removed nodes are."""

    def __init__(self, canonical: CanonicalGame) -> None:
        self.canonical, self.game = canonical, canonical.original
        self._around = lru_cache(4)(
            lambda centre: Graph(
                canonical.original,
                near(canonical.original, centre, _NEAR),
                "≈0.00" if len(canonical.original) > 12 else "0.000",
                compact=True,
            )
        )

    @cached_property
    def _removed(self) -> set[int]:
        return set(self.canonical.removed.tolist())

    def graph(self, chosen: str | None) -> Graph:
        """Of a large game, the part round the start, unless the chosen node lies outside it."""
        home = self._around(self.game.start_node)
        node = self.game.index.get(chosen) if chosen else None
        return home if node is None or node in home.shapes else self._around(node)

    def draw(self, bands: Bands, graph: Graph, phases: Span) -> Scene:
        assert bands.value
        column_nodes, image, kind = bands.column_nodes, self.canonical.image, self.game.arena.kind
        images = {node: int(image[node]) for node in graph.nodes}
        sets = {node: int(bands.forcing.owner[own]) for node, own in images.items()}
        random = {node: r for node, r in sets.items() if r >= 0 and kind[node] == RANDOM}
        moves = {node: self._move(bands, node) for node in graph.nodes if is_player(kind[node])}
        values = {node: number(bands.value(own), 6, 2 if len(self.game) > 12 else 3) for node, own in images.items()}
        # Where all random nodes have one colour, a player in that colour would seem to be in all their sets.
        coloured = sets if column_nodes.k <= len(PALETTE) else random
        constrained = bands.solved.constrained if bands.solved else ()
        looks = []
        for phase in range(phases[0], phases[1] + 1):
            forced, valued, tested, chosen = (
                first <= phase <= last for first, last in (bands.sets, bands.values, bands.intervals, bands.choosing)
            )
            look = Look(
                (phase, phase),
                values.__getitem__ if valued and phase <= bands.span[1] else None,
                moves if forced else {},
                badges={node: "!" for node, r in random.items() if tested and r in constrained},
                halos=[node for node, r in random.items() if chosen and r == bands.pivot],
                colours={
                    node: column_nodes.colours[r] for node, r in (coloured if forced else random).items() if r >= 0
                },
            )
            looks.append(look)
        return graph.draw(looks)

    def _move(self, bands: Bands, node: int) -> int:
        """A removed node keeps the play among the removed ones, which have all become one sink."""
        image = self.canonical.image
        to = int(image[node]) if node in self._removed else bands.move(int(image[node]))
        wanted, successors = self.canonical.dummies.get(to, to), self.game.arena.successors(node)
        fitting = [each for each in successors if image[each] == wanted]
        return next((each for each in fitting if (each in self._removed) == (node in self._removed)), fitting[0])
