"""From words to each tag's score. No word waits for another, so a batch is scored by columns."""

from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import KEY, hash_text
from nltk_dms.features.tables import Keys, find
from nltk_dms.model.linear import Weights
from nltk_dms.pointwise.model.characters import ALL, Chosen, Padded
from nltk_dms.pointwise.model.tagger import PointwiseFeatures, Sentences

_BATCH_SIZE = 8192  # Enough words to spread NumPy's overhead over; few enough to bound the memory.
_REMEMBERED_WORDS = 2**16  # Finding a word's values is the slowest step.

ByTag = NDArray[np.float32]  # A row for each word of some sentences, and a column for each tag.


class Extracted(NamedTuple):
    """The keys of some words and of their features."""

    words: Keys
    features: Iterator[Keys]  # An array for each template.


class Extractor:
    """Finds features, and remembers the values of the words that it met last."""

    def __init__(self, features: PointwiseFeatures) -> None:
        self._features = features
        self._packed_values = lru_cache(_REMEMBERED_WORDS)(partial(_packed_values, features))

    def extract(self, sentences: Sentences, chosen: Chosen = ALL) -> Extracted:
        """The keys at the chosen words of all the sentences."""
        attributes = self._features.attributes
        packed = [self._packed_values(word) for sentence in sentences for word in sentence]
        columns = np.frombuffer(b"".join(packed), np.uint64).reshape(-1, len(attributes)).T
        values = dict(zip(attributes, columns, strict=True))
        values |= self._features.characters_around(sentences)
        padded = Padded([len(sentence) for sentence in sentences], values)
        return Extracted(
            words=columns[0][chosen] & np.uint64(KEY),  # The first attribute is the word itself.
            features=padded.feature_keys(self._features.parsed, chosen),
        )


def _packed_values(features: PointwiseFeatures, word: str) -> bytes:
    """The values of a word's attributes. Bytes are joined much faster than small arrays."""
    forms = features.forms(word)
    texts = [features.text(attribute, forms) for attribute in features.attributes]
    return np.array([hash_text(text) for text in texts], np.uint64).tobytes()


class Scorer:
    """Weights, ready to be summed."""

    def __init__(self, weights: Weights) -> None:
        self._weights = weights
        self._rows = weights.dense()

    def scores(self, features: Iterable[Keys]) -> ByTag:
        """The sum of the weights of each word's features."""
        places = find(self._weights.keys, np.stack(list(features)))
        word_count = places.shape[1]
        total = np.zeros((word_count, self._weights.width), np.int16)
        for template_places in places:
            total += self._rows.take(template_places, axis=0)
        return total * np.float32(self._weights.scale)


def batches(sentences: Iterable[list[str]]) -> Iterator[list[list[str]]]:
    """The sentences, in groups of a size that is scored quickly."""
    batch = []
    size = 0
    for sentence in sentences:
        batch.append(sentence)
        size += len(sentence) + 1  # So that empty sentences fill a batch too.
        if size >= _BATCH_SIZE:
            yield batch
            batch = []
            size = 0
    if batch:
        yield batch
