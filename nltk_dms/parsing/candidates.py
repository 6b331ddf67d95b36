"""What the parser starts from: a sentence's words, each with its candidate tags."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import NamedTuple

from nltk_dms.documents.tokens import describe, is_sequence

# A word with a tag, with None from a tagger that gave up on it, or with tags and their weights.
TaggedWord = tuple[str, str | None | Mapping[str, float]]
# A word's tags, as the tagger names them, with probabilities that sum to 1.
Candidates = Mapping[str | None, float]

_REMEDY = "pass (word, tag) or (word, {tag: probability}) pairs, or give bare words to parse()"


class ParserInput(NamedTuple):
    """A checked sentence, with an item for each word in both lists."""

    words: list[str]
    candidates: list[Candidates]


def checked_input(tagged: Iterable[TaggedWord]) -> ParserInput:
    """Check a user's or a tagger's pairs."""
    if not is_sequence(tagged):
        raise TypeError(f"the sentence is {describe(tagged)}; {_REMEDY}")
    sentence = ParserInput(words=[], candidates=[])
    for number, pair in enumerate(tagged):
        match pair:
            case [str() as word, str() | None as tag]:
                candidates: Candidates = {tag: 1.0}
            case [str() as word, Mapping() as weights] if _has_string_keys(weights):
                candidates = _normalised(weights, number)
            case _:
                raise TypeError(f"token {number} is not a tagged word; {_REMEDY}")
        sentence.words.append(word)
        sentence.candidates.append(candidates)
    return sentence


def _has_string_keys(weights: Mapping[str, float]) -> bool:
    return all(isinstance(tag, str) for tag in weights)


def _normalised(weights: Mapping[str, float], number: int) -> Candidates:
    if not all(_is_weight(weight) for weight in weights.values()) or not any(weights.values()):
        raise ValueError(
            f"token {number} has unusable tag probabilities; give numbers from 0 to 1, "
            "at least one of them above 0"
        )
    total = sum(weights.values())
    return {tag: weight / total for tag, weight in weights.items()}


def _is_weight(value: object) -> bool:
    return isinstance(value, Real) and math.isfinite(value) and float(value) >= 0
