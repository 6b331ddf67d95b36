"""Scaling scores so that a tag given 0.9 is right nine times in ten."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

from nltk_dms.model.linear import LinearModel
from nltk_dms.training.examples import feature_keys, scores, token_values
from nltk_dms.training.loglinear import Floats, softmax
from nltk_dms.training.tokens import UNLABELLED, Ints, Tokens

_MOST_TOKENS = 20_000  # Plenty, for one parameter.


def held_out_scores(model: LinearModel, tokens: Tokens) -> tuple[Floats, Ints]:
    """The model's scores and the gold tags, at labelled tokens spread over unseen text."""
    chosen = tokens.tag != UNLABELLED
    chosen &= np.cumsum(chosen) % (1 + chosen.sum() // _MOST_TOKENS) == 0
    keys = feature_keys(tokens, model.features.parsed, token_values(tokens, model.features), chosen)
    return scores(model.weights, keys), tokens.tag[chosen]


def best_factor(held_out: Floats, gold: NDArray[np.integer]) -> float:
    """The factor on the scores that gives the best tag's probability the least log loss."""
    right = held_out.argmax(axis=1) == gold

    def loss(log_factor: float) -> float:
        best = softmax(held_out * np.float32(np.exp(log_factor))).max(axis=1).astype(float)
        # The weak prior keeps the factor finite when every held-out tag is right.
        return float(log_factor**2 / 2 - np.log(np.where(right, best, 1 - best) + 1e-6).sum())

    return float(np.exp(minimize_scalar(loss, bounds=(-2, 4), options={"xatol": 1e-3}).x))


def scaled(model: LinearModel, factor: float) -> LinearModel:
    return replace(model, weights=replace(model.weights, scale=model.weights.scale * factor))
