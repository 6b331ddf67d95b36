"""A word's *norm*, the plain form that a tagger sees, and its form on one line of output.

Few words need this, so the kernel has no twin of it and calls `norm_of` itself.
"""

import re
import unicodedata
from functools import lru_cache

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.resources import word_lists

# A hyphen, or a soft one, at the end of a line and between two parts of a word.
_WORD_BREAK = re.compile(
    r"(?<=[^\s-])([-‐‑\xad])[^\S\n\r\v\f\x85\u2028\u2029]*+[\n\r\v\f\x85\u2028\u2029]\s*+(?=\w)"
)
_NOT_PLAIN = re.compile("[^A-Za-z0-9]")
# Longer words are not remembered, so that the cache stays small.
_LONGEST_CACHED = 64


def norm_of(word: str) -> str:
    """The norm of a word.

    Examples
    --------
    >>> [norm_of(word) for word in ["n´t", "_ﬁrst_", "con-\\nfirmed", "well-\\nknown"]]
    ["n't", 'first', 'confirmed', 'well-known']
    """
    if len(word) > _LONGEST_CACHED:
        return _norm(word)
    return _cached_norm(word)


def is_own_norm(character: str) -> bool:
    """Whether `norm_of` leaves a word of such characters as it is."""
    depends_on_neighbours = character == "_" or alphabet.class_of(character) == "`"
    return not depends_on_neighbours and not character.isspace() and _plain(character) == character


def one_line(text: str) -> str:
    """A word or a sentence without its line breaks, and with single spaces.

    Examples
    --------
    >>> one_line("She con-\\n  firmed\\nit.")
    'She con-firmed it.'
    """
    return " ".join(_WORD_BREAK.sub(r"\1", text).split())


def _norm(word: str) -> str:
    parts = _WORD_BREAK.split(word)  # Parts, with the hyphens between them.
    pieces = [_plain(parts[0])]
    for position in range(1, len(parts), 2):
        after = _plain(parts[position + 1])
        if parts[position] != "\xad" and _keeps_hyphen(pieces[-1], after):
            pieces.append("-")
        pieces.append(after)
    norm = " ".join("".join(pieces).split())
    # Underscores around a word are italics.
    return norm.strip("_") or norm or word


_cached_norm = lru_cache(maxsize=4096)(_norm)


def _plain(text: str) -> str:
    """Text with ordinary letters, apostrophes and hyphens, and nothing invisible."""
    return _NOT_PLAIN.sub(_plain_character, text)


def _plain_character(found: re.Match[str]) -> str:
    character = found[0]
    following = found.string[found.end() : found.end() + 1]
    kind = alphabet.class_of(character)
    if kind == alphabet.INVISIBLE:
        return ""
    if kind == "`" and following.isalpha():
        return "'"
    if kind in "'-.,":
        return kind
    if kind.isascii() or kind in (alphabet.SMALL, alphabet.CAPITAL):
        return _decomposed(character)
    return character


def _decomposed(character: str) -> str:
    """The ASCII behind a ligature or a full-width or styled letter. Other characters stay."""
    plain = unicodedata.normalize("NFKC", character)
    return plain if plain.isascii() else character


def _keeps_hyphen(before: str, after: str) -> bool:
    """Whether a word that is broken between these parts has a hyphen of its own there."""
    before = before.strip("_")
    after = after.strip("_")
    if not (before.isalpha() and after.isalpha()):
        return True  # As in "state-of-the-art" and "COVID-19".
    if before[-1].isupper() != after[0].isupper():
        return True  # As in "anti-American" and "HIV-positive".
    lists = word_lists()
    return before.lower() in lists["compound starts"] or after.lower() in lists["compound ends"]
