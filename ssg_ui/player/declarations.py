"""The protocol's types as TypeScript. After changing one, run `python -m ssg_ui.player.declarations`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from msgspec import inspect

from .protocol import Reply, Request

__all__ = ["PATH", "declarations"]

PATH = Path(__file__).with_name("protocol.d.ts")
_PLAIN = {"IntType": "number", "FloatType": "number", "StrType": "string", "BoolType": "boolean", "NoneType": "null"}


def declarations() -> str:
    named: dict[str, str] = {}
    for root in inspect.multi_type_info([Request, Reply]):
        _spelt(root, named)
    lines = [f"  type {name} = {body};" for name, body in sorted(named.items())]
    return "\n".join(["// Written by declarations.py from protocol.py.", "declare namespace Wire {", *lines, "}\n"])


def _spelt(type: Any, named: dict[str, str]) -> str:
    """The type in TypeScript. A class goes by its name, and is added to `named`."""
    match type:
        case inspect.UnionType():
            return " | ".join(_spelt(each, named) for each in type.types)
        case inspect.LiteralType():
            return " | ".join(map(json.dumps, type.values))
        case inspect.CollectionType():
            return f"Array<{_spelt(type.item_type, named)}>"
        case inspect.TupleType():
            return f"[{', '.join(_spelt(each, named) for each in type.item_types)}]"
        case inspect.DictType():
            return f"Record<{_spelt(type.key_type, named)}, {_spelt(type.value_type, named)}>"
        case inspect.NamedTupleType() | inspect.StructType(array_like=True):
            tag = [json.dumps(type.tag)] if isinstance(type, inspect.StructType) else []
            body = f"[{', '.join(tag + [_spelt(field.type, named) for field in type.fields])}]"
        case inspect.DataclassType() | inspect.TypedDictType() | inspect.StructType():
            # A dataclass is sent whole, whatever its defaults.
            whole = isinstance(type, inspect.DataclassType)
            fields = (
                f"{f.name}{'?' if not (whole or f.required) else ''}: {_spelt(f.type, named)}" for f in type.fields
            )
            body = "{\n" + "".join(f"    {field};\n" for field in fields) + "  }"
        case _:
            return _PLAIN[type.__class__.__name__]
    named[type.cls.__name__] = body
    return type.cls.__name__


if __name__ == "__main__":
    PATH.write_text(declarations(), "utf-8", newline="\n")
