"""Cutting the tokens of a whole passage into sentences. The kernel mirrors this module.

Most callers hand `pos_tag` several sentences at once. A model has learned how sentences start and
end, and the selector chooses for one sentence, so a model that `cuts_passages` tags each apart.
"""

from collections.abc import Sequence

_FINAL_MARKS = ".?!…"
_CLOSERS = frozenset(["''", "'", "”", "’", "»", ")", "]", "}", "-RRB-", "-RSB-", "-RCB-"])
_STRAIGHT_QUOTE = '"'  # It closes if an odd number of them came before it in the passage.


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
    for i, word in enumerate(words):
        closes = word in _CLOSERS or (word == _STRAIGHT_QUOTE and is_quoted)
        if word == _STRAIGHT_QUOTE:
            is_quoted = not is_quoted
        if word and not word.strip(_FINAL_MARKS):
            has_ended = True
        elif has_ended and not closes:
            spans.append(slice(start, i))
            start = i
            has_ended = False
    spans.append(slice(start, len(words)))
    return spans
