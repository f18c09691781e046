"""Random choices that are the same on every machine, and that count the bits they use."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from hashlib import blake2b
from typing import TypeVar

__all__ = ["Chance"]

T = TypeVar("T")
_BLOCK = 512


class Chance:
    """The stream of bits for one `purpose` of a seed. `used` is its whole state, so a run can resume.

    Stored links and experiments hold seeds. The streams must therefore never change, which
    neither `random` nor numpy promises of theirs.
    """

    def __init__(self, seed: int, purpose: str, used: int = 0) -> None:
        self._key = f"{seed}/{purpose}/"
        self._pool = self._held = 0
        self._block, self.used = used // _BLOCK, used - used % _BLOCK
        self.bits(used % _BLOCK)

    def bits(self, count: int) -> int:
        while self._held < count:
            digest = blake2b(f"{self._key}{self._block}".encode()).digest()
            self._pool |= int.from_bytes(digest, "little") << self._held
            self._held += _BLOCK
            self._block += 1
        drawn = self._pool & ((1 << count) - 1)
        self._pool >>= count
        self._held -= count
        self.used += count
        return drawn

    def below(self, bound: int) -> int:
        """A uniform integer from 0 to `bound` − 1, by rejection."""
        while (drawn := self.bits((bound - 1).bit_length())) >= bound:
            pass
        return drawn

    def pick(self, items: Sequence[T]) -> T:
        return items[self.below(len(items))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        result = list(items)
        for i in range(len(result) - 1, 0, -1):
            j = self.below(i + 1)
            result[i], result[j] = result[j], result[i]
        return result
