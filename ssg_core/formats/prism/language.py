"""Models in the PRISM language. Storm builds the states, and the players and the sums are settled here.

Storm's own checks of both refuse models that PRISM-games takes, so it is given a plain MDP.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from flint import fmpq

from ...base import rationals
from ...base.errors import Fault, GameError, did_you_mean, listed, quoted
from ...base.rationals import ZERO
from ...games.draft import Draft
from ..question import ReadOptions
from . import storm
from .asking import answer
from .expressions import Definitions, blanked, without_comments
from .model import Choices, Model, not_a_game, state_name

__all__ = ["looks_like", "read"]

_KINDS = "smg|stpg|mdp|nondeterministic|dtmc|probabilistic|ctmc|ctmdp|ma|stochastic|csg|pomdp|posmg|pta|popta|tptg"
_PLAYER = re.compile(r"(?s)\bplayer\s+(?!endplayer\b)(\w+)((?:(?!\bplayer\s+\w+\s+[\w\[])[\w\s,\[\]])*?)\bendplayer\b")
_BLOCK = re.compile(r"(?s)\b(module|rewards|init|system|observables)\b.*?\bend\1\b|\bglobal\b[^;]*;")
_NOT_FOR_STORM = re.compile(r'(?s)\brewards\b.*?\bendrewards\b|\blabel\s*"[^"\n]*"\s*=[^;]*;')
_PRISMS_TOLERANCE = fmpq(1, 10**5)


def looks_like(head: str) -> bool:
    return bool(re.search(rf"(?m)^\s*({_KINDS})\s*(//.*)?$|(^|[;\]])\s*endmodule\b", head))


def read(text: str, question: ReadOptions) -> Draft:
    code, definitions = without_comments(text), Definitions()
    blocks = list(_PLAYER.finditer(code))
    code = _PLAYER.sub(blanked, code)
    outside = _BLOCK.sub(blanked, definitions.take_from(re.sub(r"(?s)\bglobal\b[^;]*;", blanked, code)))
    declared = re.search(rf"\b(?:{_KINDS})\b", outside)
    not_a_game(declared[0] if declared else "")
    if re.search(r"(->|\+)\s*\[[^\]\n]*,[^\]\n]*\]\s*:", code):
        not_a_game("imdp")
    storm.require()
    is_chain = declared and declared[0] in ("dtmc", "probabilistic")
    kind = "chain" if is_chain else "game" if blocks else "mdp"
    if declared:
        code = code[: declared.start()] + blanked(declared) + code[declared.end() :]
    source = f"{'dtmc' if is_chain else 'mdp'} {_NOT_FOR_STORM.sub(blanked, code)}"
    players = [block[1] for block in blocks] if kind == "game" else ["0"]

    def build(constants: str) -> Model:
        if constants not in question.built:
            try:
                built = _Built(storm.build(source, constants, text, question), players)
                built.give_out(blocks if kind == "game" else [])
                question.built[constants] = built.model(kind)
            except GameError as error:
                question.built[constants] = error.faults  # The next property must not wait for the same failure.
        if isinstance(model := question.built[constants], tuple):
            raise GameError(*model)
        return model

    draft = answer(question, players, ["init", "deadlock"][: 2 * bool(question.target)], definitions, build)
    if not declared:
        draft.notes.append(f"The model names no type, so it is read as {'a game' if blocks else 'an MDP'}.")
    elif declared[0] == "smg" and not blocks:
        draft.warnings.append("the game declares no players, so one player makes every choice.")
    return draft


class _Built:
    """What `child` wrote. An origin is a choice's action, and the modules whose commands it runs."""

    def __init__(self, built: dict[str, Any], players: Sequence[str]) -> None:
        self.built, self.players = built, players
        self.first_choice, self.first_entry = built["first_choice"], built["first_entry"]
        self.origins: list[tuple[str, list[str]]] = built["origins"]
        self.owners: dict[str, int] = {}
        self.warnings: dict[str, str] = {}
        self.distribution = cache(self._distribution)
        if not built["exact"]:
            self.warnings["doubles"] = (
                "Storm cannot build this model exactly, because of a pow or a log, so it was built in doubles "
                "(floating point). The answer is exact only for those rounded probabilities."
            )

    def model(self, kind: str) -> Model:
        owner = self.owner if kind == "game" else lambda _: 0
        labels, variables = self.built["labels"], self.built["variables"]
        return Model(
            kind, len(self.first_choice) - 1, self.players, owner, self.choices, labels, variables, self.warnings
        )

    def give_out(self, blocks: Sequence[re.Match[str]]) -> None:
        """Note the player of each module and each [action]."""
        known = [*self.built["modules"], *(f"[{action}]" for action in self.built["actions"])]
        for player, block in enumerate(blocks):
            line = "line " + str(block.string.count("\n", 0, block.start()) + 1)
            if self.players.index(block[1]) != player:
                raise GameError(Fault(f"there are two players called {quoted(block[1])}. Rename one.", line))
            for item in re.findall(r"\[\w*\]|\w+", re.sub(r"(?<=\[)\s+|\s+(?=\])", "", block[2])):
                if self.owners.setdefault(item, player) != player:
                    raise GameError(Fault(f"{quoted(item)} belongs to two players. Keep it with one.", line))
                if item not in known:
                    cause = f"{quoted(block[1])} lists {quoted(item)}, which the model does not have."
                    if item[0] != "[":
                        raise GameError(Fault(cause + did_you_mean(item, known), line))
                    self.warnings.setdefault("unknown", f"{line}: {cause}{did_you_mean(item, known)}")

    def where(self, state: int) -> str:
        return f"the state {state_name(self.built['variables'], state)[:300]}"

    def owner(self, state: int) -> int:
        """As in PRISM-games, a choice of no player goes to the one who moves in its state."""
        numbers = self.built["origin"][self.first_choice[state] : self.first_choice[state + 1]]
        if len(numbers) == 1 and not self.origins[numbers[0]][1]:
            return 0
        origins = [self.origins[number] for number in numbers]
        items = [f"[{action}]" if action else modules[0] for action, modules in origins]
        movers = {self.owners[item]: item for item in items if item in self.owners}
        unowned = [item for item in items if item not in self.owners]
        if len(movers) > 1:
            both = " and ".join(f"{quoted(self.players[player])} ({item})" for player, item in movers.items())
            raise GameError(
                f"{both} have moves in {self.where(state)}. In a turn-based game one player moves at a time."
            )
        if unowned and len(items) > 1:
            movers = movers or {self.owners[m]: m for _, modules in origins for m in modules if m in self.owners}
            cause = f"no player owns {listed(dict.fromkeys(unowned))}"
            if len(movers) != 1:
                raise GameError(f"{cause}, so nobody chooses in {self.where(state)}. Add it to a player's list.")
            mover = quoted(self.players[next(iter(movers))])
            self.warnings.setdefault("unowned", f"{cause}, so it goes to {mover}, who moves in {self.where(state)}.")
        return next(iter(movers), 0)

    def choices(self, state: int) -> Choices:
        built, choices = self.built, {}
        for number, choice in enumerate(range(self.first_choice[state], self.first_choice[state + 1])):
            entries = slice(self.first_entry[choice], self.first_entry[choice + 1])
            action, modules = self.origins[built["origin"][choice]]
            texts, total = self.distribution(tuple(built["weight"][entries]))
            if total != 1:
                command = f"the command [{action}] of {listed(modules)} in {self.where(state)}"
                if not texts:
                    shown = total if total.height_bits() < 40 else rationals.decimal(total, 9)[0]
                    raise GameError(f"the probabilities of {command} sum to {shown}, not 1.")
                self.warnings.setdefault("sum", f"the rounded probabilities of {command} were rescaled to sum to 1.")
            choices[str(number)] = [(to, p, action, 0) for to, p in zip(built["target"][entries], texts, strict=True)]
        return choices

    def _distribution(self, weights: tuple[int, ...]) -> tuple[list[str], fmpq]:
        """The probabilities, scaled to sum to 1, and their sum before. There are none if rounding cannot explain it."""
        row = [rationals.parse(self.built["numbers"][weight], limited=False).value for weight in weights]
        if not self.built["exact"] or sum(row, ZERO) != 1:
            simple = [*map(rationals.meant_by_float, row)]
            meant = simple if sum(simple, ZERO) == 1 else row
        else:
            meant = row
        total, whole = sum(row, ZERO), sum(meant, ZERO)
        if abs(total - 1) > max(_PRISMS_TOLERANCE, min(sum(map(_rounding, row), ZERO), fmpq(1, 100))):
            return [], total
        is_noise = not self.built["exact"] and abs(total - 1) < fmpq(1, 10**12)
        return [str(p / whole) for p in meant], fmpq(1) if is_noise else total


def _rounding(p: fmpq) -> fmpq:
    """How far rounding may have moved a decimal such as 0.333. A shorter one is taken as meant."""
    places = next((places for places in range(7) if 10**places % p.q == 0), 0)
    return fmpq(1, 2 * 10**places) if places > 2 else ZERO
