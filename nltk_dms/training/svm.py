"""Linear support vector machines, through scikit-learn's LIBLINEAR."""

import threading
import warnings

import numpy as np
from scipy import sparse

from nltk_dms.features.templates import BIAS
from nltk_dms.training.examples import NO_FEATURE, Examples
from nltk_dms.training.settings import Settings
from nltk_dms.training.tokens import Floats, Ints, Mask

# LIBLINEAR has one random state for the whole process, so only processes may fit in parallel.
_LIBLINEAR = threading.Lock()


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
