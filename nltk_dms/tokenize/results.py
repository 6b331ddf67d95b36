"""What tokenising with offsets gives."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import NamedTuple

Span = tuple[int, int]  # A start and an end, as in a slice.
# For each sentence, bare tags or (word, tag) pairs.
Tags = Sequence[Sequence[str | tuple[str, str]]]


class Token(NamedTuple):
    """A tagged word and its place in the text: ``text[start:end] == word``."""

    word: str
    tag: str
    start: int
    end: int


class Scan(NamedTuple):
    """A text's sentences, ready to be tagged.

    Attributes
    ----------
    words : list of list of str
        Each sentence's words, exactly as they were written.
    norms : list of list of str
        The same words as a tagger should see them. A sentence in which none differs is the very
        list that `words` holds.
    offsets : bytes
        Each word's start and end, as 64-bit integers. Packed, they cost no objects until needed.
    """

    words: list[list[str]]
    norms: list[list[str]]
    offsets: bytes

    def spans(self) -> list[list[Span]]:
        """The start and end of each word, sentence by sentence.

        Examples
        --------
        >>> from nltk_dms.tokenize import scan
        >>> scan("Go on. Stop").spans()
        [[(0, 2), (3, 5), (5, 6)], [(7, 11)]]
        """
        numbers = array("q", self.offsets)
        spans = zip(numbers[0::2], numbers[1::2], strict=True)
        return [list(islice(spans, len(sentence))) for sentence in self.words]


def pack_offsets(spans: Iterable[Span]) -> bytes:
    """Spans in the form of `Scan.offsets`."""
    return array("q", chain.from_iterable(spans)).tobytes()
