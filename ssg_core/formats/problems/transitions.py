"""A table with a row for each outcome: its state, player, action, next state, probability and reward."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice
from operator import itemgetter

from ...base import limits
from ...base.errors import Fault, GameError, did_you_mean, listed, quoted
from ...games.arena import MAX, MIN, RANDOM
from ...games.draft import kind_named, plain_id
from ...games.game import Game
from ...reductions.draft import Action, ModelDraft, Outcome
from .. import table
from ..question import NeedsQuestion, ReadOptions
from ..text import count_lines
from .asking import game_of
from .cells import BLANKS, SEPARATORS, Row, has_decimal_comma, rows_of

__all__ = ["columns_of", "from_rows", "looks_like", "read"]

_WHAT = "a table of transitions"
# Each is matched in lower case, without spaces and underscores.
_SPELLINGS = {
    "state": r"(?:from|source|src|current|origin|old|prev(?:ious)?)(?:state|node)?"
    r"|statefrom|states?(?:id|name)?|st?|node",
    "player": r"player|owner|controller|turn|who",
    "action": r"(?:action|choice|move|decision|control)(?:s|id|name)?|act|a",
    "next_state": r"(?:to|target|dest(?:ination)?|dst|next|new|succ(?:essor)?|result(?:ing)?|end)(?:state|node)"
    r"|to|target|dest(?:ination)?|dst|next|succ(?:essor)?|(?:s|state)(?:'|prime|next|to|new|2|t\+?1)|nexts|sp|ns",
    "probability": r"(?:trans(?:ition)?)?(?:probability|probabilities|probs?|proba)|pr?|chance|likelihood|p\(.*\)",
    "reward": r"(?:immediate|expected)?rewards?|rew|r|payoff|gain|utility|profit|r\(.*\)",
    "cost": r"(?:immediate|expected)?costs?",
    "weight": r"weight",
    "done": r"(?:is)?(?:done|terminal|terminated)",
    "start": r"(?:is)?(?:start|initial|init)",
}
_COLUMN = re.compile("|".join(f"(?P<{name}>{spelt})" for name, spelt in _SPELLINGS.items()))
_ROW_NUMBERS = re.compile(r"(unnamed:\d+|index|level0|id|row|#|no\.?|nr\.?|x|\.\.\.1)?")
_NO, _YES = ("", "no", "n", "false", "f", "0", "0.0", "-"), ("yes", "y", "true", "t", "1", "1.0", "x", "start")
_FIELDS = ("state", "player", "action", "next_state", "probability", "reward", "done", "start")


def _plain(cell: str) -> str:
    folded = unicodedata.normalize("NFKC", cell).lower().replace("’", "'").replace("′", "'")
    return re.sub(r"[\s_\-{}]|(?<=\w)\.(?=\w)", "", folded)


@lru_cache(256)
def _meaning(cell: str) -> str | None:
    plain = _plain(cell).lstrip("#")
    found = _COLUMN.fullmatch(plain) or _COLUMN.fullmatch(re.sub(r"[(\[][^(\[]*[)\]]$", "", plain))  # With a unit.
    return found.lastgroup if found else None


def columns_of(row: Sequence[str]) -> dict[str, int] | None:
    """Where each known column is, if `row` is the header of such a table, and not that of a game."""
    columns: dict[str, int] = {}
    for at, cell in enumerate(row[:64]):
        if len(cell) < 60 and (name := _meaning(cell)):
            columns.setdefault(name, at)
    if not columns.keys() >= {"state", "next_state"}:
        return None
    game = table.columns_of(row) or {}
    sinks = "value" in game and game["value"] not in columns.values()
    misspelt = game and any(did_you_mean(cell, ["type"]) for cell in row)
    return None if "type" in game or sinks or misspelt else columns


def _separator(text: str) -> str | None:
    for separator in SEPARATORS:
        try:
            if any(columns_of(row) for _, row in islice(rows_of(text[:100_000], separator), table.HEADER_WITHIN)):
                return separator
        except GameError:
            continue
    return None


def looks_like(head: str) -> bool:
    return _separator(head) is not None


def read(text: str, options: ReadOptions) -> Game:
    separator = _separator(text) or ","
    limits.check_counts(arcs=count_lines(text, r"[^\n]*?[^\s,;|]", limits.ARCS) - table.HEADER_WITHIN)
    return from_rows(rows_of(text, separator), options, separator)


def from_rows(rows: Iterable[Row], options: ReadOptions, separator: str = "", *, floats: bool = False) -> Game:
    """Whatever stands above the header is a title."""
    rows, draft = iter(rows), ModelDraft(floats=floats)
    place, header = next((place, row) for place, row in rows if columns_of(row))
    reader = _Reader(draft, header, place, separator)
    for place, row in rows:
        reader.add(place, row)
    reader.finish(options)
    return game_of(draft, options, _WHAT)


class _Reader:
    """Finds the columns by their headers, and adds each row to the draft."""

    def __init__(self, draft: ModelDraft, header: list[str], place: int, separator: str) -> None:
        self.draft, self.header, self.separator = draft, header, separator
        self.columns = self._columns(place)
        self.fields = itemgetter(*(self.columns.get(name, len(header)) for name in _FIELDS))
        self.is_plain = all(header)
        self.players: dict[str, str] = {}
        self.outcomes: dict[tuple[str, str], list[Outcome]] = {}
        self.above = ("", "")
        self.count, self.numbered_from = 0, -1
        self.assumed: dict[str, str] = {}
        self.maybe_blank: list[tuple[str, Outcome]] = []
        self.unread_number = ""

    def _columns(self, place: int) -> dict[str, int]:
        draft, header = self.draft, self.header
        columns = columns_of(header) or {}
        for at, cell in enumerate(header):
            if (name := _meaning(cell)) and columns.get(name, at) != at:
                draft.fault(f"the columns {listed([header[columns[name]], cell])} mean the same. Keep one.", place)
            elif not name and not (at < columns["state"] and _ROW_NUMBERS.fullmatch(_plain(cell))) and cell:
                if hint := did_you_mean(cell, [field for field in _FIELDS[:6] if field not in columns]):
                    draft.fault(f"the column {quoted(cell)} is unknown.{hint}", place)
                else:
                    draft.warnings.append(f"the column {quoted(cell)} is ignored.")
        if "weight" in columns:  # A graph's word for both.
            meant = "reward" if columns.keys() & {"probability", "player", "action"} else "probability"
            if meant == "reward" and columns.keys() & {"reward", "cost"}:
                meant = "probability"
            read = f"read as the {meant}" if meant not in columns else "ignored"
            columns.setdefault(meant, columns["weight"])
            draft.warnings.append(f"the column {quoted(header[columns['weight']])} is {read}.")
        if "cost" in columns:
            if "reward" in columns:
                draft.fault("there are both rewards and costs. Keep one column.", place)
            columns["reward"] = columns["cost"]
        if draft.faults:
            raise GameError(*draft.faults)
        draft.has_rewards = "reward" in columns
        return columns

    def add(self, place: int, row: list[str]) -> None:
        if row == self.header:  # Two files were joined.
            return
        if row[0][:1] == "#" and not row[0][1:2].isdecimal():
            self.assumed.setdefault("comment", f"row {place} begins with #, so it is a comment.")
            return
        self.count += 1
        if not (cells := self._fitted(place, row)):
            return
        state, player, action, target, probability, reward, done, start = self.fields(cells)
        if not state:  # Merged cells, or a pandas index of several levels.
            state, action = self.above[0], action or self.above[1]
            if not state:
                return self.draft.fault("the state is missing.", place)
            self.assumed.setdefault("above", f"row {place} names no state, so it goes on from the row above.")
        if state != self.above[0]:
            self.draft.add_state(state)
        self.above = state, action
        if player not in BLANKS and self.players.setdefault(state, player).lower() != player.lower():
            self.draft.fault(f"{quoted(state)} belongs to both {listed([self.players[state], player])}.", place)
        if start not in BLANKS and start.lower() not in _NO:
            self._set_start(state if start.lower() in _YES else start, place)
        probability, reward = "" if probability in BLANKS else probability, "" if reward in BLANKS else reward
        ends = done not in BLANKS and done.lower() not in _NO
        if ends and done.lower() not in _YES:
            self.draft.fault(f"{quoted(done)} does not say whether the step ends the play. Write true or false.", place)
        outcome = Outcome(target, probability, reward, place, ends)
        if not target or (target in BLANKS and not probability and not action):
            self.maybe_blank.append((state, outcome))
        else:
            self.outcomes.setdefault((state, action), []).append(outcome)
        if "probability" not in self.columns and not self.unread_number:
            self._note_unread_number(cells)

    def _note_unread_number(self, cells: list[str]) -> None:
        for at in range(self.columns["state"], len(self.header)):
            if at not in self.columns.values() and re.fullmatch(r"[\d.,]*\d(/\d+| ?%)?", cells[at]):
                self.unread_number = f"the column {quoted(self.header[at])} has the number {cells[at]}"

    def _add_blanks(self) -> None:
        """A next state such as NA is a state if one has that name, and else an empty cell."""
        for state, outcome in self.maybe_blank:
            if outcome.target in self.draft.actions:
                self.outcomes.setdefault((state, ""), []).append(outcome)
            elif outcome.probability or outcome.reward.strip("0.,"):
                cause = f"a row of {quoted(state)} has a probability or a reward, but no next state."
                self.draft.fault(cause, outcome.place)
        if self.maybe_blank:
            named = {name for (state, _), each in self.outcomes.items() for name in (state, *(o.target for o in each))}
            if apart := [state for state, _ in self.maybe_blank if state not in named]:
                self.assumed["apart"] = f"no move leaves or enters {listed(apart, 3)}. Is that a state?"

    def _fitted(self, place: int, row: list[str]) -> list[str] | None:
        """The cells under the header, and an empty one for the columns that it lacks."""
        width = len(self.header)
        if len(row) == width and self.numbered_from < 0 and self.is_plain:
            return [*row, ""]
        if self.count == 1 and len(row) == width + 1 and row[0] in ("0", "1") and self.separator in " \t" and row[-1]:
            self.numbered_from = int(row[0])  # R and pandas number the rows in a column that has no header.
            self.assumed["numbers"] = "the rows have one cell more than the header, so the first only numbers them."
        if self.numbered_from >= 0:
            if row[0] != str(self.numbered_from + self.count - 1):
                self.draft.fault("the row does not begin with its number, as those above do.", place)
                return None
            row = row[1:]
        if any(row[width:]):
            self.draft.fault("the row has more cells than the header. Put a decimal comma in quotes.", place)
            return None
        if len(row) <= max(self.columns.values()):
            if self.separator == " ":
                self.draft.fault("the row has fewer cells than the header. With spaces none may be empty.", place)
                return None
            self.assumed.setdefault("short", f"row {place} has fewer cells than the header. The rest count as empty.")
        if any(cell and not name for name, cell in list(zip(self.header, row, strict=False))[self.columns["state"] :]):
            self.assumed.setdefault("nameless", f"row {place} has a cell in a column without a name. It is ignored.")
        return [*row[:width], *[""] * (width + 1 - len(row[:width]))]

    def _set_start(self, state: str, place: int) -> None:
        if self.draft.start not in (None, state):
            self.draft.fault(f"both {listed([self.draft.start, state])} are marked as the start. Keep one.", place)
        self.draft.start = state

    def finish(self, options: ReadOptions) -> None:
        draft = self.draft
        self._add_blanks()
        numbers = (text for each in self.outcomes.values() for outcome in each for text in outcome[1:3])
        draft.decimal_comma = not draft.floats and has_decimal_comma(numbers, self.separator or ",")
        for (state, name), outcomes in self.outcomes.items():
            draft.actions[state] += self._actions(state, name, outcomes)
        self._check_spellings()
        self._give_owners(options)
        if "cost" in self.columns and not options.target:
            draft.chooser = MIN
            if not options.max_players:
                draft.warnings.append("the table has costs, so the answers are costs, and MIN is who pays them.")
        draft.warnings += self.assumed.values()

    def _actions(self, state: str, name: str, outcomes: list[Outcome]) -> list[Action]:
        """Rows without an action are one toss if they have probabilities, and else a move each."""
        first = outcomes[0]
        if len(outcomes) == 1:
            return [Action(name, outcomes if first.probability else [first._replace(probability="1")])]
        if all(outcome.probability in ("", "1", "1.0") for outcome in outcomes):
            if name or kind_named(self.players.get(state, "")) == RANDOM:
                cause = f"{quoted(state)} has {len(outcomes)} rows" + (f" for {quoted(name)}" if name else "")
                self.draft.fault(f"{cause}, and each is certain. Give them probabilities that sum to 1.", first.place)
                return []
            if "player" not in self.columns and self.unread_number:
                advice = 'Call it "probability" or "reward", or remove it.'
                cause = f"{quoted(state)} has several rows and no probabilities, but {self.unread_number}. {advice}"
                raise GameError(Fault(cause, f"row {first.place}"))
            if "player" not in self.columns:
                self.assumed.setdefault("moves", f"each row of {quoted(state)} is certain, so a player chooses one.")
            return [Action("", [outcome._replace(probability="1")]) for outcome in outcomes]
        if self.draft.has_rewards and first.reward and not all(outcome.reward for outcome in outcomes):
            cause = f"row {first.place} has a reward, and another outcome of its action has none, which counts as 0."
            self.assumed.setdefault("reward", f"{cause} For a reward of the whole action, repeat it on each row.")
        if not name and kind_named(self.players.get(state, "random")) != RANDOM:
            cause = f"the rows of {quoted(state)} have probabilities and no action, so its player has no choice."
            self.assumed.setdefault("toss", cause)
        return [Action(name, outcomes)]

    def _check_spellings(self) -> None:
        """Two spellings of one state would split its actions, and nothing else would show that."""
        seen: dict[str, str] = {}
        for name in self.draft.actions:
            loose = "".join(plain_id(unicodedata.normalize("NFKC", name).rstrip(".,;:")).casefold().split())
            if seen.setdefault(loose, name) != name:
                twins = listed([seen[loose], name])
                self.assumed.setdefault("twins", f"{twins} are spelt differently, so they are two states.")

    def _give_owners(self, options: ReadOptions) -> None:
        draft, words = self.draft, list(dict.fromkeys(word.lower() for word in self.players.values()))
        owners = {word: kind_named(word) for word in words}
        people = [word for word in words if owners[word] != RANDOM]
        if options.max_players is not None and people:
            chosen = [word.strip().lower() for word in options.max_players.split(",")]
            chosen = people if chosen == ["all"] else [] if chosen == ["none"] else chosen
            for word in set(chosen) - set(people):
                raise GameError(f"there is no player {quoted(word)}. Use {listed(people)}, all or none.")
            owners |= {word: MAX if word in chosen else MIN for word in people}
        elif len(people) == 1 and owners[people[0]] != MIN:
            owners[people[0]] = MAX
        elif any(owners[word] not in (MAX, MIN) for word in people):
            raise self._which_player(people)
        draft.owners = {state: owners[word.lower()] or MAX for state, word in self.players.items()}
        for state, actions in draft.actions.items() if self.players else ():
            if len(actions) > 1 and state not in self.players:
                draft.fault(f"{quoted(state)} has a choice, but no player.", actions[0].outcomes[0].place)

    def _which_player(self, people: list[str]) -> NeedsQuestion:
        cause = f"the players are {listed(people)}. Who maximises? Name them (--max-players), or write max and min."
        question = NeedsQuestion(Fault(cause))
        question.what, question.players, question.has_rewards = _WHAT, people, self.draft.has_rewards
        question.states, question.size = list(islice(self.draft.actions, 5_000)), len(self.draft.actions)
        return question
