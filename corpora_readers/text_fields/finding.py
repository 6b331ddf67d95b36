"""Telling from a file's first lines whether it has rows of texts, and in which field."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from corpora_readers.errors import CorpusError, quoted
from corpora_readers.files import split_ending
from corpora_readers.text_fields.delimited import Cells, TextTable, split_rows
from corpora_readers.text_fields.json_lines import JsonLines
from corpora_readers.text_fields.rows import USUAL_FIELD, listed_names, matching_names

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
