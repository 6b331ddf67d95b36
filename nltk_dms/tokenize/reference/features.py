"""The sentence model, and what it sees of a gap."""

from collections.abc import Sequence
from typing import NamedTuple

from nltk_dms.tokenize.alphabet import CAPITALS, DIGITS, LETTERS, STOPS
from nltk_dms.tokenize.reference import runs
from nltk_dms.tokenize.reference.runs import Gap, WordLists
from nltk_dms.tokenize.resources import WeightedTemplate

NOTHING = "~"  # The value of a feature that would be empty.
_SHAPE_SIZE = 4  # How many characters of a shape are kept.
_LENGTH_STEPS = (1, 2, 3, 5, 9, 17)  # Sentences between two of these lengths count alike.


class Features(NamedTuple):
    """The features of a gap. The examples are for ``We left early... "Then Bo came``."""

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


def by_model(gap: Gap, lists: WordLists, model: Sequence[WeightedTemplate]) -> bool:
    """Whether the model's weights end the sentence at a gap."""
    features = read_features(gap, lists)
    total = 0
    for table in model:
        values = " ".join(getattr(features, name) for name in table.features)
        total += table.weights.get(values, 0)
    return total > 0


def read_features(gap: Gap, lists: WordLists) -> Features:
    """The features of a gap."""
    ending = runs.ending(gap.left)
    left_word = runs.last_word(gap.left)
    right_word = runs.first_word(gap.right)
    features = Features(
        stop="." if any(mark in STOPS for mark in ending) else "",
        ending=_shape(ending)[-_SHAPE_SIZE:],
        left_word=runs.lower(left_word),
        left_shape=_shape(gap.left)[-_SHAPE_SIZE:],
        left_kind=_kind(left_word, lists),
        right_word=runs.lower(right_word),
        right_shape=_shape(gap.right)[:_SHAPE_SIZE],
        right_kind=_kind(right_word, lists),
        right_case=_shape(right_word[:1]),
        right_ending=_shape(runs.ending(gap.right)[-1:]),
        earlier_case=_shape(runs.first_word(gap.earlier)[:1]),
        later_case=_shape(runs.first_word(gap.later)[:1]),
        first_case=_shape(gap.opening[:1]),
        length=str(sum(gap.length >= step for step in _LENGTH_STEPS)),
        bracket="(" if gap.is_bracketed else "",
    )
    return Features(*(feature or NOTHING for feature in features))


def _shape(run: str) -> str:
    """A run with X for a capital, x for another letter and 0 for a digit; at most two in a row."""
    shape: list[str] = []
    for char_class in run:
        if char_class in CAPITALS:
            char_class = "X"
        elif char_class in LETTERS:
            char_class = "x"
        elif char_class in DIGITS:
            char_class = "0"
        if shape[-2:] != [char_class, char_class]:
            shape.append(char_class)
    return "".join(shape)


def _kind(word: str, lists: WordLists) -> str:
    if lists.has(word, "unfinished"):
        return "unfinished"
    if lists.has(word, "starters"):
        return "starter"
    if lists.is_abbreviation(word):
        return "short"
    return "common" if lists.has(word, "common") else "other"
