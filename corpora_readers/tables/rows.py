"""Splitting a table's lines into rows and cells, and writing a cell.

A line in which no cell starts with a quote has one reading. The first row that can be read in
only one way of quoting settles that way for the rest of the file, and `csv` splits such rows.
"""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from enum import StrEnum
from itertools import islice, tee
from typing import NamedTuple

from corpora_readers.errors import CorpusError, Malformed, notify, quoted
from corpora_readers.io.text import MAX_LINE_LENGTH

TAB = "\t"
SPACES = " "  # As a separator, it stands for any run of spaces and tabs.
CSV_SEPARATORS = (",", ";", "|")
BLANK = " \t\f\v\x1a"  # the last is the end-of-file mark of DOS
MAX_COLUMNS = 20_000  # more than a spreadsheet has
TOO_MANY_CELLS = f"a row has more than the limit of {MAX_COLUMNS:,} cells; look for lost line ends"

_FIELD = re.compile(r"[^ \t]+")
# De-identification placeholders hold spaces: [**Known lastname 12**], **NAME[AAA BBB].
_FIELD_WITH_PLACEHOLDERS = re.compile(
    r"(?:\[\*\*[^\t\]]{0,200}\*\*\]|\*\*[A-Z-]{1,30}\[[^\t\]]{0,200}\]|[^ \t])++"
)
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_QUOTED = re.compile(r'"((?:[^"]++|"")*+)"')
_QUOTED_WITH_BACKSLASHES = re.compile(r'"((?:[^"\\]++|\\.|"")*+)"', re.DOTALL)
_BACKSLASH_ESCAPE = re.compile(r'\\(["\\\r\n])|"(")')
_OPENINGS = {
    separator: re.compile(rf'(?:^|{re.escape(separator)}) ?"(?:[^"]|"")')
    for separator in (TAB, SPACES, *CSV_SEPARATORS)
}
_OPEN_WORD = re.compile(r'"[^" ]*')
_REASON_TO_QUOTE = re.compile(r'[,;"\s]')
_FORMULA_SIGNS = ("=", "+", "-", "@")


class Quoting(StrEnum):
    """How a table writes a cell that holds a separator, a line break or a quote."""

    DOUBLE = "double"  # in quotes, with those inside it doubled, as in CSV
    BACKSLASH = "backslash"  # in quotes, with a backslash before those inside it
    NONE = "none"  # It cannot: quotes are text like any other.


IN_QUOTES = (Quoting.DOUBLE, Quoting.BACKSLASH)
NO_QUOTES = (Quoting.NONE,)


@dataclass(frozen=True)
class Dialect:
    """How a table is written.

    Attributes
    ----------
    separator : str
    quotings : tuple of Quoting
        Those that it may have, the likeliest first.
    width : int, optional
        The cells in a whole row, if that is known.
    holds_words : bool
        Whether the cells are tokens, among which a quote is common and a line break is not.
        Unless the width is known too, each line is then a row.
    """

    separator: str = TAB
    quotings: tuple[Quoting, ...] = tuple(Quoting)
    width: int | None = None
    holds_words: bool = False

    @property
    def is_csv(self) -> bool:
        return self.separator in CSV_SEPARATORS

    def split(self, line: str) -> list[str]:
        """Cut a line at every separator, whatever quotes it has."""
        if self.separator == SPACES:
            return split_around_placeholders(line)
        return line.split(self.separator, MAX_COLUMNS)

    def cell(self, value: str, quoting: Quoting = Quoting.DOUBLE) -> str:
        """A value as a cell, in quotes if it needs them.

        Examples
        --------
        >>> print(Dialect(",").cell("NN"), Dialect(",").cell('5", or so'))
        NN "5"", or so"
        """
        has_quote = '"' in value and quoting is not Quoting.NONE
        needs_quotes = has_quote or self.separator in value or "\n" in value or "\r" in value
        return in_quotes(value, quoting) if needs_quotes else value


class TableRow(NamedTuple):
    """One row of a table, which may span several lines.

    Attributes
    ----------
    line, last_line : int
        Counted from 1.
    text : str
        As it stands in the file.
    cells : list of str
        The values, without their quotes. A cell that has none keeps its spaces.
    written : list of str
        The cells as they stand in the file.
    quoting : Quoting
        The table's likeliest, as far as this row.
    """

    line: int
    last_line: int
    text: str
    cells: list[str]
    written: list[str]
    quoting: Quoting


