"""What to ask about a file that lacks its question, and what the user's choices mean. Any host can show it."""

from __future__ import annotations

from collections.abc import Sequence

from ssg_core.base.errors import GameError
from ssg_core.formats import NeedsQuestion, ReadOptions
from ssg_core.formats.problems.asking import target_of

from ..pictures.words import counted

__all__ = ["DISCOUNT", "MEAN_PAYOFF", "TARGET", "options_for", "prompt", "questions_for"]

TARGET, DISCOUNT, MEAN_PAYOFF = "Probability of reaching a target", "Discounted reward", "Mean payoff"


def prompt(name: str, offer: NeedsQuestion) -> str:
    wanted = "What do you want to know?" if offer.has_rewards else "Which of them should be reached?"
    return f"{name} is {offer.what} with {counted(offer.size, 'state')}. {wanted}"


def questions_for(offer: NeedsQuestion) -> list[str]:
    return [TARGET, DISCOUNT, MEAN_PAYOFF] if offer.has_rewards else [TARGET]


def options_for(
    question: str, targets: Sequence[str] = (), discount: str = "", maximisers: Sequence[str] | None = None
) -> ReadOptions:
    """How to read the file again. `maximisers` are some of the offer's `players`, if it has any.

    >>> options_for(DISCOUNT, discount="0.9").questions()
    ['--discount']
    """
    players = None if maximisers is None else ",".join(maximisers) or "none"
    if question != TARGET:
        wanted = discount if question == DISCOUNT else None
        return ReadOptions(max_players=players, discount=wanted, mean_payoff=question == MEAN_PAYOFF)
    if not targets:
        raise GameError("Choose at least one state as the target.")
    return ReadOptions(target_of(targets), players)
