"""From bytes to text: the one place that knows about encodings and line ends."""

from __future__ import annotations

import codecs
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from ..base import limits
from ..base.errors import GameError, quoted

__all__ = ["GZIP", "count_lines", "decode", "lines_of", "read_bytes", "unpacked"]

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"<\?xml[^>]{0,80}encoding=[\"']([\w-]+)")
_CODE_PAGES = ["cp1252", "cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_FENCE = re.compile(r"\s*```\w*[ \t]*(?=\n)")
GZIP = b"\x1f\x8b"
_CHUNK = 1 << 22


def read_bytes(path: Path) -> bytes:
    try:
        limits.check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)  # A pipe has no size.
    except OSError as error:
        raise GameError(f"cannot read it: {(error.strerror or str(error)).lower()}.") from None


def unpacked(data: bytes) -> bytes:
    """The content of a .gz file, and any other data as it is."""
    if not data.startswith(GZIP):
        return data
    import gzip
    import io

    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise GameError("this .gz file is damaged or cut short. Pack it again.") from None
    limits.check_bytes(len(data), "the unpacked file")
    return data


def decode(data: bytes | str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text with plain line ends, and a warning if its encoding had to be guessed."""
    limits.check_bytes(len(data))
    text, warnings = (data, []) if isinstance(data, str) else _decode(unpacked(data), encoding)
    text = text.removeprefix("\ufeff")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (fence := _FENCE.match(text)) and text.rstrip().endswith("```"):
        text = text[fence.end() :].rstrip().removesuffix("```")
    return text, warnings


def _decode(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    if known := encoding or _marked(data):
        try:
            return data.decode(known), []
        except LookupError:
            raise GameError(f"there is no encoding {quoted(known)}. Try utf-8 or cp1252.") from None
        except UnicodeError:
            raise GameError(f"the file is not valid {known} text. Save it again as UTF-8.") from None
    try:
        return data.decode("utf-8"), []
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    sample = b"\n".join(re.findall(rb"[^\n\x80-\xff]{0,20}[\x80-\xff][^\n]{0,200}", data[: 1 << 20])[:500])
    valid = re.sub("[\x00-\x7f\ufffd]", "", sample.decode("utf-8", "replace"))
    page = _code_page(sample)
    if valid and page == "cp1252":
        raise GameError(f"line {line} is not UTF-8, but other lines are. Type it again, and save as UTF-8.")
    warning = f"the file is not UTF-8, and was read as {page}. If names look wrong, save it as UTF-8."
    try:
        return data.decode(page), [warning]
    except UnicodeDecodeError:
        raise GameError(f"line {line} is in an unknown encoding. Save the file as UTF-8.") from None


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if len(data) > 3 and data[start:400:2].count(0) > len(data[:400]) / 4:
            return encoding
    declared = _DECLARED.match(data)
    return declared[1].decode() if declared else None


def _code_page(sample: bytes) -> str:
    """Western text has an accent here and there. Other scripts have whole words of high bytes."""
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x80-\xff][\x40-\xff]){3}", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def lines_of(text: str) -> Iterator[str]:
    """The lines without their ends, never all in memory at once."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _CHUNK)
        end = len(text) if end < 0 else end
        yield from text[start:end].split("\n")
        start = end + 1


def count_lines(text: str, opening: str, beyond: int) -> int:
    """How many lines begin with the pattern `opening`, or 0 if they cannot be more than `beyond`.

    This lets a reader refuse a file that is past a limit before it spends time and memory on it.
    """
    if text.count("\n") < beyond:
        return 0
    pattern = re.compile(rf"\n(?=[ \t]*{opening})")
    return sum(len(pattern.findall(text[at : at + _CHUNK])) for at in range(0, len(text), _CHUNK))
