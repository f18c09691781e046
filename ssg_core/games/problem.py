"""What a game and its solution know of the problem that they stand for. `reductions/` has the problems themselves."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Protocol

from .arena import Arena, Array

__all__ = ["AnyAnswer", "AnyProblem"]


class AnyAnswer(Protocol):
    """A solution in the user's own terms."""

    @property
    def answers(self) -> Mapping[str, Fraction | float | str]: ...

    @property
    def actions(self) -> Mapping[str, str]: ...

    @property
    def result(self) -> Fraction | float | str | bool | None: ...

    @property
    def note(self) -> str: ...

    def sentence(self) -> str: ...

    def to_dict(self) -> dict[str, Any]: ...


class AnyProblem(Protocol):
    """A model with a question, which the game on `arena` answers."""

    @property
    def arena(self) -> Arena: ...

    def answer(self, numbers: Any, choice: Array) -> AnyAnswer:
        """From the `numbers` and `choice` of a `Solution`."""

    def to_dict(self) -> dict[str, Any]: ...
