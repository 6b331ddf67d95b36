"""Finding a table's header, and with it the table's dialect. What the usual headings mean."""

import heapq
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from corpora_readers.errors import listed
from corpora_readers.tables.rows import (
    BLANK,
    CSV_SEPARATORS,
    SPACES,
    TAB,
    Dialect,
    Quoting,
    TableRow,
    dialect_of,
    filled_width,
    is_number,
    sample_rows,
    unquote,
)

SEPARATORS = (TAB, *CSV_SEPARATORS, SPACES)
TOP_LINES = 20  # A header stands among so many lines that are not blank.
#: The line before and after a block of code in Markdown.
FENCE = re.compile(r"(```|~~~)[a-z]*")

# The headings that we know, as `plain` spells them. Each list has the best first.
WORD = (*"form word token wordform tokentext surface orth words tokens".split(), "text")
FINE_TAG = ("xpos", "xpostag", "ptb", "ptbtag", "ptbpos", "penn", "penntag", "pennpos", "finepos")
POS = ("postag", "pos", "postags", "partofspeech", "wordclass", "tokenpos")
TAG = ("tag", "tags", "tokentag")
COARSE_TAG = ("upos", "upostag", "cpos", "cpostag", "coarsepos", "universalpos")
LABEL = ("label", "labels")  # These are given to columns of any kind of label.
ANY_TAG = (*FINE_TAG, *POS, *TAG, *COARSE_TAG, *LABEL)
LEMMA = ("lemma", "lemmas", "tokenlemma")
OTHER = tuple("stem head dep deprel deps feats morph misc shape ner entity chunk".split())

_ID = "(id|no|nr|num|number|i|idx|index)"
DOCUMENT = re.compile(rf"(note|doc|document){_ID}?|(file|article|report|text){_ID}|file(name)?")
SENTENCE = re.compile(rf"(sent|sentence|utterance){_ID}?|sid")
ROW_NUMBER = re.compile(rf"(token|tok|word|row)?{_ID}|position|unnamed\d+|")

_KNOWN = frozenset([*WORD, *ANY_TAG, *LEMMA, *OTHER])
_FILLERS = re.compile(r"[\s_#.:\ufeff-]")
_NO_PUNCTUATION = str.maketrans("", "", '_#.:-"\xa0\ufeff')
_ROW_NAME = re.compile(r"[\w.-]*\d")
_LONGEST_HEADER = 500_000  # characters
_ROWS_SEEN = 10  # beneath a header
# Anything longer may be a text rather than a heading, and messages quote no text.
_LONGEST_NAME = 30
_MOST_SPACES = 2


class Header(NamedTuple):
    """The row that names a table's columns. Whatever stands above it is a title.

    Attributes
    ----------
    row : TableRow
    last_line : int
        The table's rows follow this line.
    headings : list of str
        One for each column. It is empty above row names, for which R writes no cell.
    dialect : Dialect
    is_fenced : bool
        Whether the table stands in a block of Markdown.
    """

    row: TableRow
    last_line: int
    headings: list[str]
    dialect: Dialect
    is_fenced: bool = False

    @property
    def line(self) -> int:
        return self.row.line

    @property
    def has_row_names(self) -> bool:
        """Whether the rows start with a cell for which the header has none."""
        return self.dialect.width == len(self.row.cells) + 1


def find_headers(
    lines: Sequence[str],
    wanted: Collection[str],
    quoting: Quoting | None = None,
    *,
    stated: Collection[str] = (),
) -> Iterator[Header]:
    """The rows that may be a header with a wanted heading: the earliest first, then the widest.

    A row of the table that merely has such a word in a cell is none.

    Parameters
    ----------
    lines : sequence of str
        The file's first lines.
    wanted : collection of str
        Headings, as `plain` spells them.
    quoting : Quoting, optional
    stated : collection of str
        Those among `wanted` that the user has named.

    Examples
    --------
    >>> [header] = find_headers(["Ward 7", "id;Text", "1;Rain fell."], ["text"])
    >>> header.line, header.headings, header.dialect.separator
    (2, ['id', 'Text'], ';')
    >>> list(find_headers(["id,type,message", "1,text,Rain fell."], ["text"]))
    []
    """

    def headers_with(separator: str) -> Iterator[Header]:
        above: list[TableRow] = []
        for row in _top_rows(lines, separator, quoting):
            names = [plain(unquote(cell)) for cell in row.cells]
            if any(name in wanted for name in names) and _starts_table(row, above, stated):
                yield header_at(row, lines, separator, quoting)
            above.append(row)

    found = map(headers_with, SEPARATORS if stated else _likely_separators(lines, wanted))
    return heapq.merge(*found, key=lambda header: (header.line, -len(header.headings)))


