"""The checks that every entry point makes of its text and abbreviations."""

import os
from collections.abc import Iterable
from functools import lru_cache
from io import IOBase
from itertools import repeat

from nltk_dms.documents.tokens import is_missing

_LONGEST_ABBREVIATION = 40  # The tokeniser looks no further back from a stop.


def not_text(value: object) -> TypeError:
    """The error for something that should have been a string, with its likeliest remedy."""
    if value is None:
        arrived = "None"
    elif isinstance(value, float) and value != value:
        arrived = "nan (float)"
    else:
        arrived = type(value).__name__
    return TypeError(f"text must be a str, not {arrived}; {_remedy(value)}")


def _remedy(value: object) -> str:
    if is_missing(value):
        return "drop or fill missing values first"
    if isinstance(value, bytes | bytearray | memoryview):
        return "decode it first, as in text.decode('utf-8')"
    if isinstance(value, os.PathLike):
        return "read the file first, as in path.read_text('utf-8')"
    if isinstance(value, IOBase):
        return "read the file first, as in file.read()"
    if isinstance(value, Iterable):
        return "pass each text in a call of its own, or give words that are already cut to pos_tag"
    return "convert it with str()"


def check_abbreviations(abbreviations: Iterable[str]) -> frozenset[str]:
    """A user's abbreviations as single words, in lower case and without their last full stop.

    Examples
    --------
    >>> sorted(check_abbreviations(["Approx.", "a.s.a.p", "Ann. Surg."]))
    ['a.s.a.p', 'ann', 'approx', 'surg']
    """
    if isinstance(abbreviations, str | bytes) or not isinstance(abbreviations, Iterable):
        raise TypeError(
            f"abbreviations must be a list of strings, not {type(abbreviations).__name__}; "
            "write abbreviations=['approx.', 'Ph.D.']"
        )
    items = tuple(abbreviations)
    if not all(map(isinstance, items, repeat(str))):
        number = next(number for number, item in enumerate(items) if not isinstance(item, str))
        raise TypeError(f"abbreviation {number} is {type(items[number]).__name__}, not str")
    return _single_words(items)


@lru_cache(maxsize=16)  # A long list may come with each of many short texts.
def _single_words(abbreviations: tuple[str, ...]) -> frozenset[str]:
    found: set[str] = set()
    for number, abbreviation in enumerate(abbreviations):
        words = [word for word in abbreviation.split() if any(map(str.isalpha, word))]
        if not words:
            raise ValueError(f"abbreviation {number} has no letter; leave it out")
        if max(map(len, words)) > _LONGEST_ABBREVIATION:
            raise ValueError(
                f"abbreviation {number} has over {_LONGEST_ABBREVIATION} characters without a "
                "space; give each abbreviation as an item of its own"
            )
        found.update(word.strip("([,;)]").rstrip(".").lower() for word in words)
    return frozenset(found)