def check_quoting(option: str | None) -> Quoting | None:
    """The way of quoting that the user has named."""
    try:
        return None if option is None else Quoting(option)
    except ValueError:
        choices = ", ".join(Quoting)
        raise CorpusError(f"unknown quoting {quoted(option)}; choose from {choices}") from None


def dialect_of(separator: str, lines: Sequence[str], stated: Quoting | None) -> Dialect:
    """The dialect that a header, or a table's first rows, show."""
    if stated:
        return Dialect(separator, (stated,))
    # Some programs put every text in quotes, whatever the separator.
    in_full = sum(
        line.count('"') > 3 and len(_OPENINGS[separator].findall(line)) > 1 for line in lines
    )
    if 2 * in_full > len(lines):
        return Dialect(separator, IN_QUOTES)
    return Dialect(separator, NO_QUOTES) if separator == SPACES else Dialect(separator)


def read_rows(
    lines: Iterable[str], dialect: Dialect, name: str, first_line: int = 1
) -> Iterator[TableRow]:
    r"""Every row of a table. The lines may come with their ends or without.

    Examples
    --------
    >>> lines = ['1\t"Go\n', 'on"\n', "2\tStop\n"]
    >>> [row.cells for row in read_rows(lines, Dialect(width=2), "notes.tsv")]
    [['1', 'Go\non'], ['2', 'Stop']]
    """
    splitter = Splitter(enumerate(lines, first_line), dialect, name)
    for number, line in splitter.lines:
        try:
            yield splitter.row(number, line)
        except Malformed as problem:
            raise CorpusError.at(name, number, problem) from None


def sample_rows(lines: Iterable[tuple[int, str]], dialect: Dialect) -> Iterator[TableRow]:
    """The rows of some numbered lines, to judge a file by. Reading it will report any fault."""
    splitter = Splitter(lines, dialect, name=None)
    for number, line in splitter.lines:
        try:
            yield splitter.row(number, line)
        except Malformed:
            cells = dialect.split(line.rstrip("\r\n"))
            yield TableRow(number, number, line, cells, cells, Quoting.NONE)


class _QuotedRow(NamedTuple):
    """A row as it is if its quotes enclose cells."""

    lines: list[str]
    cells: list[str]
    written: list[str]
    quoting: Quoting


