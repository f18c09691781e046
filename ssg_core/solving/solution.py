"""The answer to a game."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq

from ..base import rationals
from ..base.display import is_drawn, markup
from ..base.errors import GameError, quoted
from ..games.arena import KINDS, MAX, MIN, Array, is_player
from ..games.game import ByNode, Game, require_game
from ..games.problem import AnyAnswer
from ..games.values import Values
from . import certificate
from .certificate import Verdict

if TYPE_CHECKING:
    import pandas

__all__ = ["Solution", "answer_sentence", "verify"]


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """Values and strategies, over exactly the user's nodes. It comes from `solve`, and draws itself in a notebook.

    Attributes:
        game: The game that was solved.
        certified: Whether the exact check ran and passed.
        lower_bound: Whether a value iteration ran out of sweeps, so that `values` are only lower bounds.
        algorithm: One of `ALGORITHMS`. `method` says what "auto" chose, and `note` what else there is to know.

    >>> ssg.solve(ssg.sample("figure-2"))
    <Solution of 'Figure 2 of the paper' by auto: exact and certified>
    """

    game: Game
    algorithm: str
    numbers: Values | Array
    choice: Array
    certified: bool = False
    lower_bound: bool = False
    method: str = ""
    note: str = ""
    answer: AnyAnswer | None = None

    def __post_init__(self) -> None:
        # No solution of a problem's game is certified without its answer, which passes a check of its own here.
        if self.game.problem and not self.answer and not self.lower_bound:
            answer = self.game.problem.answer(self.numbers, self.choice)
            object.__setattr__(self, "answer", answer)
            object.__setattr__(self, "note", self.note or answer.note)

    @classmethod
    def proven(cls, game: Game, algorithm: str, values: Values, choice: Array, method: str = "") -> Solution:
        """A solver's result, once it has passed the certificate."""
        verdict = certificate.check(game, values.table, values.index, choice)
        if not verdict:
            raise AssertionError(f"{algorithm} failed the certificate. Please report this. {verdict.reason}")
        return cls(game, algorithm, values, choice, certified=True, method=method)

    def __repr__(self) -> str:
        return f"<Solution of {self.game.name!r} by {self.algorithm}: {self.status}>"

    def _repr_svg_(self) -> str | None:
        return markup(self) if is_drawn(self.game) else None

    def _repr_html_(self) -> str | None:
        return None if is_drawn(self.game) else markup(self)

    @property
    def exact(self) -> bool:
        """Whether `values` are the true values, as fractions.

        >>> ssg.solve(ssg.sample("figure-2"), exact=False).exact
        False
        """
        return isinstance(self.numbers, Values) and not self.lower_bound

    @property
    def status(self) -> str:
        if self.certified:
            return "exact and certified"
        return "a lower bound, not the value" if self.lower_bound else "in floats, not certified"

    @property
    def start(self) -> str | None:
        """The id of the game's start, if it names one.

        >>> ssg.solve(ssg.sample("dice-or-safety")).start
        'you'
        """
        return self.game.start

    @property
    def answers(self) -> Mapping[str, Fraction | float | str]:
        """For each state of the problem that the game stands for: a number, `math.inf`, "even" or "odd".

        >>> ssg.solve(ssg.loads("state,next_state,reward\\nhome,home,1", discount="9/10")).answers
        {'home': Fraction(10, 1)}
        """
        if self.answer:
            return self.answer.answers
        return {name: rationals.to_fraction(x) if isinstance(x, fmpq) else x for name, x in self._probabilities()}

    def _probabilities(self) -> Iterator[tuple[str, fmpq | float]]:
        """Of a PRISM model's states, which are numbers. Under a bound on the steps only the start has them all left."""
        game, numbers = self.game, self.numbers
        if game.query and not self.lower_bound:
            for node, name in enumerate(game.ids):
                if name.isdecimal() or (name == game.start and "@" in name):
                    value = numbers[node] if isinstance(numbers, Values) else float(numbers[node])
                    yield name.partition("@")[0], game.query.probability(value)

    @property
    def actions(self) -> Mapping[str, str]:
        """The name of the best action in each state, or of the best move at each node where it has a name.

        >>> table = "state,action,next_state,reward\\nhome,rest,home,1\\nhome,work,home,2"
        >>> ssg.solve(ssg.loads(table, mean_payoff=True)).actions
        {'home': 'work'}
        """
        if self.answer:
            return self.answer.actions
        ids, choice = self.game.ids, self.choice.tolist()
        return {ids[v]: action for (v, to), action in self.game.actions.items() if choice[v] == to}

    @property
    def result(self) -> Fraction | float | str | bool | None:
        """The answer at the start to the question that the game stands for, if it has one and this run can tell.

        >>> ssg.solve(ssg.sample("parity")).result
        'even'
        """
        if self.answer:
            return self.answer.result
        result = self._result()
        return rationals.to_fraction(result) if isinstance(result, fmpq) else result

    def _start_value(self) -> fmpq | float:
        value = self.numbers[self.game.start_node]
        return value if isinstance(value, fmpq) else float(value)

    def _result(self) -> fmpq | float | bool | None:
        query = self.game.query
        return query.result(self._start_value()) if query and self.start and not self.lower_bound else None

    @property
    def values(self) -> Mapping[str, Fraction | float]:
        """By id, what MAX is paid on average from each node if both play their best.

        >>> ssg.solve(ssg.sample("figure-2")).values["r3"]
        Fraction(27, 50)
        """
        numbers = self.numbers
        if isinstance(numbers, Values):
            return ByNode(self.game, lambda node: rationals.to_fraction(numbers[node]))
        return ByNode(self.game, lambda node: float(numbers[node]))

    @property
    def max_strategy(self) -> Mapping[str, str]:
        """An optimal successor for each MAX node.

        >>> ssg.solve(ssg.sample("figure-2")).max_strategy
        {'M': 'r2'}
        """
        return ByNode(self.game, lambda node: self.game.ids[self.choice[node]], MAX)

    @property
    def min_strategy(self) -> Mapping[str, str]:
        """An optimal successor for each MIN node.

        >>> ssg.solve(ssg.sample("figure-2")).min_strategy
        {'m': 'M'}
        """
        return ByNode(self.game, lambda node: self.game.ids[self.choice[node]], MIN)

    def action(self, node: int) -> str:
        """The model's name for the move chosen at `node`, if it has one."""
        return self.game.actions.get((node, int(self.choice[node])), "")

    def to_frame(self) -> pandas.DataFrame:
        """A pandas table with a row for each node: its `type`, its `value`, that as a `float`, and a player's `move`.

        A game with labels or named actions has the columns `label` and `action` too. If the run gave only lower
        bounds, `value` is called `lower_bound`. The game of a problem begins with each state's `answer`.

        >>> ssg.solve(ssg.sample("dice-or-safety")).to_frame().loc["you", ["type", "value", "move"]].tolist()
        ['max', Fraction(1, 3), 'dice']
        """
        import pandas

        game, numbers, kinds = self.game, self.numbers, self.game.arena.kind.tolist()
        if isinstance(numbers, Values):
            values = np.array([*map(rationals.to_fraction, numbers.table)], object)[numbers.index]
            floats = numbers.floats()
        else:
            values = floats = numbers
        moves = [
            game.ids[to] if is_player(kind) else None for kind, to in zip(kinds, self.choice.tolist(), strict=True)
        ]
        value = "lower_bound" if self.lower_bound else "value"
        columns = {"type": [KINDS[kind] for kind in kinds], value: values, "float": floats, "move": moves}
        if self.answer:
            columns = {"answer": [*map(self.answers.get, game.ids)], **columns}
        if game.actions:
            columns["action"] = [self.action(node) or None for node in range(len(game))]
        if game.labels:
            columns["label"] = [game.labels.get(node) for node in range(len(game))]
        return pandas.DataFrame(columns, pandas.Index(list(game.ids), name="node"))

    def to_dict(self) -> dict[str, Any]:
        """What `ssg solve --json` prints. Exact numbers are strings.

        >>> ssg.solve(ssg.sample("figure-2")).to_dict()["values"]["r3"]
        '27/50'
        """
        game, ids, choice = self.game, self.game.ids, self.choice.tolist()
        if isinstance(self.numbers, Values):
            texts = [str(x) for x in self.numbers.table]
            values = [texts[entry] for entry in self.numbers.index.tolist()]
        else:
            values = self.numbers.tolist()
        extras = {
            "lower_bound": self.lower_bound,
            "method": self.method,
            "note": self.note,
            "actions": self.actions,
            "labels": {ids[v]: label for v, label in game.labels.items()},
        }
        asked = self.answer.to_dict() if self.answer else {}
        if query := game.query:
            result = self._result()
            asked = {"property": query.property, "result": str(result) if isinstance(result, fmpq) else result}
            asked["max_players"] = list(query.max_players)
            asked["answers"] = {name: str(x) if isinstance(x, fmpq) else x for name, x in self._probabilities()}
        return {
            **asked,
            "values": dict(zip(ids, values, strict=True)),
            "max_strategy": {ids[v]: ids[choice[v]] for v in game.arena.nodes(MAX).tolist()},
            "min_strategy": {ids[v]: ids[choice[v]] for v in game.arena.nodes(MIN).tolist()},
            "exact": self.exact,
            "certified": self.certified,
            "algorithm": self.algorithm,
            "start": self.start,
            **{key: extra for key, extra in extras.items() if extra},
        }


