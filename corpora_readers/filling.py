"""Filling in the tag column of a table, and changing nothing else."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, pairwise
from typing import IO

from corpora_readers.errors import CorpusError, quoted
from corpora_readers.formats import make_request
from corpora_readers.formats.columns.table import Table, TagColumn
from corpora_readers.formats.conllu import form_of
from corpora_readers.formats.parsing import parse
from corpora_readers.formats.records import ColumnsOption, Record, Request
from corpora_readers.formats.tokens import is_familiar_tag
from corpora_readers.io.text import Source, Text
from corpora_readers.tables.header import Header, is_name
from corpora_readers.tables.rows import (
    BLANK,
    SPACES,
    Dialect,
    Quoting,
    TableRow,
    in_quotes,
    unquote,
)
from corpora_readers.tagsets import penn_tag

TagSents = Callable[[list[list[str]]], Iterable[Sequence[tuple[str, str | None]]]]
LemmaSents = Callable[[list[list[str]]], Iterable[Sequence[str | None]]]
_NewColumns = dict[int, Sequence[str | None]]  # a value for each token; None leaves its cell

_BATCH_TOKENS = 20_000  # that are tagged at once, and so held in memory
_PLACEHOLDERS = ("-", "?")
_MISSING_IN_R = "NA"
_ODD_TAGS = ("-NONE-", "SPACE", "SP", "-LSB-", "-RSB-", "-LCB-", "-RCB-")
# Tags that are also everyday labels: a column of nothing else may mean "positive", be ticked,
# or hold phrases.
_AMBIGUOUS_TAGS = ("POS", "X", "XX", "NP", "PP")


def fill_tags(
    source: Source,
    target: IO[bytes],
    tag_sents: TagSents | None,
    *,
    upos_sents: TagSents | None = None,
    lemma_sents: LemmaSents | None = None,
    layout: str | None = None,
    columns: ColumnsOption = None,
    encoding: str | None = None,
    quoting: str | None = None,
) -> int:
    r"""Copy a CoNLL-U file or another table, with new tags in its tag column.

    Every other byte stays: encoding, byte-order mark, line ends, spacing and comments.
    Gzipped input comes out plain. The file is streamed, a batch of sentences at a time.
    A table of words alone gains a column.

    Parameters
    ----------
    source : path or binary stream
    target : binary stream
    tag_sents : callable or None
        Takes a list of sentences, each a list of words, and gives each as (word, tag) pairs.
    upos_sents : callable, optional
        The same, for UPOS tags. They go in the UPOS column, and `tag_sents` then fills only the
        blanks of the XPOS column. In a table with one tag column, they go there.
    lemma_sents : callable, optional
        Takes the same sentences, and gives a list of lemmas for each. They fill the blank cells
        of the lemma column, which the table must have.
    layout, columns, encoding, quoting : optional
        As for `open_corpus`. A tag column that `columns` names is added if it is not there.

    Returns
    -------
    int
        The number of tokens tagged.

    Raises
    ------
    CorpusError
        If a cell that would be overwritten holds anything but a part-of-speech tag, unless
        `columns` or the layout names its column. A heading alone is no proof.

    Examples
    --------
    >>> import io
    >>> nouns = lambda sentences: [[(word, "NN") for word in words] for words in sentences]
    >>> target = io.BytesIO()
    >>> fill_tags(io.BytesIO(b"Chest\t_\r\npain\t_\r\n"), target, nouns)
    2
    >>> target.getvalue()
    b'Chest\tNN\r\npain\tNN\r\n'
    """
    main_tagger = upos_sents or tag_sents
    if main_tagger is None:
        raise TypeError("fill_tags needs tag_sents or upos_sents; both are None")
    copier = _Copier(Text(source, encoding), target)
    request = make_request(copier.name, layout, columns, quoting)
    request = replace(request, needs_tags=False, wants_lemmas=lemma_sents is not None)
    parsed = parse(copier.lines(), request)
    table = parsed.table
    if table is None:
        if parsed.layout:
            raise request.error(
                1, f"the layout is {parsed.layout}, which has no tag column to fill"
            )
        copier.finish(None)
        return 0

    if lemma_sents and table.lemma is None:
        raise request.error(
            table.header.line if table.header else 1,
            "the table has no lemma column to fill; add one headed 'lemma', or write CoNLL-U",
        )

    main_column = table.upos if upos_sents and table.upos is not None else table.tag
    guard = _OverwriteGuard(table, main_column, request)
    count = 0
    for batch in _batches(parsed.records):
        sentences = [[word for word, _ in record.tokens] for record in batch]
        new_tags = _tags(main_tagger, sentences)
        guard.check(batch, new_tags)
        new_columns: _NewColumns = {main_column: new_tags}
        if tag_sents and main_column != table.tag:
            new_columns[table.tag] = _where_blank(batch, _tags(tag_sents, sentences))
        if lemma_sents and table.lemma is not None:
            new_columns[table.lemma] = _missing_lemmas(batch, lemma_sents(sentences))
        copier.copy(batch, new_columns, table)
        count += len(new_tags)
    copier.finish(table)
    return count


def _batches(records: Iterable[Record]) -> Iterator[list[Record]]:
    batch = []
    size = 0
    for record in records:
        batch.append(record)
        size += len(record.tokens)
        if size >= _BATCH_TOKENS:
            yield batch
            batch = []
            size = 0
    if batch:
        yield batch


def _tags(tagger: TagSents, sentences: list[list[str]]) -> list[str]:
    """The tags of all the tokens, in one list."""
    tags = []
    for words, tagged in zip(sentences, tagger(sentences), strict=True):
        if len(tagged) != len(words):
            raise ValueError(f"the tagger gave {len(tagged)} tags for {len(words)} words")
        tags += [tag or "_" for _, tag in tagged]
    return tags


def _where_blank(batch: list[Record], new_tags: list[str]) -> list[str]:
    old_tags = (tag for record in batch for _, tag in record.tokens)
    return [old or new for old, new in zip(old_tags, new_tags, strict=True)]


def _missing_lemmas(batch: list[Record], new: Iterable[Sequence[str | None]]) -> list[str | None]:
    """The new lemma of each token that has none, and None for the others."""
    return [
        None if old or not lemma else form_of(lemma)
        for record, lemmas in zip(batch, new, strict=True)
        for old, lemma in zip(record.lemmas or (), lemmas, strict=True)
    ]


class _OverwriteGuard:
    """Watches the old values of a column, and refuses unless each is blank or a part of speech."""

    def __init__(self, table: Table, column: int, request: Request) -> None:
        self._table = table
        self._column = column
        self._request = request
        self._own_tags: set[str] = set()
        self._has_sure_tag = False
        if table.tag_column is TagColumn.UNKNOWN:
            line = table.header.line if table.header else 1
            raise self._refusal(line, "no column is known to hold tags")

    def check(self, batch: list[Record], new_tags: Iterable[str]) -> None:
        """Raise `CorpusError` unless these sentences' old values may give way to the new tags."""
        if self._table.tag_column is TagColumn.CERTAIN:
            return
        self._own_tags.update(new_tags)
        unsure_lines = []
        for record in batch:
            for line, cells in zip(record.token_lines, record.cells, strict=True):
                old = unquote(cells[self._column].strip(BLANK))
                if not self._is_blank(old, cells[self._table.word].strip(BLANK), line):
                    self._check_tag(old, line)
                    unsure_lines.append(line)
        if unsure_lines and not self._has_sure_tag:
            raise self._refusal(unsure_lines[0], f"{self._name} holds no tags that we are sure of")

    @property
    def _name(self) -> str:
        headings = self._table.headings[self._column : self._column + 1]
        return " ".join([f"column {self._column}", *map(quoted, filter(is_name, headings))])

    def _is_blank(self, old: str, word: str, line: int) -> bool:
        if old in ("", "_"):
            return True
        if self._table.tag_column is TagColumn.NEW:
            raise self._refusal(line, f"this row has something in the new column {self._column}")
        is_own_tag = old == word and not word[0].isalnum()  # as punctuation often is
        is_headed = self._table.tag_column is TagColumn.HEADED
        if is_own_tag and is_headed:
            self._has_sure_tag = True
        return is_own_tag or old in _PLACEHOLDERS or (is_headed and old == _MISSING_IN_R)

    def _check_tag(self, old: str, line: int) -> None:
        if old in self._own_tags:
            self._has_sure_tag = True
        elif not _is_part_of_speech(old):
            raise self._refusal(line, f"{self._name} holds no tag that we know on this line")
        elif old[0].isalpha() and old not in _AMBIGUOUS_TAGS and is_familiar_tag(old):
            self._has_sure_tag = True

    def _refusal(self, line: int, problem: str) -> CorpusError:
        table = self._table
        overwrite = f"{table.word},{self._column} overwrites it"
        if table.tag_column in (TagColumn.NEW, TagColumn.UNKNOWN):
            remedy = f"give the word's and the tag's column; {table.word},{table.tag} adds one"
        elif table.is_ragged or table.counter is not None:
            remedy = overwrite
        else:
            remedy = f"{overwrite}, and {table.word},{table.width} adds one"
        return self._request.error(
            line,
            f"{problem}, so it was not filled in; {table.description}; "
            f"the columns option (--columns) settles it: {remedy}",
        )


