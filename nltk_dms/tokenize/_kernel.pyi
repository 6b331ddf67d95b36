"""The compiled twin of `reference.tokenizer`, which describes each method."""

from collections.abc import Callable, Collection, Mapping, Sequence

from nltk_dms.tokenize.knowledge import Votes
from nltk_dms.tokenize.results import Scan, Token

class Tokenizer:
    def __init__(
        self,
        *,
        word_lists: Mapping[str, Collection[str]],
        model: Sequence[Votes],
        describe: Callable[[str], tuple[str, bool]],
        respell: Callable[[str], str],
        scan_type: type[Scan],
        token_type: type[Token],
    ) -> None: ...
    def sentences(self, text: str, /) -> list[str]: ...
    def sentence_words(self, sentence: str, /) -> list[str]: ...
    def text_words(self, text: str, /) -> list[str]: ...
    def scan(self, text: str, offset: int, /) -> Scan: ...
    def scan_lines(self, text: str, offset: int, /) -> Scan: ...
    def last_safe_place(self, text: str, /) -> int: ...
    def join_tags(
        self,
        words: list[list[str]],
        offsets: bytes,
        tagged: Sequence[Sequence[str | tuple[str, str]]],
        /,
    ) -> list[list[Token]]: ...
