"""Log-linear classifiers with a Gaussian prior, by AdaGrad over small batches.

scikit-learn's solvers cannot start from another model's scores, which adapting needs, and hold
many dense copies of the weights, which millions of tokens do not allow.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nltk_dms.training.examples import Examples

Floats = NDArray[np.float32]
_RATE = 0.5
_DAMPING = 1.0  # Added to the summed squares, so that a small first gradient takes a small step.
_LARGEST_BATCH = 1024
_FEWEST_BATCHES = 40


def fit_loglinear(
    examples: Examples,
    variance: float,
    epochs: int,
    seed: int,
    offsets: Floats | None = None,
    allowed: NDArray[np.bool_] | None = None,
) -> Floats:
    """A row of weights for each feature, minimising -log p(gold) + |w|² / (2 variance).

    `offsets` are added to each example's scores. Weights that are not `allowed` stay zero.
    """
    rng, (count, templates) = np.random.default_rng(seed), examples.features.shape
    weights = np.zeros((len(examples.keys), examples.width), np.float32)
    squares = np.full(len(weights), _DAMPING, np.float32)
    # Each example bears its share of the prior on each of its features.
    prior = (1 / (variance * examples.counts().clip(1))).astype(np.float32)
    places = np.zeros(len(weights), np.int32)
    batches = min(count, max(_FEWEST_BATCHES, count // _LARGEST_BATCH))
    for epoch in range(epochs):
        for step, batch in enumerate(np.array_split(rng.permutation(count), batches)):
            used, local = _renumber(examples.features[batch].ravel(), places)
            starts = np.arange(0, len(local) + 1, templates, dtype=np.int32)
            x = sparse.csr_matrix(
                (np.ones(len(local), np.float32), local, starts), (len(batch), len(used))
            )
            rows = weights.take(used, axis=0)
            errors = softmax(x @ rows + (0 if offsets is None else offsets[batch]))
            errors[np.arange(len(batch)), examples.gold[batch]] -= 1
            gradient = x.T @ errors
            if allowed is not None:
                gradient *= allowed.take(used, axis=0)
            squares[used] += np.einsum("ij,ij->i", gradient, gradient)
            rate = _RATE * (1 - (epoch + step / batches) / epochs) / np.sqrt(squares[used])
            gradient *= rate[:, None]
            rows -= gradient
            rows /= (1 + rate * prior[used] * np.bincount(local).astype(np.float32))[:, None]
            weights[used] = rows
            weights[0] = 0
    return weights


def softmax(scores: Floats) -> Floats:
    # The floor keeps out subnormal numbers, which are many times slower.
    shares = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), -30))
    return shares / shares.sum(axis=1, keepdims=True)


def _renumber(
    features: NDArray[np.int32], places: NDArray[np.int32]
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """`np.unique(return_inverse=True)` without its sort. `places` is scratch space."""
    order = np.arange(len(features), dtype=np.int32)
    places[features] = order
    used = features[places.take(features) == order]
    places[used] = order[: len(used)]
    return used, places.take(features)
