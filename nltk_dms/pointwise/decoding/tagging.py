"""Pointwise tagging: each word's candidate tags, their confidences, and the best."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.tables import find
from nltk_dms.pointwise.decoding.scoring import ByTag, Extractor, Scorer
from nltk_dms.pointwise.model.characters import ALL, Chosen
from nltk_dms.pointwise.model.tagger import UNLISTED, PointwiseModel, Sentences

# The paper's confidences for a tag that has no rival.
ONLY_CANDIDATE = 100
FALLBACK = 0

SHARPNESS = 3.0  # About the log odds that one unit of an SVM's margin stands for.


class Scored(NamedTuple):
    """What the classifier says of some words."""

    scores: ByTag  # -inf where the word may not have the tag.
    falls_back: NDArray[np.bool_]  # Whether the word is unknown, and so gets the fallback tag.


class PointwiseDecoder:
    """Applies a `PointwiseModel` to batches of sentences."""

    def __init__(self, model: PointwiseModel) -> None:
        self._model = model
        self._extractor = Extractor(model.features)
        self._scorer = Scorer(model.weights)
        self._listed_words = model.candidates.keys
        # A word that is not found has place -1, and so finds the last of these.
        self._list_numbers = np.append(model.candidates.numbers, np.uint64(UNLISTED))

    def scored(self, sentences: Sentences, chosen: Chosen = ALL) -> Scored:
        """The scores of the chosen words of all the sentences."""
        extracted = self._extractor.extract(sentences, chosen)
        list_numbers = self._list_numbers[find(self._listed_words, extracted.words)]
        scores = self._scorer.scores(extracted.features)
        scores[~self._model.allowed[list_numbers]] = -np.inf
        has_fallback = self._model.fallback is not None
        return Scored(scores, falls_back=(list_numbers == UNLISTED) & has_fallback)

    def confidences(self, sentences: Sentences) -> ByTag:
        """Each candidate's score less the second best's; -inf for any other tag."""
        scores, falls_back = self.scored(sentences)
        if self._model.margin is not None:
            lowest = scores.max(axis=1, keepdims=True) - self._model.margin
            scores[scores < lowest] = -np.inf
        has_no_rival = np.isfinite(scores).sum(axis=1) == 1
        second_best = np.sort(scores)[:, -min(2, scores.shape[1])]
        second_best[has_no_rival] = 0  # Not -inf, which cannot be subtracted from -inf.
        confidences = np.minimum(scores - second_best[:, None], np.float32(ONLY_CANDIDATE - 1))

        only_tags = scores[has_no_rival].argmax(axis=1)
        fixed = np.where(falls_back[has_no_rival], FALLBACK, ONLY_CANDIDATE)
        confidences[has_no_rival, only_tags] = fixed
        return confidences

    def best(self, sentences: Sentences) -> NDArray[np.intp]:
        """The number of each word's tag. Of equals, the first in the model's list wins."""
        return self.scored(sentences).scores.argmax(axis=1)
