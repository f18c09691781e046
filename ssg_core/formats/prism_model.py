"""Models in the PRISM language. Storm builds them, in a child process that is limited in time and memory."""

from __future__ import annotations

import importlib.util
import json
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from ..base import limits
from ..base.errors import Declined, GameError, did_you_mean, listed, quoted
from ..games.arena import MAX, MIN, RANDOM
from ..games.draft import Draft
from ..games.game import Game
from . import prism_explicit
from .prism_explicit import NeedsChoice, Reachability

__all__ = ["looks_like", "read", "write"]

_GOAL = "ssg_explorer_goal"
_TYPE = re.compile(r"(?m)^\s*(smg|mdp|dtmc|ctmc|ctmdp|ma|csg|pomdp|posmg|pta|popta|tptg|stochastic)\s*$")


def looks_like(head: str) -> bool:
    return bool(_TYPE.search(head) or re.search(r"(?m)^\s*endmodule\b", head))


def read(text: str, question: Reachability) -> Draft:
    code = re.sub(r"//[^\n]*", "", text)
    if kind := _TYPE.search(code):
        prism_explicit.not_a_game(kind[1])
    if re.search(r"(->|\+)\s*\[[^\]\n]*,[^\]\n]*\]\s*:", code):
        prism_explicit.not_a_game("imdp")
    if importlib.util.find_spec("stormpy") is None:
        raise Declined(
            'reading a .prism model needs the extra [prism]: run pip install ".[prism]" in the project, or '
            "pip install stormpy. Or export the model from PRISM-games as .tra and .lab."
        )
    labels = dict(re.findall(r'\blabel\s+"(\w+)"\s*=([^;]*);', code))
    players = re.findall(r"\bplayer\s+(\w+)", code) or ["0"]
    undefined = re.findall(r"\bconst\s+(?:\w+\s+)?(\w+)\s*;", code)
    target = (question.target or "").strip()
    missing = [name for name in undefined if name not in re.findall(r"(\w+)\s*=", question.constants)]
    offer = f"The labels are {listed(labels, 50)}." if labels else "The model has no labels."
    asks = [f"which states are the goal? {offer} Give one, or an expression, as the target (--target)."] * (not target)
    asks += [f"the constant {name} has no value. Give it one (--const {name}=…)." for name in missing]
    if asks:
        raise NeedsChoice(*asks).offering(list(labels), players, undefined)
    prism_explicit.max_players(question.max_players, players)

    def expansion(match: re.Match[str]) -> str:
        if match[1] not in labels:
            raise GameError(f"there is no label {quoted(match[1])}.{did_you_mean(match[1], labels)} {offer}")
        return f"({labels[match[1]]})"

    goal = target.strip('"')
    if goal not in ("init", "deadlock"):
        unknown_word = goal.isidentifier() and goal != "true" and not re.search(rf"\b{goal}\b", code)
        expression = re.sub(r'"([^"]*)"', expansion, f'"{goal}"' if goal in labels or unknown_word else target)
        text, goal = f'{text}\nlabel "{_GOAL}" = {expression};\n', _GOAL
    files = _built(text, question.constants)
    return prism_explicit.read(files[".tra"], Reachability(goal, question.max_players, companions=files), players)


def _built(text: str, constants: str) -> dict[str, str]:
    """The model's explicit files, by extension."""
    with tempfile.TemporaryDirectory(prefix="ssg-prism-") as name:
        folder = Path(name)
        (folder / "model.prism").write_bytes(text.encode("utf-8", "replace"))
        job = json.dumps({"constants": constants, "goal": _GOAL, "nodes": limits.NODES, "arcs": limits.ARCS})
        _run([sys.executable, "-P", str(Path(__file__).with_name("prism_child.py")), job], folder)
        if (folder / "error").exists():
            raise GameError((folder / "error").read_text("utf-8", "replace"))
        if not (folder / "done").exists():
            raise GameError("Storm stopped while it built the model. Check the model in PRISM-games.")
        return {suffix: (folder / f"model{suffix}").read_text("utf-8") for suffix in (".tra", ".lab", ".sta")}


def _run(command: list[str], folder: Path) -> None:
    import psutil

    seconds, megabytes = limits.setting("SSG_PRISM_SECONDS", 120), limits.setting("SSG_PRISM_MEMORY_MB", 2048)
    deadline = time.monotonic() + seconds
    quiet = subprocess.DEVNULL  # Storm logs to standard output, which may be carrying JSON.
    with subprocess.Popen(command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet) as child:
        try:
            while child.poll() is None:
                if time.monotonic() > deadline:
                    raise GameError(
                        f"building the model takes longer than the limit of {seconds:g} s (SSG_PRISM_SECONDS)."
                    )
                with suppress(psutil.NoSuchProcess):
                    if psutil.Process(child.pid).memory_info().rss > megabytes * 2**20:
                        raise GameError(
                            f"building the model takes more than the limit of {megabytes:g} MB (SSG_PRISM_MEMORY_MB)."
                        )
                time.sleep(0.02)
        finally:
            child.kill()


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
                commands[kind] += [action] * (action not in commands[kind])
                lines.append(f"  {action} s={node} -> (s'={to});{note}")
        else:
            value = arena.sink_value(node)
            row = arena.distribution(node) if kind == RANDOM else [(goal, value), (lost, 1 - value)]
            updates = " + ".join(f"{number_text(p)}:(s'={to})" for to, p in row if p)
            lines.append(f"  [chance] s={node} -> {updates};{note}")
    lines += [f"  [chance] s>={goal} -> true;", *["  [idle] false -> true;"] * (not commands[MIN])]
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
