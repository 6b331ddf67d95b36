"""Reading a column file: its rows are gathered into sentences, and their cells become tokens."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from corpora_readers.document import Lemmas, TaggedSentence
from corpora_readers.errors import Malformed
from corpora_readers.formats.columns.marks import BREAK_MARK, MARK_STARTS, Mark, Marks, is_comment
from corpora_readers.formats.columns.table import EXTRA_ROW, Table, whole_number
from corpora_readers.formats.conllu import word_of
from corpora_readers.formats.records import MAX_SENTENCE_LENGTH, Record, Request, check_length
from corpora_readers.formats.tokens import FullStops, Tags, unescape
from corpora_readers.tables.header import Header
from corpora_readers.tables.rows import (
    BLANK,
    MAX_COLUMNS,
    NO_QUOTES,
    SPACES,
    Splitter,
    TableRow,
    filled_width,
    split_around_placeholders,
    unquote,
)

_NUMBERS = {str(number): number for number in range(1000)}  # A look-up is faster than `int`.


_NEEDS_CARE = re.compile(rf"[&_\n{BLANK}]")  # A word without these is its cell, as it stands.
_SPACE_TAGS = ("_SP", "SP", "SPACE")  # spaCy makes tokens of line breaks and extra spaces
_XML_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&apos;": "'"}
_XML_ENTITY = re.compile("|".join(_XML_ENTITIES))
_NO_LEMMA = ("", "_", "<unknown>", "@card@", "@ord@")  # The last three are TreeTagger's.
_MISC = 9  # CoNLL-U's last column
_LEMMAS_SHARED = 50_000  # Equal lemmas are one string, which saves time and memory.
_SPLIT_FORM = 5  # CoNLL-2008's column for the parts of a hyphenated word


class _SentenceRows(NamedTuple):
    """The cells and the line of each row of a sentence, and where the sentence belongs."""

    rows: list[list[str]]
    lines: list[int]
    quoted_rows: dict[int, TableRow]
    document: str | int | None
    starts_paragraph: bool


def read_table(table: Table, lines: Iterable[str], request: Request) -> Iterator[Record]:
    r"""The sentences of a table.

    Examples
    --------
    >>> from corpora_readers.formats.columns.table import NAMED_TABLES
    >>> [s.tokens for s in read_table(NAMED_TABLES["two-column"], ["Go\tVB"], Request())]
    [[('Go', 'VB')]]
    """
    numbered: Iterator[tuple[int, str]] = enumerate(chain(lines, [BREAK_MARK]), 1)
    if table.header:
        numbered = _without_headers(numbered, table.header)
    return _records(_sentences(table, numbered, request), table, request)


def _sentences(
    table: Table, numbered: Iterable[tuple[int, str]], request: Request
) -> Iterator[_SentenceRows]:
    """Gather the rows of each sentence. The last line must be `BREAK_MARK`.

    This is one loop, since it runs for every token of a corpus.
    """
    marks = Marks(table, request)
    boundaries = _Boundaries(table) if _has_boundary_cells(table) else None
    splitter = Splitter(numbered, table.dialect, request.name)
    separator = table.dialect.separator
    may_have_quotes = table.dialect.quotings != NO_QUOTES
    blank_line = Mark.COMMENT if table.ignores_gaps else Mark.BREAK
    is_sheet = table.is_sheet
    counter = table.counter
    first_number = table.first_number
    width = table.width
    sentence = _SentenceRows([], [], {}, None, False)
    rows: list[list[str]] = []  # those of `sentence`; empty between sentences
    try:
        for number, line in splitter.lines:
            text = line.strip(BLANK)
            if not text or text[0] in MARK_STARTS:
                mark = marks.read(text, inside_sentence=bool(rows)) if text else blank_line
                if mark is Mark.BREAK and rows:
                    yield sentence
                    rows = []
                if mark is not Mark.TOKEN:
                    continue

            # This cuts a regular row without quotes. The splitter takes any other.
            if separator == SPACES:
                cells = split_around_placeholders(text)
            else:
                cells = (line if is_sheet else text).split(separator, MAX_COLUMNS)
            row = None
            if len(cells) != width or (may_have_quotes and '"' in line):
                row = splitter.row(number, line if is_sheet else text)
                cells = row.cells
                if table.is_ragged and not rows:
                    width = max(filled_width(cells), table.width)
                if len(cells) != width:
                    cells = table.fitted(row._replace(text=line), width)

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
                sentence = _SentenceRows(rows, lines, {}, document, marks.start_sentence())
                last_safe_line = number + MAX_SENTENCE_LENGTH
            elif number > last_safe_line:
                check_length(rows)
            rows.append(cells)
            lines.append(number)
            if row and row.written is not row.cells:
                sentence.quoted_rows[number] = row
    except Malformed as problem:
        raise request.error(number, problem) from None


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
    numbered: Iterable[tuple[int, str]], header: Header
) -> Iterator[tuple[int, str]]:
    """Mark the title, the header, and the header's copies in files that were joined."""
    header_text = header.row.text.strip(BLANK)
    for number, line in numbered:
        text = line.strip(BLANK)
        is_above = number <= header.last_line and not is_comment(text)
        yield number, BREAK_MARK if is_above or text == header_text else line


