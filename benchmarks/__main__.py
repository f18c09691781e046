"""Measure the targets, and print the table of docs/performance.md."""

from __future__ import annotations

import argparse

from . import auto, pivot, player, reading

GROUPS = {
    "auto": auto.against_iteration,
    "storm": auto.against_storm,
    "growth": pivot.growth,
    "warm": pivot.warm_start,
    "player": player.latency,
    "reading": reading.growth,
    "limits": reading.refusals,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=list(GROUPS), help="the groups to measure")
    groups = parser.parse_args().only
    print("| Work | Ours | Baseline | Ratio | Target | |\n|---|---|---|---|---|---|")
    for group in groups:
        for row in GROUPS[group]():
            print(row, flush=True)