class Splitter:
    """Splits a table's rows in turn, and remembers what they have shown of its quoting.

    Looking ahead for a closing quote either takes those lines or settles the quoting, so the
    time is linear in the file.

    Attributes
    ----------
    lines : iterator of (int, str)
        The numbered lines. The caller takes a row's first line, and `row` takes any others.
    """

    def __init__(self, lines: Iterable[tuple[int, str]], dialect: Dialect, name: str | None):
        [self.lines] = tee(lines, 1)  # A copy of it can look ahead.
        self._dialect = dialect
        self._name = name
        self._quotings = dialect.quotings
        self._settled_at = 0

    def row(self, number: int, line: str) -> TableRow:
        """The row that starts with the line just taken. Raises `Malformed`."""
        bare = self._dialect.split(line.rstrip("\r\n"))
        row = TableRow(number, number, line, bare, bare, self._quotings[0])
        if '"' in line and (len(bare) > MAX_COLUMNS or any(map(_opens_quote, bare))):
            row = self._row_with_quotes(row)
        if len(row.cells) > MAX_COLUMNS:
            raise Malformed(TOO_MANY_CELLS)
        return row

    def _row_with_quotes(self, bare: TableRow) -> TableRow:
        found = self._read_quoted(bare.text)
        is_same_shape = found and len(found.lines) == 1 and len(found.cells) == len(bare.cells)
        if Quoting.NONE in self._quotings and self._quotes_are_text(bare, found):
            if not is_same_shape:
                self._drop_quoting(bare.line)
            return bare._replace(quoting=Quoting.NONE)
        if found is None:
            raise Malformed(self._stray_quote())
        if len(found.lines) > 1 and len(self._quotings) > 1 and self._are_rows(found.lines):
            self._doubt(bare, len(found.lines))
        if found.quoting is Quoting.BACKSLASH:
            self._settle((Quoting.BACKSLASH,), bare.line)
        elif not is_same_shape and Quoting.NONE in self._quotings:
            self._settle(IN_QUOTES, bare.line)
        for _ in islice(self.lines, len(found.lines) - 1):
            pass
        last_line = bare.line + len(found.lines) - 1
        text = _joined(found.lines)
        return TableRow(bare.line, last_line, text, found.cells, found.written, found.quoting)

    def _settle(self, quotings: tuple[Quoting, ...], line: int) -> None:
        if quotings != self._quotings:
            self._quotings = quotings
            self._settled_at = line

    def _drop_quoting(self, line: int) -> None:
        """Between tabs that is usual. In CSV the quote may be a slip, so the user is told."""
        if self._dialect.is_csv and self._quotings != NO_QUOTES and self._name is not None:
            notify(
                f"{self._name}:{line}: a quote here encloses no cell, so from here on quotes are "
                "read as text; remove it if it is a slip, or give the quoting option 'none'"
            )
        self._settle(NO_QUOTES, line)

    def _read_quoted(self, line: str) -> _QuotedRow | None:
        """The row in the likeliest way of quoting whose rules it keeps."""
        for quoting in self._quotings:
            if quoting is not Quoting.NONE and (found := self._read_as(quoting, line)):
                return found
        return None

    def _read_as(self, quoting: Quoting, line: str) -> _QuotedRow | None:
        separator = self._dialect.separator
        taken = [line]
        if csv.field_size_limit() < 2 * MAX_LINE_LENGTH:
            csv.field_size_limit(2 * MAX_LINE_LENGTH)
        reader = csv.reader(
            self._feed(taken),
            delimiter=separator,
            escapechar="\\" if quoting is Quoting.BACKSLASH else None,
            skipinitialspace=separator != SPACES,
        )
        # The values show which separators are inside cells, and so how each cell was written.
        values = next(reader, [])
        if len(values) > MAX_COLUMNS and len(taken) == 1:
            raise Malformed(TOO_MANY_CELLS)
        pieces_in_cell = [value.count(separator) + 1 for value in values[: MAX_COLUMNS + 1]]
        pieces = iter(_joined(taken).rstrip("\r\n").split(separator))
        written = [separator.join(islice(pieces, count)) for count in pieces_in_cell]
        if separator == SPACES:
            written = list(filter(None, written))
        cells = []
        for cell in written:
            value = _unquoted(cell.strip(BLANK), quoting) if _opens_quote(cell) else cell
            if value is None:
                return None
            cells.append(value)
        return _QuotedRow(taken, cells, written, quoting)

    def _feed(self, taken: list[str]) -> Iterator[str]:
        """The row's first line, and as many more as `csv` asks for. `taken` gains them."""
        yield taken[0]
        if self._dialect.holds_words and self._dialect.width is None:
            return
        length = len(taken[0])
        for _, line in copy(self.lines):
            length += len(line) + 1
            if length > MAX_LINE_LENGTH:
                return
            taken.append(line)
            yield line

    def _quotes_are_text(self, bare: TableRow, found: _QuotedRow | None) -> bool:
        """Whether a row fits the table better if its quotes enclose nothing."""
        dialect = self._dialect
        if self._quotings == NO_QUOTES:
            return True
        if found is None or self._is_too_wide(found.cells):
            return not self._is_too_wide(bare.cells)
        if len(found.lines) > 1:
            if dialect.holds_words and self._is_whole(bare.cells):
                return bare.cells[-1] == '"' or any(map(_OPEN_WORD.fullmatch, bare.cells[:-1]))
            return self._is_whole(bare.cells) and not self._is_whole(found.cells)
        if dialect.is_csv:
            return False
        if len(found.cells) < len(bare.cells):
            return self._is_whole(bare.cells) and (dialect.holds_words or bool(dialect.width))
        # Between tabs, no program puts quotes around a plain word.
        cells = zip(found.cells, found.written, strict=True)
        return not any(_REASON_TO_QUOTE.search(value) for value, cell in cells if value != cell)

    def _are_rows(self, lines: list[str]) -> bool:
        """Whether the lines of a row with a line break are also like whole rows, each by itself."""
        first, *others = (self._dialect.split(line.rstrip("\r\n")) for line in lines)
        others = [cells for cells in others if filled_width(cells)]
        alike = [cells for cells in others if self._is_whole(cells) and _are_alike(first, cells)]
        return self._is_whole(first) and 2 * len(alike) > len(others)

    def _doubt(self, bare: TableRow, count: int) -> None:
        """Stop. In CSV without numbered rows, or where other cells have quotes, only warn."""
        line = bare.line
        problem = (
            f"the quote that opens here closes on line {line + count - 1}, yet the lines between "
            "look like rows of their own"
        )
        is_open = not self._dialect.is_csv or any(map(is_number, bare.cells))
        if is_open and Quoting.NONE in self._quotings:
            raise Malformed(
                f"{problem}; the quoting option (--quoting) settles it: 'none' keeps the rows "
                "apart and the quotes as text, and 'double' makes one cell of them"
            )
        if self._name is not None:
            notify(f"{self._name}:{line}: {problem}; they were read as one row")

    def _stray_quote(self) -> str:
        since = f", though line {self._settled_at} has a cell in quotes" if self._settled_at else ""
        return (
            f"a quote is not closed at the end of its cell{since}; put the cell in quotes and "
            "double those inside it, or set the quoting option (--quoting) to 'none' if no "
            "quotes enclose cells"
        )

    def _is_too_wide(self, cells: list[str]) -> bool:
        return filled_width(cells) > (self._dialect.width or MAX_COLUMNS)

    def _is_whole(self, cells: list[str]) -> bool:
        return len(cells) >= (self._dialect.width or 0) and not self._is_too_wide(cells)


