"""Adapting the selector, so that it sends a new domain's sentences to the domain model.

The words' weights follow the new counts, and are then raised where the counts are not enough.
Raising one takes no sentence from the domain model, so an earlier domain stays there. It does draw
in ordinary text, so the words that are rare in ordinary text are raised most.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_dms.adaptation.labels import Evidence
from nltk_dms.features.hashing import PAYLOAD
from nltk_dms.features.tables import Keys, WordTable, find, word_keys
from nltk_dms.model.dynamic import UNIT, ZERO, DynamicModel, Selector, Vocabulary
from nltk_dms.training.selection import contrasting_selector, count_vocabulary

_ByWord = NDArray[np.float64]  # An item for each word of the vocabulary.
_Words = NDArray[np.intp]  # Places in the vocabulary.

_CLEARANCE = 0.3  # Each labelled sentence ends up at least so far above the threshold.
_RARE = 1e-4  # Words below this frequency take about equal parts of a sentence's raise,
_FOCUS = 5.0  # but one that the general model gets wrong takes so many times as much.
_DECISIVE_WEIGHT = 150.0  # Outweighs fifty words of ordinary text.
# The share of ordinary text that the decisive words may make up: this, over the number of corrected
# words. The more a domain model has been changed, the worse it serves such text.
_REACH = 0.05
_LEAST_REACH = 0.0005  # And never less than this.


class AdaptedSelector(NamedTuple):
    """A selector, and the counts that it rests on."""

    selector: Selector
    vocabulary: Vocabulary


def adapt_selector(
    model: DynamicModel, evidence: Evidence, corrected_words: int
) -> AdaptedSelector:
    """The model's new selector. `corrected_words` counts those of all its adaptations."""
    tokens = evidence.tokens
    old = model.vocabulary
    vocabulary = _pooled(old, count_vocabulary(tokens, in_domain=np.ones(len(tokens), bool)))
    keys = vocabulary.keys
    selector = contrasting_selector(vocabulary)
    weights = _weights(selector, keys)
    if old.domain.any() and model.selector.measure == "mean":
        selector = model.selector  # Keep its threshold, and what was raised before.
        weights += _weights(selector, keys) - _weights(contrasting_selector(old), keys)

    lower = tokens.form("lower")
    words = find(keys, word_keys(lower.texts))[lower.numbers]
    frequencies = (vocabulary.general + 0.5) / max(1, int(vocabulary.general.sum()))
    _raise_sentences(weights, evidence, words, frequencies, selector.threshold + _CLEARANCE)
    reach = max(_LEAST_REACH, _REACH / max(1, corrected_words))
    decisive = _decisive_words(evidence, words, frequencies, reach)
    weights[decisive] = np.maximum(weights[decisive], _DECISIVE_WEIGHT)

    numbers = np.rint(ZERO + weights * UNIT).clip(1, PAYLOAD).astype(np.int64)
    return AdaptedSelector(replace(selector, words=WordTable.of_numbers(keys, numbers)), vocabulary)


def _raise_sentences(
    weights: _ByWord, evidence: Evidence, words: _Words, frequencies: _ByWord, least_mean: float
) -> None:
    """Raise the weights in place, until each sentence has at least this mean."""
    by_sentence = evidence.tokens.by_sentence
    parts = np.where(evidence.mistaken, _FOCUS, 1) / np.sqrt(frequencies[words] + _RARE)
    for own_words, own_parts in zip(by_sentence(words), by_sentence(parts), strict=True):
        lacking = least_mean * len(own_words) - weights[own_words].sum()
        if lacking > 0:
            np.add.at(weights, own_words, lacking * own_parts / own_parts.sum())


def _decisive_words(
    evidence: Evidence, words: _Words, frequencies: _ByWord, reach: float
) -> _Words:
    """The words that the general model mostly gets wrong, which then decide a sentence alone.

    Together they may make up `reach` of ordinary text. The rare and often mistaken come first.
    """
    labels = np.bincount(words[evidence.labelled], minlength=len(frequencies))
    mistakes = np.bincount(words[evidence.mistaken], minlength=len(frequencies))
    candidates = np.flatnonzero((mistakes > 0) & (2 * mistakes >= labels))
    costs = frequencies[candidates] / mistakes[candidates] ** 2
    ranked = candidates[np.argsort(costs, kind="stable")]
    decisive: _Words = ranked[np.cumsum(frequencies[ranked]) <= reach]
    return decisive


def _pooled(old: Vocabulary, new: Vocabulary) -> Vocabulary:
    keys = np.union1d(old.keys, new.keys)
    general = np.zeros(len(keys), np.uint32)
    domain = np.zeros(len(keys), np.uint32)
    for part in (old, new):
        places = find(keys, part.keys)
        general[places] += part.general
        domain[places] += part.domain
    return Vocabulary(keys=keys, general=general, domain=domain)


def _weights(selector: Selector, keys: Keys) -> _ByWord:
    numbers = np.append(selector.words.numbers.astype(float), selector.unknown)
    return (numbers[find(selector.words.keys, keys)] - ZERO) / UNIT
