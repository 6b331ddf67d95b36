"""The document-frequency filter: which words a model may see while it learns.

A *hidden* word has no features that name it, and only a guessed ambiguity class. That is how a new
word will look, so the model learns to go by spelling and context.
"""

from dataclasses import dataclass, replace

import numpy as np

from nltk_dms.features.featureset import FeatureSet
from nltk_dms.features.hashing import ABSENT
from nltk_dms.features.tables import Keys, WordTable
from nltk_dms.features.templates import Attribute
from nltk_dms.training import ambiguity
from nltk_dms.training.counting import document_frequency
from nltk_dms.training.examples import token_values
from nltk_dms.training.settings import Settings
from nltk_dms.training.sure_words import sure_words
from nltk_dms.training.tokens import Mask, Tokens

WHOLE_WORD = (Attribute("word"), Attribute("simple"), Attribute("lower"))  # These name a word.
_MOST_SURE_EXAMPLES = 200  # Of one sure word, more examples teach nothing.


@dataclass(frozen=True)
class Filtered:
    """A corpus as one model may see it."""

    features: FeatureSet  # With the ambiguity classes of the words that pass.
    values: dict[Attribute, Keys]  # Each attribute's value for each token.
    chosen: Mask  # The tokens to learn from.
    sure: WordTable


def apply_filter(tokens: Tokens, features: FeatureSet, settings: Settings, seed: int) -> Filtered:
    """Hide the words that are in too few documents, and others by chance: the rare most often."""
    rng = np.random.default_rng(seed)
    frequency = document_frequency(tokens)
    passes = frequency > settings.document_frequency
    chance_of_hiding = settings.hiding / (settings.hiding + frequency)
    hidden = ~passes | (rng.random(len(tokens)) < chance_of_hiding)

    class_form = ambiguity.class_attribute(features).form
    classes = ambiguity.class_table(tokens, class_form, passes, settings.ambiguity)
    features = replace(features, tables={**features.tables, ambiguity.CLASSES: classes})

    sure = sure_words(tokens, settings.sure)
    in_sample = rng.random(len(tokens)) * sure.occurrences < _MOST_SURE_EXAMPLES
    return Filtered(
        features=features,
        values=_visible_values(tokens, features, hidden, settings),
        chosen=tokens.labelled & (hidden | in_sample),
        sure=sure.table,
    )


def _visible_values(
    tokens: Tokens, features: FeatureSet, hidden: Mask, settings: Settings
) -> dict[Attribute, Keys]:
    values = token_values(tokens, features)
    for attribute in WHOLE_WORD:
        if attribute in values:
            values[attribute][hidden] = ABSENT
    classes = ambiguity.class_attribute(features)
    if classes in values:
        share = settings.ambiguity
        if settings.leave_out:
            values[classes] = ambiguity.classes_from_other_documents(tokens, classes.form, share)
        values[classes][hidden] = ambiguity.classes_if_unseen(tokens, classes.form, share)[hidden]
    return values
