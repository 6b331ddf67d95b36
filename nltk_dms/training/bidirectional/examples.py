"""Each token as an example for all sixteen classifiers, without storing it sixteen times."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import ABSENT
from nltk_dms.features.templates import Template
from nltk_dms.model import bidirectional_patterns as patterns
from nltk_dms.model.bidirectional_patterns import NEIGHBOURS, PATTERN_KEYS, PATTERNS
from nltk_dms.training.examples import Examples, Mask, feature_keys
from nltk_dms.training.linear import Filtered
from nltk_dms.training.tokens import UNLABELLED, Ints, Tokens

_CHUNK = 2**16


@dataclass(frozen=True, eq=False)
class Expansion:
    """Stands for the `features` of `Examples`, and works out only the rows that are asked for.

    Example i is the token with the features `full[row[i]]`, when the tags of `pattern[i]` are
    known. `places[f, p]` is what feature f becomes under pattern p.
    """

    full: Ints
    places: Ints
    row: Ints
    pattern: NDArray[np.uint8]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.row), self.full.shape[1]

    def __getitem__(self, chosen: Any) -> Ints:
        features = self.full.take(self.row[chosen], axis=0)
        return self.places.take(features * len(PATTERNS) + self.pattern[chosen, None])


@dataclass(frozen=True, eq=False)
class PatternExamples(Examples):
    features: Expansion  # type: ignore[assignment]

    @classmethod
    def of_draws(cls, tokens: Tokens, draws: Sequence[Filtered], min_count: int) -> Self:
        """Each draw hides other words. A token's sixteen patterns are dealt out among them."""
        templates = draws[0].features.parsed
        bare = [patterns.without_pattern(template) for template in templates]
        keys = [feature_keys(tokens, bare, draw.values, draw.chosen) for draw in draws]
        token = np.concatenate([np.flatnonzero(draw.chosen) for draw in draws])
        full = Examples.of(
            map(np.concatenate, zip(*keys, strict=True)),
            tokens.tag[token],
            len(tokens.tags),
            (min_count - 1) * len(draws) + 1,
        )
        row, pattern = _deal(tokens, draws)
        all_keys, places = _separate(full, templates)
        return cls(
            all_keys, Expansion(full.features, places, row, pattern), full.gold[row], full.width
        )

    def counts(self) -> NDArray[np.intp]:
        counts = np.zeros(len(self.keys), np.intp)
        for start in range(0, len(self.gold), _CHUNK):
            counts += np.bincount(
                self.features[start : start + _CHUNK].ravel(), minlength=len(counts)
            )
        return counts

    def restricted(self, kept: Mask) -> Self:
        places = ((np.cumsum(kept) - 1) * kept).astype(np.int32)[self.features.places]
        return replace(self, keys=self.keys[kept], features=replace(self.features, places=places))


def _deal(tokens: Tokens, draws: Sequence[Filtered]) -> tuple[Ints, NDArray[np.uint8]]:
    """For each example, its token's row among the draws' chosen tokens, and its pattern."""
    # The boundary is known whatever the pattern, and an unlabelled token's tag never is.
    outside, labelled = np.zeros((2, len(tokens)), np.uint8)
    for k, offset in enumerate(NEIGHBOURS):
        outside |= ((tokens.after if offset > 0 else tokens.before) < abs(offset)) * np.uint8(
            1 << k
        )
        labelled |= np.roll(tokens.tag != UNLABELLED, -offset) * np.uint8(1 << k)
    rows, dealt, start = [], [], 0
    for number, draw in enumerate(draws):
        token = np.flatnonzero(draw.chosen)
        for pattern in PATTERNS:
            own = np.flatnonzero((token + pattern) % len(draws) == number)
            rows.append((start + own).astype(np.int32))
            dealt.append(labelled[token[own]] & np.uint8(pattern) | outside[token[own]])
        start += len(token)
    return np.concatenate(rows), np.concatenate(dealt)


def _separate(full: Examples, templates: Sequence[Template]) -> tuple[NDArray[np.uint64], Ints]:
    """The keys of all classifiers' features, and the `places` of an `Expansion`."""
    owner = np.zeros(len(full.keys), np.intp)
    for number, column in enumerate(full.features.T):
        owner[column] = number
    needed = np.array([patterns.needed(template) for template in templates], np.uint8)[owner, None]
    separate = np.array([patterns.is_separate(template) for template in templates])[owner]
    separate[0] = False
    fires = needed & np.array(PATTERNS, np.uint8) == needed
    fires[full.keys == ABSENT] = False
    places = np.cumsum(~separate, dtype=np.int32)[:, None] - np.ones(len(PATTERNS), np.int32)
    feature, pattern = np.nonzero(fires & separate[:, None])
    places[feature, pattern] = np.sum(~separate) + np.arange(len(feature))
    own_keys = full.keys[feature] + np.array(PATTERN_KEYS, np.uint64)[pattern]
    return np.concatenate([full.keys[~separate], own_keys]), places * fires
