"""Questions as a table that someone fills in, in a spreadsheet or an editor."""

import csv
import hashlib
import io
import json
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from corpora_readers.io.atomic import replacing
from corpora_readers.io.text import read_lines
from nltk_dms.active_learning.answers import Answer, Token
from nltk_dms.display import visible

_HEADINGS = ("id", "label", "word", "likely tags", "context")
_CONTEXT_WORDS = 25  # On each side of the word.
_LIKELY_TAGS = 5  # So many are shown.
_LONGEST_CELL = 2000  # In characters; spreadsheets cut or refuse very long cells.
_LAST_HEADER_LINE = 20  # A title may stand above the headings.
_FORMULA_STARTS = ("=", "+", "-", "@")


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
        writer.writerow([identifier(token), "", *map(_as_text, shown)])
    with replacing(path) as stream:
        stream.write(text.getvalue().encode("utf-8-sig"))  # Excel needs the mark.


def _context(token: Token) -> str:
    words, place = token
    before = words[max(0, place - _CONTEXT_WORDS) : place]
    after = words[place + 1 : place + 1 + _CONTEXT_WORDS]
    return " ".join([*before, f"[[{words[place]}]]", *after])


def _as_text(cell: str) -> str:
    """A cell that no spreadsheet takes for a formula."""
    cell = visible(cell[:_LONGEST_CELL])
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell


def read_batch(
    path: str, sent: Iterable[Token], tags: Collection[str], encoding: str | None
) -> Iterator[Answer]:
    """The answer in each row that has a label, with its line in the batch."""
    token_of = {identifier(token): token for token in sent}
    for row in _rows(path, encoding):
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


class _Header(NamedTuple):
    line: int
    delimiter: str
    headings: list[str]


class _Row(NamedTuple):
    line: int
    id: str
    label: str


def _rows(path: str, encoding: str | None) -> Iterator[_Row]:
    lines = read_lines(path, encoding)
    header = _header(path, lines)
    width = len(header.headings)
    reader = csv.reader(lines, delimiter=header.delimiter, strict=True)
    line = header.line + 1  # Where the next row starts; a quoted cell may span several.
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells[width:]):
                raise ValueError(f"{path}:{line}: more cells than headings; repair the row")
            cell_under = dict(zip(header.headings, map(str.strip, cells), strict=False))
            row = _Row(line, id=cell_under.get("id", ""), label=cell_under.get("label", ""))
            if len(cells) < width and " " in row.id:
                raise ValueError(f"{path}:{line}: cells have run together; repair the row")
            yield row
            line = header.line + reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"{path}:{line}: {error}; repair the row's quotes") from None


def _header(path: str, lines: Iterator[str]) -> _Header:
    """Take the lines as far as the one with the headings."""
    for line, text in enumerate(islice(lines, _LAST_HEADER_LINE), 1):
        # Spreadsheets in many countries save "CSV" with semicolons.
        delimiter = max("\t,;", key=text.count)
        cells = next(csv.reader([text[:_LONGEST_CELL]], delimiter=delimiter))
        headings = [cell.strip().lower() for cell in cells]
        if "id" in headings and "label" in headings:
            return _Header(line, delimiter, headings)
    raise ValueError(f"{path}:1: found no columns headed id and label; name a file from --export")
