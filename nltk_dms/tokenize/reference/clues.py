"""What the sentence model sees of a gap."""

from typing import NamedTuple

from nltk_dms.tokenize.reference import gaps, kinds
from nltk_dms.tokenize.reference.gaps import Gap

NOTHING = "~"  # The value of a clue that would be empty.
_SHAPE_SIZE = 4  # How many characters of a shape are kept.
_LENGTH_STEPS = (1, 2, 3, 5, 9, 17)  # Sentences between two of these lengths count alike.


class Clues(NamedTuple):
    """The clues to a gap. The examples are for ``We left early... "Then Bo came``."""

    stop: str  # "." if a stop is among the left run's last marks
    ending: str  # The shape of the left run's last marks: ".."
    left_word: str  # "early"
    left_shape: str  # The end of the left run's shape: "xx.."
    left_kind: str  # "common"
    right_word: str  # "then"
    right_shape: str  # The start of the right run's shape: '"Xxx'
    right_kind: str  # "starter"
    right_case: str  # The shape of the right word's first character: "X"
    right_ending: str  # "~"
    earlier_case: str  # "x"
    later_case: str  # "X"
    first_case: str  # "X"
    length: str  # How many of the steps the sentence has reached: "3"
    bracket: str  # "(" inside brackets


def read_clues(gap: Gap) -> Clues:
    """The clues to a gap.

    Examples
    --------
    >>> gap = Gap("left", "early...", '"Then', "Bo", opening="W", length=3, is_bracketed=False)
    >>> " ".join(read_clues(gap))
    '. .. early xx.. common then "Xxx starter X ~ x X X 3 ~'
    """
    ending = gaps.ending(gap.left)
    left_word = gaps.last_word(gap.left)
    right_word = gaps.first_word(gap.right)
    clues = Clues(
        stop="." if any(mark in kinds.STOPS for mark in ending) else "",
        ending=_shape(ending)[-_SHAPE_SIZE:],
        left_word=kinds.lower(left_word),
        left_shape=_shape(gap.left)[-_SHAPE_SIZE:],
        left_kind=_kind(left_word),
        right_word=kinds.lower(right_word),
        right_shape=_shape(gap.right)[:_SHAPE_SIZE],
        right_kind=_kind(right_word),
        right_case=_shape(right_word[:1]),
        right_ending=_shape(gaps.ending(gap.right)[-1:]),
        earlier_case=_shape(gaps.first_word(gap.earlier)[:1]),
        later_case=_shape(gaps.first_word(gap.later)[:1]),
        first_case=_shape(gap.opening),
        length=str(sum(gap.length >= step for step in _LENGTH_STEPS)),
        bracket="(" if gap.is_bracketed else "",
    )
    return Clues(*(clue or NOTHING for clue in clues))


def _shape(run: str) -> str:
    """A run with X for a capital, x for another letter and 0 for a digit; at most two in a row."""
    shape: list[str] = []
    for stand_in in run:
        if stand_in in kinds.CAPITALS:
            stand_in = "X"
        elif stand_in in kinds.LETTERS:
            stand_in = "x"
        elif stand_in in kinds.DIGITS:
            stand_in = "0"
        if shape[-2:] != [stand_in, stand_in]:
            shape.append(stand_in)
    return "".join(shape)


def _kind(word: str) -> str:
    if kinds.is_listed(word, "unfinished"):
        return "unfinished"
    if kinds.is_listed(word, "starters"):
        return "starter"
    if kinds.is_abbreviation(word):
        return "short"
    return "common" if kinds.is_listed(word, "common") else "other"
