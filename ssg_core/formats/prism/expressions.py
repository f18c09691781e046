"""The syntax of PRISM's expressions, and the constants, formulas and labels that give them names."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from ...base.errors import Fault, GameError, quoted

__all__ = ["Definitions", "Expression", "Parser", "Token", "blanked", "tokens_of", "without_comments"]

_TOKEN = re.compile(r'"[^"\n]*"|\.\.|(?:\d+\.(?!\.)\d*|\.\d+|\d+)(?:[eE][+-]?\d+)?|\w+|<=>|<<|>>|[-=]>|[<>!]=|\S')
_DECLARATION = re.compile(
    r"""\b(?:const\s+(?:(?P<type>int|double|bool|prob|rate)\s+)?(?P<constant>[^\W\d]\w*) | formula\s+(?P<formula>\w+)
    | label\s*"(?P<label>[^"\n]*)") \s*(?:=(?P<body>[^;]*))?;""",
    re.VERBOSE,
)
# From the weakest. "!" has a level of its own, which makes !s=1 mean !(s=1).
_LEVELS = ("=>", "<=>", "|", "&", "", "= !=", "< <= > >=", "+ -", "* / %", "^")
_LEVEL = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs.split()}
_NOT = _LEVELS.index("")
_FUNCTIONS = ("min", "max", "floor", "ceil", "round", "pow", "mod", "log")
_OPERAND = re.compile(r'"..|\w|\.\d')


class Token(NamedTuple):
    """A word or a sign, and where it starts in its text."""

    text: str
    start: int


class Expression(NamedTuple):
    """`head` is an operator or a function. Without operands it is a number, a name or a label in quotes.

    A generated model may join thousands of terms, which must not nest. So "&", "|" and "+" take any number of
    operands, "-" takes one, and "?" takes conditions and values in turn, and then the value that remains.
    """

    head: str
    operands: tuple[Expression, ...] = ()


def tokens_of(text: str) -> list[Token]:
    return [Token(match[0], match.start()) for match in _TOKEN.finditer(text)]


def blanked(match: re.Match[str]) -> str:
    """Spaces in the place of a match, so that all else keeps its line."""
    return re.sub(r"[^\n]", " ", match[0])


def without_comments(text: str) -> str:
    return re.sub(r'(?s)"[^"\n]*"|//[^\n]*|/\*.*?\*/', lambda m: m[0] if m[0][0] == '"' else blanked(m), text)


class Parser:
    """Reads expressions from a list of words, with PRISM's precedence. `at` is the place of the next word."""

    def __init__(self, words: Sequence[str]) -> None:
        self.words, self.at = [*words, ""], 0

    @classmethod
    def whole(cls, text: str) -> Expression:
        parser = cls([token.text for token in tokens_of(text)])
        try:
            expression = parser.expression()
            parser.expect("")
        except GameError as error:
            raise GameError(f"in {quoted(text.strip())}, {error}") from None
        return expression

    @property
    def next(self) -> str:
        return self.words[self.at]

    def take(self, *words: str) -> str:
        """The next word if it is one of `words`, and else nothing."""
        if (word := self.next) not in words:
            return ""
        self.at += bool(word)
        return word

    def refuse(self, wanted: str) -> NoReturn:
        if self.next in ("=", "&", "|") and self.next == self.words[self.at - 1]:
            raise GameError(f"PRISM writes {self.next}, and not {self.next * 2}.")
        if self.next in ("'", "“", "”", "‘", "„"):
            raise GameError('a label is written in straight double quotes, as in "goal".')
        raise GameError(f"{wanted} must come {f'in the place of {quoted(self.next)}' if self.next else 'at the end'}.")

    def expect(self, word: str) -> None:
        if self.next != word:
            self.refuse(quoted(word) if word else "an operator or the end")
        self.take(word)

    def expression(self) -> Expression:
        try:
            parts = [self.level(0)]
            while self.take("?"):
                parts.append(self.expression())
                self.expect(":")
                parts.append(self.level(0))
        except RecursionError:
            raise GameError("the brackets are nested too deep.") from None
        return Expression("?", tuple(parts)) if len(parts) > 1 else parts[0]

    def sum(self) -> Expression:
        return self.level(_LEVEL["+"])

    def level(self, weakest: int) -> Expression:
        """An expression whose operators bind at least as strongly as `weakest`."""
        left = Expression("!", (self.level(_NOT),)) if weakest <= _NOT and self.take("!") else self.atom()
        while (level := _LEVEL.get(sign := self.next, -1)) >= weakest:
            operands = [left]
            if sign in ("&", "|", "+", "-"):
                while joint := self.take(*_LEVELS[level].split()):
                    right = self.level(level + 1)
                    operands.append(Expression("-", (right,)) if joint == "-" else right)
            else:
                self.take(sign)
                operands.append(self.level(level if sign == "=>" else level + 1))
            left = Expression("+" if sign == "-" else sign, tuple(operands))
        return left

    def atom(self) -> Expression:
        if sign := self.take("-", "!"):
            return Expression(sign, (self.atom(),))
        if self.take("("):
            inner = self.expression()
            self.expect(")")
            return inner
        if not _OPERAND.match(self.next):
            self.refuse("a name or a number")
        word = self.take(self.next)
        if word not in (*_FUNCTIONS, "func") or not self.take("("):
            return Expression(word)
        operands = [self.expression()]
        while self.take(","):
            operands.append(self.expression())
        self.expect(")")
        if word == "func" and operands[0].head in _FUNCTIONS:
            word = operands.pop(0).head
        return Expression(word, tuple(operands))


@dataclass
class Definitions:
    """The constants, formulas and labels of some PRISM text, each as its own text. Labels keep their quotes.

    `types` has the declared type of each constant, and `lines` the line of each name in its own file.
    """

    bodies: dict[str, str] = field(default_factory=dict)
    undefined: list[str] = field(default_factory=list)
    types: dict[str, str] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)

    def take_from(self, code: str) -> str:
        """Add those of `code`, and return the rest of it."""
        line, counted = 1, 0
        for match in _DECLARATION.finditer(code):
            line, counted = line + code.count("\n", counted, match.start()), match.start()
            name = match["constant"] or match["formula"] or f'"{match["label"]}"'
            shown, place = quoted(name.strip('"')), f"line {line}"
            if name in self.lines:
                raise GameError(Fault(f"{shown} is defined twice. Keep one definition.", place))
            if "[" in (match["body"] or ""):
                raise GameError(Fault(f"the definition of {shown} runs on. End it with a semicolon.", place))
            self.lines[name] = line
            if match["constant"]:
                self.types[name] = "double" if match["type"] in ("prob", "rate") else match["type"] or "int"
            if match["body"] is None:
                self.undefined.append(name)
            else:
                self.bodies[name] = match["body"]
        return _DECLARATION.sub(blanked, code)

    @property
    def labels(self) -> list[str]:
        return [name[1:-1] for name in self.bodies if name.startswith('"')]

    def needed_by(self, text: str) -> list[str]:
        """The constants without a value that `text` depends on."""
        names = list(dict.fromkeys(token.text for token in tokens_of(text)))
        for name in names:
            names += {token.text for token in tokens_of(self.bodies.get(name, ""))}.difference(names)
        return [name for name in self.undefined if name in names and name not in self.bodies]
