"""One linear model: its features, its weights, and the beam of its search."""

import math
from array import array
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from nltk_dms.features.arrays import (
    Array,
    Keys,
    is_unsigned,
    lazy_arrays,
    np,
    stored,
    summarize_numbers,
)
from nltk_dms.features.patterns import check_template
from nltk_dms.features.tables import WordTable, check_keys
from nltk_dms.features.templates import FeatureSet
from nltk_dms.model.network import Network

MOST_TAGS = 4096
WIDEST_BEAM = 1024  # The kernel keeps room for this many hypotheses.
LARGEST_MARGIN = 1e6  # As good as none, and it still fits the decoders' integers.
FINE = 256  # The units of a step of the search in one unit of a weight.
_MOST_CELLS = 2**32  # A decoder's dense copy takes a byte for each feature and tag.


@lazy_arrays("keys", "sizes", "columns", "values")
@dataclass(frozen=True, eq=False)
class Weights:
    """A sparse matrix, with a row for each feature and a column for each of `width` tags.

    The feature `keys[i]` has `sizes[i]` weights, which follow those of the features before it.
    Each weight is a tag's number in `columns` and an integer in `values`. One unit of a value is
    `scale` in log probability.
    """

    keys: Keys
    sizes: Array
    columns: Array
    values: Array
    width: int
    scale: float

    def __post_init__(self) -> None:
        keys = stored(self, "keys")
        sizes = stored(self, "sizes")
        columns = stored(self, "columns")
        values = stored(self, "values")
        if check_keys(keys, "the features").greatest > 0 or (len(keys) > 0 and keys[0] == 0):
            raise ValueError("a feature's key is malformed")
        if not 0 < self.width <= MOST_TAGS or len(keys) * self.width > _MOST_CELLS:
            raise ValueError(f"a model holds 1 to {MOST_TAGS:,} tags and {_MOST_CELLS:,} weights")
        bits = _index_bits(self.width)
        if not is_unsigned(sizes, bits) or not is_unsigned(columns, bits):
            raise ValueError("the weights' sizes and columns have the wrong type")
        if values.format != "b" or not 1e-6 <= self.scale <= 1e3:
            raise ValueError("the weights have the wrong type or scale")
        total = summarize_numbers(sizes).total
        if len(sizes) != len(keys) or not total == len(columns) == len(values):
            raise ValueError("the weights' arrays differ in length")
        if summarize_numbers(columns).greatest >= self.width:
            raise ValueError("a weight belongs to no tag")

    @classmethod
    def quantize(cls, keys: Keys, matrix: Array, scale: float | None = None) -> Self:
        """Round a row of weights for each key, by default so that the largest becomes 127."""
        if scale is None:
            largest = max(float(matrix.max(initial=0)), -float(matrix.min(initial=0)))
            scale = max(largest, 1e-3) / 127  # A matrix of zeros needs a scale too.
        rows = np.rint(matrix / scale).clip(-127, 127).astype(np.int8)
        return cls.of_rows(keys, rows, scale)

    @classmethod
    def of_rows(cls, keys: Keys, rows: Array, scale: float) -> Self:
        """From a dense row for each key. Rows of zeros go, and a repeated key keeps its first."""
        used = np.flatnonzero(rows.any(axis=1) & (keys > 0))
        keys, first = np.unique(keys[used], return_index=True)
        rows = rows[used[first]]
        width = rows.shape[1]
        is_kept = rows != 0
        _, columns = is_kept.nonzero()
        index_type = f"uint{_index_bits(width)}"
        return cls(
            keys=keys,
            sizes=is_kept.sum(axis=1).astype(index_type),
            columns=columns.astype(index_type),
            values=rows[is_kept],
            width=width,
            scale=scale,
        )

    def dense(self) -> Array:
        """A row for each key, then one of zeros, which place -1 finds."""
        rows = np.zeros((len(self.keys) + 1, self.width), np.int8)
        rows[np.repeat(np.arange(len(self.keys)), self.sizes), self.columns] = self.values
        return rows

    @cached_property
    def exponentials(self) -> "array[int]":
        """exp(-d * scale) in units of 2**-30, for d = 0, 1, ... The last stands for all beyond."""
        # exp(-22) rounds to 0 in these units, and no two 16-bit scores are over 2**16 apart.
        distances = range(min(2**16, int(22 / self.scale) + 2))
        return array("I", [round(math.exp(-d * self.scale) * 2**30) for d in distances])


def _index_bits(width: int) -> int:
    return 8 if width < 256 else 16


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
    network : Network or None
        It settles the words that the search was in doubt about.
    """

    tags: tuple[str, ...]
    features: FeatureSet
    weights: Weights
    sure: WordTable
    beam: Beam
    bidirectional: bool = False
    early_margin: float | None = field(default=None, metadata={"format_version": 2})
    network: Network | None = field(default=None, metadata={"format_version": 3})

    def __post_init__(self) -> None:
        if not all(self.tags) or not len(self.tags) == len(set(self.tags)) == self.weights.width:
            raise ValueError("there must be one distinct tag for each column of weights")
        if self.sure.summary.greatest > len(self.tags):
            raise ValueError("a sure word has no tag")
        if not (0 < self.beam.width <= WIDEST_BEAM and 0 <= self.beam.margin <= LARGEST_MARGIN):
            raise ValueError(f"the beam must be 1 to {WIDEST_BEAM} wide, its margin not negative")
        if self.early_margin is not None:
            if self.bidirectional:
                raise ValueError("a bidirectional model has no first stage")
            if not 0 <= self.early_margin <= LARGEST_MARGIN:
                raise ValueError("the first stage's margin must not be negative")
        if self.network is not None:
            if self.bidirectional:
                raise ValueError("a bidirectional model has no network")
            self.network.check_fits(len(self.tags), self.features)
        for template in self.features.parsed:
            if self.bidirectional:
                check_template(template)
            elif any(offset >= 0 for offset in template.tag_offsets):
                raise ValueError(f"template {template.text!r} needs a tag not yet chosen")

    @property
    def early_lead(self) -> int:
        """The lead, in units of a weight, by which the first stage decides; 0 if it never does."""
        return 0 if self.early_margin is None else self._lead(self.early_margin)

    @property
    def doubt_lead(self) -> int:
        """The lead under which a word goes to the network, in the same units; 0 without one."""
        return 0 if self.network is None else self._lead(self.network.margin)

    def _lead(self, margin: float) -> int:
        return max(1, math.ceil(min(margin / self.weights.scale, 2**16)))
