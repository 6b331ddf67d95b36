"""Pointwise tagging. No word waits for another, so whole batches are scored by columns."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import KEY, hash_text
from nltk_dms.features.tables import Keys, find
from nltk_dms.model.weights import Weights
from nltk_dms.pointwise.model.characters import Padded
from nltk_dms.pointwise.model.tagger import PointwiseFeatures, PointwiseModel

SURE = 100  # The paper's confidence for an only candidate.
SHARPNESS = 3.0  # About the log odds that one unit of an SVM's margin stands for.
_BATCH = 8192

Sentences = Sequence[Sequence[str]]
Table = NDArray[np.float32]  # A row for each word of some sentences, and a column for each tag.


class Extractor:
    """Finds features, and remembers the values of the words that it met last."""

    def __init__(self, features: PointwiseFeatures) -> None:
        @lru_cache(maxsize=2**16)
        def values(word: str) -> bytes:
            forms = features.forms(word)
            texts = [features.text(attribute, forms) for attribute in features.attributes]
            return np.array([hash_text(text) for text in texts], np.uint64).tobytes()

        self._features, self._values = features, values

    def keys(
        self, sentences: Sentences, chosen: NDArray[np.bool_] | slice = slice(None)
    ) -> tuple[Keys, Iterator[Keys]]:
        """At the chosen words: the word's own key, and each template's feature."""
        features, padded = self._features, Padded([len(sentence) for sentence in sentences])
        joined = b"".join([self._values(word) for sentence in sentences for word in sentence])
        columns = np.frombuffer(joined, np.uint64).reshape(-1, len(features.attributes)).T
        values = dict(zip(features.attributes, columns, strict=True)) | features.around(sentences)
        values = {attribute: padded.spread(column) for attribute, column in values.items()}
        places = padded.places[chosen]
        return columns[0][chosen] & np.uint64(KEY), (
            template.column((values[a][places + i] for a, i in template.atoms), len(places))
            for template in features.parsed
        )


class Rows:
    """Weights, ready to be summed."""

    def __init__(self, weights: Weights) -> None:
        self._weights, self._rows = weights, weights.dense()

    def scores(self, keys: Iterable[Keys]) -> Table:
        places = find(self._weights.keys, np.stack(list(keys)))
        total = np.zeros((places.shape[1], self._weights.width), np.int16)
        for column in places:
            total += self._rows.take(column, axis=0)
        return total * np.float32(self._weights.scale)


class PointwiseDecoder:
    def __init__(self, model: PointwiseModel) -> None:
        self.model, self.extractor = model, Extractor(model.features)
        self._rows, self._words = Rows(model.weights), model.candidates.keys
        self._numbers = np.append(model.candidates.numbers, np.uint64(0))

    def scores(
        self, sentences: Sentences, chosen: NDArray[np.bool_] | slice = slice(None)
    ) -> tuple[Table, NDArray[np.bool_]]:
        """Each tag's margin, or -inf if the word may not have it; and which words fall back."""
        words, keys = self.extractor.keys(sentences, chosen)
        numbers, scores = self._numbers[find(self._words, words)], self._rows.scores(keys)
        scores[~self.model.allowed[numbers]] = -np.inf
        return scores, (numbers == 0) & (self.model.fallback is not None)

    def confidences(self, sentences: Sentences) -> Table:
        """Each candidate's margin less the second best's; -inf for any other tag.

        An only candidate has SURE, and a fallback 0.
        """
        scores, falls_back = self.scores(sentences)
        if self.model.margin is not None:
            scores[scores < scores.max(axis=1, keepdims=True) - self.model.margin] = -np.inf
        second = np.sort(scores)[:, -min(2, scores.shape[1])]
        alone = np.isfinite(scores).sum(axis=1) == 1
        confidences = np.minimum(scores - np.where(alone, 0, second)[:, None], np.float32(SURE - 1))
        only = np.where(falls_back, 0, SURE)[alone]
        confidences[alone, scores[alone].argmax(axis=1)] = only
        return confidences

    def best(self, sentences: Sentences) -> NDArray[np.intp]:
        """The number of each word's tag. Of equals, the first in the model's list wins."""
        return self.scores(sentences)[0].argmax(axis=1)


def batches(sentences: Iterable[list[str]]) -> Iterator[list[list[str]]]:
    """Enough sentences to spread NumPy's overhead over, and few enough to bound the memory."""
    batch, size = [], 0
    for sentence in sentences:
        batch.append(sentence)
        if (size := size + len(sentence) + 1) >= _BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
