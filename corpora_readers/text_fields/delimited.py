"""Tables of texts, as spreadsheets, pandas and plain `print` write them."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from corpora_readers.errors import CorpusError
from corpora_readers.text import MAX_LINE_LENGTH
from corpora_readers.text_fields.rows import Row, free_prefix, warn_of_missing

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
