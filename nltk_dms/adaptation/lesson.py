"""One step of teaching: a change to some templates' weights, fitted to some labels.

The change has a Gaussian prior, so the old model is the prior's mean, and a feature that no label
touches stays as it was.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from nltk_dms.features.tables import Keys, find
from nltk_dms.features.templates import Template
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.weights import Weights
from nltk_dms.training.examples import NO_FEATURE, Examples, feature_keys, scores, token_values
from nltk_dms.training.filtering import WHOLE_WORD
from nltk_dms.training.loglinear import fit_loglinear, softmax
from nltk_dms.training.tokens import Floats, Mask, Tokens

# A feature that does not name the word must fire at so many labelled words to be learned. With
# fewer, a label for one word would change the tags of others.
_FEWEST_WORDS = 3
_EPOCHS = 6  # Passes over the labels,
_FEWEST_STEPS = 120  # or more, so that even a single label gets about so many steps.


def names_the_word(template: Template) -> bool:
    """Whether a template's features each belong to one word, the one being tagged."""
    return any(attribute in WHOLE_WORD and not offset for attribute, offset in template.atoms)


class Lesson:
    """Some labelled tokens, with their features and the scores that a model gives them now."""

    def __init__(self, model: LinearModel, tokens: Tokens, chosen: Mask) -> None:
        templates = model.features.parsed
        columns = feature_keys(tokens, templates, token_values(tokens, model.features), chosen)
        self._model = model
        self._gold = tokens.tag[chosen]
        self._words = tokens.form("lower").numbers[chosen]
        self._columns = dict(zip(templates, columns, strict=True))
        self._scores = scores(model.weights, self._columns.values())

    def probabilities(self) -> Floats:
        """The probability that the model gives each label."""
        return softmax(self._scores)[np.arange(len(self._gold)), self._gold]

    def learned(
        self,
        templates: Sequence[Template],
        variance: float,
        handicap: float = 0.0,
        resistance: float = 0.0,
    ) -> LinearModel:
        """The model, with the weights of these templates fitted to the labels.

        A label must win despite the `handicap`, which leaves room for less helpful contexts.
        For a feature that the model has, each label adds `resistance` to the prior's precision.
        However many labels there are, such a feature then moves only so far.
        """
        weights = self._model.weights
        examples = self._examples(templates)
        is_old = find(weights.keys, examples.keys) >= 0
        variances = variance / (1 + variance * resistance * examples.counts() * is_old)
        offsets = self._scores.copy()
        offsets[np.arange(len(offsets)), self._gold] -= handicap
        epochs = max(_EPOCHS, _FEWEST_STEPS // len(self._gold))
        changes = fit_loglinear(examples, variances, epochs, seed=0, offsets=offsets)
        return replace(self._model, weights=_changed(weights, examples.keys, changes))

    def _examples(self, templates: Sequence[Template]) -> Examples:
        columns = (self._columns[template] for template in templates)
        examples = Examples.of(columns, self._gold, len(self._model.tags), min_count=1)
        size = len(examples.keys)
        # A word and a feature as one number, so that each such pair is counted once.
        pairs = np.unique(self._words.astype(np.int64)[:, None] * size + examples.features)
        kept = np.bincount(pairs % size, minlength=size) >= _FEWEST_WORDS
        kept[examples.features[:, [names_the_word(template) for template in templates]]] = True
        kept[NO_FEATURE] = True
        return examples.restricted(kept)


def _changed(weights: Weights, keys: Keys, changes: Floats) -> Weights:
    """The weights with a row of changes added for each key.

    The scale stays, so that no other weight is rounded again. A later step makes up for a clip.
    """
    # As in `Weights.dense`, a last row of zeros serves the keys that are new.
    starts = np.cumsum(np.concatenate([[0], weights.sizes, [0]]), dtype=np.int64)
    shape = (len(weights.keys) + 1, weights.width)
    old_rows = sparse.csr_matrix((weights.values, weights.columns, starts), shape)
    sums = old_rows[find(weights.keys, keys)].toarray() + np.rint(changes / weights.scale)
    changed_rows = sparse.csr_matrix(sums.clip(-127, 127).astype(np.int8))

    # Where a key has both, its changed row comes first and is the one kept.
    all_rows = sparse.vstack([changed_rows, old_rows[:-1]], "csr")
    all_keys, first = np.unique(np.concatenate([keys, weights.keys]), return_index=True)
    has_weights = np.diff(all_rows.indptr)[first] > 0
    rows = all_rows[first[has_weights]]
    return replace(
        weights,
        keys=all_keys[has_weights],
        sizes=np.diff(rows.indptr).astype(weights.sizes.dtype),
        columns=rows.indices.astype(weights.columns.dtype),
        values=rows.data,
    )
