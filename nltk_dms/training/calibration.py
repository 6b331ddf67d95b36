"""Trying a model on held-out text, to set two numbers that its learner leaves open.

The scale of the scores is set so that a tag given 0.9 is right nine times in ten. The first stage
decides a word from the single-word templates if one tag leads by a margin, which is set as small
as costs little accuracy.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

from nltk_dms.decoding import backend
from nltk_dms.decoding.backend import Decoder
from nltk_dms.decoding.tagsets import TagNames
from nltk_dms.model.dynamic import Selector
from nltk_dms.model.linear import LinearModel
from nltk_dms.training.examples import feature_keys, scores, token_values
from nltk_dms.training.linear import softmax
from nltk_dms.training.tokens import Floats, Ints, Mask, Tokens

THE_MODEL = 0  # The number by which a `plain_decoder` knows its model.

MOST_TOKENS = 20_000  # To calibrate on: plenty, for one parameter.
_LOG_FACTORS = (-2, 4)  # The range to search. An SVM's scores need a factor of 3 to 10.
_PRECISION = 1e-3  # Of the factor's logarithm.
_LEAST_PROBABILITY = 1e-6  # So that one confident error has a finite loss.

_MARGINS = np.arange(100, 9, -1) / 10  # Those to try, in log probability: 10.0, 9.9, ... 1.0.
# A wrong early tag misleads its neighbours too. On the EWT and GUM dev sets, decoding loses up to
# about so many tokens for each that is lost at the word itself.
_KNOCK_ON = 1.5
# The loss must stay in bounds though it were so many standard errors worse. A corpus that is too
# small to show that gets no first stage.
_STANDARD_ERRORS = 2


def plain_decoder(model: LinearModel, selector: Selector | None = None) -> Decoder:
    """A decoder for one model, which shows its own tags. A selector serves only to measure."""
    models = [model] if selector is None else [model, model]
    return backend.decoder(models, selector, TagNames(model.tags, {}))


def predicted_tags(decoder: Decoder, tokens: Tokens) -> Ints:
    """The number of the tag that a `plain_decoder` gives each token."""
    number_of = {tag: number for number, tag in enumerate(tokens.tags)}
    tagged = decoder.tag_sents(tokens.sentences(), THE_MODEL)
    return np.array([number_of[tag] for sentence in tagged for _, tag in sentence], np.int32)


class Scored(NamedTuple):
    """Some held-out tokens, each with a model's score for each tag and with its gold tag."""

    scores: Floats
    gold: Ints


def held_out_scores(model: LinearModel, tokens: Tokens) -> Scored:
    """The model's scores at labelled tokens that are spread evenly over unseen text."""
    labelled = tokens.labelled
    stride = 1 + labelled.sum() // MOST_TOKENS
    chosen = labelled & (np.cumsum(labelled) % stride == 0)
    values = token_values(tokens, model.features)
    columns = feature_keys(tokens, model.features.parsed, values, chosen)
    return Scored(scores(model.weights, columns), tokens.tag[chosen])


def best_factor(held_out: Scored) -> float:
    """The factor on the scores that gives the best tag's probability the least log loss."""
    is_right = held_out.scores.argmax(axis=1) == held_out.gold

    def loss(log_factor: float) -> float:
        probabilities = softmax(held_out.scores * np.float32(np.exp(log_factor)))
        best = probabilities.max(axis=1).astype(float)
        of_outcome = np.where(is_right, best, 1 - best)
        # The weak prior keeps the factor finite when every held-out tag is right.
        prior = log_factor**2 / 2
        return float(prior - np.log(of_outcome + _LEAST_PROBABILITY).sum())

    found = minimize_scalar(loss, bounds=_LOG_FACTORS, options={"xatol": _PRECISION})
    return float(np.exp(found.x))


def scaled(model: LinearModel, factor: float) -> LinearModel:
    """The model with every score multiplied by the factor."""
    return replace(model, weights=replace(model.weights, scale=model.weights.scale * factor))


class Guesses(NamedTuple):
    """The first stage's best tag at some tokens, and its lead over the second."""

    tags: NDArray[np.intp]
    leads: Floats


def first_guesses(model: LinearModel, tokens: Tokens, chosen: Mask) -> Guesses:
    """What the single-word templates alone make of the chosen tokens."""
    templates = [template for template in model.features.parsed if template.is_single_word]
    columns = feature_keys(tokens, templates, token_values(tokens, model.features), chosen)
    first_scores = scores(model.weights, columns)
    best_two = np.sort(first_scores, axis=1)[:, -2:]
    return Guesses(tags=first_scores.argmax(axis=1), leads=best_two[:, -1] - best_two[:, 0])


@dataclass(frozen=True)
class Disagreements:
    """The held-out tokens that only one of the first stage and the full model tags right."""

    spoiled: Floats  # The first stage's lead at each token that it alone gets wrong,
    mended: Floats  # and at each that it alone gets right.
    token_count: int  # Of all the tokens that were tried.

    @classmethod
    def of(cls, model: LinearModel, tokens: Tokens, predicted: Ints, judged: Mask) -> Self:
        """At the `judged` tokens of unseen text, to which the full model gave `predicted`."""
        word = tokens.form("word")
        is_sure = np.array([model.sure.number(text) > 0 for text in word.texts])[word.numbers]
        chosen = judged & ~is_sure
        guesses = first_guesses(model, tokens, chosen)
        gold = tokens.tag[chosen]
        first_is_right = guesses.tags == gold
        full_is_right = predicted[chosen] == gold
        return cls(
            spoiled=guesses.leads[full_is_right & ~first_is_right],
            mended=guesses.leads[first_is_right & ~full_is_right],
            token_count=int(judged.sum()),
        )

    @classmethod
    def joined(cls, folds: Sequence[Self]) -> Self:
        """Those of several folds together."""
        return cls(
            spoiled=np.concatenate([fold.spoiled for fold in folds]),
            mended=np.concatenate([fold.mended for fold in folds]),
            token_count=sum(fold.token_count for fold in folds),
        )

    def likely_loss(self, margin: float) -> float:
        """The most accuracy, in points, that deciding at this margin is likely to cost."""
        spoiled = int(np.sum(self.spoiled >= margin))
        mended = int(np.sum(self.mended >= margin))
        standard_error = (spoiled + mended + 1) ** 0.5
        lost = _KNOCK_ON * (spoiled - mended + _STANDARD_ERRORS * standard_error)
        return float(100 * lost / self.token_count)


def smallest_margin(disagreements: Disagreements, most_loss: float) -> float | None:
    """The smallest margin that, like all above it, costs at most so many points of accuracy."""
    smallest = None
    for margin in _MARGINS.tolist():
        if disagreements.likely_loss(margin) > most_loss:
            break
        smallest = margin
    return smallest
