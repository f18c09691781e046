"""Measure the figures of docs/performance.md, and say of each whether it meets its target."""

from __future__ import annotations

import argparse

from ssg_core.algorithms.warm_up import warm_up

from . import auto, command, frames, mistakes, near_ties, pivot, player, prism, problems, reading, site

GROUPS = {
    "command": command.against_script,
    "auto": auto.against_iteration,
    "storm": auto.against_storm,
    "ties": near_ties.against_one_evaluation,
    "ties-storm": near_ties.against_storm,
    "growth": pivot.growth,
    "warm": pivot.warm_start,
    "frames": frames.against_release,
    "player": player.latency,
    "edits": player.edits,
    "prism": prism.against_release,
    "grids": problems.grids,
    "parity": problems.parity_games,
    "rewards": problems.prism_rewards,
    "reading": reading.growth,
    "limits": reading.refusals,
    "mistakes": mistakes.until_caught,
    "site": site.visits,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=list(GROUPS), help="the groups to measure")
    groups = parser.parse_args().only
    warm_up()
    print("| Work | Ours | Baseline | Ratio | Target | |\n|---|---|---|---|---|---|")
    for group in groups:
        for row in GROUPS[group]():
            print(row, flush=True)
