"""Teaching the selector to send a new domain's sentences to the domain model.

The words' weights follow the new counts, and are then raised where the counts are not enough.
Raising a weight takes no sentence from the domain model, so an earlier domain stays there. It
does draw in ordinary text, so it falls on the words that are rare in that.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import PAYLOAD
from nltk_dms.features.tables import Keys, WordTable, find, word_keys
from nltk_dms.model.dynamic import DynamicModel, Vocabulary
from nltk_dms.model.selector import UNIT, ZERO, Selector
from nltk_dms.training.examples import Mask
from nltk_dms.training.selection import contrasting_selector, count_vocabulary
from nltk_dms.training.tokens import Tokens

Weights = NDArray[np.float64]
_DECISIVE = 150.0  # Outweighs fifty words of ordinary text.
_REACH = 0.2
_LEAST_REACH = 0.002
_MARGIN = 0.3
_RARE = 1e-4
_FOCUS = 5.0


def rerouted(
    model: DynamicModel, tokens: Tokens, labelled: Mask, mistaken: Mask, corrected: int
) -> DynamicModel:
    """The model with a new selector and vocabulary.

    `corrected` counts the words that this and all earlier adaptations have corrected.
    """
    old = model.vocabulary
    vocabulary = _pooled(old, count_vocabulary(tokens, np.ones(len(tokens), bool)))
    keys, selector = vocabulary.keys, contrasting_selector(vocabulary)
    weights = _weights(selector, keys)
    if old.domain.any() and model.selector.measure == "mean":
        selector = model.selector  # Keep its threshold, and what was raised before.
        weights += _weights(selector, keys) - _weights(contrasting_selector(old), keys)

    numbers, texts = tokens.form("lower")
    words = find(keys, word_keys(texts))[numbers]
    frequency = (vocabulary.general + 0.5) / max(1, int(vocabulary.general.sum()))
    reach = max(_LEAST_REACH, _REACH / max(1, corrected))
    decisive = _decisive(words[labelled], words[mistaken], frequency, reach)

    shares = np.where(mistaken, _FOCUS, 1) / np.sqrt(frequency[words] + _RARE)
    for sentence, share in zip(tokens.by_sentence(words), tokens.by_sentence(shares), strict=True):
        lacking = (selector.threshold + _MARGIN) * len(sentence) - weights[sentence].sum()
        if lacking > 0:
            np.add.at(weights, sentence, lacking * share / share.sum())
    weights[decisive] = np.maximum(weights[decisive], _DECISIVE)

    stored = np.rint(ZERO + weights * UNIT).clip(1, PAYLOAD).astype(np.int64)
    selector = replace(selector, words=WordTable.of_numbers(keys, stored))
    return replace(model, selector=selector, vocabulary=vocabulary)


def _decisive(
    labelled: NDArray[np.intp], mistaken: NDArray[np.intp], frequency: Weights, reach: float
) -> NDArray[np.intp]:
    """The words that the general model mostly gets wrong, which then decide a sentence alone.

    Together they may make up `reach` of ordinary text. The more a domain model has been
    changed, the worse it serves such text, and the less of it we may send there.
    """
    labels, mistakes = (np.bincount(w, minlength=len(frequency)) for w in (labelled, mistaken))
    words = np.flatnonzero((mistakes > 0) & (2 * mistakes >= labels))
    words = words[np.argsort(frequency[words] / mistakes[words] ** 2, kind="stable")]
    return words[np.cumsum(frequency[words]) <= reach]


def _pooled(old: Vocabulary, new: Vocabulary) -> Vocabulary:
    keys = np.union1d(old.keys, new.keys)
    general, domain = np.zeros((2, len(keys)), np.uint32)
    for part in old, new:
        places = find(keys, part.keys)
        general[places] += part.general
        domain[places] += part.domain
    return Vocabulary(keys, general, domain)


def _weights(selector: Selector, keys: Keys) -> Weights:
    numbers = np.append(selector.words.numbers.astype(float), selector.unknown)
    return (numbers[find(selector.words.keys, keys)] - ZERO) / UNIT