def answer_sentence(solution: Solution) -> str:
    """The property, its result and who is MAX, as plain text. It is empty unless the game came from a model."""
    if solution.answer:
        return solution.answer.sentence()
    if not (query := solution.game.query):
        return ""
    result = solution._result()
    if result is None:
        answer = "is not decided by this run" if solution.start else "has no single answer, as no state is initial"
    elif isinstance(result, bool):
        probability = rationals.spelt(query.probability(solution._start_value()))
        answer = f"is {str(result).lower()}: the probability is {probability}"
    else:
        answer = f"is {rationals.spelt(result)}"
    return f"{query.property} {answer}. {query.roles()}"


def verify(game: Game, solution: Solution | Mapping[str, Any]) -> Verdict:
    """Put a solution to the certificate. The verdict is true or false, with the `node` at fault and the `reason`.

    Args:
        game: The game that is claimed to be solved.
        solution: A `Solution`, or a dictionary with `values`, `max_strategy` and `min_strategy`.

    >>> game = ssg.sample("dice-or-safety")
    >>> claim = ssg.solve(game).to_dict()
    >>> bool(ssg.verify(game, claim))
    True
    >>> ssg.verify(game, claim | {"max_strategy": {"you": "safe"}}).node
    'you'
    """
    require_game(game)
    claim = solution.to_dict() if isinstance(solution, Solution) else solution
    if isinstance(claim, Mapping) and "values" not in claim:
        claim = claim.get("solution", claim)  # A trace holds one.
    if not isinstance(claim, Mapping) or not isinstance(claim.get("values"), Mapping):
        raise GameError('a solution needs "values", "max_strategy" and "min_strategy", each keyed by node.')
    table: list[fmpq] = []
    entries: dict[str, int] = {}
    index = np.full(len(game), -1, np.int32)
    for name, value in claim["values"].items():
        text = str(fmpq(value.numerator, value.denominator) if isinstance(value, Fraction) else value)
        if text not in entries:
            try:
                table.append(rationals.parse(text, limited=False).value)
            except GameError as error:
                raise error.within(f"the value of {quoted(name)}") from None
            entries[text] = len(table) - 1
        index[game.find(str(name))] = entries[text]
    for node in np.flatnonzero(index < 0)[:1].tolist():
        return Verdict(game.ids[node], f"{quoted(game.ids[node])} is given no value.")
    choice = np.full(len(game), -1, np.int32)
    for player, key in ((MAX, "max_strategy"), (MIN, "min_strategy")):
        strategy = claim.get(key) or {}
        if not isinstance(strategy, Mapping):
            raise GameError(f'"{key}" must map each node of that player to a successor.')
        for name, to in strategy.items():
            node = game.find(str(name))
            if game.arena.kind[node] != player:
                return Verdict(str(name), f'{quoted(name)} is in "{key}", but is not a node of that player.')
            if str(to) not in game.index:
                return Verdict(str(name), f"the strategy at {quoted(name)} goes to {quoted(to)}, which is no node.")
            choice[node] = game.index[str(to)]
    verdict = certificate.check(game, table, index, choice)
    if not verdict or not game.problem or not claim.keys() & {"answers", "result"}:
        return verdict
    wrong = _wrong_answer(game, claim, game.problem.answer(Values(table, index), choice).to_dict())
    return verdict if wrong is None else wrong


def _wrong_answer(game: Game, claim: Mapping[str, Any], right: Mapping[str, Any]) -> Verdict | None:
    """The first answer to the game's problem that the proven values do not bear out."""
    answers = claim.get("answers", {})
    if not isinstance(answers, Mapping):
        raise GameError('"answers" must map each state to its answer.')
    for name in map(str, answers):
        if name not in right["answers"]:
            return Verdict(name, f'{quoted(name)} is in "answers", but is no state.')
    claims = [
        (str(name), f"the answer at {quoted(name)}", right["answers"][str(name)], x) for name, x in answers.items()
    ]
    if "result" in claim:
        claims.append((game.ids[game.start_node], "the result", right["result"], claim["result"]))
    for name, what, proven, given in claims:
        if _read(proven) != _read(given):
            return Verdict(name, f"the values are right, but {what} is {str(proven)[:60]}, not {quoted(given)}.")
    return None


def _read(answer: object) -> fmpq | str:
    """A number, however it is spelt, or else a word."""
    try:
        return rationals.parse(str(answer), limited=False).value
    except GameError:
        return str(answer).lower()
