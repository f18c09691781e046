"""Sorting long fractions."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

__all__ = ["ascending"]

_BITS = 1_024


def ascending(values: Sequence[fmpq]) -> list[int]:
    """The indices of `values`, from the least.

    Comparing two long fractions costs two long products. Rounding keeps order, so their first binary places
    settle all but the closest pairs. A float has too few: thousands of values may all round to 1.
    """
    keys = [((x.p << _BITS) // x.q, x) for x in values]
    return sorted(range(len(keys)), key=keys.__getitem__)
