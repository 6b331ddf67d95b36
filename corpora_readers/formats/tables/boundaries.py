"""Where the cells of a table, rather than its blank lines, show that a sentence starts."""

from corpora_readers.formats.stops import FullStops
from corpora_readers.formats.tables.table import Table


def has_boundary_cells(table: Table) -> bool:
    """Whether `Boundaries` could find anything. Most treebanks are read faster without it."""
    columns = (table.document, table.sentence, table.restart)
    return table.is_sheet or table.ends_at_stops or columns != (None, None, None)


class Boundaries:
    """Follows the rows of a table.

    Attributes
    ----------
    document : str, optional
        The last value in the document column.
    """

    def __init__(self, table: Table) -> None:
        self.document: str | None = None
        self._table = table
        self._value = table.dialect.value
        self._sentence: str | None = None
        self._number = -1
        self._stops = FullStops()

    def starts_sentence(self, cells: list[str], follows_break: bool) -> bool:
        """Take the next row, and say whether the sentence ended before it."""
        table = self._table
        word = self._value(cells[table.word])
        tag = self._value(cells[table.tag])
        # Each of these must see every row.
        signs = [
            self._changes_document(cells),
            self._changes_sentence(cells),
            self._restarts(cells),
        ]
        # A spreadsheet's blank line is a row of empty cells, perhaps with a row number.
        starts = any(signs) or not (word or tag)
        if not table.ends_at_stops:
            return starts
        if starts or follows_break:
            self._stops = FullStops()
        return self._stops.starts_sentence(word, tag) or starts

    def _changes_document(self, cells: list[str]) -> bool:
        previous = self.document
        self.document = self._value_in(cells, self._table.document) or previous
        return self.document != previous

    def _changes_sentence(self, cells: list[str]) -> bool:
        previous = self._sentence
        self._sentence = self._value_in(cells, self._table.sentence) or previous
        return self._sentence != previous

    def _restarts(self, cells: list[str]) -> bool:
        previous = self._number
        self._number = whole_number(self._value_in(cells, self._table.restart), previous)
        return self._number < previous

    def _value_in(self, cells: list[str], column: int | None) -> str:
        return "" if column is None else self._value(cells[column])


def whole_number(value: str, default: int = -1) -> int:
    """The number in a cell, which pandas may have written as ``3.0``."""
    digits = value.removesuffix(".0")
    return int(digits) if digits.isdecimal() and len(digits) < 20 else default
