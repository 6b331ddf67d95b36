"""Cutting a chunk into sentences of words."""

from corpora_readers.tables.rows import BLANK, split_around_placeholders
from nltk_dms.cli.tag.chunking import Chunk
from nltk_dms.documents.protocols import Segmenting
from nltk_dms.tokenize import Scan, locate, scan, scan_lines


def cut(chunk: Chunk, segmenter: Segmenting | None = None, offsets: bool = False) -> Scan:
    """A chunk's sentences. Those of tokenised input have no offsets unless they are asked for.

    Examples
    --------
    >>> cut(Chunk("It can't. Go", "text")).words
    [['It', 'ca', "n't", '.'], ['Go']]
    >>> cut(Chunk("It can't. Go", "tokens", offset=100), offsets=True).spans()
    [[(100, 102), (103, 109), (110, 112)]]
    """
    if chunk.kind == "text" and segmenter is None:
        return scan(chunk.text, chunk.offset)
    if chunk.kind == "lines" and segmenter is None:
        return scan_lines(chunk.text, chunk.offset)
    lines = chunk.text.split("\n")
    if segmenter is not None and is_raw(chunk):
        words = segmenter.tokenize_sents([line.strip(BLANK) for line in lines])
    elif chunk.kind == "tokens":
        words = list(map(_tokens, lines))
    else:
        words = [line.split("\t") for line in lines]
    if offsets or is_raw(chunk):
        return locate(chunk.text, words, chunk.offset)
    return Scan(words, spellings=words, offsets=b"")


def is_raw(chunk: Chunk) -> bool:
    """Whether a chunk is text as it was typed, and not tokens."""
    return chunk.kind in ("text", "lines")


def _tokens(line: str) -> list[str]:
    """A no-break space belongs to its word, unless the line has no other kind."""
    return split_around_placeholders(line) if " " in line.rstrip(" ") else line.split()
