"""Lemmas with the shipped English lemmatiser, whose file is read when they are first asked for."""

from collections.abc import Iterable
from functools import cache, lru_cache
from os.path import dirname, join
from typing import Any

from nltk_dms.decoding.lemmas import Lemmatizer
from nltk_dms.model import file
from nltk_dms.model.bidirectional import BidirectionalModel
from nltk_dms.model.dynamic import DynamicModel
from nltk_dms.model.lemmas import LemmaModel

KIND = "Lemmas"
SHIPPED_LEMMAS = join(dirname(__file__), "lemmas.dms")

NO_LEMMAS = (
    "this model has no lemmas; train a DMSTagger or a BidirectionalTagger on a corpus with a lemma "
    "column, and pass the reader itself, since tagged_sents() has only words and tags"
)


def lemmatize(tagged_tokens: Iterable[Any]) -> list[str]:
    """The lemma of each tagged English word, by the conventions of Universal Dependencies.

    Parameters
    ----------
    tagged_tokens : iterable of (word, tag), or of the tokens of `tag_text`
        The tags may be of any of our tag sets. Penn tags tell the most.

    Returns
    -------
    list of str

    Examples
    --------
    >>> from nltk_dms import pos_tag
    >>> lemmatize(pos_tag(["The", "mice", "were", "n't", "leaving", "Paris"]))
    ['the', 'mouse', 'be', 'not', 'leave', 'Paris']
    """
    return english_lemmatizer().lemmatize(tagged_tokens)


def has_lemmas(model: DynamicModel | BidirectionalModel) -> bool:
    """Only the English model, a copy of it and one adapted from it are marked `ontonotes`."""
    return model.lemmas is not None or model.ontonotes


def lemmatizer_of(model: DynamicModel | BidirectionalModel) -> Lemmatizer:
    """The lemmatiser that a model was trained with, or else the English one, if that fits it."""
    if not has_lemmas(model):
        raise ValueError(NO_LEMMAS)
    return english_lemmatizer() if model.lemmas is None else _lemmatizer(model.lemmas)


_lemmatizer = lru_cache(maxsize=8)(Lemmatizer)


@cache
def english_lemmatizer() -> Lemmatizer:
    """The shipped lemmatiser."""
    return Lemmatizer(file.read(SHIPPED_LEMMAS).build(KIND, LemmaModel))
