"""Training one model under one document-frequency filter."""

from dataclasses import dataclass, replace

import numpy as np

from nltk_dms.features.featureset import FeatureSet
from nltk_dms.features.hashing import ABSENT
from nltk_dms.features.tables import Keys, WordTable
from nltk_dms.features.templates import Attribute
from nltk_dms.model.linear import Beam, LinearModel
from nltk_dms.model.weights import Weights
from nltk_dms.training import lexicon
from nltk_dms.training.examples import Examples, Mask, feature_keys, token_values
from nltk_dms.training.loglinear import fit_loglinear
from nltk_dms.training.settings import Settings
from nltk_dms.training.svm import fit_svm
from nltk_dms.training.tokens import UNLABELLED, Tokens

CLASSES = "class"  # The name of the table of ambiguity classes.
LEXICAL = tuple(map(Attribute, ("word", "simple", "lower")))
_SURE_EXAMPLES = 200  # Of a sure word, more examples teach nothing.
_SMALLEST_WEIGHT = 0.05


@dataclass(frozen=True)
class Filtered:
    """A corpus as a model may see it, and the tokens that it is to learn from."""

    features: FeatureSet
    values: dict[Attribute, Keys]
    chosen: Mask
    sure: WordTable


def train_linear(
    tokens: Tokens, features: FeatureSet, settings: Settings, seed: int
) -> LinearModel:
    """`features` has the model's templates, and all its tables but the ambiguity classes."""
    seen = apply_filter(tokens, features, settings, seed)
    keys = feature_keys(tokens, seen.features.parsed, seen.values, seen.chosen)
    examples = Examples.of(keys, tokens.tag[seen.chosen], len(tokens.tags), settings.min_count)
    features, sure = seen.features, seen.sure
    del seen  # The values are as large as the examples.
    beam = Beam(settings.beam, settings.margin)
    return LinearModel(tokens.tags, features, fit(examples, settings, seed), sure, beam)


def class_attribute(features: FeatureSet) -> Attribute:
    """Classes belong to lower-case forms, unless a template asks for simplified ones."""
    simple = Attribute("simple", table=CLASSES)
    return simple if simple in features.attributes else Attribute("lower", table=CLASSES)


def apply_filter(tokens: Tokens, features: FeatureSet, settings: Settings, seed: int) -> Filtered:
    """Hide the words that are in too few documents, and others at random, the rarer the likelier.

    A hidden word has no lexical features and only a guessed class, as a new word will.
    """
    rng, frequency = np.random.default_rng(seed), lexicon.document_frequency(tokens)
    kept, classes = frequency > settings.document_frequency, class_attribute(features)
    table = lexicon.ambiguity_classes(tokens, classes.form, kept, settings.ambiguity)
    features = replace(features, tables={**features.tables, CLASSES: table})
    values = token_values(tokens, features)
    hidden = ~kept | (rng.random(len(tokens)) < settings.hiding / (settings.hiding + frequency))
    for attribute in values.keys() & LEXICAL:
        values[attribute][hidden] = ABSENT
    if classes in values:
        if settings.leave_out:
            values[classes] = lexicon.classes_from_other_documents(
                tokens, classes.form, settings.ambiguity
            )
        unseen = lexicon.classes_unseen(tokens, classes.form, settings.ambiguity)
        values[classes][hidden] = unseen[hidden]
    sure, counts = lexicon.sure_words(tokens, settings.sure)
    chosen = (tokens.tag != UNLABELLED) & (
        hidden | (rng.random(len(tokens)) * counts < _SURE_EXAMPLES)
    )
    return Filtered(features, values, chosen, sure)


def fit(examples: Examples, settings: Settings, seed: int) -> Weights:
    """Learn the weights; with `max_features`, twice, the second time only those that mattered."""

    def learn(examples: Examples, allowed: Mask | None) -> np.ndarray:
        if settings.learner == "loglinear":
            return fit_loglinear(examples, settings.C, settings.epochs, seed, allowed=allowed)
        return fit_svm(examples, settings, seed)

    weights = learn(examples, None)
    if 0 < settings.max_features < len(examples.keys):
        importance = np.abs(weights).max(axis=1) * examples.counts() ** 0.25
        kept = importance > np.sort(importance)[-settings.max_features]
        kept[0] = True
        allowed = np.abs(weights[kept]) > _SMALLEST_WEIGHT
        examples = examples.restricted(kept)
        weights = learn(examples, allowed)
    return Weights.quantize(examples.keys, weights)
