"""The kernel where it was built, otherwise the reference, behind one interface."""

from functools import cache
from typing import Protocol

from nltk_dms.compiled import has_kernel
from nltk_dms.tokenize import alphabet, knowledge, spelling
from nltk_dms.tokenize.results import Scan, Tags, TagSents, Token


class Tokenizer(Protocol):
    """What the twins offer. `reference.tokenizer.Tokenizer` describes each method."""

    def sentences(self, text: str, /) -> list[str]: ...

    def sentence_words(self, sentence: str, /) -> list[str]: ...

    def text_words(self, text: str, /) -> list[str]: ...

    def scan(self, text: str, offset: int, /) -> Scan: ...

    def scan_lines(self, text: str, offset: int, /) -> Scan: ...

    def last_safe_place(self, text: str, /) -> int: ...

    def tokens(self, text: str, tag_sents: TagSents, /) -> list[list[Token]]: ...

    def join_tags(
        self, words: list[list[str]], offsets: bytes, tags: Tags, /
    ) -> list[list[Token]]: ...


@cache
def tokenizer() -> Tokenizer:
    """The tokeniser of this process."""
    if has_kernel("nltk_dms.tokenize._kernel"):
        return compiled_tokenizer()
    return reference_tokenizer()


def compiled_tokenizer() -> Tokenizer:
    """The tokeniser in C."""
    from nltk_dms.tokenize._kernel import Tokenizer

    return Tokenizer(
        word_lists=knowledge.word_lists(),
        model=knowledge.sentence_model(),
        describe=alphabet.describe,
        respell=spelling.respell,
        scan_type=Scan,
        token_type=Token,
    )


def reference_tokenizer() -> Tokenizer:
    """The tokeniser in Python."""
    from nltk_dms.tokenize.reference import tokenizer

    return tokenizer.Tokenizer(knowledge.sentence_model())
