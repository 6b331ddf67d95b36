"""Opening an input, telling what it holds, and cutting it into chunks of whole sentences."""

import io
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from corpora_readers.errors import CorpusError
from corpora_readers.files import split_ending
from corpora_readers.layouts import check_columns, check_layout, parse
from corpora_readers.layouts.records import Request
from corpora_readers.text import Text, read_lines
from nltk_dms.cli.options import STANDARD_STREAM
from nltk_dms.tokenize.unwrapping import unwrap

KINDS = ("text", "lines", "tokens", "columns")

_COLUMN_ENDING = re.compile(r"\.(tsv|.*conll.*)")
_CONLLU_ROW = re.compile(r"1(-\d+)?(\t[^\t]+){9}|1(-\d+)?( +\S+){5} +(\d+|_)( +\S+){3}")
_UNTAGGED_ROW = re.compile(r"\S+\s+_")
_HEAD_SIZE = 1 << 16


@dataclass(frozen=True)
class InputOptions:
    """What the user has said about the input. None is left to detection."""

    kind: str | None = None
    encoding: str | None = None
    layout: str | None = None
    columns: str | None = None

    def __post_init__(self) -> None:
        # A wrong option fails now, and not once for every file.
        check_layout(self.layout)
        check_columns(self.columns)
        Text(io.BytesIO(), self.encoding)


class Input(NamedTuple):
    name: str
    stream: io.BufferedReader
    kind: str
    is_conllu: bool


class Chunk(NamedTuple):
    """Lines that can be tagged apart from all others. One string is the cheapest to send."""

    text: str
    kind: str
    file: str | None


def opened(paths: Iterable[str], stated: InputOptions) -> Iterator[Input]:
    """Each input in turn. It is closed when the next is asked for."""
    for path in paths:
        if path == STANDARD_STREAM:
            yield _inspected("<stdin>", io.BufferedReader(_StandardInput(), _HEAD_SIZE), stated)
        else:
            with open(path, "rb", _HEAD_SIZE) as stream:
                yield _inspected(path, stream, stated)  # type: ignore[arg-type]


def line_blocks(source: Input, stated: InputOptions, wrapped: bool) -> Iterator[list[str]]:
    """The input as lines that no sentence runs across, each block as soon as it has arrived."""
    blocks = Text(source.stream, stated.encoding).blocks()
    if source.kind == "columns":
        layout, columns = check_layout(stated.layout), check_columns(stated.columns)
        request = Request(source.name, layout, columns, needs_tags=False)
        records = parse(chain.from_iterable(blocks), request).records
        lines = ("\t".join(word for word, _ in record.tokens) for record in records)
        return iter(lambda: list(islice(lines, 500)), [])
    # Someone typing wants an answer to each line.
    if source.kind == "text" and wrapped and not source.stream.isatty():
        return unwrap(blocks)
    return blocks


def gathered(blocks: Iterable[list[str]], size: int) -> Iterator[str]:
    """Blocks of lines, joined into texts of at least `size` characters while they last."""
    held: list[str] = []
    for block in filter(None, blocks):
        held.append("\n".join(block))
        if sum(map(len, held)) >= size:
            yield "\n".join(held)
            held = []
    if held:
        yield "\n".join(held)


def _inspected(name: str, stream: io.BufferedReader, stated: InputOptions) -> Input:
    row = _first_row(stream.peek(), stated.encoding)
    is_conllu = bool(_CONLLU_ROW.fullmatch(row))
    has_columns = (
        stated.layout
        or stated.columns
        or is_conllu
        or _UNTAGGED_ROW.fullmatch(row)
        or _COLUMN_ENDING.fullmatch(split_ending(name)[1])
    )
    return Input(name, stream, stated.kind or ("columns" if has_columns else "text"), is_conllu)


def _first_row(head: bytes, encoding: str | None) -> str:
    with suppress(CorpusError):  # Reading the whole input will report any real fault.
        for line in read_lines(io.BytesIO(head), encoding):
            if (row := line.strip()) and not row.startswith("#"):
                return row
    return ""


class _StandardInput(io.RawIOBase):
    """Standard input, ending for good at its first end: a terminal would wait for a second."""

    name = "<stdin>"
    _ended = False

    def readable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return sys.stdin.isatty()

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        count = 0 if self._ended else sys.stdin.buffer.readinto1(buffer)  # type: ignore[union-attr]
        self._ended = not count
        return count