def likely_header(lines: Sequence[str], quoting: Quoting | None = None) -> Header | None:
    """The first row of the table that the lines seem to hold, whatever its headings are."""
    ranked = []
    for separator in (TAB, *CSV_SEPARATORS):
        rows = list(_top_rows(lines, separator, quoting))
        widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
        width, count = max(widths.items(), key=itemgetter(1), default=(1, 0))
        if 2 * count >= len(rows) > 0:
            row = next((row for row in rows if filled_width(row.cells) == width), rows[0])
            ranked.append(((count, width), row, separator))
        elif rows:
            ranked.append(((0, len(rows[0].cells)), rows[0], separator))
    if not ranked:
        return None
    _, row, separator = max(ranked, key=itemgetter(0))
    return header_at(row, lines, separator, quoting)


def header_at(
    row: TableRow, lines: Sequence[str], separator: str, quoting: Quoting | None
) -> Header:
    """A row as the header."""
    last_line = row.last_line
    dialect = dialect_of(separator, [row.text], quoting)
    headings = [unquote(cell) for cell in row.cells]
    beneath = enumerate(lines[last_line : last_line + _ROWS_SEEN], last_line + 1)
    sample = [other for other in sample_rows(beneath, dialect) if filled_width(other.cells)]
    rows = [other.cells for other in sample]
    is_quoted = row.written[0] != row.cells[0] and any(other.written[-1] for other in sample)
    if _has_spare_cell(headings, rows) and (is_quoted or _are_row_names(headings, rows, separator)):
        headings = ["", *headings]
    is_fenced = any(FENCE.fullmatch(line.strip()) for line in lines[: row.line])
    return Header(row, last_line, headings, replace(dialect, width=len(headings)), is_fenced)


def rows_beneath(header: Header, lines: Sequence[str]) -> list[list[str]]:
    """The cells of the rows that a file's first lines have, without blank rows."""
    beneath = enumerate(lines[header.last_line :], header.last_line + 1)
    rows = sample_rows(beneath, header.dialect)
    return [row.cells for row in rows if filled_width(row.cells) and not is_fence(row, header)]


def is_fence(row: TableRow, header: Header) -> bool:
    """Whether this line closes the block of Markdown that a table stands in."""
    return header.is_fenced and bool(FENCE.fullmatch(row.text.strip()))


def plain(heading: str) -> str:
    """A heading as the lists here spell it.

    Examples
    --------
    >>> plain("Sentence #"), plain("Part-of-Speech"), plain("pos_")
    ('sentence', 'partofspeech', 'pos')
    """
    return _FILLERS.sub("", heading.casefold())


def is_known(name: str) -> bool:
    """Whether a plain heading is one that we know."""
    return name in _KNOWN or is_id(name)


def is_id(name: str) -> bool:
    """Whether a plain heading is that of numbers or names for documents, sentences or rows."""
    return any(pattern.fullmatch(name) for pattern in (DOCUMENT, SENTENCE, ROW_NUMBER))


def columns_named(wanted: Iterable[str], names: list[str]) -> list[int]:
    """The columns that have one of the wanted plain headings, best first."""
    return [column for name in wanted for column, found in enumerate(names) if found == name]


def listed_names(names: Iterable[str]) -> str:
    """Headings for a message, unless a row of texts was mistaken for them.

    Examples
    --------
    >>> listed_names(["id", "She has had a cough since May."])
    "'id', '...'"
    """
    return listed(name if is_name(name) else "..." for name in names)


