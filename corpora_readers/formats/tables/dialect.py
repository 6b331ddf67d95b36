"""How a row is cut into cells, and how a cell is quoted.

The `csv` module will not do here: filling in a column needs each cell as it was written.
"""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache

from corpora_readers.tables.rows import BLANK, split_around_placeholders, unquote

TAB = "\t"
SPACES = " "  # stands for any run of spaces and tabs
CSV_SEPARATORS = (",", ";", "|")

_OPEN_QUOTE = r' *"[^"]*(?:""[^"]*)*'
_UNFINISHED_CELL = re.compile(_OPEN_QUOTE)
_QUOTED_CELL = re.compile(_OPEN_QUOTE + '"')
_REASON_TO_QUOTE = re.compile(r'[,;\t\n]|""')


class Quoting(Enum):
    """When the quotes around a cell are no part of its value."""

    NEVER = auto()  # as in CoNLL-U
    WITH_REASON = auto()  # if it holds what makes a spreadsheet quote it, such as a comma
    ALWAYS = auto()  # as in CSV


@dataclass(frozen=True)
class Dialect:
    """A table's separator and quoting. A *cell* is as written; its *value* is what it means.

    Examples
    --------
    >>> csv = Dialect(",", Quoting.ALWAYS)
    >>> csv.split('"1,000",CD'), csv.values('"1,000",CD')
    (['"1,000"', 'CD'], ['1,000', 'CD'])
    """

    separator: str = TAB
    quoting: Quoting = Quoting.WITH_REASON

    @property
    def is_csv(self) -> bool:
        return self.separator in CSV_SEPARATORS

    def split(self, line: str) -> list[str]:
        """The cells of a row. Between tabs, a quote is taken for a word: it often is one."""
        if self.separator == SPACES:
            return split_around_placeholders(line)
        if self.separator != TAB and '"' in line:
            return self.split_outside_quotes(line)
        return line.split(self.separator)

    def split_outside_quotes(self, line: str) -> list[str]:
        """The cells of a row in which a quoted cell may hold the separator."""
        return _cell_pattern(self.separator).findall(self.separator + line)

    def ends_inside_quotes(self, line: str) -> bool:
        """Whether the last cell opens a quote and does not close it."""
        return bool(_UNFINISHED_CELL.fullmatch(self.split_outside_quotes(line)[-1]))

    def value(self, cell: str) -> str:
        """A cell without its padding and its quotes."""
        text = cell.strip(BLANK)
        if not text.startswith('"') or self.quoting is Quoting.NEVER:
            return text
        if self.quoting is Quoting.ALWAYS:
            return "" if text == '""' else unquote(text)
        return unquote(text) if _REASON_TO_QUOTE.search(text) else text

    def values(self, line: str) -> list[str]:
        """The values of a row's cells."""
        if '"' not in line:
            return [cell.strip(BLANK) for cell in self.split(line)]
        return [self.value(cell) for cell in self.split(line)]

    def cell(self, value: str, like: str = "") -> str:
        """The cell for a value: in quotes if it needs them, or if the cell `like` has them."""
        needs_quotes = self.is_csv and (self.separator in value or '"' in value)
        if needs_quotes or (self.quoting is Quoting.ALWAYS and _QUOTED_CELL.fullmatch(like)):
            return '"' + value.replace('"', '""') + '"'
        return value


def dialect_for(separator: str) -> Dialect:
    """The usual dialect with this separator."""
    if separator in CSV_SEPARATORS:
        return Dialect(separator, Quoting.ALWAYS)
    return Dialect(separator, Quoting.WITH_REASON if separator == TAB else Quoting.NEVER)


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    """A separator and then a cell: one in quotes, one whose quote stays open, or a bare one."""
    separator = re.escape(separator)
    closed = rf'{_OPEN_QUOTE}" *(?={separator}|\Z)'
    return re.compile(rf"{separator}({closed}|{_OPEN_QUOTE}\Z|[^{separator}]*)")
