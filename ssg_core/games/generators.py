"""Families of games. The same options and seed give the same game on any machine."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..base import limits
from ..base.chance import Chance
from ..base.errors import GameError, did_you_mean, listed, quoted
from .game import Game
from .records import from_dict

__all__ = ["ENDS", "FAMILIES", "Family", "Nodes", "Option", "checked", "family_named", "generate", "weighted"]

Nodes = list[dict[str, Any]]
ENDS = [{"id": "lose", "type": "sink", "value": 0}, {"id": "win", "type": "sink", "value": 1}]


def _node(name: str, kind: str, to: Any) -> dict[str, Any]:
    return {"id": name, "type": kind, "to": to}


def weighted(arcs: list[tuple[str, int]]) -> dict[str, Fraction]:
    total = sum(weight for _, weight in arcs)
    shares: dict[str, Fraction] = {}
    for to, weight in arcs:
        shares[to] = shares.get(to, Fraction(0)) + Fraction(weight, total)
    return shares


def _random(chance: Chance, max: int, min: int, random: int, stopping: bool) -> Nodes:
    """No player touches a sink, and each random node has a bias of its own: values differ, and few are 0 or 1."""
    kinds = chance.shuffled(["max"] * max + ["min"] * min)
    counts = {"max": 0, "min": 0}
    names = [f"r{i + 1}" for i in range(random)]
    for kind in kinds:
        counts[kind] += 1
        names.append(f"{'M' if kind == 'max' else 'm'}{counts[kind]}")
    nodes = []
    for i, kind in enumerate(kinds, random):
        # Arcs to earlier nodes make no cycle among players. One arc always does so, to keep a way out.
        back = chance.below(i)
        other = chance.below(i if stopping or chance.below(3) else len(names))
        other = (other + 1) % i if other == back else other
        nodes.append(_node(names[i], kind, [names[back], names[other]]))
    if not stopping and kinds:
        holder = nodes[kinds.index("max") if max else -1]
        holder["to"].append(holder["id"])
    onward = names[random:] or names
    for name in names[:random]:
        wins = 1 + chance.below(19)
        arcs = [("win", wins), ("lose", 20 - wins), (chance.pick(onward), chance.pick((20, 30, 80)))]
        nodes.append(_node(name, "random", weighted(arcs)))
    # The last player is the furthest from the random nodes, and so the best start.
    return nodes[: len(kinds)][::-1] + nodes[len(kinds) :] + ENDS


def _ladder(chance: Chance, random: int) -> Nodes:
    """Each coin mostly hands the play on, so the values lie close and a random order is far from theirs."""
    rungs = chance.shuffled(range(1, random + 1))
    nodes = []
    for i, rung in enumerate(rungs):
        kind, name = ("max", f"M{i + 1}") if i % 2 else ("min", f"m{i + 1}")
        nodes.append(_node(name, kind, [f"r{i + 1}", f"r{(i + 1) % random + 1}"]))
        onward = ("m", "M")[(i + 2) % random % 2] + str((i + 2) % random + 1)
        nodes.append(
            _node(f"r{i + 1}", "random", weighted([("win", rung), ("lose", random + 1 - rung), (onward, random + 1)]))
        )
    return nodes + ENDS


def _ruin(chance: Chance, goal: int) -> Nodes:
    """With an odd fortune the gambler picks the stake, and with an even one the casino does."""

    def fortune(coins: int) -> str:
        return "lose" if coins <= 0 else "win" if coins >= goal else f"${coins}"

    nodes = []
    for coins in range(1, goal):
        bets = {f"{stake} of {coins}": stake for stake in (1, 2) if stake <= coins <= goal - stake}
        nodes.append(_node(fortune(coins), "max" if coins % 2 else "min", list(bets)))
        for name, stake in bets.items():
            nodes.append(_node(name, "random", {fortune(coins + stake): "2/5", fortune(coins - stake): "3/5"}))
    return nodes + ENDS


def _dice_race(chance: Chance, length: int) -> Nodes:
    """In turn each throws a safe die (one square with 2/3) or a bold one (two squares with 1/3)."""

    def turn(player: str, a: int, b: int) -> str:
        return "win" if a <= 0 else "lose" if b <= 0 else f"{player} {a}:{b}"

    nodes = []
    for a in range(length, 0, -1):
        for b in range(length, 0, -1):
            for player, kind, other in (("A", "max", "B"), ("B", "min", "A")):
                dice = {"safe": (1, Fraction(2, 3)), "bold": (2, Fraction(1, 3))}
                dice = {die: odds for die, odds in dice.items() if odds[0] <= (a if player == "A" else b)}
                throws = [f"{player}{a}:{b} {die}" for die in dice]
                nodes.append(_node(turn(player, a, b), kind, throws))
                for name, (squares, p) in zip(throws, dice.values(), strict=True):
                    ahead = turn(other, a - squares, b) if player == "A" else turn(other, a, b - squares)
                    nodes.append(_node(name, "random", {ahead: p, turn(other, a, b): 1 - p}))
    return nodes + ENDS


def _slow(chance: Chance, length: int) -> Nodes:
    """Haddad and Monmege's chain: only a run of `length` heads ends it, so iterates creep."""
    nodes = [
        _node("you", "max", ["gamble", "coin"]),
        _node("coin", "random", ["win", "lose"]),
        _node("gamble", "random", {"u1": "7/10", "d1": "3/10"}),
    ]
    for side, end in (("u", "win"), ("d", "lose")):
        for i in range(1, length + 1):
            nodes.append(_node(f"{side}{i}", "random", [f"{side}{i + 1}" if i < length else end, "gamble"]))
    return nodes + ENDS


