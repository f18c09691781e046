"""What the user says about a file, and what a reader asks when that is not enough."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..base.errors import GameError

__all__ = ["NeedsChoice", "NeedsShapes", "ReadOptions"]


@dataclass(frozen=True)
class ReadOptions:
    """All that is said about one read. A model is asked a `property`, or whether `max_players` can reach `target`.

    `companions` are the texts of the files that came with it, by extension. `shapes` is for a drawing.
    A `hosted` reader shares its machine, so it builds within tighter limits. `built` keeps a model for the
    copies of this question that ask something else of it.
    """

    target: str | None = None
    max_players: str | None = None
    constants: str = ""
    companions: Mapping[str, str] = field(default_factory=dict)
    property: str | None = None
    shapes: str = ""
    hosted: bool = False
    progress: Callable[[str], None] | None = None
    built: dict[Any, Any] = field(default_factory=dict, compare=False, repr=False)


class NeedsChoice(GameError):
    """A model is a game only once the user has chosen among these. `properties` are those of its .props file."""

    labels: Sequence[str] = ()
    players: Sequence[str] = ()
    constants: Sequence[str] = ()
    properties: Sequence[str] = ()
    refusals: Sequence[str] = ()
    """For each property, why it cannot be answered, or nothing."""


class NeedsShapes(GameError):
    """A drawing has shapes in the place of types. `shapes` has the nodes of each."""

    shapes: Mapping[str, Sequence[str]] = {}
