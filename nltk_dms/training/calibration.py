"""Scaling scores so that a tag given 0.9 is right nine times in ten."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from nltk_dms.model.linear import LinearModel
from nltk_dms.training.examples import feature_keys, scores, token_values
from nltk_dms.training.loglinear import softmax
from nltk_dms.training.tokens import Floats, Ints, Tokens

MOST_TOKENS = 20_000  # To calibrate on: plenty, for one parameter.
_LOG_FACTORS = (-2, 4)  # The range to search. An SVM's scores need a factor of 3 to 10.
_PRECISION = 1e-3  # Of the factor's logarithm.
_LEAST_PROBABILITY = 1e-6  # So that one confident error has a finite loss.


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
