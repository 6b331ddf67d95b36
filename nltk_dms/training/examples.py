"""From tokens and templates to the matrix that a learner sees."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nltk_dms.features.featureset import FeatureSet
from nltk_dms.features.hashing import ABSENT, hash_text
from nltk_dms.features.tables import Keys, find
from nltk_dms.features.templates import STYLE, TAG, Attribute, Template
from nltk_dms.model.weights import Weights
from nltk_dms.training.tokens import Ints, Tokens

Values = Mapping[Attribute, Keys]
Mask = NDArray[np.bool_]


def token_values(tokens: Tokens, features: FeatureSet) -> dict[Attribute, Keys]:
    """Each attribute's value for each token. An unlabelled token's tag is absent."""
    tags = np.array([*map(hash_text, tokens.tags), ABSENT], np.uint64)
    values = {a: tokens.words.values(a, features)[tokens.word] for a in features.attributes}
    return values | {TAG: tags[tokens.tag], STYLE: tokens.style}


def feature_keys(
    tokens: Tokens, templates: Sequence[Template], values: Values, chosen: Mask
) -> Iterator[Keys]:
    """For each template, its feature's key at each chosen token, as `Template.key` finds it."""
    for template in templates:
        columns = (tokens.shifted(values[name], offset) for name, offset in template.atoms)
        yield template.column(columns, len(tokens))[chosen]


def scores(weights: Weights, keys: Iterator[Keys]) -> NDArray[np.float32]:
    """Each tag's score at each token, in log probability, from the output of `feature_keys`."""
    rows = weights.dense()
    total = sum(rows[find(weights.keys, column)].astype(np.int16) for column in keys)
    return np.asarray(total, np.float32) * np.float32(weights.scale)


@dataclass(frozen=True, eq=False)
class Examples:
    """`features` has a row for each example and, for each template, a place in `keys`.

    Place 0 stands for no feature.
    """

    keys: Keys
    features: Ints
    gold: Ints
    width: int

    @classmethod
    def of(cls, columns: Iterator[Keys], gold: Ints, width: int, min_count: int) -> Self:
        """From the output of `feature_keys`, less the features seen under `min_count` times."""
        keys, places, count = [np.zeros(1, np.uint64)], [], 1
        for column in columns:
            # Twice as fast as return_inverse, whose argsort is slow on repeated keys.
            distinct, counts = np.unique(column, return_counts=True)
            keys.append(distinct[(counts >= min(min_count, len(column))) & (distinct != ABSENT)])
            found = find(keys[-1], column)
            places.append(((count + found) * (found >= 0)).astype(np.int32))
            count += len(keys[-1])
        return cls(np.concatenate(keys), np.stack(places, axis=1), gold, width)

    def counts(self) -> NDArray[np.intp]:
        """How many examples have each feature."""
        return np.sum([np.bincount(c, minlength=len(self.keys)) for c in self.features.T], axis=0)

    def restricted(self, kept: Mask) -> Self:
        """The same examples with only these features, which must include place 0."""
        places = ((np.cumsum(kept) - 1) * kept).astype(np.int32)
        return type(self)(self.keys[kept], places[self.features], self.gold, self.width)

    def matrix(self, ignored: Mask, columns: Ints) -> sparse.csr_matrix:
        """Ones where features fire, other than the ignored ones, each in its given column."""
        fires = (self.features > 0) & ~ignored[self.features]
        starts = np.concatenate([[0], np.cumsum(fires.sum(axis=1))])
        shape = len(self.gold), len(self.keys)
        return sparse.csr_matrix(
            (np.ones(starts[-1]), columns[self.features[fires]], starts), shape
        )
