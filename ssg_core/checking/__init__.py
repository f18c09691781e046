"""Checking someone else's trace or program.

`compare` finds the first difference from our run. `search` tries a program on the `cases`, and `shrink` makes the
first that fails as small as it can. The program is a `command`, or one of the `functions`.
"""

from .result import CheckResult, Failure
from .search import check, starter

__all__ = ["CheckResult", "Failure", "check", "starter"]
