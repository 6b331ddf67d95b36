"""The kernel where it was built, otherwise the reference, behind one interface."""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Protocol

from nltk_dms import kernel
from nltk_dms.tokenize import alphabet, norms, resources
from nltk_dms.tokenize.checking import check_abbreviations
from nltk_dms.tokenize.results import Scan, Token


class Tokenizer(Protocol):
    """What the twins offer. `reference.tokenizer.Tokenizer` describes each method."""

    def sentences(self, text: str, /) -> list[str]: ...

    def sentence_words(self, sentence: str, /) -> list[str]: ...

    def text_words(self, text: str, /) -> list[str]: ...

    def scan(self, text: str, offset: int, /) -> Scan: ...

    def scan_lines(self, text: str, offset: int, /) -> Scan: ...

    def last_safe_place(self, text: str, /) -> int: ...


def tokenizer(abbreviations: Iterable[str] = ()) -> Tokenizer:
    """The tokeniser that also knows a user's abbreviations, which are checked here."""
    if isinstance(abbreviations, tuple | frozenset) and not abbreviations:
        return _usual_tokenizer()
    return _tokenizer_with(check_abbreviations(abbreviations))


@cache
def _usual_tokenizer() -> Tokenizer:
    return _tokenizer_with(frozenset())


@lru_cache(maxsize=16)
def _tokenizer_with(abbreviations: frozenset[str]) -> Tokenizer:
    build = compiled_tokenizer if kernel.core() else reference_tokenizer
    return build(abbreviations)


def compiled_tokenizer(abbreviations: Iterable[str] = ()) -> Tokenizer:
    """The tokeniser in C."""
    from nltk_dms.kernel._core import Tokenizer

    return Tokenizer(
        word_lists=resources.word_lists_with(abbreviations),
        model=resources.sentence_model(),
        describe=describe,
        norm_of=norms.norm_of,
        scan_type=Scan,
        token_type=Token,
    )


def describe(character: str) -> bytes:
    """All that the kernel asks about a character: `Traits` in kernel/tokenize/characters.h."""
    properties = (
        alphabet.is_word_character(character),
        character.isspace(),
        character.isalnum(),
        character.isdecimal(),
        norms.is_own_norm(character),
    )
    bits = sum(holds << place for place, holds in enumerate(properties))
    return bytes([ord(alphabet.class_of(character)), bits])


def reference_tokenizer(abbreviations: Iterable[str] = ()) -> Tokenizer:
    """The tokeniser in Python."""
    from nltk_dms.tokenize.reference import tokenizer

    return tokenizer.Tokenizer(resources.word_lists_with(abbreviations), resources.sentence_model())
