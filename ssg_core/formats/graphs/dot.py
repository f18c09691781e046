"""Graphviz DOT. pydot takes minutes on a benchmark game and names no lines, so this has its own parser."""

from __future__ import annotations

import re
from collections import ChainMap, Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple, NoReturn

from ...base import limits
from ...base.errors import Fault, GameError, quoted
from ...games.draft import Draft
from ...games.game import Game
from ..question import ReadOptions
from . import attributed
from .captions import without_markup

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
_UNDRAWN = ("point", "none", "plain", "plaintext")
_SEED = re.compile(r"(?i)(regular|self|random)?\d*")
_EXPORTED = re.compile(r"SMG|STPG|MDP|DTMC|CTMC|POMDP|P_\w+|model|M")
_MOST_IMPLIED_ARCS = 100_000


class _Token(NamedTuple):
    """`key` is the text in lower case, if it may be a mark or a keyword."""

    kind: str
    text: str
    key: str
    line: int


def looks_like(head: str) -> bool:
    return bool(re.search(r'(?im)(^|\*/)[ \t]*(strict\s+)?(di)?graph\b\s*("[^"]*"|[\w.]+)?\s*(//.*\s*)*\{', head))


def read(text: str, question: ReadOptions) -> Draft | Game:
    limits.check_counts(arcs=text.count("->"))
    if text.count("[") > limits.NODES:
        limits.check_names(match[1].strip('"') for match in _DECLARED.finditer(text))
    return _Parser(text).graph(question)


def _tokens(text: str) -> Iterator[_Token]:
    line, counted = 1, 0
    for match in _TOKEN.finditer(text):
        if (kind := match.lastgroup) is None:
            break
        body, start = match[kind], match.start(kind)
        line, counted = line + text.count("\n", counted, start), start
        if body == "\\N":  # Graphviz's default label, which stands for the node's id.
            body = ""
        elif kind == "html":
            body = without_markup(body)
        elif kind == "string" and "\\" in body:
            body = re.sub(r"(?s)\\(.)", lambda m: _ESCAPES.get(m[1], m[0]), body)
        yield _Token(kind, body, body.lower() if kind in ("mark", "word") else "", line)
    while True:
        yield _Token("end", "the end of the file", "", line + text.count("\n", counted))


@dataclass
class _Scope:
    """A graph or subgraph. Opened again under its name, it still has its defaults and its nodes."""

    node: ChainMap[str, str] = field(default_factory=ChainMap)
    edge: ChainMap[str, str] = field(default_factory=ChainMap)
    about: dict[str, str] = field(default_factory=dict)
    members: dict[str, None] = field(default_factory=dict)
    inner: dict[str, _Scope] = field(default_factory=dict)

    def enter(self, name: str | None) -> _Scope:
        scope = _Scope(self.node.new_child(), self.edge.new_child())
        return scope if name is None else self.inner.setdefault(name, scope)


class _Item(NamedTuple):
    """A node or an arc, with the defaults that held where it first appeared."""

    own: dict[str, str]
    defaults: dict[str, str]
    line: int

    def get(self, key: str) -> str:
        return self.own.get(key, self.defaults.get(key, "")).lower()


