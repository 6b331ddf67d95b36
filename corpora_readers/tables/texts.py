"""Files in which each row holds a text beside other fields: CSV, TSV and JSON lines."""

import csv
import json
import math
import re
from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from corpora_readers.errors import CorpusError, Malformed, listed, notify, quoted
from corpora_readers.io.files import split_ending
from corpora_readers.io.text import MAX_LINE_LENGTH

USUAL_FIELD = "text"

_PREFIX = "dms_"  # Sets a new field apart from one of the user's that has its name.
# Anything longer may be a text rather than a name, and messages quote no text.
_LONGEST_NAME = 30
_MOST_SPACES = 2


class Row(NamedTuple):
    """One row of a file.

    Attributes
    ----------
    line : int
        Where it starts, counted from 1.
    written : str
        As it stands in the file, with its line end.
    text : str or None
        None for a title, a header, a blank line, or a row that lacks the field.
    fields : mapping
        All its fields by name, the text among them.
    field : str or None
        The name of the one that holds the text.
    """

    line: int
    written: str
    text: str | None = None
    fields: Mapping[str, object] = {}
    field: str | None = None


def matching_names(wanted: str, names: Collection[str]) -> list[str]:
    """The names that are spelled as `wanted`; failing that, those that differ in case or spacing.

    Examples
    --------
    >>> matching_names("text", ["id", " Text"])
    [' Text']
    """
    exact = [name for name in names if name == wanted]
    plain = wanted.strip().casefold()
    return exact or [name for name in names if name.strip().casefold() == plain]


def free_prefix(new_names: Collection[str], taken: Collection[str]) -> str:
    """What must stand before each new name, so that none replaces a field of the user's.

    Examples
    --------
    >>> free_prefix(["tokens", "tags"], ["id", "text"]), free_prefix(["tags"], ["text", "tags"])
    ('', 'dms_')
    """
    prefix = ""
    while any(matching_names(prefix + name, taken) for name in new_names):
        prefix += _PREFIX
    return prefix


def listed_names(names: Sequence[str]) -> str:
    """The names of fields for a message, unless a row of texts was mistaken for them.

    Examples
    --------
    >>> listed_names(["id", "She has had a cough since May."])
    "'id', '...'"
    """
    return listed(name if _is_name(name) else "..." for name in names)


def warn_of_missing(file_name: str, line: int, field: str) -> None:
    """Name the first row that lacks the field."""
    notify(f"{file_name}:{line}: this row has no field {quoted(field)}; no such row is tagged")


def _is_name(text: str) -> bool:
    return len(text) <= _LONGEST_NAME and text.count(" ") <= _MOST_SPACES


_FORMULA_SIGNS = ("=", "+", "-", "@")


class Cells(NamedTuple):
    """A row of a table, before its header gives the cells their names."""

    line: int
    written: str
    cells: list[str]


@dataclass(frozen=True)
class TextTable:
    """How a table is laid out, and which of its columns holds the texts.

    Examples
    --------
    >>> table = TextTable(",", header_line=1, headings=("id", "text"), column=1)
    >>> header, row = table.rows(["id,text\\n", '7,"Eat, sleep"\\n'], "notes.csv")
    >>> row.text
    'Eat, sleep'
    >>> table.with_cell(row, "done")
    '7,"Eat, sleep",done\\n'
    """

    delimiter: str
    header_line: int
    headings: tuple[str, ...]
    column: int

    @cached_property
    def names(self) -> list[str]:
        """A name of its own for each column, even if its heading is blank or repeated."""
        names: list[str] = []
        for number, heading in enumerate(self.headings):
            is_usable = heading.strip() and heading.strip() not in names
            names.append(heading.strip() if is_usable else f"column {number}")
        return names

    def rows(self, lines: Iterable[str], file_name: str) -> Iterator[Row]:
        """Every row of the file, whose lines come with their ends."""
        has_warned = False
        for line, written, cells in split_rows(lines, self.delimiter):
            if line <= self.header_line or not any(map(str.strip, cells)):
                yield Row(line, written)
            elif any(map(str.strip, cells[len(self.headings) :])):
                raise CorpusError.at(
                    file_name,
                    line,
                    f"found {len(cells)} cells under {len(self.headings)} headings; put a text "
                    f"that holds {self.delimiter!r} in quotes, and double the quotes inside it",
                )
            elif len(cells) > self.column:
                fields = dict(zip(self.names, cells, strict=False))
                yield Row(line, written, cells[self.column], fields, self.names[self.column])
            else:
                if not has_warned:
                    warn_of_missing(file_name, line, self.names[self.column])
                has_warned = True
                yield Row(line, written)

    def with_heading(self, header: Row, heading: str) -> str:
        """The header as it was written, with one more heading that differs from the others."""
        content = header.written.rstrip("\r\n")
        new_heading = free_prefix([heading], self.headings) + heading
        return content + self.delimiter + new_heading + header.written[len(content) :]

    def with_cell(self, row: Row, cell: str) -> str:
        """A row as it was written, with a cell under the new heading."""
        content = row.written.rstrip("\r\n")
        line_end = row.written[len(content) :]
        if content.rstrip(" ").endswith(self.delimiter):
            content = self._without_surplus(row, content)
        gap = self.delimiter * (len(self.headings) - len(row.fields) + 1)
        return content + gap + self._quoted(cell) + line_end

    def _without_surplus(self, row: Row, content: str) -> str:
        """Empty cells beyond the last heading would push the new cell out of its column."""
        cells = next(split_rows([row.written], self.delimiter)).cells
        surplus = max(0, len(cells) - len(self.headings))
        return content.rsplit(self.delimiter, surplus)[0]

    def _quoted(self, cell: str) -> str:
        if cell.startswith(_FORMULA_SIGNS):
            cell = " " + cell  # A spreadsheet now takes it for text, and it splits as before.
        if '"' in cell or self.delimiter in cell:
            return '"' + cell.replace('"', '""') + '"'
        return cell