@lru_cache(1000)
def _is_part_of_speech(cell: str) -> bool:
    """Whether a cell holds a tag that we know, or a treebank's alternatives such as ``JJ|VBN``."""
    return all(
        is_familiar_tag(tag) or tag in _ODD_TAGS or (tag == tag.upper() and penn_tag(tag))
        for tag in cell.split("|")
    )


class _Copier:
    """Keeps each line as it was written, from when it is parsed until it is copied out."""

    def __init__(self, text: Text, target: IO[bytes]) -> None:
        self.name = text.name
        self.line_number = 0  # of the last line that was taken for copying
        self._text = text
        self._target = target
        self._waiting: deque[str] = deque()
        self._has_started = False

    def lines(self) -> Iterator[str]:
        """The lines for the parser."""
        for line in chain.from_iterable(self._text.blocks(keep_ends=True)):
            self._waiting.append(line)
            yield _content(line)

    def copy(self, batch: list[Record], new_columns: _NewColumns, table: Table) -> None:
        """Write the lines up to the batch's last, with a new value for each token and column."""
        output = []
        token = 0
        for record in batch:
            for line_number, cells in zip(record.token_lines, record.cells, strict=True):
                while self.line_number + 1 < line_number:
                    output.append(self._take_other_line(table))
                values = {column: new[token] for column, new in new_columns.items()}
                row = record.quoted_rows.get(line_number)
                output.append(self._take_row(cells, row, values, table.dialect))
                token += 1
        self._write(output)

    def finish(self, table: Table | None) -> None:
        """Write whatever follows the last token."""
        output = []
        while self._waiting:
            output.append(self._take_other_line(table))
        self._write(output)

    def _take_line(self) -> str:
        self.line_number += 1
        return self._waiting.popleft()

    def _take_row(
        self,
        cells: list[str],
        row: TableRow | None,
        values: Mapping[int, str | None],
        dialect: Dialect,
    ) -> str:
        """The next row with new values in some columns. `row` is given if it has quotes."""
        lines = [self._take_line() for _ in range(row.last_line - row.line + 1 if row else 1)]
        written = _as_written(row.written, lines) if row else list(cells)
        whole = "".join(lines)
        text = _content(whole)
        edited = text
        for column, value in values.items():
            old = cells[column].strip(BLANK) if column < len(cells) else ""
            if value and value != (old or "_"):
                written += [""] * (column + 1 - len(written))
                cell = _cell_like(written[column], value, dialect, row)
                edited = _with_cell(edited, written, column, cell, dialect.separator)
        return whole.replace(text, edited, 1)

    def _take_other_line(self, table: Table | None) -> str:
        """A line that is no token. A header, or its copy, gains the heading of a new column."""
        if table and table.header and table.tag_column is TagColumn.NEW:
            header = table.header
            is_copy = _content(self._waiting[0]).strip(BLANK) == header.row.text.strip(BLANK)
            if self.line_number + 1 == header.line or is_copy:
                return self._take_header(header, table)
        return self._take_line()

    def _take_header(self, header: Header, table: Table) -> str:
        row = header.row
        if row.written == row.cells:
            cells = header.dialect.split(_content(self._waiting[0]))
            row = row._replace(cells=cells, written=cells)
        column = table.tag - header.has_row_names
        return self._take_row(row.cells, row, {column: table.new_heading}, header.dialect)

    def _write(self, lines: list[str]) -> None:
        encoding = self._text.encoding
        try:
            data = "".join(lines).encode(encoding)
        except UnicodeEncodeError:
            raise CorpusError(
                f"{self.name}: the tags cannot be written in {encoding}; save it as UTF-8"
            ) from None
        if not self._has_started:
            self._has_started = True
            self._target.write(self._text.byte_order_mark)
        self._target.write(data)


