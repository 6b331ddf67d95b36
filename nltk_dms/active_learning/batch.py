"""Questions as a table that someone fills in, in a spreadsheet or an editor."""

import csv
import hashlib
import io
import json
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import islice

from corpora_readers.atomic import replacing
from corpora_readers.text import read_lines
from nltk_dms.active_learning.answers import Token
from nltk_dms.display import visible

_HEADER = ("id", "label", "word", "likely tags", "context")
_CONTEXT = 25  # Words on each side.
_LIKELY = 5
_LONGEST_CELL = 2000
_LAST_HEADER_LINE = 20


def identifier(token: Token) -> str:
    """A row comes back by this alone, so it does not matter what a spreadsheet does to the text."""
    return "q" + hashlib.sha256(json.dumps(token).encode()).hexdigest()[:12]


def write_batch(path: str, questions: Iterable[tuple[Token, Mapping[str, float]]]) -> None:
    """Commas part the cells if the name ends in .csv, and otherwise tabs."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if path.lower().endswith(".csv") else "\t")
    writer.writerow(_HEADER)
    for token, tags in questions:
        words, i = token
        likely = "   ".join(f"{tag} {share:.0%}" for tag, share in list(tags.items())[:_LIKELY])
        context = [*words[max(0, i - _CONTEXT) : i], f"[[{words[i]}]]", *words[i + 1 :][:_CONTEXT]]
        writer.writerow([identifier(token), "", *map(_text, (words[i], likely, " ".join(context)))])
    with replacing(path) as stream:
        stream.write(text.getvalue().encode("utf-8-sig"))  # Excel needs the mark.


def _text(cell: str) -> str:
    """A cell that no spreadsheet takes for a formula."""
    cell = visible(cell[:_LONGEST_CELL])
    return f"'{cell}" if cell.lstrip()[:1] in ("=", "+", "-", "@") else cell


def read_batch(
    path: str, sent: Iterable[Token], tags: Collection[str], encoding: str | None
) -> Iterator[tuple[int, Token, str]]:
    """The line, the token and the label of each row that has one."""
    tokens = {identifier(token): token for token in sent}
    for line, name, label in _rows(path, encoding):
        if not label:
            continue
        if name not in tokens:
            raise ValueError(
                f"{path}:{line}: this id was not exported from this folder; "
                "restore it, or name the folder that the batch came from"
            )
        # A spreadsheet swallows the first apostrophe of the closing quote's tag.
        if (tag := matching(label, tags) or matching(f"'{label}", tags)) is None:
            raise ValueError(
                f"{path}:{line}: the label is outside the tagger's tag set; "
                f"use one of: {' '.join(tags)}"
            )
        yield line, tokens[name], tag


def matching(typed: str, tags: Collection[str]) -> str | None:
    """The tag that someone means: case counts only where it tells two tags apart."""
    if typed in tags:
        return typed
    alike = [tag for tag in tags if tag.casefold() == typed.casefold()]
    return alike[0] if len(alike) == 1 else None


def _rows(path: str, encoding: str | None) -> Iterator[tuple[int, str, str]]:
    lines = read_lines(path, encoding)
    start, delimiter, names = _header(path, lines)
    rows, line = csv.reader(lines, delimiter=delimiter, strict=True), start + 1
    try:
        for row in rows:
            if any(cell.strip() for cell in row[len(names) :]):
                raise ValueError(f"{path}:{line}: more cells than headings; repair the row")
            cells = dict(zip(names, map(str.strip, row), strict=False))
            if len(row) < len(names) and cells.get("id", "").count(" "):
                raise ValueError(f"{path}:{line}: cells have run together; repair the row")
            yield line, cells.get("id", ""), cells.get("label", "")
            line = start + rows.line_num + 1
    except csv.Error as error:
        raise ValueError(f"{path}:{line}: {error}; repair the row's quotes") from None


def _header(path: str, lines: Iterator[str]) -> tuple[int, str, list[str]]:
    """The line, the delimiter and the names of the headings, which may stand below a title."""
    for line, text in enumerate(islice(lines, _LAST_HEADER_LINE), 1):
        # Spreadsheets in many countries save "CSV" with semicolons.
        delimiter = max("\t,;", key=text.count)
        cells = next(csv.reader([text[:_LONGEST_CELL]], delimiter=delimiter))
        names = [name.strip().lower() for name in cells]
        if {"id", "label"} <= set(names):
            return line, delimiter, names
    raise ValueError(f"{path}:1: found no columns headed id and label; name a file from --export")