def split_rows(lines: Iterable[str], delimiter: str) -> Iterator[Cells]:
    """Cut lines into rows. Quotes that do not enclose a whole cell are part of the text.

    Examples
    --------
    >>> [row.cells for row in split_rows(['1\\t"Go\\n', 'on"\\n', '2\\t"No," I said\\n'], "\\t")]
    [['1', 'Go\\non'], ['2', '"No," I said']]
    """
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_LENGTH))
    source = _Lines(lines)
    number = 1
    for line in source:
        taken = [line]
        cells = _quoted_cells(taken, source, delimiter) if '"' in line else None
        if cells is None:
            source.give_back(taken[1:])
            taken = [line]
            cells = line.rstrip("\r\n").split(delimiter)
        yield Cells(number, "".join(taken), cells)
        number += len(taken)


class _Lines(Iterator[str]):
    """Lines, of which some can be given back to be read again."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._unread = iter(lines)
        self._given_back: deque[str] = deque()

    def __next__(self) -> str:
        return self._given_back.popleft() if self._given_back else next(self._unread)

    def give_back(self, lines: list[str]) -> None:
        self._given_back.extendleft(reversed(lines))


def _quoted_cells(taken: list[str], source: _Lines, delimiter: str) -> list[str] | None:
    """The cells of a row that is quoted by the rules, or None. `taken` gains the lines read."""

    def feed() -> Iterator[str]:
        yield taken[0]
        for line in source:
            taken.append(line)
            yield line

    try:
        cells = next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    # Where nobody quotes cells, a quotation may open in one row and close in a later one.
    are_whole_rows = all(line.count("\t") == len(cells) - 1 > 0 for line in taken)
    if delimiter == "\t" and len(taken) > 1 and are_whole_rows:
        return None
    return cells


_PADDING = " \t\r\n\ufeff\x1a"  # Joined files, and those from DOS, have the last two.


@dataclass(frozen=True)
class JsonLines:
    """A file of objects, in each of which `field` holds a text.

    Unless the field `is_seen` already, the first object must have it.

    Examples
    --------
    >>> [row] = JsonLines("text").rows(['{"id": 1.50, "text": "Go"}\\n'], "notes.jsonl")
    >>> row.text
    'Go'
    """

    field: str
    is_seen: bool = False

    def rows(self, lines: Iterable[str], file_name: str) -> Iterator[Row]:
        """Every row of the file, whose lines come with their ends."""
        is_first = True
        has_warned = False
        for number, line in enumerate(lines, 1):
            if not line.strip(_PADDING):
                yield Row(number, line)
                continue
            try:
                fields = _parsed(line)
                name = self._name_among(fields, is_required=is_first and not self.is_seen)
                text = None if name is None else _as_text(fields[name], name)
            except Malformed as problem:
                raise CorpusError.at(file_name, number, problem) from None
            if text is None and not has_warned:
                warn_of_missing(file_name, number, self.field)
                has_warned = True
            is_first = False
            yield Row(number, line, text, fields, name)

    def _name_among(self, fields: Collection[str], is_required: bool) -> str | None:
        names = matching_names(self.field, fields)
        if not names and is_required:
            raise Malformed(
                f"found no field {quoted(self.field)} among {listed_names(list(fields))}; "
                "name the one to tag with --text-field"
            )
        return names[0] if names else None


def with_fields(written: str, taken: Collection[str], added: Mapping[str, object]) -> str:
    """An object as it was written, with more fields. None replaces one whose name is `taken`.

    Examples
    --------
    >>> with_fields('{"dose": 1.50, "tags": []}', ["dose", "tags"], {"tags": ["VB"]})
    '{"dose": 1.50, "tags": [], "dms_tags": ["VB"]}'
    """
    prefix = free_prefix(added, taken)
    renamed = {prefix + name: value for name, value in added.items()}
    members = json.dumps(renamed, ensure_ascii=False).removeprefix("{")
    return f"{written.removesuffix('}')}, {members}"


def _as_text(value: object, name: str) -> str:
    is_nan = isinstance(value, float) and math.isnan(value)
    if value is None or is_nan:  # So pandas writes a missing text.
        return ""
    if not isinstance(value, str):
        raise Malformed(
            f"the field {quoted(name)} is of type {type(value).__name__}, not a string; "
            "name another with --text-field"
        )
    return value


def _parsed(line: str) -> dict[str, object]:
    try:
        value = json.loads(line.strip(_PADDING), strict=False)
    except json.JSONDecodeError as error:
        raise Malformed(
            f"the JSON is broken at character {error.pos + 1}; write one whole object on each line"
        ) from None
    except (RecursionError, ValueError):
        raise Malformed("the JSON is nested too deeply, or has too long a number") from None
    if not isinstance(value, dict):
        raise Malformed('expected a JSON object, such as {"text": "..."}, on each line')
    return value


TextField = TextTable | JsonLines

TABLE_ENDINGS = (".csv", ".tsv", ".tab")

_DELIMITERS = "\t,;|"
_TITLE_ROWS = 10  # A header is looked for among so many rows.
_TOKEN_SHARE = 0.9  # A column in which so many cells are single words holds tokens, not texts.
_LONGEST_TOKEN = 15  # Few words are longer, and most sentences without spaces are.
_FEWEST_WORDS = 3  # In a cell that is surely a text.
_MOST_COLUMNS = 100  # Texts are looked for in so many.

_TOKEN_HEADING = re.compile("word|token|form", re.IGNORECASE)
_ANNOTATION_HEADING = re.compile(
    r"(.*_)?([ux]?pos|(pos)?tag|part.of.speech|lemma|dep)(_.*)?", re.IGNORECASE
)

_OBJECT_START = re.compile(r'\s*\{[ \t]*"(?:[^"\\]|\\.)*"[ \t]*:')
_DOCUMENT_START = re.compile(r'\s*(?:\[\s*\{|\{[ \t]*[\r\n])\s*"(?:[^"\\]|\\.)*"\s*:')


def find_text_field(lines: Sequence[str], file_name: str, wanted: str | None) -> TextField | None:
    """The field named `wanted`, which must be there; or else one named ``text``, if there is one.

    Parameters
    ----------
    lines : sequence of str
        The file's first lines, with their ends. The last may be cut short.

    Examples
    --------
    >>> find_text_field(["id;Text\\n", "1;It rained.\\n"], "notes.csv", None)
    TextTable(delimiter=';', header_line=1, headings=('id', 'Text'), column=1)
    >>> find_text_field(["Call, text, or write.\\n"], "note.txt", None)
    """
    field = wanted or USUAL_FIELD
    start = "".join(lines[:_TITLE_ROWS])
    ending = split_ending(file_name).ending
    if _DOCUMENT_START.match(start):
        raise CorpusError(
            f"{file_name}: this is one JSON document; save it as JSON lines, an object on each line"
        )
    if _OBJECT_START.match(start) or ending in (".jsonl", ".ndjson"):
        key = re.compile(rf'"{re.escape(field)}"\s*:')
        return JsonLines(field, is_seen=any(map(key.search, lines)))
    is_surely_table = wanted is not None or ending in TABLE_ENDINGS
    if not is_surely_table and field not in start.casefold():
        return None
    tables = list(_tables(lines, field, file_name))
    if not is_surely_table:
        # The last row may have been cut short.
        tables = [t for t in tables if _is_regular(t, _body(t, lines)[:-1], least_width=2)]
    if tables:
        return _likeliest(tables, ending)
    if wanted is not None and start.strip():
        raise CorpusError(
            f"{file_name}: found no column {quoted(wanted)} among "
            f"{listed_names(likely_headings(lines))}; "
            "--text-field takes a heading of a CSV or TSV file, or a field of JSON lines"
        )
    return None


def likely_headings(lines: Sequence[str]) -> list[str]:
    """The cells of the first of the widest rows, which is the header if there is one."""
    rows = [row for delimiter in _DELIMITERS for row in _top_rows(lines, delimiter)]
    first_line = min((row.line for row in rows if len(row.cells) > 1), default=1)
    return max((row.cells for row in rows if row.line == first_line), key=len, default=[])


def holds_tokens(table: TextTable, lines: Sequence[str]) -> bool:
    """Whether each row stands for a token, as in spaCy's exports, rather than for a text."""
    if _has_heading(table, _TOKEN_HEADING):
        return True
    cells = _column(table, lines)
    single_words = sum(len(cell.split()) <= 1 and len(cell) <= _LONGEST_TOKEN for cell in cells)
    is_annotated = _has_heading(table, _ANNOTATION_HEADING) or "." in cells
    return is_annotated and single_words >= _TOKEN_SHARE * len(cells)


