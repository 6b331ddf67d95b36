"""From a task to a finished model, calibrated on held-out documents, for each kind of tagger."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from nltk_dms.model.bidirectional import BidirectionalModel
from nltk_dms.model.dynamic import DOMAIN, GENERAL, ROLES, DynamicModel
from nltk_dms.model.linear import LinearModel
from nltk_dms.training.bidirectional import held_out_marginals
from nltk_dms.training.calibration import best_factor, scaled, smallest_margin
from nltk_dms.training.cross_validation import HeldOut, hold_out
from nltk_dms.training.selection import count_vocabulary, derive_threshold
from nltk_dms.training.settings import Settings
from nltk_dms.training.task import About, Task, data_size, provenance, run_with_trials
from nltk_dms.training.tokens import Mask

_HISTOGRAM_BINS = 40


class _Trained(NamedTuple):
    """One model, calibrated if any fold could be held out, and its results on those folds."""

    model: LinearModel
    held_out: HeldOut | None


def train_dynamic(task: Task, about: About, n_jobs: int, progress: bool) -> DynamicModel:
    """The two models and their selector. `about` starts the record of how they were made."""
    folds = task.folds()
    domain, general = _train_both(task, folds, n_jobs, progress)

    selector = task.selector()
    report = {}
    if domain.held_out and general.held_out:
        gains = domain.held_out.right - general.held_out.right
        similarities = domain.held_out.similarities
        threshold = derive_threshold(selector.measure, similarities, gains)
        selector = replace(selector, threshold=threshold)
        report = _report(task, folds, domain.held_out, general.held_out, threshold)

    record = provenance(about, task.seed)
    record["settings"] = {name: asdict(task.settings[role]) for role, name in enumerate(ROLES)}
    record["data"] = {name: data_size(task.learned_by(role)) for role, name in enumerate(ROLES)}
    record["cross_validation"] = report
    return DynamicModel(
        domain=domain.model,
        general=general.model,
        selector=selector,
        vocabulary=count_vocabulary(task.tokens, task.in_domain),
        about=record,
    )


def _train_both(task: Task, folds: Sequence[Mask], n_jobs: int, progress: bool) -> list[_Trained]:
    """The result for each role."""
    roles = (DOMAIN, GENERAL)
    fits = [partial(task.train, role) for role in roles]
    trials = [partial(hold_out, task, role, fold) for role in roles for fold in folds]
    (domain, general), held_out = run_with_trials(fits, trials, n_jobs, progress)
    return [
        _finished(domain, held_out[: len(folds)], task.settings[DOMAIN]),
        _finished(general, held_out[len(folds) :], task.settings[GENERAL]),
    ]


def _finished(model: LinearModel, trials: Sequence[HeldOut], settings: Settings) -> _Trained:
    """The model, with the scale and the first stage's margin that its trials call for."""
    if not trials:
        return _Trained(model, held_out=None)
    held_out = HeldOut.joined(trials)
    model = scaled(model, best_factor(held_out.scored))
    if held_out.disagreements:
        margin = smallest_margin(held_out.disagreements, settings.first_stage_loss)
        model = replace(model, early_margin=margin)
    return _Trained(model, held_out)


def _report(
    task: Task, folds: Sequence[Mask], domain: HeldOut, general: HeldOut, threshold: float
) -> dict[str, object]:
    """The held-out accuracies, and the histogram that is the paper's Figure 1."""
    judged = task.tokens.original & task.tokens.labelled
    total = sum(int(np.sum(judged & fold)) for fold in folds)
    right = {
        "domain": domain.right,
        "general": general.right,
        "selected": np.where(domain.similarities > threshold, domain.right, general.right),
    }
    domain_better = domain.similarities[domain.right > general.right]
    counts, edges = np.histogram(domain_better, _HISTOGRAM_BINS)
    return {
        "folds": len(folds),
        "accuracy": {name: round(int(sums.sum()) / total, 5) for name, sums in right.items()},
        "domain_better": {"counts": counts.tolist(), "edges": edges.round(6).tolist()},
    }


def train_alone(task: Task, about: About, n_jobs: int, progress: bool) -> BidirectionalModel:
    """The model with the task's first settings. `about` starts the record of how it was made."""
    # One fold is enough to calibrate on, since there is no threshold to find.
    trials = [partial(_held_out_factor, task, fold) for fold in task.folds()[:1]]
    (model,), factors = run_with_trials([partial(task.train, DOMAIN)], trials, n_jobs, progress)
    factor = factors[0] if factors else 1.0

    record = provenance(about, task.seed)
    record["settings"] = asdict(task.settings[DOMAIN])
    record["data"] = data_size(task.tokens)
    return BidirectionalModel(scaled(model, factor), record)


def _held_out_factor(task: Task, fold: Mask) -> float:
    model = task.only(~fold).train(DOMAIN)
    unseen = task.tokens.subset(fold & task.tokens.original)
    return best_factor(held_out_marginals(model, unseen))
