"""How far vis-network should bend each arc, so that it misses the nodes and its label misses the others."""

from __future__ import annotations

from typing import Any

import numpy as np

__all__ = ["Bends"]

_ROUNDNESS = np.array([0, 0.14, -0.14, 0.28, -0.28, 0.45, -0.45])
_ALONG = np.linspace(0, 1, 15)
_CLEAR = 38


class Bends:
    """Points are complex numbers."""

    def __init__(self, positions: list[tuple[float, float]]) -> None:
        # A node's name hangs below it.
        self.nodes = np.array([complex(x, y) for x, y in positions])
        self.obstacles = self.nodes + 14j
        self.labels: list[complex] = []

    def choose(self, tail: int, head: int, *, both_ways: bool, labelled: bool) -> dict[str, Any]:
        """The option `smooth` of the arc."""
        start, end = self.nodes[[tail, head]]
        # This is where vis-network puts the control point of its quadratic curve.
        via = start + (end - start) * (1 + abs(_ROUNDNESS)) / 2 * np.exp(-0.5j * np.pi * _ROUNDNESS)
        curves = (1 - _ALONG) ** 2 * start + 2 * _ALONG * (1 - _ALONG) * via[:, None] + _ALONG**2 * end
        others = np.delete(self.obstacles, [tail, head])
        others = others[abs(others - (start + end) / 2) < abs(end - start) / 2 + _CLEAR]
        middles = curves[:, len(_ALONG) // 2]
        cost = abs(_ROUNDNESS) + 3 * (abs(curves[..., None] - others) < _CLEAR).any(axis=1).sum(axis=1)
        cost += labelled * (abs(middles[:, None] - np.array(self.labels)) < _CLEAR).sum(axis=1)
        cost += labelled * (abs(middles[:, None] - self.obstacles - 26j) < _CLEAR).sum(axis=1)
        best = int((cost + 2 * both_ways * (_ROUNDNESS <= 0)).argmin())
        self.labels += [middles[best]] * labelled
        side = "curvedCW" if _ROUNDNESS[best] > 0 else "curvedCCW"
        return {"enabled": best > 0, "type": side, "roundness": abs(float(_ROUNDNESS[best]))}
