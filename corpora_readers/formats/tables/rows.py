"""Reading a table: its lines are gathered into sentences, and their cells become tokens."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from operator import methodcaller

from corpora_readers.errors import Malformed
from corpora_readers.formats.records import MAX_SENTENCE_LENGTH, Record, check_length
from corpora_readers.formats.request import Request
from corpora_readers.formats.tables.boundaries import Boundaries, has_boundary_cells
from corpora_readers.formats.tables.dialect import SPACES, TAB
from corpora_readers.formats.tables.marks import MARK_STARTS, Mark, Marks, is_comment
from corpora_readers.formats.tables.table import EXTRA_ROW, Table
from corpora_readers.formats.tables.tokens import SentenceRows, to_records
from corpora_readers.tables.rows import BLANK, split_spaces, unquote

_NUMBERS = {str(number): number for number in range(1000)}  # A look-up is faster than `int`.
_LONGEST_CELL = 1000  # lines, after which an open quote is taken for a mistake


def read_table(table: Table, lines: Iterable[str], request: Request) -> Iterator[Record]:
    r"""The sentences of a table.

    Examples
    --------
    >>> from corpora_readers.formats.tables.table import NAMED_TABLES
    >>> [s.tokens for s in read_table(NAMED_TABLES["two-column"], ["Go\tVB"], Request())]
    [[('Go', 'VB')]]
    """
    numbered: Iterator[tuple[int, str]] = enumerate(chain(lines, [""]), 1)
    if table.header:
        numbered = _without_headers(numbered, table.header.line, table.header.text)
    if table.is_sheet:
        numbered = _whole_rows(numbered, table, request)
    return to_records(_sentences(table, numbered, request), table, request)


def _sentences(
    table: Table, numbered: Iterable[tuple[int, str]], request: Request
) -> Iterator[SentenceRows]:
    """Gather the rows of each sentence. The last line must be blank."""
    marks = Marks(table, request)
    boundaries = Boundaries(table) if has_boundary_cells(table) else None
    split = _quick_split(table)
    is_sheet = table.is_sheet
    counter = table.counter
    first_number = table.first_number
    width = table.width
    sentence = SentenceRows([], [], None, False)
    rows: list[list[str]] = []  # those of `sentence`; empty between sentences
    try:
        for number, line in numbered:
            text = line.strip(BLANK)
            if not text or text[0] in MARK_STARTS:
                mark = marks.read(text, inside_sentence=bool(rows)) if text else Mark.BREAK
                if mark is Mark.BREAK and rows:
                    yield sentence
                    rows = []
                if mark is not Mark.TOKEN:
                    continue

            cells = split(line if is_sheet else text)
            if len(cells) != width:
                if table.is_ragged and not rows:
                    width = max(len(table.dialect.split(text)), table.width)
                cells = table.cells(line, width)

            starts_sentence = False
            if counter is not None and _NUMBERS.get(cells[counter]) != len(rows) + first_number:
                written = unquote(cells[counter].strip(BLANK))
                if EXTRA_ROW.fullmatch(written):
                    continue
                starts_sentence = _restarts_count(written, len(rows) + first_number, table)
            if boundaries and boundaries.starts_sentence(cells, follows_break=not rows):
                starts_sentence = True

            if starts_sentence or not rows:
                if rows:
                    yield sentence
                document = (boundaries and boundaries.document) or marks.document
                rows = []
                lines: list[int] = []
                sentence = SentenceRows(rows, lines, document, marks.start_sentence())
                last_safe_line = number + MAX_SENTENCE_LENGTH
            elif number > last_safe_line:
                check_length(rows)
            rows.append(cells)
            lines.append(number)
    except Malformed as problem:
        raise request.error(number, problem) from None


def _quick_split(table: Table) -> Callable[[str], list[str]]:
    """What cuts a regular row. `Table.cells` takes over when the count comes out wrong."""
    if table.dialect.separator == TAB:
        return methodcaller("split", TAB)
    if table.dialect.separator == SPACES and not table.is_ragged:
        return split_spaces
    return table.dialect.split


def _restarts_count(written: str, expected: int, table: Table) -> bool:
    """Whether a token's number shows that a blank line is missing before it."""
    if written == str(table.first_number):
        return True
    if written == str(expected):
        return False
    raise Malformed(
        f"expected token number {expected} in column {table.counter} ({table.layout}); "
        "look for a lost row or a stray blank line"
    )


def _without_headers(
    numbered: Iterable[tuple[int, str]], header_line: int, header_text: str
) -> Iterator[tuple[int, str]]:
    """Blank the title, the header, and the header's copies in files that were joined."""
    for number, line in numbered:
        text = line.strip(BLANK)
        is_title = number < header_line and not is_comment(text)
        yield number, "" if is_title or text == header_text else line


def _whole_rows(
    numbered: Iterator[tuple[int, str]], table: Table, request: Request
) -> Iterator[tuple[int, str]]:
    """Join the lines of a row in which a quoted cell holds a line break."""
    for first, row in numbered:
        while table.is_unfinished(row) and not is_comment(row):
            number, line = next(numbered, (None, ""))
            if number is None or number > first + _LONGEST_CELL:
                raise request.error(first, 'a quote is not closed; write a lone quote as """"')
            row += "\n" + line
        yield first, row
