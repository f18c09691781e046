"""The user's own game at one step: the forcing sets, strategies and values of an order, on nodes that never move."""

from __future__ import annotations

from functools import cached_property, lru_cache

from ssg_core.games.arena import RANDOM, is_player
from ssg_core.orders.canonical import CanonicalGame

from ..pictures.bands import Bands
from ..pictures.graph import Graph, Look, is_shown_whole, neighbourhood
from ..pictures.scene import Scene, Span
from ..pictures.words import number

__all__ = ["OwnGame"]


class OwnGame:
    """The pictures are of the game as it was given, so dummies are not in them, and removed nodes are."""

    def __init__(self, canonical: CanonicalGame) -> None:
        self.canonical, self.game = canonical, canonical.original
        self._around = lru_cache(200)(self._graph_around)

    @cached_property
    def _removed(self) -> set[int]:
        return set(self.canonical.removed.tolist())

    def _graph_around(self, centre: int | None) -> Graph:
        room = "≈0.00" if len(self.game) > 12 else "0.000"
        points = None if centre is None else neighbourhood(self.game, centre)
        return Graph(self.game, list(points or range(len(self.game))), room, compact=True, points=points)

    def graph(self, chosen: str | None, pivot: int | None) -> Graph:
        """Of a large game, the neighbours of the pivot or the start, unless the chosen node is not among them."""
        if is_shown_whole(self.game):
            return self._around(None)
        index = self.game.index
        usual = self._around(index.get("" if pivot is None else self.canonical.ids[pivot], self.game.start_node))
        node = index.get(chosen) if chosen else None
        return usual if node is None or node in usual.shapes else self._around(node)

    def draw(self, bands: Bands, graph: Graph, phases: Span) -> Scene:
        assert bands.value
        column_nodes, image, kind = bands.column_nodes, self.canonical.image, self.game.arena.kind
        images = {node: int(image[node]) for node in graph.nodes}
        sets = {node: int(bands.forcing.owner[own]) for node, own in images.items()}
        random = {node: r for node, r in sets.items() if r >= 0 and kind[node] == RANDOM}
        moves = {node: self._move(bands, node) for node in graph.nodes if is_player(kind[node])}
        values = {node: number(bands.value(own), 6, 2 if len(self.game) > 12 else 3) for node, own in images.items()}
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
                colours={node: column_nodes.colours[r] for node, r in (sets if forced else random).items() if r >= 0},
            )
            looks.append(look)
        return graph.draw(looks)

    def add_descriptions(self, scene: Scene, graph: Graph, main: Scene) -> None:
        """Say what the `main` picture cannot say about the nodes of this one."""
        for node in self._removed.intersection(graph.nodes):
            scene.about[self.game.ids[node]] = ["From here MIN can make the play go on for ever, so it is worth 0."]

    def _move(self, bands: Bands, node: int) -> int:
        """A removed node keeps the play among the removed ones, which have all become one sink."""
        image = self.canonical.image
        to = int(image[node]) if node in self._removed else bands.move(int(image[node]))
        wanted, successors = self.canonical.dummies.get(to, to), self.game.arena.successors(node)
        fitting = [each for each in successors if image[each] == wanted]
        return next((each for each in fitting if (each in self._removed) == (node in self._removed)), fitting[0])
