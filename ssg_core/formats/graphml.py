"""GraphML. networkx's reader would turn numbers into floats and name no lines, so this one uses expat."""

from __future__ import annotations

import re
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from ..base import limits
from ..base.errors import Declined, Fault, GameError, quoted
from ..games.draft import Draft
from ..games.game import Game
from . import attributed

__all__ = ["looks_like", "read", "write"]

_KEYS = {
    "graph": ("name", "description", "start"),
    "node": ("type", "value", "label", "x", "y"),
    "edge": ("probability", "action"),
}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def looks_like(head: str) -> bool:
    return head.lstrip().startswith("<") and "graphml" in head


def read(text: str) -> Draft:
    limits.check_counts(text.count("<node "), text.count("<edge "))
    return _Reader().read(text)


class _Reader:
    def __init__(self) -> None:
        self.collected = attributed.GraphDraft()
        self.keys: dict[str, tuple[str, str]] = {}
        self.defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}, "all": {}}
        self.about: dict[str, str] = {}
        self.open: list[tuple[str, dict[str, str], dict[str, str], int]] = []
        self.text: list[str] = []
        self.undirected = False
        self.parser = expat.ParserCreate(namespace_separator=" ")

    def read(self, text: str) -> Draft:
        parser = self.parser
        parser.StartElementHandler, parser.EndElementHandler = self.begin, self.end
        parser.CharacterDataHandler = self.text.append
        parser.EntityDeclHandler = lambda *_: self.refuse("the file declares an XML entity. Remove that.")
        try:
            parser.Parse(text.lstrip(), True)
        except (expat.ExpatError, UnicodeError):
            self.refuse(f"this is not valid XML: {expat.ErrorString(parser.ErrorCode) or 'a broken character'}.")
        return self.collected.finish(self.about)

    def refuse(self, cause: str) -> None:
        raise GameError(Fault(cause, f"line {self.parser.CurrentLineNumber}"))

    def begin(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(" ")[2]
        if len(self.open) > limits.JSON_DEPTH:
            self.refuse(f"the XML is nested deeper than the limit of {limits.JSON_DEPTH} levels.")
        if tag == "graph":
            self.undirected = attributes.get("edgedefault") == "undirected"
        elif tag == "key":
            name = attributes.get("attr.name", attributes.get("id", ""))
            self.keys[attributes.get("id", "")] = name, attributes.get("for", "all")
        elif tag == "hyperedge" or (
            tag == "edge" and attributes.get("directed", str(not self.undirected)).lower() != "true"
        ):
            self.refuse('this edge has no direction. A game needs edgedefault="directed".')
        self.open.append((tag, attributes, {}, self.parser.CurrentLineNumber))
        self.text.clear()

    def end(self, _: str) -> None:
        tag, attributes, data, line = self.open.pop()
        if tag == "data" and self.open:
            key = attributes.get("key", "")
            self.open[-1][2][self.keys.get(key, (key,))[0]] = "".join(self.text)
        elif tag == "default" and self.open and self.open[-1][0] == "key":
            name, scope = self.keys[self.open[-1][1].get("id", "")]
            self.defaults.setdefault(scope, {})[name] = "".join(self.text)
        elif tag in _KEYS:
            data = self.defaults["all"] | self.defaults[tag] | data
            if tag == "node":
                self.collected.add_node(attributes.get("id", ""), data, line)
            elif tag == "edge":
                self.collected.add_arc(attributes.get("source", ""), attributes.get("target", ""), data, line)
            else:
                self.about = data


def write(game: Game) -> str:
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    for scope, keys in _KEYS.items():
        for key in keys:
            kind = "double" if key in ("x", "y") else "string"
            lines.append(f'  <key id="{key}" for="{scope}" attr.name="{key}" attr.type="{kind}"/>')
    lines.append(f'  <graph edgedefault="directed">{_data(attributed.about(game))}')
    lines += [f"    <node id={quoteattr(name)}>{_data(given)}</node>" for name, given in attributed.nodes(game)]
    for tail, head, given in attributed.arcs(game):
        lines.append(f"    <edge source={quoteattr(tail)} target={quoteattr(head)}>{_data(given)}</edge>")
    text = "\n".join([*lines, "  </graph>", "</graphml>", ""])
    if found := _NOT_XML.search(text):
        raise Declined(f"GraphML cannot hold this game: XML forbids the character {quoted(found[0])}. Use .json.")
    return text


def _data(attributes: attributed.Attributes) -> str:
    breaks = {"\r": "&#13;"}
    return "".join(f'<data key="{key}">{escape(str(item), breaks)}</data>' for key, item in attributes.items())
