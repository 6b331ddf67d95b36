"""Files in which each row holds a text beside other fields: CSV, TSV and JSON lines."""

import json
import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from corpora_readers.errors import CorpusError, Malformed, notify, quoted
from corpora_readers.io.files import split_ending
from corpora_readers.tables.header import (
    TOP_LINES,
    Header,
    find_headers,
    is_fence,
    likely_header,
    listed_names,
    plain,
    rows_beneath,
)
from corpora_readers.tables.rows import (
    SPACES,
    TAB,
    Quoting,
    TableRow,
    as_text,
    check_quoting,
    filled_width,
    in_quotes,
    read_rows,
    too_wide_remedy,
)

USUAL_FIELD = "text"
TABLE_ENDINGS = (".csv", ".tsv", ".tab")

_PREFIX = "dms_"  # Sets a new field apart from one of the user's that has its name.
_PADDING = " \t\r\n\ufeff\x1a"  # Joined files, and those from DOS, have the last two.
_ROWS_SEEN = 10  # that must line up, unless the file's name shows a table
_DEEPEST_LISTED = 3  # levels of nested fields in a message

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_OBJECT_START = re.compile(rf"\s*\{{[ \t]*{_STRING}[ \t]*:")
_DOCUMENT_START = re.compile(
    rf"\s*(?:\[\s*\{{|\{{[ \t]*[\r\n])\s*{_STRING}\s*:"  # objects
    rf'|\s*(?:\[\s*)+{_STRING}\s*(?:,\s*(?:"|null|\d)|(?:\]\s*)+(?:,\s*\[|\Z))'  # strings
)


class Row(NamedTuple):
    """One row of a file.

    Attributes
    ----------
    line : int
        Where it starts, counted from 1.
    written : str
        As it stands in the file, with its line end.
    text : str or None
        None for a title, a header, a blank line, or a row that has no text in the field.
    fields : mapping
        All its fields by name, the text among them. A title, header or blank line has none.
    field : str or None
        The name of the one that holds the text.
    cell_count, quoting
        Of a table's row.
    """

    line: int
    written: str
    text: str | None = None
    fields: Mapping[str, object] = {}
    field: str | None = None
    cell_count: int = 0
    quoting: Quoting = Quoting.DOUBLE


@dataclass(frozen=True)
class TextTable:
    r"""A table's header, and the column that holds the texts.

    Examples
    --------
    >>> lines = ["id,text\n", '7,"Eat, sleep"\n']
    >>> table = find_text_field(lines, "notes.csv", None)
    >>> header, row = table.rows(lines, "notes.csv")
    >>> row.text
    'Eat, sleep'
    >>> table.with_cell(row, "done")
    '7,"Eat, sleep",done\n'
    """

    header: Header
    column: int

    @property
    def header_line(self) -> int:
        return self.header.line

    @property
    def headings(self) -> list[str]:
        return self.header.headings

    @property
    def delimiter(self) -> str:
        return self.header.dialect.separator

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
        header = self.header
        lines = iter(lines)
        for number, title in enumerate(islice(lines, header.line - 1), 1):
            yield Row(number, title)
        written = "".join(islice(lines, header.last_line - header.line + 1))
        if written.count(self.delimiter) > header.row.text.count(self.delimiter):
            problem = "the header is too long to be read whole; drop some columns"
            raise CorpusError.at(file_name, header.line, problem)
        yield Row(header.line, written)
        has_warned = False
        for row in read_rows(lines, header.dialect, file_name, header.last_line + 1):
            found = self._row(row, file_name)
            if found.fields and found.text is None and not has_warned:
                _warn_of_missing(file_name, row.line, self.names[self.column])
                has_warned = True
            yield found

    def with_heading(self, header: Row, *headings: str) -> str:
        """The header as it was written, with more headings that differ from the others."""
        prefix = free_prefix(headings, self.headings)
        cells = [self.delimiter + self._cell(prefix + heading, header) for heading in headings]
        return self._appended(header.written, "".join(cells))

    def with_cell(self, row: Row, *values: str) -> str:
        """A row as it was written, with a cell under each new heading."""
        cells = self.delimiter.join(self._cell(value, row) for value in values)
        missing = len(self.headings) - row.cell_count
        gap = self.delimiter * (max(missing, 0) + 1)
        # Empty cells beyond the last heading would push the new cell out of its column.
        return self._appended(row.written, gap + cells, dropped=max(-missing, 0))

    def _row(self, row: TableRow, file_name: str) -> Row:
        cells = row.cells
        width = filled_width(cells)
        if not width or is_fence(row, self.header):
            return Row(row.line, row.text)
        if width > len(self.headings):
            raise CorpusError.at(
                file_name,
                row.line,
                f"found {len(cells)} cells under {len(self.headings)} headings; "
                f"{too_wide_remedy(row, self.delimiter)}",
            )
        text = cells[self.column] if self.column < len(cells) else None
        fields = dict(zip(self.names, cells, strict=False))
        field = self.names[self.column]
        return Row(row.line, row.text, text, fields, field, len(cells), row.quoting)

    def _cell(self, value: str, row: Row) -> str:
        if self.delimiter == SPACES:
            return in_quotes(as_text(value), row.quoting)
        return self.header.dialect.cell(as_text(value), row.quoting)

    def _appended(self, written: str, more: str, dropped: int = 0) -> str:
        content = written.rstrip("\r\n")
        return content.rsplit(self.delimiter, dropped)[0] + more + written[len(content) :]


