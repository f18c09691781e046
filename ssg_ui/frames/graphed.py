"""What the frames of the algorithms without an order share: the game as a plain graph."""

from __future__ import annotations

from typing import Any, TypeVar

from ssg_core.algorithms import Run

from ..pictures.graph import Graph, near
from .frame import Framer

__all__ = ["GraphFramer"]

R = TypeVar("R", bound=Run[Any])
S = TypeVar("S")


class GraphFramer(Framer[R, S]):
    _graph: Graph | None = None

    def graph(self, centre: int) -> Graph:
        """The whole of a small game, which is routed once for all its steps, or else the part round `centre`."""
        nodes, graph = near(self.game, centre), self._graph
        if graph is None or graph.nodes != nodes:
            graph = self._graph = Graph(self.game, nodes)
        return graph
