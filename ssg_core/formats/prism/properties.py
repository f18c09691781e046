"""PRISM's properties: a file of them, and those that one simple stochastic game can answer."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple, NoReturn

from ...base.errors import Declined, GameError
from ...games.query import RELATIONS
from ...reductions.answer import FILTERS
from .expressions import Expression, Parser, tokens_of

__all__ = ["TRUE", "Entry", "Property", "entries_of", "parse", "refusal"]

TRUE = Expression("true")
_OPERATORS = ("P", "Pmax", "Pmin", "R", "Rmax", "Rmin")
_FILTER_SIGNS = {"+": "sum", "&": "forall", "|": "exists"}
_OPENS, _CLOSES = ("(", "[", "{"), (")", "]", "}")
_ENDS = re.compile(r'[\])]|[\w"].*')
_BEGINS = re.compile(r'<<|[(!]|[\w"].*')
# Each pattern is matched against the tokens, with a space between them.
_UNSUPPORTED = {
    r"<< [^>]* : [^>]*>>": "equilibria of several coalitions",
    r"(^| )multi \(": "multi-objective queries",
    r"(^| )T(max|min)? (\{|\[|(m(ax|in) )?(= \?|[<>]=? [^][]*) \[)": "expected times (T)",
    r"(^| )R(max|min)? (\{ [^}]* \} / \{|\{ [^}]* / [^}]* \})": "ratios of rewards",
    r"(^| )[FUG] (\^ )?\{": "bounds on a reward",
    r"(^| )filter \(": "filters inside a property",
    r"(^| )(S|LRA)(max|min)? (= \?|[<>]=? \S+) \[": "steady-state properties",
    r"(^| )[AE] \[": "the CTL operators A and E",
    r"^\[ \[": "the dual coalition operator [[…]]",
    r"\| \| (\( )?[FG] ": "conditional probabilities",
}


class Entry(NamedTuple):
    """One property of a file. Its `name` may be empty."""

    name: str
    text: str
    line: int

    def __str__(self) -> str:
        return f'"{self.name}": {self.text}' if self.name else self.text


@dataclass(frozen=True)
class Property:
    """`stay` U `goal`, within `steps` if there are any. With `complement` it is the opposite, which G is.

    `coalition` is None if there is none. `direction` is max, min or empty. `strict` makes the bound < and not <=.
    The `operator` is U (for F and G too) or X. With the name or number of some `rewards` it is F, Fc or C.
    A `filter` is an operator and a condition.
    """

    coalition: tuple[str, ...] | None
    direction: str
    relation: str
    bound: Expression | None
    stay: Expression
    goal: Expression
    complement: bool
    steps: Expression | None
    strict: bool
    operator: str = "U"
    rewards: Expression | None = None
    filter: tuple[str, Expression] | None = None


def entries_of(code: str) -> list[Entry]:
    """Split text without comments and definitions. As in PRISM, the semicolon after a property is optional."""
    spans: list[list[int]] = []
    depth, before, end = 0, ";", 0
    for text, start in tokens_of(code):
        apart = "\n" in code[end:start] or before == "]"
        if text != ";":
            if before == ";" or (depth <= 0 and apart and _ENDS.fullmatch(before) and _BEGINS.fullmatch(text)):
                spans.append([start, start])
                depth = 0
            spans[-1][1] = start + len(text)
        depth += (text in _OPENS) - (text in _CLOSES)
        before, end = text, start + len(text)
    entries = []
    for start, end in spans:
        named = re.match(r'"([^"]*)"\s*:', code[start:end])
        text = " ".join(code[start + (named.end() if named else 0) : end].split())
        entries.append(Entry(named[1] if named else "", text, code.count("\n", 0, start) + 1))
    return entries


def refusal(text: str) -> str:
    """Why a property cannot be answered, or nothing."""
    try:
        parse(text)
    except GameError as error:
        return str(error)
    return ""


def parse(text: str) -> Property:
    """The property, or a `GameError` that names what is not supported."""
    words = [token.text for token in tokens_of(text.replace("⟨⟨", "<<").replace("⟩⟩", ">>"))]
    words, chosen = _without_filter(words)
    asked = replace(_unfiltered(words), filter=chosen)
    if chosen and FILTERS.get(chosen[0], bool(asked.relation)) != bool(asked.relation):
        needs = "=?, which is a number" if asked.relation else "a threshold, which is true or false"
        raise GameError(f"the filter {chosen[0]} needs a property with {needs}.")
    return asked


def _without_filter(words: list[str]) -> tuple[list[str], tuple[str, Expression] | None]:
    """filter(min, P=? [ F a ], b), or in the older spelling P=? [ F a {b}{min} ]."""
    if words[:2] == ["filter", "("] and words[3:4] == [","] and "]" in words and words[-1] == ")":
        depths = accumulate((word in _OPENS) - (word in _CLOSES) for word in words)
        end = next((at for at, depth in enumerate(depths) if at > 3 and depth == 1 and words[at] == ","), -1)
        operator, condition, words = words[2], words[end + 1 : -1] if end > 0 else ["true"], words[4:end]
    elif words[-2:] == ["}", "]"] and "[" in words and "{" in words[words.index("[") :]:
        begin = words.index("{", words.index("["))
        end = words.index("}", begin)
        operator = "".join(words[end + 2 : -2]).replace("}{", " and ") or "state"
        condition, words = words[begin + 1 : end], [*words[:begin], "]"]
    else:
        return words, None
    if (operator := _FILTER_SIGNS.get(operator, operator)) not in (*FILTERS, "first", "state"):
        _unsupported(f"filters with {operator}")
    if "[" in condition:
        _unsupported("nested properties (here in the condition of a filter)")
    parser = Parser(condition)
    expression = parser.expression()
    parser.expect("")
    return words, (operator, expression)


def _unfiltered(words: list[str]) -> Property:
    _refuse_other_kinds(words)
    parser = Parser(words)
    coalition = _coalition(parser) if parser.take("<<") else None
    brackets = _opening(parser)
    if not (letter := parser.take(*_OPERATORS)):
        if "[" in words and set(words) & set(_OPERATORS):
            _unsupported("properties nested in an expression")
        raise GameError('a property is written like <<1>> Pmax=? [ F "goal" ] or <<1>> P>=0.5 [ F<=9 s=2 ].')
    rewards = Expression("1") if letter[0] == "R" else None
    if rewards and parser.take("{"):
        rewards = parser.expression()
        parser.expect("}")
    direction, bound = letter[1:] or parser.take("max", "min"), None
    if relation := parser.take(*RELATIONS):
        bound = parser.sum()
    elif not (parser.take("=") and parser.take("?")):
        parser.refuse('"=?" or a threshold such as ">=0.5"')
    parser.expect("[")
    inside = words[parser.at : len(words) - brackets - 1]
    if words[len(words) - brackets - 1 :] != ["]", *")" * brackets]:
        _unsupported("properties nested in an expression") if "]" in words else Parser([]).refuse('"]"')
    if rewards or (inside[:1] == ["X"] and not {"F", "G", "U", "X", "W", "R"} & set(inside[1:])):
        operator, goal, steps, strict = _one_operator(inside, bool(rewards))
        return Property(coalition, direction, relation, bound, TRUE, goal, False, steps, strict, operator, rewards)
    return Property(coalition, direction, relation, bound, *_path(inside))


def _one_operator(words: list[str], of_rewards: bool) -> tuple[str, Expression, Expression | None, bool]:
    """X, F or Fc with a goal, or C with or without a bound."""
    parser, others = Parser(words), {"S": "steady-state rewards (S)", "I": "instantaneous rewards (I)"}
    others["F0"] = "rewards under F0, for which good play needs memory,"
    if parser.next in others:
        _unsupported(others[parser.next])
    operator = parser.take("F", "Fc", "C") if of_rewards else parser.take("X")
    if {"F", "G", "U", "X", "W"} & set(words[parser.at :]):
        _unsupported("LTL formulas under a reward")
    if not operator:
        raise GameError('the brackets of a reward property need F, Fc or C, as in [ F "goal" ] or [ C<=9 ].')
    relation = parser.take("<=", "<") if operator == "C" else ""
    steps, goal = parser.sum() if relation else None, Expression("false") if operator == "C" else parser.expression()
    parser.expect("")
    return operator, goal, steps, relation == "<"


def _unsupported(what: str) -> NoReturn:
    answered = "P with one F, U, G or X, R with F, Fc, C or C<=k, and a filter of these"
    raise Declined(f"{what} are not supported. A simple stochastic game answers {answered}.")


def _refuse_other_kinds(words: list[str]) -> None:
    """Tell the kinds that are not supported by their look, before the parser stumbles over them."""
    spaced = " ".join('""' if word[0] == '"' else word for word in words)
    depth, depths = 0, []
    for at, word in enumerate(words):
        depth += (word == "[") - (word == "]")
        if word in _OPERATORS and re.match(r"[<>={]|m(ax|in)$", "".join(words[at + 1 : at + 2])):
            depths.append(depth)
    if depths.count(0) > 1 and " : " not in spaced:
        _unsupported("multi-objective queries")
    for pattern, what in _UNSUPPORTED.items():
        if re.search(pattern, spaced):
            _unsupported(what)
    if any(depths) or (depths and words[0] not in (*_OPERATORS, "<<", "(")):
        _unsupported("nested properties (nesting one P in another, or in an expression)")


def _coalition(parser: Parser) -> tuple[str, ...]:
    members = []
    while not parser.take(">>"):
        if not re.fullmatch(r"\w+|\*", parser.next):
            parser.refuse('a player or ">>"')
        members.append(parser.take(parser.next))
        parser.take(",")
    return tuple(members)


def _opening(parser: Parser) -> int:
    count = 0
    while parser.take("("):
        count += 1
    return count


def _path(words: list[str]) -> tuple[Expression, Expression, bool, Expression | None, bool]:
    temporal = [word for word in words if word in ("F", "G", "U", "X", "W", "R")]
    if len(temporal) > 1 or (temporal and temporal[0] in "XWR"):
        _unsupported(f"LTL formulas (here {' with '.join(temporal[:3])})")
    if not temporal:
        raise GameError('the brackets need F, U or G, as in [ F "goal" ].')
    before = words[: words.index(temporal[0])]
    enclosing = before.count("(") - before.count(")")
    if enclosing and (words[:enclosing], words[-enclosing:]) == (["("] * enclosing, [")"] * enclosing):
        words, before, enclosing = words[enclosing:-enclosing], before[enclosing:], 0
    if enclosing or (before and temporal != ["U"]):
        _unsupported(f"LTL formulas (here {temporal[0]} inside an expression)")
    parser = Parser(words)
    stay = parser.expression() if temporal == ["U"] else TRUE
    parser.expect(temporal[0])
    steps: Expression | None
    if parser.words[parser.at : parser.at + 3] == ["[", "0", ","]:  # F[0,k] is F<=k.
        parser.at += 3
        relation, steps = "<=", parser.expression()
        parser.expect("]")
    elif parser.next in (">", ">=", "=", "[", "^"):
        _unsupported("lower bounds and intervals on the steps")
    else:
        relation = parser.take("<=", "<")
        steps = parser.sum() if relation else None
    goal = parser.expression()
    parser.expect("")
    always = temporal == ["G"]
    return stay, Expression("!", (goal,)) if always else goal, always, steps, relation == "<"
