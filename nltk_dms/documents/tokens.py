"""Checks on the sentences that a user hands to a tagger."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

_STRINGS = (str, bytes, bytearray)
_NO_SEQUENCE = (*_STRINGS, Mapping, Set)
_LONGEST_QUOTATION = 60


def is_sequence(value: Any) -> bool:
    """Whether iterating over the value gives its items in order. Not so for a string or a set."""
    return isinstance(value, Iterable) and not isinstance(value, _NO_SEQUENCE)


def is_missing(value: object) -> bool:
    """Whether it is what a table holds in an empty cell: None, nan, or pandas' NA or NaT."""
    if isinstance(value, float):
        return value != value
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def describe(value: Any) -> str:
    """Name a wrong value without quoting it, since it may be private text."""
    if value is None:
        return "None"
    kind = type(value).__name__
    if isinstance(value, float | int) or kind == "NAType":
        return f"{value} ({kind})"
    return "a string" if isinstance(value, str) else f"of type {kind}"


def quote(value: Any) -> str:
    """A wrong argument, such as a setting, as it goes into a message: cut short if it is long."""
    text = repr(value)
    if len(text) <= _LONGEST_QUOTATION:
        return text
    return f"{text[:_LONGEST_QUOTATION]}..."


def check_tokens(tokens: Any, sentence: int | None = None) -> list[str]:
    """One sentence as a list of strings. `sentence` is its number in a batch, for errors."""
    if not _can_be_tokens(tokens):
        place = "tokens" if sentence is None else f"sentence {sentence}"
        if isinstance(tokens, bytes | bytearray):
            remedy = "decode it, and split it with word_tokenize(text)"
        elif not isinstance(tokens, str):
            remedy = "pass a list of tokens, and drop or fill missing values first"
        elif sentence is None:
            remedy = "split it first, with word_tokenize(text), or call tag_text(text)"
        else:
            remedy = "pass a list of token lists, or tag one sentence with tag() or pos_tag()"
        raise TypeError(f"{place} is {describe(tokens)}, not a list of strings; {remedy}")
    tokens = list(tokens)
    for i, token in enumerate(tokens):
        if not isinstance(token, str):
            place = f"token {i}" if sentence is None else f"sentence {sentence}, token {i}"
            raise TypeError(f"{place} is {describe(token)}, not str; {_remedy(token)}")
    return tokens


def _can_be_tokens(value: Any) -> bool:
    """Like NLTK, take whatever a loop can go through: a set, a dict's keys or an `nltk.Text` too.

    `nltk.Text` has only ``__getitem__``, which ``isinstance(value, Iterable)`` does not see.
    """
    if isinstance(value, _STRINGS):
        return False
    if isinstance(value, Iterable):
        return True
    try:
        iter(value)
    except TypeError:
        return False
    return True


def check_sentences(sentences: Any) -> Iterable[Any]:
    """Refuse what is no batch at all. Each sentence is checked when its turn comes."""
    if not _can_be_tokens(sentences):
        raise TypeError(
            f"sentences is {describe(sentences)}, not a list of token lists; "
            "split the text first, as in [word_tokenize(s) for s in sent_tokenize(text)]"
        )
    return sentences


def _remedy(token: Any) -> str:
    if isinstance(token, bytes):
        return "decode it first"
    if is_sequence(token):
        return "pass bare words, or tag several sentences with tag_sents() or pos_tag_sents()"
    return "drop or fill missing values, and convert the rest with str()"
