"""From tokens and templates to the examples that a learner sees."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import ABSENT, hash_text
from nltk_dms.features.tables import Keys, find
from nltk_dms.features.templates import BIAS, STYLE, TAG, Attribute, FeatureSet, Template
from nltk_dms.model.linear import Weights
from nltk_dms.training.tokens import Floats, Ints, Mask, Tokens

Values = Mapping[Attribute, Keys]
NO_FEATURE = 0  # The place that a template has where it does not fire.


def token_values(tokens: Tokens, features: FeatureSet) -> dict[Attribute, Keys]:
    """Each attribute's value for each token. An unlabelled token's tag is absent."""
    values = {}
    for attribute in features.attributes:
        values[attribute] = tokens.words.values(attribute, features)[tokens.word]
    # UNLABELLED is -1, and so finds the last of these.
    tag_values = np.array([*map(hash_text, tokens.tags), ABSENT], np.uint64)
    values[TAG] = tag_values[tokens.tag]
    values[STYLE] = tokens.style
    return values


def feature_keys(
    tokens: Tokens, templates: Sequence[Template], values: Values, chosen: Mask
) -> Iterator[Keys]:
    """For each template, its feature's key at each chosen token, as `Template.key` finds it."""
    for template in templates:
        atoms = (tokens.shifted(values[attribute], offset) for attribute, offset in template.atoms)
        yield template.column(atoms, len(tokens))[chosen]


def scores(weights: Weights, columns: Iterable[Keys]) -> Floats:
    """Each tag's score at each token, in log probability, from the output of `feature_keys`."""
    rows = weights.dense()
    total = sum(rows[find(weights.keys, column)].astype(np.int16) for column in columns)
    return np.asarray(total, np.float32) * np.float32(weights.scale)


def places_among_kept(kept: Mask) -> Ints:
    """Each feature's new place once only some are kept; NO_FEATURE for the others."""
    return np.where(kept, np.cumsum(kept) - 1, NO_FEATURE).astype(np.int32)


class ExampleSource(Protocol):
    """What the log-linear learner asks of its examples, which need not all be in memory."""

    @property
    def keys(self) -> Keys:
        """The key of the feature at each place."""

    @property
    def gold(self) -> Ints:
        """The number of each example's tag."""

    @property
    def width(self) -> int:
        """The number of tags."""

    def rows(self, chosen: NDArray[np.intp]) -> Ints:
        """For each of these examples and each template, the place of the feature that fires."""

    def subtract_labels(self, probabilities: Floats, chosen: NDArray[np.intp]) -> None:
        """From a row of probabilities for each of these examples, take away the right ones."""

    def counts(self) -> NDArray[np.intp]:
        """How many examples have each feature."""

    def restricted(self, kept: Mask) -> Self:
        """The same examples with only these features, which must include NO_FEATURE."""


@dataclass(frozen=True, eq=False)
class Examples:
    """An `ExampleSource` that is held as one table."""

    keys: Keys
    features: Ints  # For each example and template, a place in `keys`.
    gold: Ints
    width: int
    soft_labels: tuple[Ints, Floats] | None = None  # Each example's runner-up, and its share.

    @classmethod
    def of(cls, columns: Iterable[Keys], gold: Ints, width: int, min_count: int) -> Self:
        """From the output of `feature_keys`, less the features seen under `min_count` times."""
        keys = [np.array([ABSENT], np.uint64)]
        places = []
        next_place = 1
        for column in columns:
            # Twice as fast as return_inverse, whose argsort is slow on repeated keys.
            distinct, counts = np.unique(column, return_counts=True)
            is_frequent = counts >= min(min_count, len(column))
            kept = distinct[is_frequent & (distinct != ABSENT)]
            found = find(kept, column)
            places.append(np.where(found >= 0, next_place + found, NO_FEATURE).astype(np.int32))
            keys.append(kept)
            next_place += len(kept)
        return cls(np.concatenate(keys), np.stack(places, axis=1), gold, width)

    def rows(self, chosen: NDArray[np.intp]) -> Ints:
        return self.features.take(chosen, axis=0)

    def subtract_labels(self, probabilities: Floats, chosen: NDArray[np.intp]) -> None:
        rows = np.arange(len(chosen))
        probabilities[rows, self.gold[chosen]] -= 1
        if self.soft_labels is not None:
            runner_up, doubt = self.soft_labels
            probabilities[rows, self.gold[chosen]] += doubt[chosen]
            probabilities[rows, runner_up[chosen]] -= doubt[chosen]

    def counts(self) -> NDArray[np.intp]:
        counts = np.zeros(len(self.keys), np.intp)
        for column in self.features.T:  # All at once would take a copy of twice the table's size.
            counts += np.bincount(column, minlength=len(counts))
        return counts

    def restricted(self, kept: Mask) -> Self:
        return replace(self, keys=self.keys[kept], features=places_among_kept(kept)[self.features])


def with_single_word_copies(
    examples: Examples, templates: Sequence[Template], share: float, seed: int
) -> Examples:
    """The examples, and then a random share of them again with only their single-word features.

    Those features then learn to stand alone, as they must in the first stage.
    """
    if not any(template.is_single_word for template in templates if template != BIAS):
        return examples
    is_copied = np.random.default_rng([seed, 1]).random(len(examples.gold)) < share
    copies = examples.features[is_copied]
    copies[:, [not template.is_single_word for template in templates]] = NO_FEATURE
    rows = np.concatenate([np.arange(len(is_copied)), np.flatnonzero(is_copied)])
    soft = examples.soft_labels
    return replace(
        examples,
        features=np.concatenate([examples.features, copies]),
        gold=examples.gold[rows],
        soft_labels=soft and (soft[0][rows], soft[1][rows]),
    )
