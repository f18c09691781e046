"""The earlier address of `checking.compare`."""

from .checking.compare import Comparison, Difference, compare, replay

__all__ = ["Comparison", "Difference", "compare", "replay"]
