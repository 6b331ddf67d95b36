"""The kinds of stand-in and of word that several steps ask about."""

import re
import string

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.knowledge import word_lists

CAPITALS = string.ascii_uppercase + alphabet.CAPITAL
SMALLS = string.ascii_lowercase + alphabet.SMALL
LETTERS = CAPITALS + SMALLS + alphabet.CASELESS + alphabet.ACCENT
DIGITS = string.digits
ALPHANUMERICS = LETTERS + DIGITS
SPACES = " \n" + alphabet.BREAK
STOPS = ".?!" + alphabet.ELLIPSIS
OPENERS = "\"'`([{<_*" + alphabet.OPENING_QUOTE
CLOSERS = "\"')]}>_*" + alphabet.CLOSING_QUOTE

# "1.", "b)", "(iv)" or "2.1.", before a space.
LIST_MARK = re.compile(
    r"(?:\d{1,2}(?:\.\d{1,2}){0,3}[.)]|[a-z][.)]|\((?:\d{1,2}|[a-z]|[ivx]{2,4})\))(?=[ \n])"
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


def is_listed(word: str, *names: str) -> bool:
    """Whether a word, in any case, is in one of the named lists of ``data/words.txt``."""
    lists = word_lists()
    return any(lower(word) in lists[name] for name in names)


def word_before(sketch: str, end: int) -> str:
    """The letters that end here, with any full stops and slashes among them: "y.o" of "67y.o"."""
    start = skip_back(sketch, end, LETTERS + "./")
    word = sketch[start:end].lstrip("./")
    if is_at(sketch, start - 1, "'") and is_at(sketch, start - 2, LETTERS):
        return "'" + word  # The end of "didn't" is no initial.
    return word


def is_abbreviation(word: str) -> bool:
    """Whether a full stop after the word may well belong to it."""
    if len(word) == 1 or DOTTED.fullmatch(word):
        return True
    return is_listed(word, "leading", "titles", "inner", "closing", "trailing")
