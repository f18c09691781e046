"""Imports in the browser, which fetches a package only when it is wanted."""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection
from importlib import invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

__all__ = ["prepare"]

# Imported for what the site never does: processes, and pyvis's own pages and conversions.
_UNUSED = ("psutil", "networkx", "jinja2", "jsonpickle", "IPython", "IPython.display")


class _Unused(ModuleType):
    """Any name can be imported from it, and called to no effect."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        return lambda *_, **__: None


def prepare(on_demand: Collection[str], unpack: Callable[[str], None]) -> None:
    """`unpack` puts one of the modules `on_demand` on the path."""

    class Fetcher:
        @staticmethod
        def find_spec(name: str, *_: object) -> ModuleSpec | None:
            if name not in on_demand:
                return None
            unpack(name)
            invalidate_caches()
            return PathFinder.find_spec(name)

    sys.meta_path.append(Fetcher)
    sys.modules.update({name: _Unused(name) for name in _UNUSED})
