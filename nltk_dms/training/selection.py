"""Building the selector, and deriving its threshold from held-out sentences."""

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import KEY
from nltk_dms.features.tables import WordTable, word_keys
from nltk_dms.model.dynamic import Vocabulary
from nltk_dms.model.selector import UNIT, ZERO, Selector
from nltk_dms.training.examples import Mask
from nltk_dms.training.lexicon import document_frequency
from nltk_dms.training.settings import Settings
from nltk_dms.training.tokens import Tokens

_PERCENTILE = 5
_LARGEST_WEIGHT = 3.0


def count_vocabulary(tokens: Tokens, in_domain: Mask) -> Vocabulary:
    numbers, texts = tokens.form("lower")
    keys, places = np.unique(word_keys(texts), return_inverse=True)
    general, domain = (
        np.bincount(places[numbers[part & tokens.original]], minlength=len(keys)).astype(np.uint32)
        for part in (~in_domain, in_domain)
    )
    seen = general + domain > 0
    return Vocabulary(keys[seen] & np.uint64(KEY), general[seen], domain[seen])


def build_selector(tokens: Tokens, vocabulary: Vocabulary, settings: Settings) -> Selector:
    """The selector for the domain model with these tokens and settings. Its threshold is 0."""
    if settings.selector == "mean" and vocabulary.domain.any():
        return contrasting_selector(vocabulary)
    cosine = settings.selector == "cosine"
    numbers, texts = tokens.form("simple" if cosine else "lower")
    known = np.unique(numbers[document_frequency(tokens) > settings.document_frequency])
    keys = word_keys(texts[i] for i in known)
    # With no second vocabulary to contrast, the mean is the share of words that the model knows.
    words = WordTable.of_numbers(keys, np.full(len(keys), ZERO + UNIT))
    return Selector("cosine" if cosine else "mean", words, ZERO, 0.0)


def contrasting_selector(vocabulary: Vocabulary) -> Selector:
    """Weighs each word by the log ratio of its frequency in the domain to that elsewhere."""
    general, domain = vocabulary.general.astype(float), vocabulary.domain.astype(float)
    # Both are smoothed towards their mean, so that a word seen once counts for little.
    mean = (general / max(1, general.sum()) + domain / domain.sum()) / 2
    prior = 1 / (general + domain).clip(1) * mean
    ratios = np.log((domain / domain.sum() + prior) / (general / max(1, general.sum()) + prior))
    weights = np.rint(ratios.clip(-_LARGEST_WEIGHT, _LARGEST_WEIGHT) * UNIT).astype(np.int64)
    return Selector("mean", WordTable.of_numbers(vocabulary.keys, ZERO + weights), ZERO, 0.0)


def derive_threshold(
    measure: str, similarities: NDArray[np.float64], gains: NDArray[np.int64]
) -> float:
    """`gains` says how many more tokens of each held-out sentence the domain model tagged right.

    The paper takes the 5th percentile of the cosines at which the domain model is better. For the
    mean, the threshold is the one that tags the most tokens right.
    """
    if measure == "cosine":
        better = similarities[gains > 0]
        return float(np.percentile(better, _PERCENTILE)) if len(better) else 0.0
    levels, places = np.unique(similarities[gains != 0], return_inverse=True)
    if not len(levels):
        return 0.0
    forgone = np.concatenate([[0], np.cumsum(np.bincount(places, gains[gains != 0]))])
    cuts = np.concatenate([levels[:1] - 1e-3, (levels[1:] + levels[:-1]) / 2, levels[-1:]])
    return float(cuts[forgone.argmin()])