@dataclass(frozen=True)
class JsonLines:
    r"""A file of objects, in each of which `field` holds a text. A dot leads into an object.

    Unless a text `is_seen` there already, the first object must have one.

    Examples
    --------
    >>> [row] = JsonLines("data.text").rows(['{"data": {"text": "Go"}}\n'], "notes.jsonl")
    >>> row.text
    'Go'
    """

    field: str
    is_seen: bool = False

    def rows(self, lines: Iterable[str], file_name: str) -> Iterator[Row]:
        """Every row of the file, whose lines come with their ends."""
        is_required = not self.is_seen
        has_warned = False
        for number, line in enumerate(lines, 1):
            if not line.strip(_PADDING):
                yield Row(number, line)
                continue
            try:
                fields = _parsed(line)
                name, value = _look_up(self.field, fields)
                text = None if name is None else _text_of(value)
                if text is None and is_required:
                    raise Malformed(self._why_no_text(fields, name, value))
            except Malformed as problem:
                raise CorpusError.at(file_name, number, problem) from None
            if text is None and not has_warned:
                _warn_of_missing(file_name, number, self.field)
                has_warned = True
            is_required = False
            yield Row(number, line, text, fields, name)

    def _why_no_text(self, fields: Mapping[str, object], name: str | None, value: object) -> str:
        if name is None:
            problem = f"found no field {quoted(self.field)}"
        else:
            problem = f"the field {quoted(name)} is of type {type(value).__name__}, not a string,"
        names = listed_names(_paths(fields, _DEEPEST_LISTED))
        return f"{problem} among {names}; name the one to tag with --text-field"


TextField = TextTable | JsonLines