class _Parser:
    """Collects the nodes and arcs of one graph, by recursive descent on DOT's grammar."""

    def __init__(self, text: str) -> None:
        self.tokens = _tokens(text)
        self.next = next(self.tokens)
        self.strict = False
        self.nodes: dict[str, _Item] = {}
        self.arcs: dict[tuple[str, str, object], _Item] = {}
        self.implied = 0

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
        (kind, text, *_), self.next = self.next, next(self.tokens)
        while kind == "string" and self.take("+"):
            if self.next.kind != "string":
                self.refuse(f'DOT needs a quoted text after "+", not {quoted(self.next.text)}.')
            text, self.next = text + self.next.text, next(self.tokens)
        return text

    def graph(self, options: ReadOptions) -> Draft | Game:
        self.strict = bool(self.take("strict"))
        if self.take("graph"):
            self.refuse('the graph is undirected. A game is a "digraph".')
        self.expect("digraph")
        title, top = self.name() if self.next.kind != "mark" else "", _Scope()
        self.block(top, 0)
        self.take(";")
        if self.next.kind != "end":
            self.refuse(f"{quoted(self.next.text)} follows the end of the graph.")
        nodes = self.nodes.values()
        if _EXPORTED.fullmatch(title) and not options.shapes and not any(node.get("type") for node in nodes):
            numbered = [name for name in self.nodes if name.isdecimal()]
            if "0" in numbered and all(re.fullmatch(r"n?\d+([_c]\d+)?", name) for name in self.nodes):
                raise GameError(
                    "this is the DOT export of PRISM or Storm, which is only a picture. Open the model itself, "
                    "or export it with: prism model.prism -exportmodel model.tra,lab,sta"
                )
        return _draft(self.nodes, self.arcs, {key.lower(): text for key, text in top.about.items()}, options)

    def block(self, scope: _Scope, depth: int) -> None:
        if depth > limits.JSON_DEPTH:
            self.refuse(f"subgraphs are nested deeper than the limit of {limits.JSON_DEPTH} levels.")
        self.expect("{")
        defaults = {"node": scope.node.maps[0], "edge": scope.edge.maps[0], "graph": scope.about}
        while not self.take("}"):
            if kind := self.take(*defaults):
                defaults[kind].update(self.attributes())
            elif not self.take(";"):
                self.statement(scope, depth)

    def subgraph(self, outer: _Scope, depth: int) -> list[str]:
        name = self.name() if self.next.kind != "mark" else None
        scope = outer.enter(name)
        if name is None or self.next.key == "{":
            self.block(scope, depth + 1)
        return list(scope.members)

    def statement(self, scope: _Scope, depth: int) -> None:
        """A setting, a node, or a chain of arrows between nodes and groups."""
        line, groups = self.next.line, list[list[str]]()
        while True:
            if self.take("subgraph") or self.next.key == "{":
                group = self.subgraph(scope, depth)
            else:
                group = [self.name()]
                if not groups and self.take("="):
                    scope.about[group[0]] = self.name()
                    return
                while mark := self.take(",", ":"):
                    name = self.name()
                    if mark == ",":  # What follows a colon is a port.
                        group.append(name)
            for name in group:
                scope.members[name] = None
                if name not in self.nodes:
                    self.nodes[name] = _Item({}, _flat(scope.node), line)
            groups.append(group)
            if self.next.key == "--":
                self.refuse('"--" has no direction. An arc of a game is written "->".')
            if not self.take("->"):
                break
        attributes = self.attributes()
        added = sum(len(tails) * len(heads) for tails, heads in pairwise(groups))
        limits.check_counts(len(self.nodes), len(self.arcs) + added)
        self.implied += max(added - sum(map(len, groups)), 0)
        if self.implied > _MOST_IMPLIED_ARCS:
            cause = f"arrows between groups of nodes stand for more than the limit of {_MOST_IMPLIED_ARCS:,} arcs."
            raise GameError(Fault(f"{cause} For so large a game, list the arcs one by one.", f"line {line}"))
        for tails, heads in pairwise(groups):
            for ends in product(tails, heads):
                # Writing an arc again changes it in a strict graph or under the same key, and else adds another.
                key = None if self.strict else attributes.get("key", len(self.arcs))
                self.arcs.setdefault((*ends, key), _Item({}, _flat(scope.edge), line)).own.update(attributes)
        for name in groups[0] if len(groups) == 1 else ():
            self.nodes[name].own.update(attributes)

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.take("["):
            while not self.take("]"):
                key = self.name().lower()
                self.expect("=")
                found[key] = self.name()
                self.take(",", ";")
        return found


def _flat(defaults: ChainMap[str, str]) -> dict[str, str]:
    return dict(defaults) if any(defaults.maps) else {}


def _draft(
    nodes: dict[str, _Item], arcs: dict[tuple[str, str, object], _Item], about: dict[str, str], options: ReadOptions
) -> Draft | Game:
    """The game that the picture shows: without what is invisible, and with an arrow from nowhere as the start."""
    collected = attributed.GraphDraft(layout_weights=True)
    draft, shown = collected.draft, []
    for (tail, head, _), arc in arcs.items():
        if "invis" in arc.get("style"):
            draft.assume("invisible", f"the arc from {quoted(tail)} to {quoted(head)} is invisible, and is left out.")
            continue
        if (way := arc.get("dir")) in ("back", "both", "none"):
            forward = way == "both" and arc.get("arrowhead") != "none"
            backward = way != "none" and arc.get("arrowtail") not in ("none", "dot", "odot")
            tail, head = collected.as_drawn(tail, head, arc.line, forward=forward, backward=backward)
        shown.append((tail, head, arc))
    leaving, entered = Counter(tail for tail, *_ in shown), {head for _, head, _ in shown}
    scaffolding = {
        name
        for name, node in nodes.items()
        if name not in entered and leaving[name] < 2 and not node.own.get("type") and not node.own.get("value")
        if "invis" in node.get("style") or (node.get("shape") in _UNDRAWN and not node.get("type")) or not name.strip()
    }
    for name, node in nodes.items():
        if name not in scaffolding:
            upside_down = node.get("shape") == "triangle" and node.get("orientation") == "180"
            shape = "invtriangle" if upside_down else node.get("shape") or "ellipse"
            collected.add_node(name, node.own | {"shape": shape}, node.line, node.defaults)
        elif not leaving[name]:
            draft.notes.append(f"{quoted(name)} has no type, outline or arc, so it is left out as a caption.")
    for tail, head, arc in shown:
        if tail in scaffolding:
            draft.set_start(head, arc.line)
            draft.notes.append(f"The arrow from {quoted(tail)} marks the start.")
        else:
            collected.add_arc(tail, head, arc.own, arc.line, arc.defaults)
    if about.get("start") not in nodes and _SEED.fullmatch(about.get("start", "")):
        about.pop("start", None)  # Graphviz's own attribute, which seeds the layout.
    return collected.finish(about, options)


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