def _opens_quote(cell: str) -> bool:
    return cell.lstrip(" ").startswith('"')


def _joined(lines: list[str]) -> str:
    """Lines that have their ends or lack them, as one text."""
    return ("" if lines[0].endswith(("\r", "\n")) else "\n").join(lines)


def _unquoted(cell: str, quoting: Quoting) -> str | None:
    """The value of a cell in quotes. None if they do not enclose it whole."""
    if quoting is Quoting.BACKSLASH:
        match = _QUOTED_WITH_BACKSLASHES.fullmatch(cell)
        return _BACKSLASH_ESCAPE.sub(r"\1\2", match[1]) if match else None
    match = _QUOTED.fullmatch(cell)
    return match[1].replace('""', '"') if match else None


def _are_alike(first: list[str], other: list[str]) -> bool:
    """Whether two rows have cells of one kind, beside the one that opens a quote."""
    matches = []
    for above, cell in zip(first, other, strict=False):
        if cell.startswith(" ") and not above.startswith(" "):  # as after a comma in prose
            return False
        if above and cell and not _opens_quote(above):
            matches.append(is_number(above) == is_number(cell) and (" " in above) == (" " in cell))
    return bool(matches) and 2 * sum(matches) >= len(matches)


def in_quotes(value: str, quoting: Quoting = Quoting.DOUBLE) -> str:
    """A value as a cell in quotes."""
    if quoting is Quoting.BACKSLASH:
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return '"' + value.replace('"', '""') + '"'


def unquote(cell: str) -> str:
    """A cell without any quotes that enclose it."""
    return (_unquoted(cell, Quoting.DOUBLE) or cell) if cell.startswith('"') else cell


def as_text(value: str, mark: str = " ") -> str:
    """A value that no spreadsheet takes for a formula.

    After a space it splits into the same words. An apostrophe also survives trimming.

    Examples
    --------
    >>> as_text("=1+1"), as_text("2")
    (' =1+1', '2')
    """
    return mark + value if value.lstrip().startswith(_FORMULA_SIGNS) else value


def too_wide_remedy(row: TableRow, separator: str) -> str:
    """What to do about a row with more cells than its table has columns."""
    if row.quoting is Quoting.NONE and any(map(_opens_quote, row.cells)):
        return (
            "its quotes were read as text, as an earlier row or an option showed them to be; if "
            "they enclose cells, the quoting option (--quoting double) finds the stray one"
        )
    return f"put quotes around a cell that holds {separator!r}, and double the quotes inside it"


def filled_width(cells: Sequence[str]) -> int:
    """The number of cells up to the last that is not blank."""
    width = len(cells)
    while width and not cells[width - 1].strip(BLANK):
        width -= 1
    return width


def is_number(text: str) -> bool:
    """Whether this is a whole or decimal number."""
    return bool(_NUMBER.fullmatch(text))


def split_spaces(line: str) -> list[str]:
    """Split at spaces and tabs only: a no-break or ideographic space belongs to its word."""
    return line.split() if line.isascii() else _FIELD.findall(line)


def split_around_placeholders(line: str) -> list[str]:
    """As `split_spaces`, but a de-identification placeholder stays whole.

    Examples
    --------
    >>> split_around_placeholders("Dr [**Known lastname 12**]")
    ['Dr', '[**Known lastname 12**]']
    """
    return _FIELD_WITH_PLACEHOLDERS.findall(line) if "**" in line else split_spaces(line)
