"""Building the selector, and deriving its threshold from held-out sentences."""

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.tables import WordTable, word_keys
from nltk_dms.model.dynamic import UNIT, ZERO, Selector, Vocabulary
from nltk_dms.training.settings import Settings
from nltk_dms.training.tokens import Mask, Tokens, document_frequency

_PERCENTILE = 5  # The paper's.
_LARGEST_WEIGHT = 3.0  # Of a word's log ratio, so that no one word decides a long sentence.
_JUST_BELOW = 1e-3  # A threshold that is to pass every sentence lies so far under the lowest.


def count_vocabulary(tokens: Tokens, in_domain: Mask) -> Vocabulary:
    """How often each lower-case form stands outside the domain's documents, and in them."""
    lower = tokens.form("lower")
    keys, place_of_form = np.unique(word_keys(lower.texts), return_inverse=True)

    def count(part: Mask) -> NDArray[np.uint32]:
        places = place_of_form[lower.numbers[part & tokens.original]]
        return np.bincount(places, minlength=len(keys)).astype(np.uint32)

    general = count(~in_domain)
    domain = count(in_domain)
    seen = general + domain > 0
    return Vocabulary(keys=keys[seen], general=general[seen], domain=domain[seen])


def build_selector(tokens: Tokens, vocabulary: Vocabulary, settings: Settings) -> Selector:
    """The selector for the domain model with these tokens and settings. Its threshold is 0."""
    if settings.selector == "cosine":
        known = _known_words(tokens, "simple", settings)
        return Selector("cosine", known, unknown=ZERO, threshold=0.0)
    if vocabulary.domain.any():
        return contrasting_selector(vocabulary)
    # With no second vocabulary to contrast, the mean is the share of words that the model knows.
    return Selector("mean", _known_words(tokens, "lower", settings), unknown=ZERO, threshold=0.0)


def _known_words(tokens: Tokens, form_name: str, settings: Settings) -> WordTable:
    """The forms that pass the model's frequency filter, each with the weight 1."""
    form = tokens.form(form_name)
    passes = document_frequency(tokens) > settings.document_frequency
    keys = word_keys(form.texts[number] for number in np.unique(form.numbers[passes]))
    return WordTable.of_numbers(keys, np.full(len(keys), ZERO + UNIT))


def contrasting_selector(vocabulary: Vocabulary) -> Selector:
    """A selector that weighs a word by the log ratio of its frequency in and out of the domain."""
    counts = vocabulary.general.astype(float) + vocabulary.domain
    in_general = vocabulary.general / max(1, float(vocabulary.general.sum()))
    in_domain = vocabulary.domain / float(vocabulary.domain.sum())
    # Both are smoothed towards their mean, so that a word seen once counts for little.
    mean = (in_general + in_domain) / 2
    prior = 1 / counts.clip(1) * mean
    ratios = np.log((in_domain + prior) / (in_general + prior))
    weights = np.rint(ratios.clip(-_LARGEST_WEIGHT, _LARGEST_WEIGHT) * UNIT).astype(np.int64)
    words = WordTable.of_numbers(vocabulary.keys, ZERO + weights)
    return Selector("mean", words, unknown=ZERO, threshold=0.0)


def derive_threshold(
    measure: str, similarities: NDArray[np.float64], gains: NDArray[np.int64]
) -> float:
    """The similarity above which a sentence goes to the domain model.

    `gains` says how many more tokens of each held-out sentence the domain model tagged right.
    The paper takes the 5th percentile of the cosines at which the domain model is better. For the
    mean, the threshold is the one that tags the most tokens right.
    """
    if measure == "cosine":
        better = similarities[gains > 0]
        return float(np.percentile(better, _PERCENTILE)) if len(better) else 0.0
    differs = gains != 0
    if not differs.any():
        return 0.0
    levels, level_of_sentence = np.unique(similarities[differs], return_inverse=True)
    # The candidates lie below all levels, between each two, and at the top.
    midpoints = (levels[1:] + levels[:-1]) / 2
    candidates = np.concatenate([[levels[0] - _JUST_BELOW], midpoints, [levels[-1]]])
    gain_at_level = np.bincount(level_of_sentence, gains[differs])
    forgone = np.concatenate([[0], np.cumsum(gain_at_level)])
    return float(candidates[forgone.argmin()])