def has_unnamed_texts(lines: Sequence[str], file_name: str) -> bool:
    """Whether this is a table with texts in some column, whatever its heading.

    Examples
    --------
    >>> has_unnamed_texts(["id,review\\n", "1,It was good.\\n"], "shop.csv")
    True
    """
    is_surely_table = split_ending(file_name).ending in TABLE_ENDINGS
    first_line = next(filter(str.strip, lines), "")
    for delimiter in _DELIMITERS:
        if not is_surely_table and delimiter not in first_line:
            continue
        rows = [row for row in _top_rows(lines, delimiter) if row.written.strip()]
        headings = tuple(rows[0].cells) if rows else ()
        for column in range(min(len(headings), _MOST_COLUMNS)):
            table = TextTable(delimiter, rows[0].line, headings, column)
            if _has_heading(table, _TOKEN_HEADING):
                return False
            if not _is_regular(table, rows[1:], least_width=1 if is_surely_table else 2):
                break
            cells = [row.cells[column] for row in rows[1:]]
            texts = sum(len(cell.split()) >= _FEWEST_WORDS for cell in cells)
            if 2 * texts > len(cells) and len(headings[column].split()) < _FEWEST_WORDS:
                return True
    return False


def _has_heading(table: TextTable, pattern: re.Pattern[str]) -> bool:
    return any(pattern.fullmatch(heading.strip()) for heading in table.headings)


