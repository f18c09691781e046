"""A game as a model in the PRISM language."""

from __future__ import annotations

import json

from ...base.errors import Declined
from ...games.arena import MAX, MIN, RANDOM
from ...games.game import Game

__all__ = ["write"]


def write(game: Game) -> str:
    """State s is node number s. A sink of value v tosses a coin that reaches "goal" with probability v."""
    arena, size = game.arena, len(game)
    low, high = arena.sink_range
    if low < 0 or high > 1:
        raise Declined(
            ".prism cannot hold this game: its value would be a probability, so every sink must lie between "
            "0 and 1. Scale the sinks, or use .json."
        )
    if any(max(abs(number.p), number.q) >= 2**31 for number in arena.numbers):
        number_text = "{0.p}.0/{0.q}.0".format  # PRISM's integers have 32 bits.
    else:
        number_text = "{0}".format
    goal, lost = size, size + 1
    commands: dict[int, list[str]] = {MAX: [], MIN: []}
    lines = []
    for node in range(size):
        kind, note = arena.kind[node], f" // {json.dumps(game.ids[node])}"
        if kind in (MAX, MIN):
            for i, to in enumerate(arena.successors(node)):
                action = f"[{'maxi' if kind == MAX else 'mini'}{i}]"
                if action not in commands[kind]:
                    commands[kind].append(action)
                lines.append(f"  {action} s={node} -> (s'={to});{note}")
        else:
            value = arena.sink_value(node)
            row = arena.distribution(node) if kind == RANDOM else [(goal, value), (lost, 1 - value)]
            updates = " + ".join(f"{number_text(p)}:(s'={to})" for to, p in row if p)
            lines.append(f"  [chance] s={node} -> {updates};{note}")
    lines.append(f"  [chance] s>={goal} -> true;")
    if not commands[MIN]:
        lines.append("  [idle] false -> true;")
    return "\n".join(
        [
            f"// {json.dumps(game.name or 'A simple stochastic game')}",
            "// The value of the initial state is given by the property",
            '//   <<maximizer>> Pmax=? [ F "goal" ]',
            "",
            "smg",
            "",
            f"player maximizer {', '.join(['[chance]', *commands[MAX]])} endplayer",
            f"player minimizer {', '.join(commands[MIN] or ['[idle]'])} endplayer",
            "",
            "module game",
            f"  s : [0..{lost}] init {game.start_node};",
            *lines,
            "endmodule",
            "",
            f'label "goal" = s={goal};',
            "",
        ]
    )
