"""Exact solution of the sparse system x = Px + b of an absorbing Markov chain."""

from __future__ import annotations

import heapq

from flint import fmpq, fmpq_mat

from ..base.rationals import ONE, ZERO

__all__ = ["Rows", "solve"]

Rows = dict[int, dict[int, fmpq]]


def solve(rows: Rows, constants: dict[int, fmpq]) -> dict[int, fmpq]:
    """Eliminate unknowns while that keeps the system sparse, and give the dense rest to flint.

    Both arguments are used up.
    """
    eliminated = _eliminate(rows, constants)
    x = _solve_dense(rows, constants) if rows else {}
    for unknown, row in reversed(eliminated):
        value = constants[unknown]
        for other, p in row.items():
            value += p * x[other]
        x[unknown] = value
    return x


def _eliminate(rows: Rows, constants: dict[int, fmpq]) -> list[tuple[int, dict[int, fmpq]]]:
    """Substitute unknowns away, least in-degree × out-degree first. Returns their equations."""
    users: dict[int, set[int]] = {unknown: set() for unknown in rows}
    for unknown, row in rows.items():
        for other in row:
            users[other].add(unknown)
    queue = [(len(users[unknown]) * len(row), unknown) for unknown, row in rows.items()]
    heapq.heapify(queue)
    eliminated = []
    while queue:
        guess, unknown = heapq.heappop(queue)
        row = rows[unknown]
        cost = len(users[unknown]) * len(row)
        if cost > guess:
            heapq.heappush(queue, (cost, unknown))
            continue
        # Past this, one more row costs flint less than its elimination costs Python.
        if cost > 4 + len(rows) * 0.6:
            break
        del rows[unknown]
        if unknown in row:
            users[unknown].remove(unknown)
            scale = ONE / (ONE - row.pop(unknown))
            constants[unknown] *= scale
            row = {other: p * scale for other, p in row.items()}
        for other in row:
            users[other].remove(unknown)
        constant = constants[unknown]
        for user in users.pop(unknown):
            target = rows[user]
            share = target.pop(unknown)
            if constant:
                constants[user] += share * constant
            for other, p in row.items():
                if other in target:
                    target[other] += share * p
                else:
                    target[other] = share * p
                    users[other].add(user)
        eliminated.append((unknown, row))
    return eliminated


def _solve_dense(rows: Rows, constants: dict[int, fmpq]) -> dict[int, fmpq]:
    column = {unknown: i for i, unknown in enumerate(rows)}
    matrix = fmpq_mat(len(rows), len(rows))
    for i, (unknown, row) in enumerate(rows.items()):
        for other, p in row.items():
            matrix[i, column[other]] = -p
        matrix[i, i] = ONE - row.get(unknown, ZERO)
    solution = matrix.solve(fmpq_mat(len(rows), 1, [constants[unknown] for unknown in rows]))
    return dict(zip(rows, solution.entries(), strict=True))
