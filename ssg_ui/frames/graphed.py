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
    """A framer whose main picture is the game itself."""

    _graph: tuple[bool, Graph] | None = None

    def graph(self, centre: int, narrow: bool) -> Graph:
        """The whole of a small game, which is routed once for all its steps, or else the part round `centre`."""
        nodes, known = near(self.game, centre), self._graph
        if known is None or (known[0], known[1].nodes) != (narrow, nodes):
            known = self._graph = narrow, Graph(self.game, nodes, compact=narrow)
        return known[1]
