"""What the user says about a file, and what a reader asks when that is not enough."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..base.errors import GameError

__all__ = ["NeedsChoice", "NeedsQuestion", "NeedsShapes", "ReadOptions"]


@dataclass(frozen=True)
class ReadOptions:
    """All that is said about one read. A model is asked a `property`, or whether `max_players` can reach `target`.

    A table with rewards may be asked for their sum at a `discount`, or for their `mean_payoff`.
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
    discount: str | None = None
    mean_payoff: bool = False

    def questions(self) -> list[str]:
        """The flags of the questions that are asked, other than a property."""
        asked = {"--target": self.target, "--discount": self.discount is not None, "--mean-payoff": self.mean_payoff}
        return [flag for flag, given in asked.items() if given]


class NeedsChoice(GameError):
    """A model is a game only once the user has chosen among these. `properties` are those of its .props file."""

    labels: Sequence[str] = ()
    players: Sequence[str] = ()
    constants: Sequence[str] = ()
    properties: Sequence[str] = ()
    refusals: Sequence[str] = ()
    """For each property, why it cannot be answered, or nothing."""


class NeedsQuestion(GameError):
    """The file is `what` it says, with `size` states, of which these are the first. It lacks only its question.

    It has `players` if their names do not tell who maximises.
    """

    what = ""
    size = 0
    states: Sequence[str] = ()
    players: Sequence[str] = ()
    has_rewards = False


class NeedsShapes(GameError):
    """A drawing has shapes in the place of types. `shapes` has the nodes of each."""

    shapes: Mapping[str, Sequence[str]] = {}
