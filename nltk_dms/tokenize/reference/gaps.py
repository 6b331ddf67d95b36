"""The gaps at which a sentence may end. A *run* is what stands between two spaces."""

import re
from typing import NamedTuple

from nltk_dms.tokenize.reference import kinds
from nltk_dms.tokenize.reference.kinds import ALPHANUMERICS, LETTERS, SPACES, WordLists, is_at

LONGEST_COUNTED = 17  # Sentences of more runs count alike.

_RUN = re.compile(f"[^{SPACES}]+")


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


def run_end(sketch: str, position: int) -> int:
    """The end of the run that goes on from a position."""
    run = _RUN.match(sketch, position)
    return run.end() if run else position


def run_start(sketch: str, position: int) -> int:
    """The start of the run that ends at a position."""
    while position > 0 and sketch[position - 1] not in SPACES:
        position -= 1
    return position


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


def is_starter(run: str, lists: WordLists) -> bool:
    """Whether a run begins with a word that shows the start of a sentence, such as "The"."""
    word = first_word(run)
    if len(word) == 1 and run.endswith("."):
        return False  # An initial.
    return kinds.is_capitalised(word) and lists.has(word, "starters")


def precedes_query_mark(gap: Gap, lists: WordLists) -> bool:
    """Whether the right run starts like "?UTI" or "? UTI"."""
    doubted = gap.right.lstrip("?") or gap.later
    return gap.right[0] == "?" and is_at(doubted, 0, LETTERS) and not is_starter(doubted, lists)
