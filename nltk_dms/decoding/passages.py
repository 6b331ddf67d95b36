"""Cutting the tokens of a whole passage into sentences. The kernel mirrors this module.

Most callers hand `pos_tag` several sentences at once. A model has learned how sentences start and
end, and the selector chooses for one sentence, so a model that `cuts_passages` tags each apart.
"""

from collections.abc import Sequence
from enum import IntEnum

_FINAL_MARKS = ".?!…"
_CLOSERS = frozenset(["''", "'", "”", "’", "»", ")", "]", "}", "-RRB-", "-RSB-", "-RCB-"])


class Mark(IntEnum):
    """What a word does to a sentence's end."""

    NONE = 0
    FINAL = 1
    CLOSER = 2
    STRAIGHT_QUOTE = 3  # It closes if an odd number of them came before it in the passage.


def mark_of(word: str) -> Mark:
    """A word's mark."""
    if word and not word.strip(_FINAL_MARKS):
        return Mark.FINAL
    if word in _CLOSERS:
        return Mark.CLOSER
    return Mark.STRAIGHT_QUOTE if word == '"' else Mark.NONE


def sentence_spans(words: Sequence[str]) -> list[slice]:
    """Where the sentences stand. One ends with its final marks, and the closers that follow them.

    Examples
    --------
    >>> words = ["``", "Stop", "!", "''", "We", "did", "."]
    >>> [words[span] for span in sentence_spans(words)]
    [['``', 'Stop', '!', "''"], ['We', 'did', '.']]
    """
    spans = []
    start = 0
    has_ended = False  # Only final marks and closers have come since the sentence's last word.
    is_quoted = False
    for i, mark in enumerate(map(mark_of, words)):
        closes = mark is Mark.CLOSER or (mark is Mark.STRAIGHT_QUOTE and is_quoted)
        if mark is Mark.STRAIGHT_QUOTE:
            is_quoted = not is_quoted
        if mark is Mark.FINAL:
            has_ended = True
        elif has_ended and not closes:
            spans.append(slice(start, i))
            start = i
            has_ended = False
    spans.append(slice(start, len(words)))
    return spans
