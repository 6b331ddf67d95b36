"""Opening an input, and telling from its first lines what it holds."""

import io
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import IO, NamedTuple

from corpora_readers.errors import CorpusError, notify
from corpora_readers.inspection import column_layout, inspect_lines
from corpora_readers.io.text import Text
from corpora_readers.tables.texts import TextField, find_text_field
from nltk_dms.pipeline.options import Options
from nltk_dms.pipeline.outputs import STANDARD_STREAM

PARQUET = "parquet"  # A kind of input that is only ever detected.

_PARQUET_START = b"PAR1\x15"
_HEAD_SIZE = 1 << 16
_HEAD_LINES = 200


class Contents(NamedTuple):
    """What an input holds.

    Attributes
    ----------
    kind : str
        One of `KINDS`, or `PARQUET`. With a `text_field`, it is what that field holds.
    layout : str or None
        Of a column file, if it is known.
    text_field : TextField or None
        Of a table or JSON lines with a text in each row.
    """

    kind: str
    layout: str | None = None
    text_field: TextField | None = None


class Input(NamedTuple):
    """An open input, of which nothing has been read yet."""

    name: str
    stream: IO[bytes]
    text: Text
    contents: Contents


def opened(paths: Iterable[str], options: Options) -> Iterator[Input]:
    """Each input in turn. It is closed when the next is asked for."""
    for path in paths:
        raw = _StandardInput() if path == STANDARD_STREAM else io.FileIO(path)
        with io.BufferedReader(raw, _HEAD_SIZE) as stream:
            name = str(raw.name)
            head = stream.peek()
            if head.startswith(_PARQUET_START) or name.lower().endswith(".parquet"):
                contents = Contents(PARQUET)
            else:
                contents = _contents(name, _first_lines(head, options.encoding), options)
            yield Input(name, stream, Text(stream, options.encoding), contents)


def _first_lines(head: bytes, encoding: str | None) -> list[str]:
    """With their ends. Reading the whole input will report any fault, and give any warning."""
    lines: list[str] = []
    with suppress(CorpusError), warnings.catch_warnings(action="ignore"):
        for block in Text(io.BytesIO(head), encoding).blocks(keep_ends=True):
            lines += block
            if len(lines) >= _HEAD_LINES:
                break
    return lines[:_HEAD_LINES]


def _contents(name: str, lines: list[str], options: Options) -> Contents:
    if options.text_field is not None:
        text_field = find_text_field(lines, name, options.text_field, options.quoting)
        return Contents(options.kind or "text", text_field=text_field)
    if options.kind == "columns" or options.layout or options.columns:
        bare_lines = [line.rstrip("\r\n") for line in lines]
        return Contents(
            "columns", options.layout or column_layout(bare_lines, name, options.quoting)
        )
    if options.kind is not None:
        _warn_unless_plain(name, lines, options.kind)
        return Contents(options.kind)
    found = inspect_lines(lines, name, options.quoting)
    return Contents("columns" if found.layout else "text", found.layout, found.text_field)


def _warn_unless_plain(name: str, lines: list[str], kind: str) -> None:
    """The user's word stands, though the input looks otherwise."""
    try:
        found = inspect_lines(lines, name)
    except CorpusError:
        return  # Its message would have named --from as the way to insist.
    if found.text_field is not None:
        notify(f"{name} has rows of fields, yet is read as {kind}; add --text-field to tag one")
    elif found.layout:
        notify(f"{name} looks like a column file, yet is read as {kind}; drop --from to fill it in")


class _StandardInput(io.RawIOBase):
    """Standard input, ending for good at its first end: a terminal would wait for a second."""

    name = "<stdin>"
    _ended = False

    def readable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return sys.stdin.isatty()

    def fileno(self) -> int:
        return sys.stdin.fileno()

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        count = 0 if self._ended else sys.stdin.buffer.readinto1(buffer)  # type: ignore[union-attr]
        self._ended = not count
        return count
