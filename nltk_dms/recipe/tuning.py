"""What is set on the dev sets: the probabilities' scale, the early margin and the threshold.

`DMSTagger.train` sets these by cross-validation. That would triple this model's training time, and
its training text is mostly model-labelled.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from nltk_dms.evaluation.metrics import word_verdicts
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.selector import Selector
from nltk_dms.recipe.conventions import Documents, Sentence
from nltk_dms.training import calibration
from nltk_dms.training.predicting import THE_MODEL, plain_decoder
from nltk_dms.training.selection import derive_threshold
from nltk_dms.training.tokens import Tokens

DevSets = Mapping[str, Documents]

_MARGINS = np.arange(6, 1.9, -0.25).tolist()  # The first stage's, in log probability.
_MOST_LOSS = 0.04  # The points of word accuracy that the first stage may cost on any dev set.


def tuned(model: LinearModel, dev_sets: DevSets) -> LinearModel:
    """The model calibrated, and with the smallest early margin that costs little."""
    documents = [document for dev_set in dev_sets.values() for document in dev_set]
    scored = calibration.held_out_scores(model, Tokens.of(documents, model.tags, model.features))
    model = calibration.scaled(model, calibration.best_factor(scored))

    in_full = _accuracies(model, dev_sets)
    for margin in _MARGINS:
        hastier = replace(model, early_margin=margin)
        if np.max(in_full - _accuracies(hastier, dev_sets)) > _MOST_LOSS:
            break
        model = hastier
    return model


def with_threshold(
    selector: Selector, domain: LinearModel, general: LinearModel, dev_sets: DevSets
) -> Selector:
    """The selector with the threshold that gets the most words of the dev sets right."""
    sentences = [sentence for dev_set in dev_sets.values() for sentence in _sentences(dev_set)]
    decoder = plain_decoder(general, selector)
    similarities = np.array([decoder.similarity(words) for words in _untagged(sentences)])
    gains = _words_right(domain, sentences) - _words_right(general, sentences)
    return replace(selector, threshold=derive_threshold(selector.measure, similarities, gains))


def _accuracies(model: LinearModel, dev_sets: DevSets) -> NDArray[np.float64]:
    """The word accuracy on each dev set, in per cent."""
    decoder = plain_decoder(model)
    accuracies = []
    for dev_set in dev_sets.values():
        sentences = _sentences(dev_set)
        verdicts = word_verdicts(sentences, decoder.tag_sents(_untagged(sentences), THE_MODEL))
        accuracies.append(100 * np.mean(verdicts))
    return np.array(accuracies)


def _words_right(model: LinearModel, sentences: list[Sentence]) -> NDArray[np.int64]:
    """How many words of each sentence the model tags right."""
    tagged = plain_decoder(model).tag_sents(_untagged(sentences), THE_MODEL)
    pairs = zip(sentences, tagged, strict=True)
    return np.array([sum(word_verdicts([gold], [found])) for gold, found in pairs])


def _sentences(documents: Documents) -> list[Sentence]:
    return [sentence for document in documents for sentence in document]


def _untagged(sentences: list[Sentence]) -> list[list[str]]:
    return [[word for word, _ in sentence] for sentence in sentences]
