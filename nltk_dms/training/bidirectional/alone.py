"""Training and calibrating one bidirectional model, with no selector before it."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial

from nltk_dms.model.bidirectional import BidirectionalModel
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.selector import DOMAIN
from nltk_dms.training import calibration
from nltk_dms.training.bidirectional.classifiers import held_out_marginals
from nltk_dms.training.parallel import run_all
from nltk_dms.training.provenance import About, data_size, signed
from nltk_dms.training.task import Task
from nltk_dms.training.tokens import Mask


def train_alone(task: Task, about: About, n_jobs: int, progress: bool) -> BidirectionalModel:
    """The model with the task's first settings. `about` starts the record of how it was made."""
    jobs: list[Callable[[], LinearModel | float]] = [partial(task.train, DOMAIN)]
    folds = task.folds()
    if folds:  # One is enough to calibrate on, since there is no threshold to find.
        jobs.append(partial(_held_out_factor, task, folds[0]))
    results = list(run_all(jobs, "Training", n_jobs, progress))
    model = next(result for result in results if isinstance(result, LinearModel))
    factor = next((result for result in results if isinstance(result, float)), 1.0)

    record = signed(about, task.seed)
    record["settings"] = asdict(task.settings[DOMAIN])
    record["data"] = data_size(task.tokens)
    return BidirectionalModel(calibration.scaled(model, factor), record)


def _held_out_factor(task: Task, fold: Mask) -> float:
    model = task.only(~fold).train(DOMAIN)
    unseen = task.tokens.subset(fold & task.tokens.original)
    return calibration.best_factor(held_out_marginals(model, unseen))
