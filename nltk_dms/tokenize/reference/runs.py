"""Runs, the words in them, and the gaps between them. A *run* stands between two spaces."""

import re
import string
from collections.abc import Mapping
from typing import NamedTuple

from nltk_dms.tokenize.alphabet import (
    ALPHANUMERICS,
    CAPITALS,
    DIGITS,
    LETTERS,
    OPENERS,
    SPACES,
    is_at,
    skip,
    skip_back,
)

LONGEST_WORD = 40  # How far back from a stop the start of its word is looked for.
LONGEST_COUNTED = 17  # Sentences of more runs count alike.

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
_RUN = re.compile(f"[^{SPACES}]+")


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

    def word_before(self, classes: str, end: int) -> str:
        """The letters that end here, with any full stops and slashes among them: "y.o" of "67y.o".

        One of the user's abbreviations may also hold digits and other marks, as "co-op" does.
        """
        whole = nearby_run(classes, end).lstrip(OPENERS)
        if self.has(whole, "user"):
            return whole
        start = skip_back(classes, end, LETTERS + "./")
        if is_at(classes, start - 1, "'") and is_at(classes, start - 2, LETTERS):
            return classes[start - 1 : end]  # The end of "didn't" is no initial.
        return classes[start:end].lstrip("./")


def is_capitalised(word: str) -> bool:
    """Whether a word starts with a capital that no other capital or digit follows."""
    return is_at(word, 0, CAPITALS) and not is_at(word, 1, CAPITALS + DIGITS)


class Gap(NamedTuple):
    """The runs around a gap, and the sentence so far. A run that is not there is empty."""

    earlier: str  # The run before `left`, if it is in the same sentence.
    left: str
    suffix: str  # The citation marks or emoji between `left` and the gap.
    right: str
    later: str  # The run after `right`,
    latest: str  # and the first character of the run after that.
    opening: str  # The sentence's first word.
    length: int  # How many runs the sentence has.
    is_bracketed: bool  # The sentence's last round or square bracket is an opening one.
    last_item: int  # The number of the sentence's last list mark before `left`, or 0.


def run_end(classes: str, position: int) -> int:
    """The end of the run that goes on from a position."""
    run = _RUN.match(classes, position)
    return run.end() if run else position


def run_start(classes: str, position: int) -> int:
    """The start of the run that ends at a position."""
    while position > 0 and classes[position - 1] not in SPACES:
        position -= 1
    return position


def nearby_run(classes: str, end: int) -> str:
    """The run that ends here, or its last `LONGEST_WORD` characters."""
    nearby = classes[max(0, end - LONGEST_WORD) : end]
    return nearby[run_start(nearby, len(nearby)) :]


def first_word(run: str) -> str:
    """The first letters and digits of a run, after any opening marks."""
    start = skip(run, 0, OPENERS)
    return run[start : skip(run, start, ALPHANUMERICS)]


def last_word(run: str) -> str:
    """The last letters and digits of a run."""
    end = len(run) - len(ending(run))
    return run[skip_back(run, end, ALPHANUMERICS) : end]


def ending(run: str) -> str:
    """What follows the last letter or digit of a run."""
    start = len(run)
    while start and run[start - 1] not in ALPHANUMERICS:
        start -= 1
    return run[start:]


def is_starter(run: str, lists: WordLists) -> bool:
    """Whether a run begins with a word that shows the start of a sentence, such as "The"."""
    word = first_word(run)
    if len(word) == 1 and run.endswith("."):
        return False  # An initial.
    return is_capitalised(word) and lists.has(word, "starters")


def precedes_query_mark(gap: Gap, lists: WordLists) -> bool:
    """Whether the right run starts like "?UTI" or "? UTI"."""
    doubted = gap.right.lstrip("?") or gap.later
    return gap.right[0] == "?" and is_at(doubted, 0, LETTERS) and not is_starter(doubted, lists)
