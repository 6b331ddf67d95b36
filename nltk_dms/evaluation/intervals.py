"""95% intervals for an accuracy and for a difference of two, from counts by document.

Errors cluster in documents, so the document is the unit. The variance comes from the jackknife,
which leaves out one document at a time. Student's t then widens the interval as far as a few
documents demand, which a bootstrap does not do. ``docs/results/intervals.md`` has the coverage.
"""

from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv, stdtrit

from nltk_dms.evaluation.results import Interval

_TAIL = 0.025  # On each side of the interval.
_NORMAL_QUANTILE = 1.96  # What Student's t comes to for very many documents.
_ADDED_DISAGREEMENTS = 2  # One each way, so that taggers that happen to agree keep some doubt.


class _Estimate(NamedTuple):
    """A share of all the tokens, and how uncertain the documents say it is."""

    share: float
    variance: float
    t_quantile: float
    tokens: float


def accuracy_interval(right: ArrayLike, tokens: ArrayLike) -> Interval | None:
    """The interval of an accuracy, from each document's counts. One document gives none.

    This is Korn and Graubard's method: the exact binomial interval, for as many independent
    tokens as would be equally uncertain.

    Examples
    --------
    >>> accuracy_interval(right=[95, 190, 96], tokens=[100, 200, 100])
    (0.85..., 0.99...)
    """
    estimate = _jackknife(right, tokens)
    if estimate is None:
        return None
    accuracy = estimate.share
    worth = estimate.tokens  # However alike the documents are, they are worth no more than this.
    if estimate.variance > 0:
        worth = min(worth, accuracy * (1 - accuracy) / estimate.variance)
    worth *= (_NORMAL_QUANTILE / estimate.t_quantile) ** 2
    successes = accuracy * worth
    failures = (1 - accuracy) * worth
    low = betaincinv(successes, failures + 1, _TAIL) if successes > 0 else 0
    high = betaincinv(successes + 1, failures, 1 - _TAIL) if failures > 0 else 1
    return float(low), float(high)


def difference_interval(wins: ArrayLike, losses: ArrayLike, tokens: ArrayLike) -> Interval | None:
    """The interval of one tagger's accuracy less another's. One document gives none.

    For each document, `wins` counts the tokens that only the first got right, and `losses` those
    that only the second did.

    Examples
    --------
    >>> difference_interval(wins=[9, 21, 10], losses=[1, 2, 0], tokens=[100, 200, 100])
    (0.05..., 0.12...)
    """
    estimate = _jackknife(np.subtract(wins, losses), tokens)
    if estimate is None:
        return None
    disagreements = float(np.add(wins, losses).sum()) + _ADDED_DISAGREEMENTS
    if_independent = _NORMAL_QUANTILE * sqrt(disagreements) / estimate.tokens
    radius = max(estimate.t_quantile * sqrt(estimate.variance), if_independent)
    return max(estimate.share - radius, -1.0), min(estimate.share + radius, 1.0)


def _jackknife(counts: ArrayLike, tokens: ArrayLike) -> _Estimate | None:
    has_tokens = np.asarray(tokens) > 0
    sizes = np.asarray(tokens, float)[has_tokens]
    sums = np.asarray(counts, float)[has_tokens]
    if len(sizes) < 2:
        return None
    without_each = (sums.sum() - sums) / (sizes.sum() - sizes)
    # Documents of unequal size are worth fewer than their number (Kish's effective size).
    effective_documents = sizes.sum() ** 2 / np.square(sizes).sum()
    degrees_of_freedom = max(1, effective_documents - 1)
    return _Estimate(
        share=float(sums.sum() / sizes.sum()),
        variance=float((len(sizes) - 1) * without_each.var()),
        t_quantile=float(stdtrit(degrees_of_freedom, 1 - _TAIL)),
        tokens=float(sizes.sum()),
    )
