"""Training the sixteen classifiers, together, since they may share weights."""

import numpy as np

from nltk_dms.features.featureset import FeatureSet
from nltk_dms.model.bidirectional_patterns import check_template
from nltk_dms.model.linear import Beam, LinearModel
from nltk_dms.training.bidirectional.examples import PatternExamples
from nltk_dms.training.calibration import MOST_TOKENS, Scored
from nltk_dms.training.filtering import apply_filter
from nltk_dms.training.linear import fit
from nltk_dms.training.predicting import THE_MODEL, plain_decoder
from nltk_dms.training.settings import Settings
from nltk_dms.training.tokens import UNLABELLED, Tokens

# How often the hidden words are drawn, so that a token's sixteen examples do not all hide the same.
_DRAWS = 4
_BEAM = Beam(16, 9.0)  # As wide as the one with which users get probabilities.
_OFF_BEAM = 1e-5  # The probability of a tag that falls off that beam.


def train_bidirectional(
    tokens: Tokens, features: FeatureSet, settings: Settings, seed: int
) -> LinearModel:
    """One model for easiest-first decoding. The arguments are those of `train_linear`."""
    if settings.learner != "loglinear":
        raise ValueError(
            f"learner is {settings.learner!r}, but easiest-first decoding compares "
            "probabilities; it must be 'loglinear'"
        )
    if settings.first_stage:
        raise ValueError("a bidirectional model has no first stage; leave first_stage False")
    for template in features.parsed:
        check_template(template)
    count = _DRAWS if settings.hiding else 1
    draws = [apply_filter(tokens, features, settings, seed * count + i) for i in range(count)]
    examples = PatternExamples.of_draws(tokens, draws, settings.min_count)
    features = draws[0].features
    sure = draws[0].sure
    del draws  # Their values are as large as the examples.
    return LinearModel(
        tags=tokens.tags,
        features=features,
        weights=fit(examples, settings, seed),
        sure=sure,
        beam=Beam(settings.beam, settings.margin),
        bidirectional=True,
    )


def held_out_marginals(model: LinearModel, tokens: Tokens) -> Scored:
    """The logs of the decoder's own probabilities, at sentences spread evenly over unseen text.

    Scores given the neighbours' gold tags would not do: the decoder takes whichever word it is
    surest of, which by itself makes it too sure.
    """
    sentences = zip(tokens.sentences(), tokens.by_sentence(tokens.tag), strict=True)
    labelled = [(words, tags) for words, tags in sentences if np.any(tags != UNLABELLED)]
    stride = 1 + int(tokens.labelled.sum()) // MOST_TOKENS
    sample = labelled[::stride]

    decoder = plain_decoder(model)
    number_of = {tag: number for number, tag in enumerate(model.tags)}
    rows = []
    for words, _ in sample:
        for _, found in decoder.probabilities(words, THE_MODEL, None, _BEAM, 0):
            row = np.full(len(model.tags), _OFF_BEAM, np.float32)
            row[[number_of[tag] for tag in found]] += list(found.values())
            rows.append(row)
    gold = np.concatenate([tags for _, tags in sample])
    has_tag = gold != UNLABELLED
    return Scored(scores=np.log(np.array(rows)[has_tag]), gold=gold[has_tag])
