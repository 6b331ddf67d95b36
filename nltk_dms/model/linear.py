"""One linear model: its features, its weights, and the beam of its search."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import PAYLOAD
from nltk_dms.features.patterns import check_template
from nltk_dms.features.tables import Keys, WordTable, check_keys
from nltk_dms.features.templates import FeatureSet

MOST_TAGS = 4096
WIDEST_BEAM = 1024  # The kernel keeps room for this many hypotheses.
LARGEST_MARGIN = 1e6  # As good as none, and it still fits the decoders' integers.
FINE = 256  # The units of a step of the search in one unit of a weight.
_MOST_CELLS = 2**32  # A decoder's dense copy takes a byte for each feature and tag.


@dataclass(frozen=True, eq=False)
class Weights:
    """A sparse matrix, with a row for each feature and a column for each of `width` tags.

    The feature `keys[i]` has `sizes[i]` weights, which follow those of the features before it.
    Each weight is a tag's number in `columns` and an integer in `values`. One unit of a value is
    `scale` in log probability.
    """

    keys: Keys
    sizes: NDArray[np.unsignedinteger]
    columns: NDArray[np.unsignedinteger]
    values: NDArray[np.int8]
    width: int
    scale: float

    def __post_init__(self) -> None:
        check_keys(self.keys, "the features")
        if not 0 < self.width <= MOST_TAGS or len(self.keys) * self.width > _MOST_CELLS:
            raise ValueError(f"a model holds 1 to {MOST_TAGS:,} tags and {_MOST_CELLS:,} weights")
        if not self.sizes.dtype == self.columns.dtype == _index_type(self.width):
            raise ValueError("the weights' sizes and columns have the wrong type")
        if self.values.dtype != np.int8 or not 1e-6 <= self.scale <= 1e3:
            raise ValueError("the weights have the wrong type or scale")
        total = int(self.sizes.sum())
        if len(self.sizes) != len(self.keys) or not total == len(self.columns) == len(self.values):
            raise ValueError("the weights' arrays differ in length")
        if self.columns.max(initial=0) >= self.width:
            raise ValueError("a weight belongs to no tag")
        if np.any(self.keys & np.uint64(PAYLOAD)) or not np.all(self.keys):
            raise ValueError("a feature's key is malformed")

    @classmethod
    def quantize(cls, keys: Keys, matrix: NDArray[np.floating], scale: float | None = None) -> Self:
        """Round a row of weights for each key, by default so that the largest becomes 127."""
        if scale is None:
            largest = max(float(matrix.max(initial=0)), -float(matrix.min(initial=0)))
            scale = max(largest, 1e-3) / 127  # A matrix of zeros needs a scale too.
        rows = np.rint(matrix / scale).clip(-127, 127).astype(np.int8)
        return cls.of_rows(keys, rows, scale)

    @classmethod
    def of_rows(cls, keys: Keys, rows: NDArray[np.int8], scale: float) -> Self:
        """From a dense row for each key. Rows of zeros go, and a repeated key keeps its first."""
        used = np.flatnonzero(rows.any(axis=1) & (keys > 0))
        keys, first = np.unique(keys[used], return_index=True)
        rows = rows[used[first]]
        width = rows.shape[1]
        is_kept = rows != 0
        _, columns = is_kept.nonzero()
        return cls(
            keys=keys,
            sizes=is_kept.sum(axis=1).astype(_index_type(width)),
            columns=columns.astype(_index_type(width)),
            values=rows[is_kept],
            width=width,
            scale=scale,
        )

    def dense(self) -> NDArray[np.int8]:
        """A row for each key, then one of zeros, which place -1 finds."""
        rows = np.zeros((len(self.keys) + 1, self.width), np.int8)
        rows[np.repeat(np.arange(len(self.keys)), self.sizes), self.columns] = self.values
        return rows

    @cached_property
    def exponentials(self) -> NDArray[np.uint32]:
        """exp(-d * scale) in units of 2**-30, for d = 0, 1, ... The last stands for all beyond."""
        # exp(-22) rounds to 0 in these units, and no two 16-bit scores are over 2**16 apart.
        distances = np.arange(min(2**16, int(22 / self.scale) + 2))
        return np.rint(np.exp(-distances * self.scale) * 2**30).astype(np.uint32)


def _index_type(width: int) -> type[np.unsignedinteger]:
    return np.uint8 if width < 256 else np.uint16


class Beam(NamedTuple):
    """At most `width` hypotheses, none more than `margin` in log probability below the best."""

    width: int
    margin: float


@dataclass(frozen=True, eq=False)
class LinearModel:
    """A linear classifier of words, with all that a decoder needs to tag a sentence by it.

    Attributes
    ----------
    tags : tuple of str
        A tag's place here is its number.
    features : FeatureSet
    weights : Weights
        A row for each feature, and a column for each tag.
    sure : WordTable
        The words that get one tag without being scored. A word's number is its tag's, plus 1.
    beam : Beam
        The search for the best tags. Probabilities come from a wider one.
    bidirectional : bool
        Whether it tags the easiest word first, rather than from left to right.
    early_margin : float or None
        The lead, in log probability, by which the first stage's best tag decides a word.
        With None there is no first stage.
    """

    tags: tuple[str, ...]
    features: FeatureSet
    weights: Weights
    sure: WordTable
    beam: Beam
    bidirectional: bool = False
    early_margin: float | None = field(default=None, metadata={"format_version": 2})

    def __post_init__(self) -> None:
        if not all(self.tags) or not len(self.tags) == len(set(self.tags)) == self.weights.width:
            raise ValueError("there must be one distinct tag for each column of weights")
        if self.sure.numbers.max(initial=0) > len(self.tags):
            raise ValueError("a sure word has no tag")
        if not (0 < self.beam.width <= WIDEST_BEAM and 0 <= self.beam.margin <= LARGEST_MARGIN):
            raise ValueError(f"the beam must be 1 to {WIDEST_BEAM} wide, its margin not negative")
        if self.early_margin is not None:
            if self.bidirectional:
                raise ValueError("a bidirectional model has no first stage")
            if not 0 <= self.early_margin <= LARGEST_MARGIN:
                raise ValueError("the first stage's margin must not be negative")
        for template in self.features.parsed:
            if self.bidirectional:
                check_template(template)
            elif any(offset >= 0 for offset in template.tag_offsets):
                raise ValueError(f"template {template.text!r} needs a tag not yet chosen")

    @property
    def early_lead(self) -> int:
        """The lead, in units of a weight, by which the first stage decides; 0 if it never does."""
        if self.early_margin is None:
            return 0
        return max(1, math.ceil(min(self.early_margin / self.weights.scale, 2**16)))
