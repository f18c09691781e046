"""The curves that theory sets beside a number of steps, as natural logarithms."""

from __future__ import annotations

import math

from ssg_core.algorithms.base import count_text

__all__ = ["bounds_text", "by_max_nodes", "curves"]


def by_max_nodes(algorithm: str) -> bool:
    """Whether the algorithm's bounds are in n, the number of MAX nodes, rather than in k."""
    return algorithm.startswith("ludwig") or algorithm in ("hoffman-karp", "auto")


def curves(in_n: bool, size: float) -> dict[str, float]:
    if in_n:
        return {"2^n": size * math.log(2), "e^(2√n)": 2 * math.sqrt(size)}
    return {"k!": math.lgamma(size + 1), "√(k!)": math.lgamma(size + 1) / 2, "e^(√2·k)": math.sqrt(2) * size}


def bounds_text(algorithm: str, k: float, n: float) -> str:
    in_n = by_max_nodes(algorithm)
    shown = [f"{name} {count_text(logarithm)}" for name, logarithm in curves(in_n, n if in_n else k).items()]
    return ", ".join([f"n {n:.4g}" if in_n else f"k {k:.4g}", *shown])