def find_text_field(
    lines: Sequence[str], file_name: str, wanted: str | None, quoting: str | None = None
) -> TextField | None:
    r"""The field named `wanted`, which must be there; or else one named ``text``, if there is one.

    Parameters
    ----------
    lines : sequence of str
        The file's first lines, with their ends. The last may be cut short.

    Examples
    --------
    >>> find_text_field(["id;Text\n", "1;It rained.\n"], "notes.csv", None).column
    1
    >>> find_text_field(["Call, text, or write.\n"], "note.txt", None)
    """
    field = wanted or USUAL_FIELD
    start = "".join(lines[:TOP_LINES])
    ending = split_ending(file_name).ending
    if _DOCUMENT_START.match(start) or (ending == ".json" and start.lstrip().startswith("[")):
        raise CorpusError(
            f"{file_name}: this is one JSON document; save it as JSON lines, an object on each line"
        )
    if _OBJECT_START.match(start) or ending in (".jsonl", ".ndjson"):
        return JsonLines(field, is_seen=any(_has_text(line, field) for line in lines))

    headers = _headers(lines, wanted, check_quoting(quoting))
    if wanted is None and ending not in TABLE_ENDINGS:
        headers = [header for header in headers if is_regular(header, lines)]
    if headers:
        return _text_table(_likeliest(headers, ending), field, file_name)
    if wanted is not None and start.strip():
        likely = likely_header(lines)
        raise CorpusError(
            f"{file_name}: found no column {quoted(wanted)} among "
            f"{listed_names(likely.headings if likely else [])}; "
            "--text-field takes a heading of a CSV or TSV file, or a field of JSON lines"
        )
    return None


def is_regular(header: Header, lines: Sequence[str]) -> bool:
    """Whether the first rows are as wide as the header, which is no prose with commas in it."""
    width = len(header.headings)
    if width < 2 or any(heading.startswith(" ") for heading in header.headings):
        return False
    rows = rows_beneath(header, lines)
    whole_rows = rows[:-1]  # The last may have been cut short.
    return all(len(cells) == width for cells in whole_rows[:_ROWS_SEEN])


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


def _headers(lines: Sequence[str], wanted: str | None, quoting: Quoting | None) -> list[Header]:
    """The rows that may head the texts. Between spaces, texts can only stand in quotes."""
    field = wanted or USUAL_FIELD
    stated = [plain(wanted)] if wanted else []
    return [
        header
        for header in find_headers(lines, [plain(field)], quoting, stated=stated)
        if matching_names(field, header.headings)
        and (header.dialect.separator != SPACES or header.row.written != header.row.cells)
    ]


def _likeliest(headers: list[Header], ending: str) -> Header:
    """The earliest and widest. One of a single column shows no separator; the file's name does."""
    usual = "," if ending == ".csv" else TAB
    return min(headers, key=lambda h: (h.line, -len(h.headings), h.dialect.separator != usual))


def _text_table(header: Header, field: str, file_name: str) -> TextTable:
    names = matching_names(field, header.headings)
    if len(names) > 1:
        problem = f"several columns are headed {quoted(field)}; rename all but one"
        raise CorpusError.at(file_name, header.line, problem)
    return TextTable(header, header.headings.index(names[0]))


def _warn_of_missing(file_name: str, line: int, field: str) -> None:
    notify(f"{file_name}:{line}: this row has no text under {quoted(field)}; no such row is tagged")


def _look_up(field: str, fields: Mapping[str, object]) -> tuple[str | None, object]:
    """A field's name as the object spells it, and its value. The name is None if it lacks one."""
    if names := matching_names(field, fields):
        return names[0], fields[names[0]]
    outer, _, rest = field.partition(".")
    inner = fields.get(outer)
    if rest and isinstance(inner, dict):
        name, value = _look_up(rest, inner)
        return name and f"{outer}.{name}", value
    return None, None


def _paths(fields: Mapping[str, object], depth: int) -> Iterator[str]:
    for name, value in fields.items():
        if value and isinstance(value, dict) and depth > 1:
            yield from (f"{name}.{path}" for path in _paths(value, depth - 1))
        else:
            yield name


def _text_of(value: object) -> str | None:
    is_nan = isinstance(value, float) and math.isnan(value)
    if value is None or is_nan:  # So pandas writes a missing text.
        return ""
    return value if isinstance(value, str) else None


def _has_text(line: str, field: str) -> bool:
    with suppress(Malformed):
        name, value = _look_up(field, _parsed(line))
        return name is not None and _text_of(value) is not None
    return False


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
