"""Where things are in a column file, and the layouts that have names."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from corpora_readers.errors import Malformed
from corpora_readers.tables.header import Header
from corpora_readers.tables.rows import (
    BLANK,
    SPACES,
    TAB,
    Dialect,
    TableRow,
    split_around_placeholders,
    too_wide_remedy,
)

#: The number of a row of CoNLL-U that is no token: a multiword token, or an empty node.
EXTRA_ROW = re.compile(r"\d+[-.]\d+")

_LONE_SPACE = re.compile(r"[^ \t] [^ \t]")


class TagColumn(Enum):
    """What is known of the tag column, which decides whether it may be overwritten."""

    CERTAIN = auto()  # by the user's word, or an unmistakable layout
    HEADED = auto()  # by its heading, which labels of another kind may have too
    GUESSED = auto()  # by the look of the first rows
    NEW = auto()  # there is none, and one may be added after the last column
    UNKNOWN = auto()  # none was found, but there are columns that we do not understand


@dataclass(frozen=True)
class Table:
    """How to read a file with a token on each row. Columns count from 0.

    Attributes
    ----------
    layout : str
    word, tag : int
        Their columns. If the file has no tags, `tag` is one past its last column.
    upos : int, optional
        A second tag column, of coarse tags.
    lemma : int, optional
    counter, first_number : int, optional
        A column that must number each sentence's tokens, and the number that it starts at.
    restart : int, optional
        A column of numbers that rise within a sentence, by any steps.
    document, sentence : int, optional
        Columns whose value changes with these. An empty cell continues the one above.
    ignores_gaps : bool
        Whether the sentence column alone ends a sentence, and an empty row does not.
    ends_at_stops : bool
        Whether a full stop ends a sentence, for want of anything else that does.
    has_structure : bool
        Whether lines such as ``<s>`` stand between the rows.
    is_fenced : bool
        Whether the rows stand in a block of Markdown.
    width : int
        The cells in a row. If `is_ragged`, each sentence has its own width: this or more.
    optional_cells : int
        How many cells may be missing from the end of a row, and count as empty.
    tag_column : TagColumn
    new_heading : str
        The heading for a new tag column.
    description : str
        The columns, for a message.
    """

    layout: str
    word: int
    tag: int
    upos: int | None = None
    lemma: int | None = None
    counter: int | None = None
    first_number: int = 1
    restart: int | None = None
    document: int | None = None
    sentence: int | None = None
    ignores_gaps: bool = False
    ends_at_stops: bool = False
    has_structure: bool = False
    is_fenced: bool = False
    width: int = 0
    is_ragged: bool = False
    optional_cells: int = 0
    dialect: Dialect = Dialect()
    header: Header | None = None
    tag_column: TagColumn = TagColumn.GUESSED
    new_heading: str = "pos"
    description: str = ""

    @property
    def headings(self) -> list[str]:
        return self.header.headings if self.header else []

    @property
    def is_sheet(self) -> bool:
        """Whether cells may be empty or span lines, as those of a spreadsheet do."""
        return self.dialect.is_csv or (self.header is not None and self.dialect.separator == TAB)

    def fitted(self, row: TableRow, width: int) -> list[str]:
        """A row's values as `width` cells, whatever stray blanks it has."""
        cells = row.cells
        fitted = None if self._is_bare_separator(cells, width) else self._fit(cells, width)
        if fitted is None and self.dialect.separator == TAB and row.written is cells:
            fitted = self._fit_between_tabs(row.text, width)
        if fitted is None:
            model = "as in the header" if self.header else self.layout
            raise Malformed(
                f"expected {width} columns ({model}), found {len(cells)}; "
                f"{self._remedy(row, width)}"
            )
        return fitted

    def _is_bare_separator(self, cells: list[str], width: int) -> bool:
        """Whether a row of CSV is too long because its word is a comma without quotes."""
        usual = len(self.header.row.cells) if self.header else width
        return self.dialect.is_csv and len(cells) > max(usual, width) and not cells[self.word]

    def _fit(self, cells: list[str], width: int) -> list[str] | None:
        """The cells without empty ones past the last column, or with the optional ones added."""
        if len(cells) < width - self.optional_cells or "".join(cells[width:]).strip(BLANK):
            return None
        return cells[:width] + [""] * (width - len(cells))

    def _fit_between_tabs(self, line: str, width: int) -> list[str] | None:
        row = line.strip(BLANK)
        spaced = split_around_placeholders(row)
        if len(spaced) == width:
            # A row that lacks a cell must not make up for it with a space in a word.
            return None if TAB in row and _LONE_SPACE.search(row) else spaced
        if line.startswith(TAB):
            return None
        return self._fit(line.split(TAB), width)  # The last cells may be empty.

    def _remedy(self, row: TableRow, width: int) -> str:
        separator = self.dialect.separator
        if self.dialect.is_csv and len(row.cells) > width:
            return too_wide_remedy(row, separator)
        if separator == TAB and len(row.cells) < width and SPACES in row.text.strip(BLANK):
            return "look for a space in place of a tab, or a lost cell"
        return "repair the row, or give the layout or columns option"


NAMED_TABLES = {
    table.layout: table
    for table in [
        Table("conllu", word=1, lemma=2, tag=4, upos=3, counter=0, width=10),
        Table("conllx", word=1, lemma=2, tag=4, upos=3, counter=0, width=10),
        Table("conll2008", word=1, lemma=2, tag=3, counter=0, width=11, is_ragged=True),
        Table("conll2009", word=1, lemma=2, tag=4, counter=0, width=12, is_ragged=True),
        Table(
            "conll2012",
            word=3,
            tag=4,
            counter=2,
            first_number=0,
            document=0,
            width=12,
            is_ragged=True,
        ),
        Table("clearnlp", word=1, lemma=2, tag=3, counter=0),
        Table("ctakes", word=1, lemma=2, tag=3, counter=0, width=6),
        Table("neuroner", word=0, tag=4, document=1),
        Table("conll2003", word=0, tag=1, width=4),
        Table("conll2002", word=0, tag=1, width=3),
        Table("conll2000", word=0, tag=1, width=3),
        Table("vertical", word=0, tag=1, has_structure=True),
        Table("treetagger", word=0, tag=1, lemma=2, width=3, has_structure=True),
        Table("word-tag-head", word=0, tag=1),
        Table("id-word-tag", word=1, tag=2, counter=0, width=3),
        Table("word-lemma-tag", word=0, lemma=1, tag=2, width=3),
        Table("two-column", word=0, tag=1, width=2),
        Table("one-column", word=0, tag=1, width=2, optional_cells=1, tag_column=TagColumn.NEW),
    ]
}


def whole_number(value: str, default: int = -1) -> int:
    """The number in a cell, which pandas may have written as ``3.0``."""
    digits = value.removesuffix(".0")
    return int(digits) if digits.isdecimal() and len(digits) < 20 else default
