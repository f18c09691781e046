"""Graphviz DOT. pydot takes minutes on a benchmark game and names no lines, so this has its own parser."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple, NoReturn

from ..base import limits
from ..base.errors import Fault, GameError, quoted
from ..games.draft import Draft
from ..games.game import Game
from . import attributed

__all__ = ["looks_like", "read", "write"]

_TOKEN = re.compile(
    r"""(?:\s++|//[^\n]*+|\#[^\n]*+|/\*(?:[^*]|\*(?!/))*+(?:\*/)?)*+
    (?: "(?P<string>(?:[^"\\]++|\\.)*+)"
      | <(?P<html>(?:[^<>]++|<[^<>]*+>)*+)>
      | (?P<word>-?(?:[\w.%]|[^\x00-\x7f\s]|/(?=\d)|(?<=\d[eE])[+-](?=\d))++)
      | (?P<mark>->|--|.)
      | \Z)""",
    re.VERBOSE | re.DOTALL,
)
_DECLARED = re.compile(r'[;{\]\n][ \t]*+(?!(?i:node|edge|graph)\b)(\w++|"[^"\n]*+")[ \t]*+\[')
_ESCAPES = {"\\": "\\", '"': '"', "n": "\n", "r": "\r", "\n": ""}
_SHAPES = {"max": "triangle", "min": "invtriangle", "random": "circle", "sink": "box"}


class _Token(NamedTuple):
    """`key` is the text in lower case, if it may be a mark or a keyword."""

    kind: str
    text: str
    key: str
    line: int


def looks_like(head: str) -> bool:
    return bool(re.search(r'(?im)^[ \t]*(strict\s+)?(di)?graph\b\s*("[^"]*"|\w+)?\s*\{', head))


def read(text: str) -> Draft:
    limits.check_counts(arcs=text.count("->"))
    if text.count("[") > limits.NODES:
        limits.check_names(match[1].strip('"') for match in _DECLARED.finditer(text))
    return _Parser(text).graph()


def _tokens(text: str) -> Iterator[_Token]:
    line, counted = 1, 0
    for match in _TOKEN.finditer(text):
        if (kind := match.lastgroup) is None:
            break
        body, start = match[kind], match.start(kind)
        line, counted = line + text.count("\n", counted, start), start
        if body == "\\N":  # Graphviz's default label, which stands for the node's id.
            body = ""
        elif kind == "string" and "\\" in body:
            body = re.sub(r"(?s)\\(.)", lambda m: _ESCAPES.get(m[1], m[0]), body)
        yield _Token(kind, body, body.lower() if kind in ("mark", "word") else "", line)
    while True:
        yield _Token("end", "the end of the file", "", line + text.count("\n", counted))


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = _tokens(text)
        self.next = next(self.tokens)
        self.collected = attributed.GraphDraft()
        self.about: dict[str, str] = {}
        self.nodes: dict[str, tuple[dict[str, str], int]] = {}
        self.arcs = 0

    def refuse(self, cause: str) -> NoReturn:
        raise GameError(Fault(cause, f"line {self.next.line}"))

    def take(self, *texts: str) -> str:
        """The next token, if it is one of these marks or keywords."""
        if self.next.key not in texts:
            return ""
        taken, self.next = self.next.key, next(self.tokens)
        return taken

    def expect(self, text: str) -> None:
        if not self.take(text):
            self.refuse(f'DOT needs "{text}" here, not {quoted(self.next.text)}.')

    def name(self) -> str:
        if self.next.kind in ("mark", "end"):
            self.refuse(f"DOT needs a name here, not {quoted(self.next.text)}.")
        text, self.next = self.next.text, next(self.tokens)
        return text

    def graph(self) -> Draft:
        self.take("strict")
        if self.take("graph"):
            self.refuse('the graph is undirected. A game is a "digraph".')
        self.expect("digraph")
        self.block({}, {}, 0)
        if self.next.kind != "end":
            self.refuse(f"{quoted(self.next.text)} follows the end of the graph.")
        for name, (attributes, line) in self.nodes.items():
            self.collected.add_node(name, attributes, line)
        return self.collected.finish(self.about)

    def block(self, node: dict[str, str], edge: dict[str, str], depth: int) -> list[str]:
        """Read `[name] { … }` with the defaults around it, and return the nodes that it names."""
        if depth > limits.JSON_DEPTH:
            self.refuse(f"subgraphs are nested deeper than the limit of {limits.JSON_DEPTH} levels.")
        if self.next.kind != "mark":
            self.name()
        self.expect("{")
        defaults = {"node": dict(node), "edge": dict(edge), "graph": {} if depth else self.about}
        named: dict[str, None] = {}
        while not self.take("}"):
            if scope := self.take(*defaults):
                defaults[scope] |= self.attributes()
            elif not self.take(";"):
                named |= dict.fromkeys(self.statement(defaults, depth))
        return list(named)

    def statement(self, defaults: dict[str, dict[str, str]], depth: int) -> list[str]:
        line, groups = self.next.line, list[list[str]]()
        while True:
            if self.take("subgraph") or self.next.key == "{":
                group = self.block(defaults["node"], defaults["edge"], depth + 1)
            else:
                group = [self.name()]
                if not groups and self.take("="):
                    defaults["graph"][group[0]] = self.name()
                    return []
                while mark := self.take(",", ":"):
                    group += [self.name()] * (mark == ",")  # What follows a colon is a port.
            for name in group:
                if name not in self.nodes:
                    self.nodes[name] = dict(defaults["node"]), line
            groups.append(group)
            if not self.take("->"):
                break
        attributes = self.attributes()
        self.arcs += sum(len(tails) * len(heads) for tails, heads in pairwise(groups))
        limits.check_counts(len(self.nodes), self.arcs)
        for tails, heads in pairwise(groups):
            for tail in tails:
                for head in heads:
                    self.collected.add_arc(tail, head, defaults["edge"] | attributes, line)
        for name in groups[0] if len(groups) == 1 else ():
            self.nodes[name][0].update(attributes)
        return [name for group in groups for name in group]

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.take("["):
            while not self.take("]"):
                key = self.name().lower()
                self.expect("=")
                found[key] = self.name()
                self.take(",", ";")
        return found


def write(game: Game) -> str:
    lines = ["digraph {", *(f"  {key}={_quote(text)};" for key, text in attributed.about(game).items())]
    for name, given in attributed.nodes(game):
        lines.append(f"  {_quote(name)}{_list(given | {'shape': _SHAPES[given['type']]})};")
    for tail, head, given in attributed.arcs(game):
        shown = {"label": given["probability"]} if "probability" in given else {}
        lines.append(f"  {_quote(tail)} -> {_quote(head)}{_list(given | shown)};")
    return "\n".join([*lines, "}", ""])


def _quote(text: object) -> str:
    escaped = str(text).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\r", "\\r")
    return f'"{escaped}"'


def _list(attributes: attributed.Attributes) -> str:
    return f" [{', '.join(f'{key}={_quote(item)}' for key, item in attributes.items())}]" if attributes else ""
