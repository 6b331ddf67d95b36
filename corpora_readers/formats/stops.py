"""Finding the ends of sentences in a file that has a token on each row and marks none."""

STOPS = frozenset(". ! ? 。 ！ ？".split())
UNMARKED_SENTENCES = (
    "a file with a token on each row does not mark its sentences, so they were cut after "
    "full stops; put blank lines between them to say otherwise"
)

_CLOSERS = frozenset("'' ” ’ ) ] } -RRB- » 」 』 ）".split())


class FullStops:
    """Follows the tokens of a sentence, which ends after a full stop and any closing quotes.

    Examples
    --------
    >>> stops = FullStops()
    >>> [word for word in '" Go . " She went .'.split() if stops.starts_sentence(word)]
    ['She']
    """

    def __init__(self) -> None:
        self._has_stopped = False
        self._quote_is_open = False

    def starts_sentence(self, word: str, tag: str | None = None) -> bool:
        """Take the next token, and say whether the sentence ended before it."""
        is_stop = word in STOPS or tag == "SENT"  # TreeTagger's tag for the last token
        is_closer = word in _CLOSERS or (word == '"' and self._quote_is_open)
        starts = self._has_stopped and not is_stop and not is_closer
        if starts:
            self._has_stopped = False
        if is_stop:
            self._has_stopped = True
        if word == '"':
            self._quote_is_open = not self._quote_is_open
        return starts