@dataclass(frozen=True)
class Option:
    """One option of a family of games."""

    help: str
    default: int
    least: int
    most: int


@dataclass(frozen=True)
class Family:
    """`sized` gives the options for one size of an experiment."""

    build: Callable[..., Nodes]
    summary: str
    options: dict[str, Option]
    sized: Callable[[int], dict[str, int]]

    def checked(self, options: dict[str, int]) -> dict[str, int]:
        return checked(self.options, options)


def checked(known: dict[str, Option], options: dict[str, int]) -> dict[str, int]:
    """`options`, with defaults for the rest."""
    for key, given in options.items():
        if key not in known:
            raise GameError(f"this family has no option {quoted(key)}. It has {listed(known)}.")
        least, most = known[key].least, known[key].most
        if not isinstance(given, int) or not least <= given <= most:
            raise GameError(f"{key} must be a whole number from {least:,} to {most:,}, not {given}.")
    return {key: options.get(key, option.default) for key, option in known.items()}


FAMILIES = {
    "random": Family(
        _random,
        "A random game with many distinct values.",
        {
            "max": Option("MAX nodes", 4, 0, limits.NODES // 3),
            "min": Option("MIN nodes", 4, 0, limits.NODES // 3),
            "random": Option("random nodes", 5, 1, limits.NODES // 4),
            "stopping": Option("every play ends", True, False, True),
        },
        lambda size: {"max": size, "min": size, "random": size},
    ),
    "ladder": Family(
        _ladder,
        "A ring of biased coins: few players, and many pivots.",
        {"random": Option("random nodes", 8, 2, 100_000)},
        lambda size: {"random": size},
    ),
    "ruin": Family(
        _ruin,
        "Gambler's ruin, where the gambler and the casino choose the stakes.",
        {"goal": Option("coins to win", 5, 2, 100_000)},
        lambda size: {"goal": size},
    ),
    "dice-race": Family(
        _dice_race,
        "Two racers choose between a safe and a bold die.",
        {"length": Option("squares to go", 2, 1, 300)},
        lambda size: {"length": size},
    ),
    "slow": Family(
        _slow,
        "A game on which value iteration seems to have converged long before it has.",
        {"length": Option("heads in a row that end it", 20, 1, 2_000)},
        lambda size: {"length": size},
    ),
}


def family_named(name: str, others: Sequence[str] = ()) -> Family:
    """`others` are the further names that the caller knows, for the hint."""
    if name == "hard":
        raise GameError('"hard" is a search for one game and one start, not a family. Run ssg generate hard first.')
    if name not in FAMILIES:
        names = [*FAMILIES, *others]
        hint = did_you_mean(name, names) or f" There are {listed(names, len(names))}."
        raise GameError(f"there is no family {quoted(name)}.{hint}")
    return FAMILIES[name]


def generate(family: str, *, seed: int = 0, **options: int) -> Game:
    """A game of the family "random", "ladder", "ruin", "dice-race" or "slow"."""
    known = family_named(family)
    chosen = known.checked(options)
    chance = Chance(seed, family)
    game = from_dict({"nodes": known.build(chance, **chosen)})
    sizes = "-".join(str(number) for key, number in chosen.items() if key != "stopping")
    name = f"{family}-{sizes}" + f"-seed-{seed}" * bool(chance.used)
    return replace(game, name=name, description=known.summary, start=game.ids[0])
