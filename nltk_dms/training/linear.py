"""Training one left-to-right model under one document-frequency filter."""

import numpy as np

from nltk_dms.features.featureset import FeatureSet
from nltk_dms.model.linear import Beam, LinearModel
from nltk_dms.model.weights import Weights
from nltk_dms.training.examples import NO_FEATURE, Examples, ExampleSource, feature_keys
from nltk_dms.training.filtering import apply_filter
from nltk_dms.training.first_stage import with_single_word_copies
from nltk_dms.training.loglinear import fit_loglinear
from nltk_dms.training.settings import Settings
from nltk_dms.training.svm import fit_svm
from nltk_dms.training.tokens import Floats, Mask, Tokens

# When features are pruned, each counts for its largest weight times its count to this power.
_COUNT_POWER = 0.25
_SMALLEST_WEIGHT = 0.05  # Smaller weights are pruned too, which keeps the rows sparse.


def train_linear(
    tokens: Tokens, features: FeatureSet, settings: Settings, seed: int
) -> LinearModel:
    """One model. `features` has its templates, and all its tables but the ambiguity classes."""
    filtered = apply_filter(tokens, features, settings, seed)
    features = filtered.features
    sure = filtered.sure
    columns = feature_keys(tokens, features.parsed, filtered.values, filtered.chosen)
    gold = tokens.tag[filtered.chosen]
    examples = Examples.of(columns, gold, len(tokens.tags), settings.min_count)
    del filtered  # Its values are as large as the examples.
    if settings.first_stage:
        share = settings.first_stage_share
        examples = with_single_word_copies(examples, features.parsed, share, seed)
    return LinearModel(
        tags=tokens.tags,
        features=features,
        weights=fit(examples, settings, seed),
        sure=sure,
        beam=Beam(settings.beam, settings.margin),
    )


def fit(examples: ExampleSource, settings: Settings, seed: int) -> Weights:
    """The learned weights. With `max_features`, those that mattered are learned again alone."""
    weights = _learn(examples, settings, seed)
    if 0 < settings.max_features < len(examples.keys):
        importance = np.abs(weights).max(axis=1) * examples.counts() ** _COUNT_POWER
        kept = importance > np.sort(importance)[-settings.max_features]
        kept[NO_FEATURE] = True
        allowed = np.abs(weights[kept]) > _SMALLEST_WEIGHT
        examples = examples.restricted(kept)
        weights = _learn(examples, settings, seed, allowed)
    return Weights.quantize(examples.keys, weights)


def _learn(
    examples: ExampleSource, settings: Settings, seed: int, allowed: Mask | None = None
) -> Floats:
    if settings.learner == "loglinear":
        return fit_loglinear(examples, settings.C, settings.epochs, seed, allowed=allowed)
    assert isinstance(examples, Examples), "an SVM needs all its examples in one table"
    return fit_svm(examples, settings, seed)
