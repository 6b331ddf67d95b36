"""Training the sixteen classifiers, together, since they may share weights."""

import numpy as np

from nltk_dms.decoding import backend
from nltk_dms.decoding.labels import Labelling
from nltk_dms.features.featureset import FeatureSet
from nltk_dms.model.bidirectional_patterns import check_template
from nltk_dms.model.linear import Beam, LinearModel
from nltk_dms.training.bidirectional.examples import PatternExamples
from nltk_dms.training.linear import apply_filter, fit
from nltk_dms.training.loglinear import Floats
from nltk_dms.training.settings import Settings
from nltk_dms.training.tokens import UNLABELLED, Ints, Tokens

_DRAWS = 4
_MOST_TOKENS = 20_000  # Plenty, for one parameter.
_BEAM = Beam(16, 9.0)
_UNSEEN = 1e-5  # The probability of a tag that falls off that beam.


def train_bidirectional(
    tokens: Tokens, features: FeatureSet, settings: Settings, seed: int
) -> LinearModel:
    """As `train_linear`, for easiest-first decoding."""
    if settings.learner != "loglinear":
        raise ValueError(
            f"learner is {settings.learner!r}, but easiest-first decoding compares "
            "probabilities; it must be 'loglinear'"
        )
    for template in features.parsed:
        check_template(template)
    count = _DRAWS if settings.hiding else 1
    draws = [apply_filter(tokens, features, settings, seed * count + i) for i in range(count)]
    examples = PatternExamples.of_draws(tokens, draws, settings.min_count)
    features, sure = draws[0].features, draws[0].sure
    del draws  # The values are as large as the examples.
    weights, beam = fit(examples, settings, seed), Beam(settings.beam, settings.margin)
    return LinearModel(tokens.tags, features, weights, sure, beam, bidirectional=True)


def held_out_marginals(model: LinearModel, tokens: Tokens) -> tuple[Floats, Ints]:
    """As `calibration.held_out_scores`, with the logs of the decoder's own probabilities.

    Scores given the neighbours' gold tags would not do: the decoder takes whichever word it is
    surest of, which by itself makes it too sure.
    """
    decoder = backend.decoder([model], None, Labelling(model.tags, {}))
    numbers = {tag: number for number, tag in enumerate(model.tags)}
    sentences = zip(tokens.sentences(), tokens.by_sentence(tokens.tag), strict=True)
    labelled = [(words, gold) for words, gold in sentences if np.any(gold != UNLABELLED)]
    labelled = labelled[:: 1 + int(np.sum(tokens.tag != UNLABELLED)) // _MOST_TOKENS]
    found = [p for words, _ in labelled for _, p in decoder.probabilities(words, 0, None, _BEAM, 0)]
    shares = np.full((len(found), len(model.tags)), _UNSEEN, np.float32)
    for row, probabilities in zip(shares, found, strict=True):
        row[[numbers[tag] for tag in probabilities]] += list(probabilities.values())
    gold = np.concatenate([gold for _, gold in labelled])
    return np.log(shares[gold != UNLABELLED]), gold[gold != UNLABELLED]