def _as_written(cells: list[str], lines: list[str]) -> list[str]:
    """A row's cells with the file's own line ends, for which the parser saw line feeds."""
    breaks = (
        above[len(above.rstrip("\r\n")) :] + ("\ufeff" if below.startswith("\ufeff") else "")
        for above, below in pairwise(lines)
    )
    return [re.sub("\n", lambda _: next(breaks), cell) for cell in cells]


def _cell_like(old: str, value: str, dialect: Dialect, row: TableRow | None) -> str:
    """The cell for a value: in quotes if it needs them, or if the old cell has them."""
    if row is None:
        return dialect.cell(value, Quoting.DOUBLE if dialect.is_csv else Quoting.NONE)
    is_quoted = old.lstrip(" ").startswith('"') if old else Quoting.NONE not in dialect.quotings
    is_needless = old.strip(BLANK) in ('","', '""""') and Quoting.NONE in dialect.quotings
    if is_quoted and not is_needless:
        return in_quotes(value, row.quoting)
    return dialect.cell(value, row.quoting)


def _with_cell(row: str, cells: list[str], column: int, new: str, separator: str) -> str:
    """A row with one cell replaced, or added if the row stops short of it. `cells` follows suit."""
    old = cells[column]
    before = cells[:column]
    cells[column] = new
    # Only separators and blanks lie between cells, so each is the next match for its own text.
    position = 0
    for i, cell in enumerate([*before, old]):
        if separator == SPACES and not cell:
            return row.rstrip(BLANK) + separator * (column - i + 1) + new
        if position > len(row):
            return row + separator * (column - i + 1) + new
        start = row.index(cell, position)
        position = start + len(cell) + 1
    value = old.strip(BLANK)
    start += old.index(value)
    return row[:start] + new + row[start + len(value) :]


def _content(line: str) -> str:
    return line.rstrip("\r\n").removeprefix("\ufeff")
