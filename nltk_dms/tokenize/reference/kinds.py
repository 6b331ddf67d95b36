"""The kinds of stand-in and of word that several steps ask about."""

import re
import string
from collections.abc import Mapping

from nltk_dms.tokenize import alphabet

CAPITALS = string.ascii_uppercase + alphabet.CAPITAL
SMALLS = string.ascii_lowercase + alphabet.SMALL
LETTERS = CAPITALS + SMALLS + alphabet.CASELESS + alphabet.ACCENT
DIGITS = string.digits
ALPHANUMERICS = LETTERS + DIGITS
SPACES = " \n" + alphabet.BREAK
STOPS = ".?!" + alphabet.ELLIPSIS
OPENERS = "\"'`([{<_*" + alphabet.OPENING_QUOTE
CLOSERS = "\"')]}>_*" + alphabet.CLOSING_QUOTE

LONGEST_WORD = 40  # How far back from a stop the start of its word is looked for.

# "1.", "2.1.", "b)", "3.)", "A)" or "(iv)", before a space.
LIST_MARK = re.compile(
    r"""(?: (?:\d{1,2}(?:\.\d{1,2}){0,3} | [a-z] | [ivx]{2,4}) \.
    | (?:\d{1,2}(?:\.\d{1,2}){0,3} | \(?(?:\d{1,2} | [A-Za-z] | [ivx]{2,4})) \.?\)
    )(?=[ \n])""",
    re.VERBOSE,
)
# "U.S", "b.i.d" or "Ph.D": an abbreviation by its form, without its last full stop.
DOTTED = re.compile(r"(?:[A-Za-z]{1,2}\.){1,5}[A-Za-z]")
_LOWER_CASE = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)


def is_at(sketch: str, position: int, kind: str) -> bool:
    """Whether the position is inside the sketch and holds one of these stand-ins."""
    return 0 <= position < len(sketch) and sketch[position] in kind


def skip(sketch: str, position: int, kind: str) -> int:
    """The end of the run of these stand-ins that starts at the position."""
    while is_at(sketch, position, kind):
        position += 1
    return position


def skip_back(sketch: str, position: int, kind: str) -> int:
    """The start of the run of these stand-ins that ends at the position."""
    while is_at(sketch, position - 1, kind):
        position -= 1
    return position


def lower(word: str) -> str:
    """A word with its ASCII letters in lower case."""
    return word.translate(_LOWER_CASE)


class WordLists:
    """The lists of ``data/words.txt``, and the user's abbreviations as the list "user"."""

    def __init__(self, lists: Mapping[str, frozenset[str]]) -> None:
        self._lists = lists

    def has(self, word: str, *names: str) -> bool:
        """Whether a word, in any case, is in one of the named lists."""
        return any(lower(word) in self._lists[name] for name in names)

    def is_abbreviation(self, word: str) -> bool:
        """Whether a full stop after the word may well belong to it."""
        if len(word) == 1 or DOTTED.fullmatch(word) or self.is_citation(word):
            return True
        return self.has(word, "leading", "titles", "inner", "closing", "trailing", "user")

    def is_citation(self, word: str) -> bool:
        """Whether a word is written like a part of "Fed. R. Civ. P." or "J. Biol. Chem."."""
        return is_capitalised(word) and self.has(word, "citations", "ambiguous")

    def word_before(self, sketch: str, end: int) -> str:
        """The letters that end here, with any full stops and slashes among them: "y.o" of "67y.o".

        One of the user's abbreviations may also hold digits and other marks, as "co-op" does.
        """
        start = end
        while start > max(0, end - LONGEST_WORD) and sketch[start - 1] not in SPACES:
            start -= 1
        whole = sketch[start:end].lstrip(OPENERS)
        if self.has(whole, "user"):
            return whole
        start = skip_back(sketch, end, LETTERS + "./")
        word = sketch[start:end].lstrip("./")
        if is_at(sketch, start - 1, "'") and is_at(sketch, start - 2, LETTERS):
            return "'" + word  # The end of "didn't" is no initial.
        return word


def is_capitalised(word: str) -> bool:
    """Whether a word starts with a capital that no other capital or digit follows."""
    return is_at(word, 0, CAPITALS) and not is_at(word, 1, CAPITALS + DIGITS)
