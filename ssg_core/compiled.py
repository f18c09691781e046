"""Loops on arrays that run as plain Python on small games and through numba on large ones."""

from __future__ import annotations

import functools
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

__all__ = ["kernel"]

# Below this many array entries, interpreting costs less than importing numba.
_WORTH_COMPILING = 3_000
_lock = threading.Lock()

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
        if all(arg.size < _WORTH_COMPILING for arg in args if isinstance(arg, np.ndarray)):
            with np.errstate(all="ignore"):
                return loop(*args)
        with _lock:
            fast = fast or _compile(loop)
        return fast(*args)

    return cast(Loop, run)


def _compile(loop: Callable[..., Any]) -> Callable[..., Any]:
    import numba

    try:
        return numba.njit(loop, cache=True, nogil=True, error_model="numpy")
    except RuntimeError:  # No folder is writable for the cache.
        return numba.njit(loop, nogil=True, error_model="numpy")
