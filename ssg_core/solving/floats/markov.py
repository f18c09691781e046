"""The values of a pair of strategies, in floats, to nearly full precision.

The chain is solved one component at a time, and no method here stops merely because little
changes. Small components are eliminated without a subtraction (Grassmann, Taksar and Heyman), so
that a way out of probability 2⁻⁶⁰ costs no accuracy. Large ones that mix fast are summed as a
series with a proven bound on its tail. The rest go to scipy's sparse LU.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.compiled import kernel
from ...games.arena import SINK, Array
from ..chain import chain_of
from ..components import components

__all__ = ["evaluate"]

_SMALL, _LARGEST_DENSE = 24, 400
_PRECISION = 2e-15
_SWEEPS = 32


class System(NamedTuple):
    """x = `gain` + Px, with P in compressed rows. `exit` is what each row of P lacks to sum to 1."""

    first: Array
    head: Array
    p: Array
    gain: Array
    exit: Array


def evaluate(kind: Array, first: Array, head: Array, p: Array, x: Array, choice: Array) -> tuple[Array, bool]:
    """The values of `choice`, and whether they are accurate. Only the sinks' entries of `x` are read."""
    chain = chain_of(kind, first, head, choice)
    values = np.append(np.where(kind[chain.node] == SINK, x[chain.node], 0.0), 0.0)
    order, bounds = components(chain.first, chain.head)
    rows = chain.first, chain.head, p[chain.arc]
    local = np.full(len(values), -1, np.int32)
    accurate, done = True, 0
    while (done := _solve_acyclic(*rows, order, bounds, done, values)) < len(bounds) - 1:
        states = order[bounds[done] : bounds[done + 1]]
        solved = _solve(System(*_system(*rows, states, local, values)))
        accurate = accurate and solved is not None
        values[states] = 0.0 if solved is None else solved
        done += 1
    return values[chain.state], accurate


def _solve(system: System) -> Array | None:
    size = len(system.gain)
    if not system.gain.any():
        return system.gain
    if size > _SMALL:
        # In short calls, so that a long sum can go on compiled.
        term, x, most = np.zeros(size), np.zeros(size), 100 + size // 2
        if any(_series(*system[:4], term, x, done, min(done + _SWEEPS, most)) for done in range(0, most, _SWEEPS)):
            return x
    x = _eliminate(*system, np.zeros((size, size + 2))) if size <= _LARGEST_DENSE else _factorise(system)
    return x if np.isfinite(x).all() else None


def _factorise(system: System) -> Array:
    """Sparse LU, refined with a residual that is written in differences so that it does not cancel."""
    try:
        from scipy import sparse  # It takes longer to import than most games take to solve.
        from scipy.sparse.linalg import splu
    except ImportError:  # In a browser the exact stage does the work.
        return system.gain + np.nan

    first, head, p, gain, exit = system
    size = len(gain)
    tail = np.repeat(np.arange(size), np.diff(first))
    x = np.zeros(size)
    try:
        lu = splu((sparse.eye_array(size) - sparse.coo_array((p, (tail, head)), (size, size))).tocsc())
    except RuntimeError:  # Singular in floats.
        return x + np.nan
    with np.errstate(all="ignore"):  # A nearly singular system may overflow.
        for _ in range(20):
            change = lu.solve(gain - exit * x + np.bincount(tail, p * (x[head] - x[tail]), size))
            x += change
            if np.abs(change).max() <= _PRECISION * x.max():
                return x
    return x + np.nan


@kernel
def _solve_acyclic(first: Array, head: Array, p: Array, order: Array, bounds: Array, c: int, x: Array) -> int:
    """Solve components of one state, from number `c` on. Returns the number of the next larger one."""
    while c < len(bounds) - 1 and bounds[c + 1] == bounds[c] + 1:
        state = order[bounds[c]]
        total = leaving = 0.0
        for slot in range(first[state], first[state + 1]):
            if head[slot] != state:
                total += p[slot] * x[head[slot]]
                leaving += p[slot]
        if leaving:
            x[state] = total / leaving
        c += 1
    return c


@kernel
def _system(first: Array, head: Array, p: Array, states: Array, local: Array, x: Array) -> tuple[Array, ...]:
    """The fields of a component's `System`, with each state's loop folded into its other arcs."""
    size, arcs = len(states), 0
    for i in range(size):
        local[states[i]] = i
        arcs += first[states[i] + 1] - first[states[i]]
    start, to, weight = np.zeros(size + 1, np.int32), np.empty(arcs, np.int32), np.empty(arcs)
    gain, exit = np.zeros(size), np.zeros(size)
    count = 0
    for i in range(size):
        state, leaving = states[i], 0.0
        for slot in range(first[state], first[state + 1]):
            if head[slot] != state:
                leaving += p[slot]
        for slot in range(first[state], first[state + 1]):
            share = p[slot] / leaving if leaving else np.nan
            if local[head[slot]] < 0:
                gain[i] += share * x[head[slot]]
                exit[i] += share
            elif head[slot] != state:
                to[count], weight[count] = local[head[slot]], share
                count += 1
        start[i + 1] = count
    for state in states:
        local[state] = -1
    return start, to[:count], weight[:count], gain, exit


@kernel
def _eliminate(first: Array, head: Array, p: Array, gain: Array, exit: Array, rows: Array) -> Array:
    """Solve a small chain by Gaussian elimination in the dense `rows`. NaN if a state can never leave it."""
    size = len(gain)
    for i in range(size):
        rows[i, size], rows[i, size + 1] = exit[i], gain[i]
        for slot in range(first[i], first[i + 1]):
            rows[i, head[slot]] += p[slot]
    for i in range(size):
        leaving = 0.0
        for j in range(i + 1, size + 1):
            leaving += rows[i, j]
        if not leaving:
            return np.full(size, np.nan)
        for j in range(i + 1, size + 2):
            rows[i, j] /= leaving
        for user in range(i + 1, size):
            if rows[user, i]:
                for j in range(i + 1, size + 2):
                    rows[user, j] += rows[user, i] * rows[i, j]
    x = np.empty(size)
    for i in range(size - 1, -1, -1):
        x[i] = rows[i, size + 1]
        for j in range(i + 1, size):
            x[i] += rows[i, j] * x[j]
    return x


@kernel
def _series(first: Array, head: Array, p: Array, gain: Array, term: Array, x: Array, begin: int, end: int) -> bool:
    """Add to `x` the increments of these Gauss–Seidel sweeps from 0, and say whether it is now the sum.

    Each increment is a non-negative matrix times the last. So if one sweep scales every entry by
    between `low` and `high`, all later sweeps do, and the tail lies between two geometric series.
    """
    size = len(gain)
    before = np.zeros(size)
    for sweep in range(begin, end):
        for i in range(size):
            value = 0.0 if sweep else gain[i]
            for slot in range(first[i], first[i + 1]):
                value += p[slot] * term[head[slot]]
            before[i], term[i] = term[i], value
            x[i] += value
        if sweep % 4 == 3:
            low, high, share = np.inf, 0.0, 0.0
            for i in range(size):
                if term[i] or before[i]:
                    ratio = term[i] / before[i] if before[i] else np.inf
                    low, high, share = min(low, ratio), max(high, ratio), max(share, term[i] / x[i])
            if share == 0:
                return True
            # Dividing by 1 − high magnifies rounding, so a slowly ending chain is left to elimination.
            if high < 0.998 and share * (high / (1 - high) - low / (1 - low)) <= _PRECISION:
                for i in range(size):
                    x[i] += term[i] * (low / (1 - low))
                return True
    return False
