"""Opening an input, and telling from its first lines what it holds."""

import io
import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, NamedTuple

from corpora_readers.errors import CorpusError, notify
from corpora_readers.files import split_ending
from corpora_readers.foreign import refuse_markup
from corpora_readers.layouts import check_layout
from corpora_readers.layouts.request import check_columns
from corpora_readers.text import Text, check_encoding
from corpora_readers.text_fields import finding
from corpora_readers.text_fields.delimited import TextTable
from corpora_readers.text_fields.finding import TextField
from corpora_readers.text_fields.rows import listed_names
from nltk_dms.cli.options import STANDARD_STREAM

KINDS = ("text", "lines", "tokens", "columns")

_COLUMN_ENDING = re.compile(r"\.(tsv|.*conll.*)")
_CONLLU_ROW = re.compile(r"1(-\d+)?(\t[^\t]+){9}|1(-\d+)?( +\S+){5} +(\d+|_)( +\S+){3}")
_UNTAGGED_ROW = re.compile(r"\S+\s+_")
_HEAD_SIZE = 1 << 16
_HEAD_LINES = 200


@dataclass(frozen=True)
class InputOptions:
    """What the user has said about the input. None is left to detection."""

    kind: str | None = None
    text_field: str | None = None
    encoding: str | None = None
    layout: str | None = None
    columns: str | None = None

    def __post_init__(self) -> None:
        # A wrong option fails now, and not once for every file.
        check_layout(self.layout)
        check_columns(self.columns)
        check_encoding(self.encoding)


class Contents(NamedTuple):
    """What an input holds.

    Attributes
    ----------
    kind : str
        One of `KINDS`. With a `text_field`, it is what that field holds.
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


def opened(paths: Iterable[str], stated: InputOptions) -> Iterator[Input]:
    """Each input in turn. It is closed when the next is asked for."""
    for path in paths:
        raw = _StandardInput() if path == STANDARD_STREAM else io.FileIO(path)
        with io.BufferedReader(raw, _HEAD_SIZE) as stream:
            name = str(raw.name)
            lines = _first_lines(stream.peek(), stated.encoding)
            yield Input(name, stream, Text(stream, stated.encoding), _contents(name, lines, stated))


def _first_lines(head: bytes, encoding: str | None) -> list[str]:
    """With their ends. Reading the whole input will report any fault, and give any warning."""
    lines: list[str] = []
    with suppress(CorpusError), warnings.catch_warnings(action="ignore"):
        for block in Text(io.BytesIO(head), encoding).blocks(keep_ends=True):
            lines += block
            if len(lines) >= _HEAD_LINES:
                break
    return lines[:_HEAD_LINES]


def _contents(name: str, lines: list[str], stated: InputOptions) -> Contents:
    if stated.text_field is not None:
        text_field = finding.find_text_field(lines, name, stated.text_field)
        return Contents(stated.kind or "text", text_field=text_field)
    if stated.kind == "columns" or stated.layout or stated.columns:
        return Contents("columns", stated.layout or _column_layout(name, lines))
    if stated.kind is None:
        return _detected(name, lines)
    _warn_unless_plain(name, lines, stated.kind)
    return Contents(stated.kind)


def _detected(name: str, lines: list[str]) -> Contents:
    layout = _column_layout(name, lines)
    text_field = finding.find_text_field(lines, name, None)
    may_hold_tokens = isinstance(text_field, TextTable) and finding.holds_tokens(text_field, lines)
    if text_field is not None and not (layout and may_hold_tokens):
        return Contents("text", text_field=text_field)
    if layout:
        return Contents("columns", layout)
    refuse_markup(name, [line.rstrip("\r\n") for line in lines])
    _, ending = split_ending(name)
    if ending in finding.TABLE_ENDINGS and any(map(str.strip, lines)):
        raise CorpusError(
            f"{name}: cannot tell which column to tag among "
            f"{listed_names(finding.likely_headings(lines))}; name a column of texts with "
            "--text-field NAME, or those of words and tags with --columns WORD,TAG, or give "
            "--from text if this is no table"
        )
    return Contents("text")


def _column_layout(name: str, lines: list[str]) -> str | None:
    rows = (line.strip() for line in lines)
    row = next((row for row in rows if row and not row.startswith("#")), "")
    if _CONLLU_ROW.fullmatch(row):
        return "conllu"
    if _UNTAGGED_ROW.fullmatch(row) or _COLUMN_ENDING.fullmatch(split_ending(name)[1]):
        return "columns"
    return None


def _warn_unless_plain(name: str, lines: list[str], kind: str) -> None:
    """The user's word stands, though the input looks otherwise."""
    try:
        found = _detected(name, lines)
    except CorpusError:
        return  # Its message would have named --from as the way to insist.
    if found.text_field is not None:
        notify(f"{name} has rows of fields, yet is read as {kind}; add --text-field to tag one")
    elif found.kind == "columns":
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
