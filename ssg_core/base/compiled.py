"""Loops on arrays that run as plain Python until numba would have paid for itself.

Starting numba takes a second or two, and each loop that is not in its cache half a second more. Most commands are
over before that. So each loop keeps count of the time that it has spent, and is compiled once that matches the
price. Without a working numba the loops stay interpreted.
"""

from __future__ import annotations

import functools
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from types import FunctionType, SimpleNamespace
from typing import Any, TypeVar, cast

import numpy as np

__all__ = ["Kernel", "eagerly", "kernel"]

_SECONDS_TO_IMPORT, _SECONDS_TO_COMPILE, _SECONDS_FROM_CACHE = 2.0, 0.4, 0.02
# What a call and those that follow it are expected to take, for each entry of its largest array.
_SECONDS_AN_ENTRY = 1e-5
# Shorter calls are no reason to import numba, so that small games never wait for it.
_NOTICEABLE = 1e-3
_MAKERS = ("empty", "zeros", "full", "copy", "empty_like")

_eager = ContextVar("eager", default=False)
_lock = threading.Lock()
_clock = getattr(time, "thread_time", time.perf_counter)  # Python in a browser has no threads.

Loop = TypeVar("Loop", bound=Callable[..., Any])


def kernel(loop: Loop) -> Loop:
    """Both forms of `loop` give the same result, bit for bit.

    It may only index its arrays, slice those of one dimension, and make new ones with numpy's `_MAKERS`. It divides
    by no zero, and calls no other kernel.
    """
    return cast(Loop, functools.update_wrapper(Kernel(loop), loop))


@contextmanager
def eagerly() -> Iterator[None]:
    """Compile each loop that this thread meets, however little it has to do."""
    token = _eager.set(True)
    try:
        yield
    finally:
        _eager.reset(token)


class Kernel:
    """A loop in its two forms. The class keeps the time of all loops, and the price of compiling the next."""

    all_spent = 0.0
    price = _SECONDS_FROM_CACHE

    def __init__(self, loop: Any) -> None:
        self.loop, self.spent = loop, 0.0
        self.compiled: Any = None

    def __call__(self, *args: Any) -> Any:
        if self.compiled is None and not (self._worth_compiling(args) and _numba()):
            return self.interpret(*args)
        if self.compiled is not None:
            with suppress(_Unusable):
                return _call(self.compiled, args)
        return self._compile(args)

    def interpret(self, *args: Any) -> Any:
        began = _clock()
        result = self._on_views(*(arg.data if isinstance(arg, np.ndarray) else arg for arg in args))
        seconds = _clock() - began
        self.spent += seconds
        Kernel.all_spent += seconds if seconds > _NOTICEABLE else 0
        return tuple(map(_as_array, result)) if isinstance(result, tuple) else _as_array(result)

    @functools.cached_property
    def _on_views(self) -> Callable[..., Any]:
        """The loop with memoryviews for arrays. Their entries are Python's own numbers, three times as quick."""
        return FunctionType(self.loop.__code__, self.loop.__globals__ | {"np": _numpy_of_views()})

    def _worth_compiling(self, args: tuple[Any, ...]) -> bool:
        ahead = _SECONDS_AN_ENTRY * max(arg.size for arg in args if isinstance(arg, np.ndarray))
        return _eager.get() or (Kernel.all_spent + ahead > _SECONDS_TO_IMPORT and self.spent + ahead > Kernel.price)

    def _compile(self, args: tuple[Any, ...]) -> Any:
        """Compile the loop for these arguments, and run it."""
        njit = functools.partial(_numba().njit, self.loop, nogil=True, error_model="numpy")
        with _lock:
            for attempt in ("from the cache", "in place of a damaged cache"):
                with suppress(_Unusable, RuntimeError, OSError):  # No folder may be writable.
                    fast = njit(cache=True)
                    if attempt != "from the cache":
                        fast.recompile()
                    result = _call(fast, args)
                    break
            else:
                fast = njit()
                result = fast(*args)
        self.compiled, Kernel.all_spent = fast, max(Kernel.all_spent, _SECONDS_TO_IMPORT)
        Kernel.price = _SECONDS_FROM_CACHE if any(fast.stats.cache_hits.values()) else _SECONDS_TO_COMPILE
        return result


class _Unusable(Exception):
    """numba could not load or store a loop. That happens before the loop runs, so its arrays are untouched."""


def _call(fast: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    try:
        return fast(*args)
    except MemoryError:
        raise
    except Exception as error:  # Unpickling a damaged file may raise anything.
        raise _Unusable from error


@functools.cache
def _numba() -> Any:
    """The module, or None if it is missing, broken or switched off."""
    try:
        import numba
    except Exception:
        return None
    return None if numba.config.DISABLE_JIT else numba


@functools.cache
def _numpy_of_views() -> SimpleNamespace:
    """numpy, but its new arrays are memoryviews."""

    def viewing(make: Callable[..., Any]) -> Callable[..., memoryview]:
        return lambda *args: make(*args).data

    return SimpleNamespace(**vars(np) | {name: viewing(getattr(np, name)) for name in _MAKERS})


def _as_array(item: Any) -> Any:
    return np.asarray(item) if isinstance(item, memoryview) else item
