"""Copies of sentences in another case, so that a model learns to read text that is typed so."""

import random

from nltk_dms.documents.corpus import ReadOnlySentence, Sentence

_SHORTEST_CAPITALISED = 3  # Headlines differ on shorter words, so those are left as they are.


def recased(sentence: ReadOnlySentence, rng: random.Random) -> Sentence:
    """The sentence in upper or lower case or, half as often as either, as a headline."""
    change = rng.choice([str.upper, str.upper, str.lower, str.lower, _as_in_headline])
    return [(change(word), tag) for word, tag in sentence]


def _as_in_headline(word: str) -> str:
    is_clitic = "'" in word
    if len(word) < _SHORTEST_CAPITALISED or is_clitic or word in ("the", "and"):
        return word
    return word[0].upper() + word[1:]
