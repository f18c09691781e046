"""Digests of the games and runs that seeds give, by the public API alone, so that any release can compute them."""

import hashlib
import json
from itertools import islice

import ssg_core as ssg

FAMILIES = {"random": {"random": 6}, "ladder": {}, "ruin": {}, "dice-race": {}, "slow": {"length": 3}}


def digest(data):
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:10]


def digests(family):
    found = {}
    for seed in range(3):
        game = ssg.generate(family, seed=seed, **FAMILIES[family])
        found[f"game {seed}"] = digest(game.to_dict())
        for algorithm in ssg.ALGORITHMS:
            run = ssg.trace(game, algorithm, seed=seed)
            found[f"{algorithm} {seed}"] = digest([run.start, *(step.to_dict() for step in islice(run, 30))])
    return found
