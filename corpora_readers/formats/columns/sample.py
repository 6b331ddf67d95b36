"""The first rows of a column file, and what their columns seem to hold."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from corpora_readers.formats.columns.marks import (
    DOCUMENT_ELEMENTS,
    DOCUMENT_START,
    SENTENCE_ELEMENTS,
    STRUCTURE,
    is_comment,
)
from corpora_readers.formats.columns.table import whole_number
from corpora_readers.formats.tokens import is_familiar_tag, looks_like_tag, most
from corpora_readers.tables.header import FENCE
from corpora_readers.tables.rows import (
    BLANK,
    CSV_SEPARATORS,
    NO_QUOTES,
    SPACES,
    TAB,
    Dialect,
    Quoting,
    dialect_of,
    filled_width,
    is_number,
    sample_rows,
    split_around_placeholders,
)

_VOTERS = 100  # rows that decide what a column holds
_LONGEST_ROW = 100_000  # characters of each that are looked at
_ENTITY = re.compile(r"O|[BIESLU]-.+")
_PROSE_OR_MARKUP = re.compile(r"</\w|\S \S+ \S+ \S")
_BLANKS = ("", "_")


class Line(NamedTuple):
    """A line that may be a row, and whether a blank line stands before it."""

    number: int
    text: str
    follows_gap: bool


class Head(NamedTuple):
    """A file's first lines, sorted into possible rows and the rest."""

    lines: list[Line]
    has_comments: bool
    elements: set[str]  # the names in lines such as <s>
    ends_in_gap: bool
    is_fenced: bool  # whether the rows stand in a block of Markdown

    @property
    def is_vertical(self) -> bool:
        """Whether lines such as ``<s>`` or ``<text>`` stand among rows that each have one word."""
        if self.elements.isdisjoint([*SENTENCE_ELEMENTS, *DOCUMENT_ELEMENTS]):
            return False
        if not self.elements.isdisjoint(["html", "div"]) and "s" not in self.elements:
            return False
        return most(
            lambda line: not _PROSE_OR_MARKUP.search(line.text.partition(TAB)[0]), self.lines
        )


def sort_lines(first_lines: Sequence[str]) -> Head:
    """Set the blank lines, comments and marks apart from the possible rows."""
    lines: list[Line] = []
    has_comments = False
    elements = set()
    follows_gap = False
    is_fenced = False
    for number, line in enumerate(first_lines, 1):
        text = line.strip(BLANK)
        if not text or text.startswith(DOCUMENT_START):
            follows_gap = bool(lines)
        elif text[0] in "`~" and FENCE.fullmatch(text) and (is_fenced or _is_preamble(lines)):
            is_fenced = True
        elif text[0] == "#" and is_comment(text):
            has_comments = True
        elif text[0] == "<" and (element := STRUCTURE.fullmatch(text)):
            elements.add((element["name"] or "?").lower())
        else:
            lines.append(Line(number, line[:_LONGEST_ROW], follows_gap))
            follows_gap = False
    return Head(lines, has_comments, elements, follows_gap, is_fenced)


def _is_preamble(lines: list[Line]) -> bool:
    """Whether nothing, or only a little prose, has come before."""
    return len(lines) < 3 and all(SPACES in line.text and TAB not in line.text for line in lines)


class Numbering(Enum):
    """How the numbers in a column go."""

    RESTARTS = auto()  # 1 2 3 1 2: they count the tokens of each sentence
    REPEATS = auto()  # 1 1 1 2 2: they name the sentences
    RUNS = auto()  # 1 2 3 4 5