def _column(table: TextTable, lines: Sequence[str]) -> list[str]:
    body = _body(table, lines)
    return [row.cells[table.column] for row in body if len(row.cells) > table.column]


def _tables(lines: Sequence[str], field: str, file_name: str) -> Iterator[TextTable]:
    """For each delimiter, the table whose header is the first row that names the field."""
    for delimiter in _DELIMITERS:
        for row in _top_rows(lines, delimiter):
            names = matching_names(field, row.cells)
            if len(names) > 1:
                problem = f"several columns are headed {quoted(field)}; rename all but one"
                raise CorpusError.at(file_name, row.line, problem)
            if names:
                yield TextTable(delimiter, row.line, tuple(row.cells), row.cells.index(names[0]))
                break


def _likeliest(tables: list[TextTable], ending: str) -> TextTable:
    """The earliest and widest header. One of a single column shows no delimiter; the name does."""
    usual = "," if ending == ".csv" else "\t"
    return min(tables, key=lambda t: (t.header_line, -len(t.headings), t.delimiter != usual))


def _is_regular(table: TextTable, rows: Sequence[Cells], least_width: int) -> bool:
    """Whether the rows are as wide as the header, which is no prose with commas in it."""
    width = len(table.headings)
    if width < least_width or any(heading.startswith(" ") for heading in table.headings):
        return False
    return all(len(row.cells) == width for row in rows[:_TITLE_ROWS])


def _top_rows(lines: Sequence[str], delimiter: str) -> Iterator[Cells]:
    return islice(split_rows(lines, delimiter), _TITLE_ROWS)


def _body(table: TextTable, lines: Sequence[str]) -> list[Cells]:
    rows = split_rows(lines, table.delimiter)
    return [row for row in rows if row.line > table.header_line and row.written.strip()]
