"""The sentence model, and what it sees of a gap."""

from collections.abc import Sequence
from typing import NamedTuple

from nltk_dms.tokenize.knowledge import Votes
from nltk_dms.tokenize.reference import gaps, kinds
from nltk_dms.tokenize.reference.gaps import Gap
from nltk_dms.tokenize.reference.kinds import WordLists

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


def by_model(gap: Gap, lists: WordLists, model: Sequence[Votes]) -> bool:
    """Whether the model's votes end the sentence at a gap."""
    clues = read_clues(gap, lists)
    total = 0
    for votes in model:
        values = " ".join(getattr(clues, name) for name in votes.clues)
        total += votes.weights.get(values, 0)
    return total > 0


def read_clues(gap: Gap, lists: WordLists) -> Clues:
    """The clues to a gap."""
    ending = gaps.ending(gap.left)
    left_word = gaps.last_word(gap.left)
    right_word = gaps.first_word(gap.right)
    clues = Clues(
        stop="." if any(mark in kinds.STOPS for mark in ending) else "",
        ending=_shape(ending)[-_SHAPE_SIZE:],
        left_word=kinds.lower(left_word),
        left_shape=_shape(gap.left)[-_SHAPE_SIZE:],
        left_kind=_kind(left_word, lists),
        right_word=kinds.lower(right_word),
        right_shape=_shape(gap.right)[:_SHAPE_SIZE],
        right_kind=_kind(right_word, lists),
        right_case=_shape(right_word[:1]),
        right_ending=_shape(gaps.ending(gap.right)[-1:]),
        earlier_case=_shape(gaps.first_word(gap.earlier)[:1]),
        later_case=_shape(gaps.first_word(gap.later)[:1]),
        first_case=_shape(gap.opening[:1]),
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


def _kind(word: str, lists: WordLists) -> str:
    if lists.has(word, "unfinished"):
        return "unfinished"
    if lists.has(word, "starters"):
        return "starter"
    if lists.is_abbreviation(word):
        return "short"
    return "common" if lists.has(word, "common") else "other"