class Sample:
    r"""The values in the first rows of a table.

    Parameters
    ----------
    lines : sequence of Line
    dialect : Dialect
    width : int, optional
        That of the header, to which the rows are cut or padded. Without one, the commonest.

    Attributes
    ----------
    rows : list of lists of str
        Those that have the table's width.
    has_gaps : bool
        Whether blank lines or empty rows stand between the rows.

    Examples
    --------
    >>> sample = Sample(sort_lines(["Pain\tNN", "eased\tVBD"]).lines, Dialect())
    >>> sample.width, sample.holds_tags(0), sample.holds_tags(1)
    (2, False, True)
    """

    def __init__(self, lines: Sequence[Line], dialect: Dialect, width: int | None = None) -> None:
        self.dialect = replace(dialect, holds_words=True)
        self.all_rows: list[list[str]] = []
        self._follows_gap: list[bool] = []
        self._columns: dict[int, list[str]] = {}
        after_empty_row = False
        for line, row in self._split(lines[:_VOTERS], width is not None or dialect.is_csv):
            is_filled = any(row)
            if is_filled:
                self.all_rows.append(row)
                self._follows_gap.append(line.follows_gap or after_empty_row)
            after_empty_row = not is_filled
        self.has_gaps = any(self._follows_gap[1:]) or any(line.follows_gap for line in lines[1:])

        if width is None:
            self.width = _usual_width(self.all_rows, dialect)
            self.rows = [
                row if len(row) == self.width else row[: self.width]
                for row in self.all_rows
                if len(row) == self.width or (len(row) > self.width and not any(row[self.width :]))
            ]
        else:
            self.width = width
            self.rows = [
                row if len(row) == width else (row + [""] * width)[:width] for row in self.all_rows
            ]

    def column(self, column: int) -> list[str]:
        """The values of a column, if there is such a column."""
        if column not in self._columns:
            self._columns[column] = [row[column] for row in self.rows if column < self.width]
        return self._columns[column]

    def filled(self, column: int) -> list[str]:
        """The values that are neither empty nor ``_``."""
        return [value for value in self.column(column) if value not in _BLANKS]

    def holds(self, column: int, test: str | Callable[[str], object]) -> bool:
        """Whether most values pass a test, or match a regular expression."""
        return most(
            re.compile(test).fullmatch if isinstance(test, str) else test, self.column(column)
        )

    def holds_tags(self, column: int) -> bool:
        """Whether most values are like tags, or are ``_``."""
        return self.holds(column, looks_like_tag) and not self.holds_entities(column)

    def holds_familiar_tags(self, column: int) -> bool:
        """Whether most of the filled cells have tags that we know, and not only punctuation."""
        values = self.filled(column)
        familiar = [value for value in values if is_familiar_tag(value)]
        return 2 * len(familiar) > len(values) and any(value[0].isalpha() for value in familiar)

    def holds_entities(self, column: int) -> bool:
        """Whether the values are labels such as ``B-PER`` and ``O``."""
        values = self.filled(column)
        return most("O".__eq__, values) or (bool(values) and all(map(_ENTITY.fullmatch, values)))

    def holds_numbers(self, column: int) -> bool:
        return most(is_number, self.filled(column))

    def holds_texts(self, column: int, words: int = 3) -> bool:
        """Whether most values have at least this many words."""
        spaced = [value for value in self.column(column) if SPACES in value]
        texts = sum(len(split_around_placeholders(value)) >= words for value in spaced)
        return 2 * texts > len(self.rows)

    def holds_lemmas(self, column: int, word: int) -> bool:
        """A lemma starts like its word; a note's id or a second tag does not."""

        def is_lemma(row: list[str]) -> bool:
            lemma = row[column].lower()
            return lemma in ("_", "<unknown>", "@card@") or lemma[:1] == row[word][:1].lower()

        return column < self.width and most(is_lemma, self.rows)

    def numbering(self, column: int) -> Numbering:
        """How the numbers of a column go, from each row to the next."""
        numbers = [whole_number(row[column]) if column < len(row) else -1 for row in self.all_rows]
        steps = []
        for (before, after), is_gap in zip(pairwise(numbers), self._follows_gap[1:], strict=True):
            if min(before, after) < 0:
                continue
            if after < before or (is_gap and after == before <= 1):
                steps.append(-1)
            elif not is_gap:
                steps.append(after - before)
        rises = sum(step > 0 for step in steps)
        if steps.count(0) >= max(rises / 2, 1):
            return Numbering.REPEATS
        return Numbering.RESTARTS if -1 in steps else Numbering.RUNS

    def has_stray_gaps(self, column: int) -> bool:
        """Whether this column's ids mark the sentences, rather than the blank lines do."""
        ids = [row[column] if column < len(row) else "" for row in self.all_rows]
        steps = Counter(
            (after not in ("", before), is_gap)
            for (before, after), is_gap in zip(pairwise(ids), self._follows_gap[1:], strict=True)
        )
        return bool(steps[True, False]) or steps[True, True] >= max(steps[False, True], 1)

    def describe(self, column: int) -> str:
        """What a column holds, in a word that quotes none of it."""
        if not self.filled(column):
            return "blank"
        if self.holds_numbers(column):
            return "numbers"
        if self.holds_entities(column):
            return "entity labels"
        if self.holds_familiar_tags(column):
            return "tags"
        if self.holds_texts(column):
            return "texts"
        return "labels" if self.holds_tags(column) else "words"

    def _split(self, lines: Sequence[Line], keeps_edges: bool) -> Iterator[tuple[Line, list[str]]]:
        """Each row's first line, and its values without their padding."""
        texts = [line.text if keeps_edges else line.text.strip(BLANK) for line in lines]
        separator = self.dialect.separator
        text = "".join(texts)
        if '"' in text and self.dialect.quotings != NO_QUOTES:
            rows = list(sample_rows(enumerate(texts), self.dialect))
            lines = [lines[row.line] for row in rows]
            cells = [row.cells for row in rows]
        else:
            cells = list(map(self.dialect.split, texts))
        if any(blank in text for blank in BLANK if blank != separator):
            cells = [[cell.strip(BLANK) for cell in row] for row in cells]
        return zip(lines, cells, strict=True)


def possible_samples(head: Head, quoting: Quoting | None = None) -> list[Sample]:
    """The rows as each separator that they may have would cut them, the likeliest first."""
    lines = head.lines
    texts = [line.text for line in lines[:_VOTERS]]

    def cut_at(separator: str) -> Sample:
        return Sample(lines, dialect_of(separator, texts, quoting))

    if _has_tabs(lines):
        tabbed = cut_at(TAB)
        if most(lambda row: "" in row, tabbed.all_rows):  # Several tabs may line the columns up.
            spaced = cut_at(SPACES)
            is_doubled = most(lambda row: not any(row[1::2]), tabbed.all_rows)
            if is_doubled or len(spaced.rows) > len(tabbed.rows):
                return [spaced]
        return [tabbed]
    separators = [
        separator
        for separator in CSV_SEPARATORS
        if 2 * sum(separator in line.text for line in lines) > len(lines)
    ]
    return [cut_at(separator) for separator in [*separators, SPACES]]


def _has_tabs(lines: Sequence[Line]) -> bool:
    """Whether half of the rows have a tab between cells, or a word and a tab before no tag."""
    inner_tabs = sum([TAB in line.text.strip(BLANK) for line in lines])
    if not inner_tabs or 2 * inner_tabs >= len(lines):
        return bool(inner_tabs)
    empty_tags = sum(line.text.endswith(TAB) and SPACES not in line.text for line in lines)
    return 2 * empty_tags >= len(lines)


def _usual_width(rows: list[list[str]], dialect: Dialect) -> int:
    widths = Counter([len(row) if row[-1] else filled_width(row) for row in rows])
    if set(widths) == {1, 2} and dialect.separator == TAB:  # Only some words have their tags.
        return 2
    return max(widths, key=lambda width: widths[width], default=0)
