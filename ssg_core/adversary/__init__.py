"""The adversary: a search for games on which the pivot algorithm is slow, from the order of the file.

`candidate` is the shape of its games, `counting` scores one quickly, `search` climbs, and `finding` has the
exact solver say how hard the best one really is.
"""

from .finding import Finding, measured
from .search import OPTIONS, SUMMARY, Best, Search

__all__ = ["OPTIONS", "SUMMARY", "Best", "Finding", "Search", "measured"]
