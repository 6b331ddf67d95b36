"""Reading an input in chunks of whole sentences as they arrive, and tokenising a chunk."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from corpora_readers.errors import CorpusError
from corpora_readers.inspection import read_words
from corpora_readers.io.text import MAX_LINE_LENGTH
from corpora_readers.tables.rows import BLANK, split_around_placeholders
from corpora_readers.tables.texts import Row, TextField
from nltk_dms import tokenize
from nltk_dms.documents.protocols import Segmenting
from nltk_dms.pipeline.inputs import PARQUET, Input
from nltk_dms.pipeline.options import Options
from nltk_dms.tokenize import Scan, locate, scan, scan_lines

_COLUMN_SENTENCES = 500  # Sentences of a column file in one chunk.
_MARK = re.compile(r"\W")
_MOST_UNSPACED_MARKS = 500_000  # Each may be a token, and all would be held at once.


class Chunk(NamedTuple):
    """Text that can be tagged apart from all other text.

    Attributes
    ----------
    text : str
        Unless it is raw text, each line is a sentence. The words of a column file have tabs
        between them.
    kind : str
        One of `options.KINDS`.
    offset : int
        The characters before it in the input.
    row : Row or None
        The row whose text it is, in a table or JSON lines. Offsets then count within that text.
    """

    text: str
    kind: str
    offset: int = 0
    row: Row | None = None


def read_chunks(
    source: Input,
    options: Options,
    *,
    by_lines: bool = False,
    offsets: bool = False,
    abbreviations: frozenset[str] = frozenset(),
) -> Iterator[Chunk]:
    """The chunks of an input.

    With `by_lines`, no sentence of raw text runs across a line's end. With `offsets`, those of
    the chunks are exact even where the input is read by lines.
    """
    kind = source.contents.kind
    if kind == PARQUET:
        raise CorpusError(
            f"{source.name}: Parquet can only be tagged into Parquet, as with -o tokens.parquet; "
            "for anything else, save its texts as CSV or JSON lines"
        )
    if source.contents.text_field is not None:
        return _row_chunks(source, source.contents.text_field)
    if kind == "columns":
        return _column_chunks(source, options)
    is_typed = source.stream.isatty()  # Someone typing wants an answer to each line.
    if kind == "text" and not by_lines and not is_typed:
        return _raw_chunks(source, abbreviations)
    return _line_chunks(source, offsets)


def gathered(chunks: Iterable[Chunk], size: int) -> Iterator[list[Chunk]]:
    """Chunks in lists of at least `size` characters, while they last."""
    held = []
    held_size = 0
    for chunk in chunks:
        held.append(chunk)
        held_size += len(chunk.row.written) if chunk.row else len(chunk.text) + 1
        if held_size >= size:
            yield held
            held = []
            held_size = 0
    if held:
        yield held


def _raw_chunks(source: Input, abbreviations: frozenset[str]) -> Iterator[Chunk]:
    offset = 0
    for text in tokenize.chunks(_spaced_pieces(source), abbreviations=abbreviations):
        yield Chunk(text, "text", offset)
        offset += len(text)


def _spaced_pieces(source: Input) -> Iterator[str]:
    """The text as it arrives. Without a space or a line end it could not be cut, only held."""
    unspaced = 0
    marks = 0
    for piece in source.text.pieces():
        has_gap = " " in piece or "\n" in piece or "\r" in piece
        unspaced = 0 if has_gap else unspaced + len(piece)
        marks = 0 if has_gap else marks + len(_MARK.findall(piece))
        if marks > _MOST_UNSPACED_MARKS:
            raise CorpusError(
                f"{source.name}: found {_MOST_UNSPACED_MARKS:,} punctuation marks with no space "
                "or line end among them, which is the limit; break the text into lines"
            )
        if unspaced > MAX_LINE_LENGTH:
            raise CorpusError(
                f"{source.name}: found no space or line end in {MAX_LINE_LENGTH:,} characters, "
                "which is the limit; break the text into lines"
            )
        yield piece


def _line_chunks(source: Input, offsets: bool) -> Iterator[Chunk]:
    offset = 0
    for lines in source.text.blocks(keep_ends=offsets):
        text = "\n".join(map(_padded, lines) if offsets else lines)
        yield Chunk(text, source.contents.kind, offset)
        offset += len(text) + 1


def _padded(line: str) -> str:
    r"""A line that is as long as it was, once a line feed is put in place of its own end.

    Examples
    --------
    >>> _padded("Go\r\n"), _padded("Go\n"), _padded("Go")
    ('Go ', 'Go', 'Go')
    """
    content = line.rstrip("\r\n")
    # Joining files with `cat` leaves their byte-order marks at the starts of lines.
    return content.removeprefix("\ufeff").rjust(len(content)).ljust(len(line) - 1)


def _column_chunks(source: Input, options: Options) -> Iterator[Chunk]:
    sentences = read_words(
        source.stream,
        layout=options.layout,
        columns=options.columns,
        encoding=options.encoding,
        quoting=options.quoting,
    )
    while batch := list(islice(sentences, _COLUMN_SENTENCES)):
        yield Chunk("\n".join(map("\t".join, batch)), "columns")


def _row_chunks(source: Input, text_field: TextField) -> Iterator[Chunk]:
    kind = source.contents.kind
    lines = chain.from_iterable(source.text.blocks(keep_ends=True))
    for row in text_field.rows(lines, source.name):
        # JSON can spell a NUL, which no other input has. Spaces keep the offsets as they are.
        text = (row.text or "").replace("\0", " ")
        if kind != "text":
            text = text.replace("\r\n", " \n").replace("\r", "\n")
        yield Chunk(text, kind, row=row)


def cut(
    chunk: Chunk,
    segmenter: Segmenting | None = None,
    offsets: bool = False,
    abbreviations: frozenset[str] = frozenset(),
) -> Scan:
    """A chunk's sentences. Those of tokenised input have no offsets unless they are asked for.

    Examples
    --------
    >>> cut(Chunk("It can't. Go", "text")).words
    [['It', 'ca', "n't", '.'], ['Go']]
    >>> cut(Chunk("It can't. Go", "tokens", offset=100), offsets=True).spans()
    [[(100, 102), (103, 109), (110, 112)]]
    """
    if chunk.kind == "text" and segmenter is None:
        return scan(chunk.text, chunk.offset, abbreviations=abbreviations)
    if chunk.kind == "lines" and segmenter is None:
        return scan_lines(chunk.text, chunk.offset, abbreviations=abbreviations)
    lines = chunk.text.split("\n")
    if segmenter is not None and is_raw(chunk):
        words = segmenter.tokenize_sents([line.strip(BLANK) for line in lines])
    elif chunk.kind == "tokens":
        words = list(map(_tokens, lines))
    else:
        words = [line.split("\t") for line in lines]
    if offsets or is_raw(chunk):
        return locate(chunk.text, words, chunk.offset)
    return Scan(words, norms=words, offsets=b"")


def is_raw(chunk: Chunk) -> bool:
    """Whether a chunk is text as it was typed, and not tokens."""
    return chunk.kind in ("text", "lines")


def _tokens(line: str) -> list[str]:
    """A no-break space belongs to its word, unless the line has no other kind."""
    return split_around_placeholders(line) if " " in line.rstrip(" ") else line.split()
