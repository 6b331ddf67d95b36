"""Cutting a chunk of input into sentences of words."""

from collections.abc import Sequence
from typing import NamedTuple

from corpora_readers.layouts.words import BLANK, split_around_placeholders
from nltk_dms.documents.protocols import Segmenting


class Cut(NamedTuple):
    """The words of each sentence, and its raw text where there is one."""

    words: list[list[str]]
    texts: Sequence[str | None]


def cut(lines: list[str], kind: str, segmenter: Segmenting | None) -> Cut:
    """The sentences of lines that hold this kind of input."""
    if kind == "tokens":
        return Cut([_tokens(line) for line in lines], [None] * len(lines))
    if kind == "columns":
        return Cut([line.split("\t") for line in lines], [None] * len(lines))
    if segmenter is not None:
        texts = [line.strip(BLANK) for line in lines]
        return Cut(segmenter.tokenize_sents(texts), texts)
    from nltk_dms.tokenize import tokenizing  # Only raw text is worth NLTK's slow import.

    if kind == "lines":
        found = [tokenizing.sentence(line) for line in lines]
    else:
        found = [sentence for line in lines for sentence in tokenizing.sentences(line)]
    return Cut([words for _, words in found], [text for text, _ in found])


def _tokens(line: str) -> list[str]:
    """A no-break space belongs to its word, unless the line has no other kind."""
    return split_around_placeholders(line) if " " in line else line.split()
