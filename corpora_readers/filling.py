"""Filling in the tag column of a table, and changing nothing else."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import IO

from corpora_readers.errors import CorpusError, Malformed
from corpora_readers.formats import check_layout
from corpora_readers.formats.conllu import form_of
from corpora_readers.formats.parsing import parse
from corpora_readers.formats.records import Record
from corpora_readers.formats.request import ColumnsOption, Request, check_columns
from corpora_readers.formats.tables.editing import with_heading, with_value
from corpora_readers.formats.tables.overwriting import OverwriteGuard
from corpora_readers.formats.tables.table import Table
from corpora_readers.io.text import Source, Text
from corpora_readers.tables.rows import BLANK

TagSents = Callable[[list[list[str]]], Iterable[Sequence[tuple[str, str | None]]]]
LemmaSents = Callable[[list[list[str]]], Iterable[Sequence[str | None]]]

_BATCH_TOKENS = 20_000  # that are tagged at once, and so held in memory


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
    layout, columns, encoding : optional
        As for `open_corpus`. A tag column that `columns` names is added if it is not there.

    Returns
    -------
    int
        The number of tokens tagged.

    Raises
    ------
    CorpusError
        If no column is known to be the tag column: by its heading, by the layout, or because it
        holds tags or blanks.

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
    request = Request(copier.name, check_layout(layout), check_columns(columns), needs_tags=False)
    parsed = parse(copier.lines(), replace(request, wants_lemmas=lemma_sents is not None))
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
    guard = OverwriteGuard(table, request)
    count = 0
    for batch in _batches(parsed.records):
        sentences = [[word for word, _ in record.tokens] for record in batch]
        new_tags = _tags(main_tagger, sentences)
        guard.check(batch, new_tags)
        new_columns: dict[int, Sequence[str | None]] = {main_column: new_tags}
        if tag_sents and main_column != table.tag:
            new_columns[table.tag] = _where_blank(batch, _tags(tag_sents, sentences))
        if lemma_sents and table.lemma is not None:
            new_columns[table.lemma] = _missing_lemmas(batch, lemma_sents(sentences))
        try:
            copier.copy(batch, new_columns, table)
        except Malformed as problem:
            raise request.error(copier.line_number, problem) from None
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

    def copy(
        self, batch: list[Record], new_columns: dict[int, Sequence[str | None]], table: Table
    ) -> None:
        """Write the lines up to the batch's last, with a new value for each token and column."""
        output = []
        token = 0
        for record in batch:
            for line_number in record.token_lines:
                while self.line_number + 1 < line_number:
                    output.append(self._take_other_line(table))
                line = self._take_row(table)
                row = _content(line)
                edited = row
                for column, values in new_columns.items():
                    if value := values[token]:
                        edited = with_value(edited, table, record.width, column, value)
                output.append(line.replace(row, edited, 1))
                token += 1
        self._write(output)

    def finish(self, table: Table | None) -> None:
        """Write whatever follows the last token."""
        self._write([self._take_other_line(table) for _ in range(len(self._waiting))])

    def _take_line(self) -> str:
        self.line_number += 1
        return self._waiting.popleft()

    def _take_row(self, table: Table) -> str:
        line = self._take_line()
        while '"' in line and table.is_unfinished(_content(line)):
            line += self._take_line()
        return line

    def _take_other_line(self, table: Table | None) -> str:
        line = self._take_line()
        row = _content(line)
        if table and table.header and row.strip(BLANK) == table.header.text:
            return line.replace(row, with_heading(row, table), 1)
        return line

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


def _content(line: str) -> str:
    return line.rstrip("\r\n").removeprefix("\ufeff")
