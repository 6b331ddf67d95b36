"""Cutting a sketch into passages, which are tokenised apart from each other.

Whether a passage ends depends only on its own characters. So a stream can be cut at the end of any
passage without waiting for more, and gives the same tokens as the whole text.
"""

import re
from collections.abc import Iterator

from nltk_dms.tokenize.reference import kinds
from nltk_dms.tokenize.reference.kinds import WordLists

# A passage with no sure end is cut anyway, to bound a stream's memory: after so many lines,
MOST_LINES = 200
# or at the first line break or sure end after so many characters,
LONG = 100_000
# or at the first space after so many.
TOO_LONG = 200_000
# How far back from a gap the word before a stop is looked for.
_REACH = 64

_GAP = re.compile("[ \n]")


def passage_ends(sketch: str, lists: WordLists) -> Iterator[int]:
    """The end of each passage that is complete. Text after the last may yet go on.

    Examples
    --------
    >>> from nltk_dms.tokenize.knowledge import word_lists
    >>> lists = WordLists(word_lists())
    >>> list(passage_ends("It rained.\\nWe saw Dr.\\nOak\\n\\nThen", lists))
    [11, 27]
    """
    start = 0
    line_start = 0
    lines = 0
    for gap in _GAP.finditer(sketch):
        position = gap.start()
        size = position - start
        if gap[0] == "\n":
            lines += 1
            line = sketch[line_start:position].rstrip(" ")
            line_start = position + 1
            ends = (
                not line
                or lines >= MOST_LINES
                or size >= LONG
                or _surely_ends(line[-_REACH:], lists)
            )
        elif size >= LONG:
            before = sketch[max(line_start, position - _REACH) : position]
            ends = size >= TOO_LONG or _surely_ends(before, lists)
        else:
            ends = False
        if ends:
            start = position + 1
            line_start = start
            lines = 0
            yield start


def _surely_ends(words: str, lists: WordLists) -> bool:
    """Whether a sentence ends with these words, whatever may follow."""
    if words.endswith(("?", "!")):
        return kinds.is_at(words, len(words) - 2, kinds.ALPHANUMERICS)
    words = words.rstrip(kinds.CLOSERS)
    if not words.endswith("."):
        return False
    stop = len(words) - 1
    word = lists.word_before(words, stop)
    if lists.has(word, "user"):
        return False
    if kinds.is_at(words, stop - 1, kinds.CLOSERS):
        return True
    if kinds.is_at(words, stop - 1, kinds.DIGITS):
        # A number that is alone on its line is a list mark.
        return kinds.skip_back(words, stop, kinds.DIGITS + ". ") > 0
    if not word or word.endswith("."):
        return False
    return not lists.is_abbreviation(word) and not lists.has(word, "numbering")