def _has_boundary_cells(table: Table) -> bool:
    """Whether `_Boundaries` could find anything. Most treebanks are read faster without it."""
    columns = (table.document, table.sentence, table.restart)
    return table.is_sheet or table.ends_at_stops or columns != (None, None, None)


class _Boundaries:
    """Follows the rows of a table.

    Attributes
    ----------
    document : str, optional
        The last value in the document column.
    """

    def __init__(self, table: Table) -> None:
        self.document: str | None = None
        self._table = table
        self._sentence: str | None = None
        self._number = -1
        self._stops = FullStops()

    def starts_sentence(self, cells: list[str], follows_break: bool) -> bool:
        """Take the next row, and say whether the sentence ended before it."""
        table = self._table
        word = cells[table.word].strip(BLANK)
        # A spreadsheet's blank line is a row of empty cells, perhaps with a row number.
        starts = not (word or cells[table.tag].strip(BLANK) or table.ignores_gaps)
        if table.document is not None:
            document = cells[table.document].strip(BLANK) or self.document
            starts |= document != self.document
            self.document = document
        if table.sentence is not None:
            sentence = cells[table.sentence].strip(BLANK) or self._sentence
            starts |= sentence != self._sentence
            self._sentence = sentence
        if table.restart is not None:
            number = whole_number(cells[table.restart].strip(BLANK), self._number)
            starts |= number < self._number
            self._number = number
        if not table.ends_at_stops:
            return starts
        if starts or follows_break:
            self._stops = FullStops()
        return self._stops.starts_sentence(word, cells[table.tag].strip(BLANK)) or starts


def _records(
    sentences: Iterable[_SentenceRows], table: Table, request: Request
) -> Iterator[Record]:
    """A record for each sentence that has tokens."""
    reader = _TokenReader(table, request)
    for sentence in sentences:
        tokens, lines = reader.read(sentence)
        if table.layout == "conll2012":
            tokens = _without_markup(tokens)
        if not tokens:
            continue
        rows = sentence.rows
        if len(rows) != len(lines):
            row_at = dict(zip(sentence.lines, rows, strict=True))
            rows = [row_at[line] for line in lines]
        yield Record(
            lines[0],
            tokens,
            sentence.document,
            sentence.starts_paragraph,
            token_lines=lines,
            cells=rows,
            quoted_rows=sentence.quoted_rows,
            lemmas=reader.lemmas(rows),
        )
    reader.check_some_tag_was_found()