def is_name(cell: str) -> bool:
    """Whether a cell is short enough for a heading."""
    return len(cell) <= _LONGEST_NAME and cell.strip().count(" ") <= _MOST_SPACES


def _likely_separators(lines: Sequence[str], wanted: Collection[str]) -> list[str]:
    """Those that would cut a wanted heading out of the first lines, at a quick look."""
    top = "\n".join(line[:_LONGEST_HEADER] for line in _top(lines))
    text = top.casefold().replace("\r", "\n").translate(_NO_PUNCTUATION)
    squeezed = text.replace(" ", "")
    names = {name for name in wanted if name in squeezed}
    if not names:
        return []
    likely = []
    cells: Iterable[str]
    for separator in SEPARATORS:
        if separator == SPACES:
            cells = text.split()
        else:
            cells = map(str.strip, squeezed.replace("\n", separator).split(separator))
        if not names.isdisjoint(cells):
            likely.append(separator)
    return likely


def _top(lines: Sequence[str]) -> Iterator[str]:
    return islice(filter(str.strip, lines), TOP_LINES)


def _top_rows(lines: Sequence[str], separator: str, quoting: Quoting | None) -> Iterator[TableRow]:
    """The first rows that are not blank. Each is split by itself: a title settles nothing."""
    number = 0
    count = 0
    while number < len(lines) and count < TOP_LINES:
        line = lines[number]
        number += 1
        if len(line) > _LONGEST_HEADER:
            return
        if not line.strip(f"{BLANK}\r\n"):
            continue
        ahead = enumerate(lines[number - 1 : number + TOP_LINES] if '"' in line else [line], number)
        row = next(sample_rows(ahead, dialect_of(separator, [line], quoting)))
        number = row.last_line
        count += 1
        if row.cells:
            yield row


def _starts_table(row: TableRow, above: list[TableRow], stated: Collection[str]) -> bool:
    """Whether a row with a wanted heading in it is the first of its table."""
    cells = [cell.strip(BLANK) for cell in row.cells]
    has_number = any(map(is_number, cells))
    has_text = any(cell.endswith((".", "!")) and " " in cell for cell in cells)
    names = [name for name in map(plain, cells) if name]
    known = sum(map(is_known, names))
    width = filled_width(cells)
    if width == 1:  # Only a blank line tells a title from a row.
        above = [other for other in above if other.line == row.line - 1]
    rivals = [other.cells for other in above if filled_width(other.cells) >= width]
    if not rivals:
        return known > 1 or not (has_number and has_text)
    if has_number or has_text:
        return False
    if known > 1 or any(name in stated for name in names):
        return True
    return not any(map(_may_be_headings, rivals))


def _may_be_headings(cells: list[str]) -> bool:
    is_prose = any(cell.startswith(" ") for cell in cells) and not is_known(plain(cells[0]))
    is_title = any(re.search(r"^\d|:$", cell.strip()) or not is_name(cell) for cell in cells)
    return not (is_prose or is_title or FENCE.fullmatch(cells[0]) or cells[0].startswith("sep="))


def _has_spare_cell(headings: list[str], rows: list[list[str]]) -> bool:
    """Whether most rows have one cell more than the header, and each starts with its own value."""
    longer = [cells for cells in rows if len(cells) == len(headings) + 1]
    if 2 * len(longer) <= len(rows) or filled_width(headings) < len(headings):
        return False
    return len({cells[0] for cells in longer}) == len(longer)


def _are_row_names(headings: list[str], rows: list[list[str]], separator: str) -> bool:
    """Whether a spare cell is R's name for its row, rather than a piece of a text or padding."""
    rows = [cells for cells in rows if len(cells) == len(headings) + 1]
    if not any(cells[-1].strip(BLANK) for cells in rows):
        return False
    if any(cell.startswith(" ") for cells in rows for cell in cells[1:]):
        return False
    if is_id(plain(headings[0])) and not all(is_number(cells[1]) for cells in rows):
        return False
    names = [cells[0] for cells in rows]
    is_named = separator == TAB and len(names) > 1 and all(map(_ROW_NAME.fullmatch, names))
    return is_named or all(map(is_number, names))
