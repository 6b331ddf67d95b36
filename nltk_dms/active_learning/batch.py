"""Questions as a table that someone fills in, in a spreadsheet or an editor."""

import csv
import hashlib
import io
import json
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import NamedTuple

from corpora_readers.io.atomic import replacing
from corpora_readers.io.text import read_lines
from corpora_readers.tables.header import Header, find_headers, plain
from corpora_readers.tables.rows import SPACES, as_text, check_quoting, filled_width, read_rows
from nltk_dms.active_learning.answers import Answer, Token
from nltk_dms.display import visible

_HEADINGS = ("id", "label", "word", "likely tags", "context")
_CONTEXT_WORDS = 25  # On each side of the word.
_LIKELY_TAGS = 5  # So many are shown.
_LONGEST_CELL = 2000  # In characters; spreadsheets cut or refuse very long cells.
_FIRST_LINES = 100  # among which the header is looked for
_ROW_START = re.compile(r"\n.*\bq[0-9a-f]{12}\b")


def identifier(token: Token) -> str:
    """A row comes back by this alone, so it does not matter what a spreadsheet does to the text."""
    return "q" + hashlib.sha256(json.dumps(token).encode()).hexdigest()[:12]


def write_batch(path: str, questions: Mapping[Token, Mapping[str, float]]) -> None:
    """Write a row for each token and its likely tags: with commas for .csv, otherwise tabs."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if path.lower().endswith(".csv") else "\t")
    writer.writerow(_HEADINGS)
    for token, tags in questions.items():
        likeliest = islice(tags.items(), _LIKELY_TAGS)
        likely = "   ".join(f"{tag} {share:.0%}" for tag, share in likeliest)
        shown = (token.words[token.place], likely, _context(token))
        writer.writerow([identifier(token), "", *(_shown(cell) for cell in shown)])
    with replacing(path) as stream:
        stream.write(text.getvalue().encode("utf-8-sig"))  # Excel needs the mark.


def _context(token: Token) -> str:
    words, place = token
    before = words[max(0, place - _CONTEXT_WORDS) : place]
    after = words[place + 1 : place + 1 + _CONTEXT_WORDS]
    return " ".join([*before, f"[[{words[place]}]]", *after])


def _shown(cell: str) -> str:
    return as_text(visible(cell[:_LONGEST_CELL]), mark="'")


def read_batch(
    path: str,
    sent: Iterable[Token],
    tags: Collection[str],
    encoding: str | None,
    quoting: str | None,
) -> Iterator[Answer]:
    """The answer in each row that has a label, with its line in the batch."""
    token_of = {identifier(token): token for token in sent}
    for row in _rows(path, encoding, quoting):
        if not row.label:
            continue
        if row.id not in token_of:
            raise ValueError(
                f"{path}:{row.line}: this id was not exported from this folder; "
                "restore it, or name the folder that the batch came from"
            )
        # A spreadsheet swallows the first apostrophe of the closing quote's tag.
        tag = matching(row.label, tags) or matching(f"'{row.label}", tags)
        if tag is None:
            raise ValueError(
                f"{path}:{row.line}: the label is outside the tagger's tag set; "
                f"use one of: {' '.join(tags)}"
            )
        yield Answer(token_of[row.id], tag, row.line)


def matching(typed: str, tags: Collection[str]) -> str | None:
    """The tag that someone means: case counts only where it tells two tags apart."""
    if typed in tags:
        return typed
    alike = [tag for tag in tags if tag.casefold() == typed.casefold()]
    return alike[0] if len(alike) == 1 else None


class _Row(NamedTuple):
    line: int
    id: str
    label: str


def _rows(path: str, encoding: str | None, quoting: str | None) -> Iterator[_Row]:
    lines = read_lines(path, encoding)
    first_lines = list(islice(lines, _FIRST_LINES))
    header = _header(path, first_lines, quoting)
    names = [plain(heading) for heading in header.headings]
    body = chain(first_lines[header.last_line :], lines)
    for row in read_rows(body, header.dialect, path, header.last_line + 1):
        if filled_width(row.cells) > len(names):
            raise ValueError(f"{path}:{row.line}: more cells than headings; repair the row")
        if any(_ROW_START.search(cell) for cell in row.cells):
            raise ValueError(f"{path}:{row.line}: a stray quote joins several rows; remove it")
        cell_under = dict(zip(names, map(str.strip, row.cells), strict=False))
        found = _Row(row.line, id=cell_under.get("id", ""), label=cell_under.get("label", ""))
        if len(row.cells) < len(names) and " " in found.id:
            raise ValueError(f"{path}:{row.line}: cells have run together; repair the row")
        yield found


def _header(path: str, first_lines: list[str], quoting: str | None) -> Header:
    for header in find_headers(first_lines, ["label"], check_quoting(quoting)):
        if "id" in map(plain, header.headings) and header.dialect.separator != SPACES:
            return header
    raise ValueError(f"{path}:1: found no columns headed id and label; name a file from --export")