class _TokenReader:
    def __init__(self, table: Table, request: Request) -> None:
        self._table = table
        self._request = request
        self._tags = Tags(request, may_be_empty=table.is_sheet or table.optional_cells > 0)
        self._lemma_of = lru_cache(_LEMMAS_SHARED)(self._lemma)
        self._tag_column = table.tag
        # The tag column that is not being read, and the first line on which it has a tag.
        self._other_column = table.upos
        self._other_line = 0
        if request.needs_upos and table.upos is not None:
            self._tag_column = table.upos
            self._other_column = table.tag
        elif request.columns or not request.needs_tags:
            self._other_column = None

    def read(self, sentence: _SentenceRows) -> tuple[TaggedSentence, list[int]]:
        """The tokens, and the line of each."""
        if self._other_column is not None and not self._other_line:
            self._watch_other_column(sentence.rows[0][self._other_column], sentence.lines[0])
        tags = self._tags
        word_column = self._table.word
        tag_column = self._tag_column
        words = [cells[word_column] for cells in sentence.rows]
        if all(words) and not _NEEDS_CARE.search("".join(words)):
            try:
                found = [tags[cells[tag_column]] for cells in sentence.rows]
                return list(zip(words, found, strict=True)), sentence.lines
            except Malformed:
                pass  # Reading row by row finds the line.
        return self._read_row_by_row(sentence)

    def lemmas(self, rows: list[list[str]]) -> Lemmas | None:
        """The lemma in each of these rows, if they are wanted and the table has them."""
        column = self._table.lemma
        if column is None or not self._request.wants_lemmas:
            return None
        return [self._lemma_of(cells[column]) for cells in rows]

    def check_some_tag_was_found(self) -> None:
        """Refuse a file whose tags are all in the other tag column."""
        if not self._other_line or any(self._tags.values()):
            return
        table = self._table
        if self._request.needs_upos:
            problem = "the UPOS column is _ throughout; use another tagset"
        else:
            problem = (
                "the XPOS column is _ throughout; use the tagset 'upos' or set the columns "
                f"option to {table.word},{table.upos} for the coarse (UPOS) tags, or to "
                f"{table.word},{table.tag} to read the words as unlabelled"
            )
        raise self._request.error(self._other_line, problem)

    def _lemma(self, cell: str) -> str | None:
        lemma = cell.strip(BLANK)
        return None if lemma in _NO_LEMMA else lemma

    def _watch_other_column(self, cell: str, line: int) -> None:
        if cell.strip(BLANK) not in ("", "_"):
            self._other_line = line

    def _read_row_by_row(self, sentence: _SentenceRows) -> tuple[TaggedSentence, list[int]]:
        tokens: TaggedSentence = []
        lines = []
        for cells, line in zip(sentence.rows, sentence.lines, strict=True):
            try:
                word = self._word(cells)
                if word is not None:
                    tokens.append((word, self._tags[cells[self._tag_column]]))
                    lines.append(line)
            except Malformed as problem:
                raise self._request.error(line, problem) from None
        return tokens, lines

    def _word(self, cells: list[str]) -> str | None:
        """A row's word, or None if the row is no token."""
        table = self._table
        word = cells[table.word].strip(BLANK)
        if not word.strip(f"{BLANK}\n"):
            tag = cells[table.tag].strip(BLANK)
            if table.is_sheet and (not tag or tag in _SPACE_TAGS):
                return None
            raise Malformed(f"the word in column {table.word} is empty; repair the row")
        if "\n" in word:
            raise Malformed('the word runs over several lines; write a lone quote as """"')
        if word == "_" and table.layout == "conll2008" and cells[_SPLIT_FORM] != "_":
            return None
        if "_" in word and table.layout == "conllu":
            return word_of(word, cells[_MISC])
        if table.layout == "vertical":
            return _XML_ENTITY.sub(lambda entity: _XML_ENTITIES[entity[0]], word)
        return word


def _without_markup(tokens: TaggedSentence) -> TaggedSentence:
    if tokens == [("nullp", "XX")]:  # stands for a sentence that was all repairs
        return []
    return [(unescape(word, tag), tag) for word, tag in tokens]
