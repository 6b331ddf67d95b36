"""Training one linear model, with either learner.

Support vector machines come from scikit-learn's LIBLINEAR. Log-linear classifiers with a Gaussian
prior are fitted here, by AdaGrad over small batches: scikit-learn's solvers cannot start from
another model's scores, which adapting needs, and hold many dense copies of the weights, which
millions of tokens do not allow.
"""

import threading
import warnings
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nltk_dms.features.templates import BIAS, FeatureSet
from nltk_dms.model.linear import Beam, LinearModel, Weights
from nltk_dms.training.examples import (
    NO_FEATURE,
    Examples,
    ExampleSource,
    feature_keys,
    with_single_word_copies,
)
from nltk_dms.training.settings import Settings
from nltk_dms.training.tokens import Floats, Ints, Mask, Tokens
from nltk_dms.training.word_tables import apply_filter

# When features are pruned, each counts for its largest weight times its count to this power.
_COUNT_POWER = 0.25
_SMALLEST_WEIGHT = 0.05  # Smaller weights are pruned too, which keeps the rows sparse.

# LIBLINEAR has one random state for the whole process, so only processes may fit in parallel.
_LIBLINEAR = threading.Lock()

_RATE = 0.5  # The size of the first steps. It falls evenly to 0 at the last.
_DAMPING = 1.0  # Added to the summed squares, so that a small first gradient takes a small step.
_BATCH_SIZE = 1024  # Enough to hide NumPy's cost for each call.
_FEWEST_BATCHES = 40  # In each epoch, so that a small corpus still gets enough steps.
_LOWEST_LOG = -30  # Keeps subnormal numbers, which are many times slower, out of probabilities.


def train_linear(
    tokens: Tokens, features: FeatureSet, settings: Settings, seed: int
) -> LinearModel:
    """One model. `features` has its templates, and all its tables but the ambiguity classes."""
    filtered = apply_filter(tokens, features, settings, seed)
    features = filtered.features
    sure = filtered.sure
    columns = feature_keys(tokens, features.parsed, filtered.values, filtered.chosen)
    gold = tokens.tag[filtered.chosen]
    examples = Examples.of(columns, gold, len(tokens.tags), settings.min_count)
    if tokens.doubt.any():
        soft_labels = tokens.runner_up[filtered.chosen], tokens.doubt[filtered.chosen]
        examples = replace(examples, soft_labels=soft_labels)
    del filtered  # Its values are as large as the examples.
    if settings.first_stage:
        share = settings.first_stage_share
        examples = with_single_word_copies(examples, features.parsed, share, seed)
    return LinearModel(
        tags=tokens.tags,
        features=features,
        weights=fit(examples, settings, seed),
        sure=sure,
        beam=Beam(settings.beam, settings.margin),
    )


def fit(examples: ExampleSource, settings: Settings, seed: int) -> Weights:
    """The learned weights. With `max_features`, those that mattered are learned again alone."""
    weights = _learn(examples, settings, seed)
    if 0 < settings.max_features < len(examples.keys):
        importance = np.abs(weights).max(axis=1) * examples.counts() ** _COUNT_POWER
        kept = importance > np.sort(importance)[-settings.max_features]
        kept[NO_FEATURE] = True
        allowed = np.abs(weights[kept]) > _SMALLEST_WEIGHT
        examples = examples.restricted(kept)
        weights = _learn(examples, settings, seed, allowed)
    return Weights.quantize(examples.keys, weights)


def _learn(
    examples: ExampleSource, settings: Settings, seed: int, allowed: Mask | None = None
) -> Floats:
    if settings.learner == "loglinear":
        return fit_loglinear(examples, settings.C, settings.epochs, seed, allowed=allowed)
    assert isinstance(examples, Examples), "an SVM needs all its examples in one table"
    return fit_svm(examples, settings, seed)


def fit_svm(examples: Examples, settings: Settings, seed: int) -> Floats:
    """A row of weights for each feature."""
    weights = np.zeros((len(examples.keys), examples.width), np.float32)
    is_bias = examples.keys == BIAS.key(())
    seen_tags, tag_counts = np.unique(examples.gold, return_counts=True)
    if len(seen_tags) > 1:
        # With the common features' weights side by side in memory, a fit takes 8% less time.
        ranks = np.argsort(np.argsort(-examples.counts())).astype(np.int32)
        matrix = _matrix(examples, is_bias, ranks)
        coefficients, intercepts = _run_liblinear(matrix, examples.gold, settings, seed)
        tags = seen_tags[-len(intercepts) :]  # Two tags share one hyperplane, the second's.
        weights[:, tags] = coefficients.T[ranks]
        weights[np.ix_(is_bias, tags)] = intercepts
    # A tag that these examples lack must never win: keep it just below the rarest.
    unseen_tags = np.setdiff1d(np.arange(examples.width), seen_tags)
    rarest = seen_tags[tag_counts.argmin()]
    weights[:, unseen_tags] = weights[:, [rarest]]
    weights[np.ix_(is_bias, unseen_tags)] -= 1
    return weights


def _matrix(examples: Examples, is_bias: Mask, columns: Ints) -> sparse.csr_matrix:
    """Ones where features fire, each in its given column. LIBLINEAR adds the bias itself."""
    fires = (examples.features != NO_FEATURE) & ~is_bias[examples.features]
    starts = np.concatenate([[0], np.cumsum(fires.sum(axis=1))])
    entries = (np.ones(starts[-1]), columns[examples.features[fires]], starts)
    return sparse.csr_matrix(entries, shape=(len(examples.gold), len(examples.keys)))


def _run_liblinear(
    matrix: sparse.csr_matrix, gold: Ints, settings: Settings, seed: int
) -> tuple[Floats, Floats]:
    """For each hyperplane, a row of coefficients and an intercept."""
    # Slow to import, and adapting needs neither.
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.svm import LinearSVC

    machine = LinearSVC(
        loss="hinge",
        dual=True,
        multi_class="crammer_singer" if settings.learner == "crammer_singer" else "ovr",
        C=settings.C,
        tol=settings.tol,
        max_iter=settings.max_iter,
        intercept_scaling=settings.intercept_scaling,
        random_state=seed,
    )
    with _LIBLINEAR, warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        warnings.filterwarnings("ignore", "The number of unique classes")
        machine.fit(matrix, gold)
    return machine.coef_, machine.intercept_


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
        self._examples.subtract_labels(errors, batch)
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
