"""Filling in the tag column of a file, and changing nothing else."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import IO

from .errors import CorpusError
from .layouts import check_columns, check_layout, parse
from .layouts.records import Record, Request
from .layouts.tables import Table
from .streams import Source
from .text import Text

TagSents = Callable[[list[list[str]]], Iterable[Sequence[tuple[str, str | None]]]]

_BATCH_TOKENS = 20_000


def fill_tags(
    source: Source,
    target: IO[bytes],
    tag_sents: TagSents,
    *,
    layout: str | None = None,
    columns: Iterable[int] | str | None = None,
    encoding: str | None = None,
) -> int:
    r"""Copy a CoNLL-U or column file, with new tags in its tag column.

    Every other byte stays: encoding, byte-order mark, line ends, spacing and comments.
    Gzipped input comes out plain. The file is streamed, a batch of sentences at a time.

    Parameters
    ----------
    source : path or binary stream
    target : binary stream
    tag_sents : callable
        Takes a list of sentences, each a list of words, and gives each as (word, tag) pairs.
    layout, columns, encoding : optional
        As for `open_corpus`.

    Returns
    -------
    int
        The number of tokens tagged.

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
    text = Text(source, encoding)
    pending: deque[str] = deque()  # lines that are read and not yet written

    def lines() -> Iterator[str]:
        for line in chain.from_iterable(text.blocks(keep_ends=True)):
            pending.append(line)
            yield _content(line)

    request = Request(text.name, check_layout(layout), check_columns(columns), needs_tags=False)
    found, table, records = parse(lines(), request)
    if found and not table:
        raise request.error(1, f"the layout is {found}, which has no tag column to fill in")

    def write(lines: Iterable[str]) -> None:
        try:
            target.write("".join(lines).encode(text.encoding))
        except UnicodeEncodeError:
            raise CorpusError(
                f"{text.name}: the tags cannot be written in {text.encoding}; save it as UTF-8"
            ) from None

    target.write(text.byte_order_mark)
    written = count = 0
    for batch in _batches(records):
        assert table
        tagged = tag_sents([[word for word, _ in record.tokens] for record in batch])
        out: list[str] = []
        for record, sentence in zip(batch, tagged, strict=True):
            for row, (_, tag) in zip(record.rows, sentence, strict=True):
                while written + len(out) < row:
                    out.append(pending.popleft())
                out[-1] = _with_tag(out[-1], table, record.width, tag or "_")
            count += len(sentence)
        write(out)
        written += len(out)
    write(pending)
    return count


def _batches(records: Iterable[Record]) -> Iterator[list[Record]]:
    batch, size = [], 0
    for record in records:
        batch.append(record)
        if (size := size + len(record.tokens)) >= _BATCH_TOKENS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _content(line: str) -> str:
    return line.rstrip("\r\n").removeprefix("\ufeff")


def _with_tag(line: str, table: Table, width: int, tag: str) -> str:
    cells = table.cells(_content(line), width)
    # Only blanks lie between cells, so each is the next match for its own text.
    start = end = 0
    for cell in cells[: table.tag + 1]:
        cell = cell.strip(" ")
        start = line.index(cell, end)
        end = start + len(cell)
    return line[:start] + tag + line[end:]
