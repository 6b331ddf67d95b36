"""The gaps at which a sentence may end. A *run* is what stands between two gaps."""

import re
from typing import NamedTuple

from nltk_dms.tokenize.reference import kinds
from nltk_dms.tokenize.reference.kinds import ALPHANUMERICS, CAPITALS, is_at

RUN = re.compile(f"[^{kinds.SPACES}]+")


class Gap(NamedTuple):
    """The runs around a gap, and the sentence so far. A run that is not there is empty."""

    earlier: str  # The run before `left`, if it is in the same sentence.
    left: str
    right: str
    later: str  # The run after `right`.
    opening: str  # The first character of the sentence's first word.
    length: int  # How many runs the sentence has.
    is_bracketed: bool  # The sentence's last round or square bracket is an opening one.


def first_word(run: str) -> str:
    """The first letters and digits of a run, after any opening marks."""
    start = kinds.skip(run, 0, kinds.OPENERS)
    return run[start : kinds.skip(run, start, ALPHANUMERICS)]


def last_word(run: str) -> str:
    """The last letters and digits of a run."""
    end = len(run) - len(ending(run))
    return run[kinds.skip_back(run, end, ALPHANUMERICS) : end]


def ending(run: str) -> str:
    """What follows the last letter or digit of a run."""
    start = len(run)
    while start and run[start - 1] not in ALPHANUMERICS:
        start -= 1
    return run[start:]


def is_capitalised(word: str) -> bool:
    """Whether a word starts with a capital that no other capital or digit follows."""
    return is_at(word, 0, CAPITALS) and not is_at(word, 1, CAPITALS + kinds.DIGITS)


def is_starter(run: str) -> bool:
    """Whether a run begins with a word that shows the start of a sentence, such as "The"."""
    word = first_word(run)
    if len(word) == 1 and run.endswith("."):
        return False  # An initial.
    return is_capitalised(word) and kinds.is_listed(word, "starters")
