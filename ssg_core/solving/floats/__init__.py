"""Strategy iteration in floats: a fast guess at the optimal strategies, for the exact stage to prove."""

from .estimate import Estimate, estimate

__all__ = ["Estimate", "estimate"]
