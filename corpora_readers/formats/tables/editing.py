"""Changing one cell of a row, and no other character of it."""

from corpora_readers.formats.tables.dialect import SPACES
from corpora_readers.formats.tables.table import Table, TagColumn
from corpora_readers.tables.rows import BLANK


def with_value(row: str, table: Table, width: int, column: int, value: str) -> str:
    r"""A row with a new value in one cell, which is added if the row stops short of it.

    Examples
    --------
    >>> from corpora_readers.formats.tables.table import NAMED_TABLES
    >>> with_value("1  Pain  _ ", NAMED_TABLES["id-word-tag"], 3, 2, "NN")
    '1  Pain  NN '
    """
    dialect = table.dialect
    cells = table.cells(row, width)
    old = cells[column].strip(BLANK)
    if (dialect.value(old) or "_") == value:
        return row

    # Only separators and blanks lie between cells, so each is the next match for its own text.
    position = 0
    for i, cell in enumerate(cells[: column + 1]):
        if dialect.separator == SPACES and not cell:
            return _appended(row.rstrip(BLANK), table, column - i, value)
        if position > len(row):
            return _appended(row, table, column - i, value)
        start = row.index(cell, position)
        position = start + len(cell) + 1
    start += cells[column].index(old)
    return row[:start] + dialect.cell(value, like=old) + row[start + len(old) :]


def with_heading(header: str, table: Table) -> str:
    """The header row, with a heading for the tag column if that is new."""
    if table.tag_column is not TagColumn.NEW:
        return header
    dialect = table.dialect
    if dialect.separator == SPACES:
        return f"{header} {table.new_heading}"
    cells = dialect.split_outside_quotes(header)
    if len(cells) > table.tag:  # It ends in empty cells.
        return with_value(header, table, table.width, table.tag, table.new_heading)
    return header + dialect.separator + dialect.cell(table.new_heading, like=cells[-1])


def _appended(row: str, table: Table, empty_cells: int, value: str) -> str:
    return row + table.dialect.separator * (empty_cells + 1) + table.dialect.cell(value)
