"""Log-linear classifiers with a Gaussian prior, by AdaGrad over small batches.

scikit-learn's solvers cannot start from another model's scores, which adapting needs, and hold
many dense copies of the weights, which millions of tokens do not allow.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nltk_dms.training.examples import NO_FEATURE, ExampleSource
from nltk_dms.training.tokens import Floats, Ints, Mask

_RATE = 0.5  # The size of the first steps. It falls evenly to 0 at the last.
_DAMPING = 1.0  # Added to the summed squares, so that a small first gradient takes a small step.
_BATCH_SIZE = 1024  # Enough to hide NumPy's cost for each call.
_FEWEST_BATCHES = 40  # In each epoch, so that a small corpus still gets enough steps.
_LOWEST_LOG = -30  # Keeps subnormal numbers, which are many times slower, out of probabilities.


def fit_loglinear(
    examples: ExampleSource,
    variance: float | NDArray[np.floating],
    epochs: int,
    seed: int,
    offsets: Floats | None = None,
    allowed: Mask | None = None,
) -> Floats:
    """A row of weights for each feature, minimising -log p(gold) + |w|² / (2 variance).

    The variance is one number, or one for each feature. `offsets` are added to each example's
    scores. Weights that are not `allowed` stay zero.
    """
    rng = np.random.default_rng(seed)
    learner = _AdaGrad(examples, variance, offsets, allowed)
    count = len(examples.gold)
    batch_count = min(count, max(_FEWEST_BATCHES, count // _BATCH_SIZE))
    for epoch in range(epochs):
        batches = np.array_split(rng.permutation(count), batch_count)
        for step, batch in enumerate(batches):
            progress = (epoch + step / batch_count) / epochs
            learner.learn(batch, _RATE * (1 - progress))
    return learner.weights


def softmax(scores: Floats) -> Floats:
    """Each row of scores as probabilities."""
    shares = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), _LOWEST_LOG))
    return shares / shares.sum(axis=1, keepdims=True)


class _AdaGrad:
    """The weights so far. A feature's steps shrink as its squared gradients add up."""

    def __init__(
        self,
        examples: ExampleSource,
        variance: float | NDArray[np.floating],
        offsets: Floats | None,
        allowed: Mask | None,
    ) -> None:
        size = len(examples.keys)
        self.weights = np.zeros((size, examples.width), np.float32)
        self._examples = examples
        self._offsets = offsets
        self._allowed = allowed
        self._squares = np.full(size, _DAMPING, np.float32)
        # Each example bears its share of the prior on each of its features.
        self._prior = (1 / (variance * examples.counts().clip(1))).astype(np.float32)
        self._scratch = np.zeros(size, np.int32)

    def learn(self, batch: NDArray[np.intp], rate: float) -> None:
        """Take one step, in the rows of the features that these examples have."""
        features = self._examples.rows(batch)
        used, local = self._renumbered(features)
        fires = _ones_at(local, len(used))
        rows = self.weights.take(used, axis=0)

        scores = fires @ rows
        if self._offsets is not None:
            scores += self._offsets[batch]
        errors = softmax(scores)
        errors[np.arange(len(batch)), self._examples.gold[batch]] -= 1
        gradient = fires.T @ errors
        if self._allowed is not None:
            gradient *= self._allowed.take(used, axis=0)

        self._squares[used] += np.einsum("ij,ij->i", gradient, gradient)
        rates = rate / np.sqrt(self._squares[used])
        gradient *= rates[:, None]
        rows -= gradient
        uses = np.bincount(local.ravel()).astype(np.float32)
        rows /= (1 + rates * self._prior[used] * uses)[:, None]
        self.weights[used] = rows
        self.weights[NO_FEATURE] = 0

    def _renumbered(self, features: Ints) -> tuple[Ints, Ints]:
        """The distinct features, and each one's place among them: `np.unique` without its sort."""
        flat = features.ravel()
        order = np.arange(len(flat), dtype=np.int32)
        self._scratch[flat] = order  # Of a feature's occurrences, one is written last.
        used = flat[self._scratch.take(flat) == order]
        self._scratch[used] = order[: len(used)]
        return used, self._scratch.take(features)


def _ones_at(features: Ints, feature_count: int) -> sparse.csr_matrix:
    """A row for each example, with a one in the column of each of its features."""
    count, templates = features.shape
    starts = np.arange(0, features.size + 1, templates, dtype=np.int32)
    ones = np.ones(features.size, np.float32)
    return sparse.csr_matrix((ones, features.ravel(), starts), shape=(count, feature_count))
