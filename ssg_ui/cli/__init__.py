"""The `ssg` command. Each subcommand has a module, which declares its options and runs it."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence

from ssg_core.base.errors import GameError

from .output import spell_out_missing_signs
from .parser import parser

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Exit 0 on success, 1 if a check fails, and 2 on bad input."""
    gc.set_threshold(50_000)  # Reading a large file makes many objects and no garbage.
    spell_out_missing_signs()
    arguments = parser().parse_args(argv)
    try:
        code = arguments.run(arguments) or 0
        sys.stdout.flush()
        return code
    except GameError as error:
        print(error, file=sys.stderr)
        return 2
    except MemoryError:
        print("There is not enough memory for this game.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\nStopped.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
