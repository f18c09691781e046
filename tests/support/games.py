"""Seeded random games in their JSON form, full of ties, loops and cycles."""

import random
from fractions import Fraction

from hypothesis import strategies as st

AWKWARD = [
    *["<b>x</b>", "**x**", "$x$", 'a"b', "=1+1", "a_b%&", "</script>", "1", "01", "1.0", "1/2", "-1", "@me", "'q"],
    *["a,b", "a;b", "a\tb", "two\nlines", "cr\rx", " lead", "trail ", "back\\", "\\N", "a->b", "#no", "// c", "{x}"],
    *["Zoë", "Ж", "日本", "😀", "node", "sink", "NA", "None", "true", "_x000D_", "`", "\x01", "steps", "__proto__"],
]


def random_game(seed, players=4, randoms=3, sinks=("0", "1", "1/2", "7/3"), canonical=False, names=None):
    rng = random.Random(seed)
    kinds = [rng.choice(["max", "min"]) for _ in range(rng.randint(players // 2, players))]
    kinds += ["random"] * rng.randint(max(canonical, randoms // 2), randoms)
    kinds += ["sink"] * rng.randint(1, 3)
    ids = rng.sample(names, len(kinds)) if names else [f"v{i}" for i in range(len(kinds))]
    ends = ids[kinds.index("sink") :]
    nodes = []
    for place, (name, kind) in enumerate(zip(ids, kinds, strict=True)):
        node = {"id": name, "type": kind}
        # In canonical form a player never touches a sink, and MIN cannot stay among the players.
        pool = ids[(place + 1) * (kind == "min") : -len(ends)] if canonical and kind != "random" else ids
        to = rng.sample(pool, min(rng.choice([1, 2, 2, 2, 3]), len(pool)))
        if kind == "sink":
            node["value"] = rng.choice(sinks)
        elif kind == "random":
            weights = {head: rng.choice([1, 1, 2, 5]) for head in to + rng.sample(ends, rng.randint(0, 1))}
            node["to"] = {head: str(Fraction(w, sum(weights.values()))) for head, w in weights.items()}
        else:
            node["to"] = [*to, ids[kinds.index("random")]] if canonical and kind == "max" else to
        nodes.append(node)
    rng.shuffle(nodes)
    return {"nodes": nodes}


seeds = st.integers(0, 2**32)


def games(**options):
    return seeds.map(lambda seed: random_game(seed, **options))


signed_games = games(sinks=("-5", "-1/2", "0", "1", "2"))
