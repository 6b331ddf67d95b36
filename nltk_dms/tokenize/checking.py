"""The checks that every entry point makes of its text and abbreviations."""

import os
from collections.abc import Iterable
from io import IOBase

from nltk_dms.documents.tokens import is_missing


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
    words = set()
    for number, item in enumerate(abbreviations):
        if not isinstance(item, str):
            raise TypeError(f"abbreviation {number} is {type(item).__name__}, not str")
        if not any(map(str.isalpha, item)):
            raise ValueError(f"abbreviation {number} has no letter; leave it out")
        words.update(word.rstrip(".").lower() for word in item.split())
    return frozenset(word for word in words if any(map(str.isalpha, word)))
