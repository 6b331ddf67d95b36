"""Linear support vector machines, through scikit-learn's LIBLINEAR."""

import threading
import warnings

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.templates import BIAS
from nltk_dms.training.examples import Examples
from nltk_dms.training.settings import Settings

# LIBLINEAR has one random state for the whole process, so only processes may fit in parallel.
_LIBLINEAR = threading.Lock()


def fit_svm(examples: Examples, settings: Settings, seed: int) -> NDArray[np.float32]:
    """A row of weights for each feature."""
    from sklearn.exceptions import ConvergenceWarning  # Slow to import, and adapting needs none.
    from sklearn.svm import LinearSVC

    weights = np.zeros((len(examples.keys), examples.width), np.float32)
    bias = examples.keys == BIAS.key(())
    seen, counts = np.unique(examples.gold, return_counts=True)
    if len(seen) > 1:
        machine = LinearSVC(
            loss="hinge",
            dual=True,
            multi_class="crammer_singer" if settings.learner == "crammer_singer" else "ovr",
            C=settings.C,
            tol=settings.tol,
            intercept_scaling=settings.intercept_scaling,
            random_state=seed,
        )
        # With the common features' weights side by side in memory, a fit takes 8% less time.
        ranks = np.argsort(np.argsort(-examples.counts())).astype(np.int32)
        with _LIBLINEAR, warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)
            warnings.filterwarnings("ignore", "The number of unique classes")
            machine.fit(examples.matrix(bias, ranks), examples.gold)
        columns = seen[-len(machine.coef_) :]  # Two classes share one hyperplane.
        weights[:, columns] = machine.coef_.T[ranks]
        weights[np.ix_(bias, columns)] = machine.intercept_
    # A tag that these examples lack must never win: keep it just below the rarest.
    unseen = np.setdiff1d(np.arange(examples.width), seen)
    weights[:, unseen] = weights[:, [seen[counts.argmin()]]]
    weights[np.ix_(bias, unseen)] -= 1
    return weights
