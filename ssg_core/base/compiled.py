"""Loops on arrays that run as plain Python on small games and through numba on large ones."""

from __future__ import annotations

import functools
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar, cast

import numpy as np

__all__ = ["kernel", "parts_of"]

# Below this many array entries, interpreting costs less than importing numba.
_WORTH_COMPILING = 3_000
_lock = threading.Lock()
_large = ContextVar("large", default=False)

Loop = TypeVar("Loop", bound=Callable[..., Any])


def kernel(loop: Loop) -> Loop:
    """Compile `loop` once it meets a large array, and use the compiled form from then on.

    Both forms give the same result, bit for bit. A kernel calls no other kernel.
    """
    fast: Callable[..., Any] | None = None

    @functools.wraps(loop)
    def run(*args: Any) -> Any:
        nonlocal fast
        if fast is not None and fast.signatures:  # type: ignore[attr-defined]
            return fast(*args)
        if not _large.get() and all(arg.size < _WORTH_COMPILING for arg in args if isinstance(arg, np.ndarray)):
            with np.errstate(all="ignore"):
                return loop(*args)
        with _lock:
            fast = fast or _compile(loop)
        return fast(*args)

    return cast(Loop, run)


@contextmanager
def parts_of(size: int) -> Iterator[None]:
    """Treat the pieces of a game of this size as the whole would be: many small ones add up."""
    token = _large.set(size >= _WORTH_COMPILING)
    try:
        yield
    finally:
        _large.reset(token)


def _compile(loop: Callable[..., Any]) -> Callable[..., Any]:
    import numba

    try:
        return numba.njit(loop, cache=True, nogil=True, error_model="numpy")
    except RuntimeError:  # No folder is writable for the cache.
        return numba.njit(loop, nogil=True, error_model="numpy")
