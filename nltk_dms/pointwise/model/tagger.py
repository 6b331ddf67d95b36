"""A pointwise tagger, which tags each word from the text alone and never from other tags."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.tables import WordTable
from nltk_dms.model.weights import Weights
from nltk_dms.pointwise.model.features import PointwiseFeatures
from nltk_dms.pointwise.model.segmenter import SegmenterModel

UNLISTED = 0  # The number that `candidates` gives a word that it lacks.


@dataclass(frozen=True, eq=False)
class PointwiseModel:
    """A pointwise tagger as plain data.

    Attributes
    ----------
    candidates
        The tags that a word may have, as their numbers with spaces between.
    fallback
        The tag of an unlisted word. If there is none, such a word may have any tag.
    margin
        A tag that scores more than this below the best is no candidate either.
    about
        The settings and the provenance, as JSON data.
    """

    tags: tuple[str, ...]
    features: PointwiseFeatures
    weights: Weights
    candidates: WordTable
    fallback: str | None
    margin: float | None
    segmenter: SegmenterModel | None
    about: Mapping[str, Any]

    def __post_init__(self) -> None:
        if not all(self.tags) or not len(self.tags) == len(set(self.tags)) == self.weights.width:
            raise ValueError("there must be one distinct tag for each column of weights")
        if self.fallback not in (None, *self.tags):
            raise ValueError(f"the fallback {self.fallback!r} is not one of the tags")
        if self.margin is not None and not self.margin >= 0:
            raise ValueError("the margin must not be negative")
        if self.candidates.numbers.max(initial=0) >= len(self.allowed):
            raise ValueError("the table of candidates points past its values")

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """For each number in `candidates`, which tags it stands for."""
        lists = self.candidates.values
        allowed = np.zeros((len(lists), len(self.tags)), bool)
        allowed[UNLISTED] = [self.fallback in (None, tag) for tag in self.tags]
        for number in range(1, len(lists)):
            tag_numbers = [int(part) for part in lists[number].split(" ")]
            if min(tag_numbers) < 0 or max(tag_numbers) >= len(self.tags):
                raise ValueError("a word's candidate is not one of the tags")
            allowed[number, tag_numbers] = True
        return allowed
