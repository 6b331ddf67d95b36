"""Training and calibrating one bidirectional model, with no selector before it."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from joblib import delayed

from nltk_dms import __version__
from nltk_dms.model.bidirectional import BidirectionalModel
from nltk_dms.training import calibration
from nltk_dms.training.bidirectional.classifiers import held_out_marginals
from nltk_dms.training.dynamic import DOMAIN, Task, data_size, run_all
from nltk_dms.training.examples import Mask


def train_alone(
    task: Task, about: Mapping[str, Any], n_jobs: int, progress: bool
) -> BidirectionalModel:
    """One held-out fold is enough to calibrate on, since there is no threshold to find."""
    jobs = [delayed(task.train)(DOMAIN)]
    jobs += [delayed(_held_out_factor)(task, fold) for fold in task.folds()[:1]]
    model, factor, *_ = *run_all(jobs, "Training", n_jobs, progress), 1.0
    about = {
        **about,
        "written_by": f"nltk-dms {__version__}",
        "seed": task.seed,
        "settings": asdict(task.settings[DOMAIN]),
        "data": data_size(task.tokens),
    }
    return BidirectionalModel(calibration.scaled(model, factor), about)


def _held_out_factor(task: Task, fold: Mask) -> float:
    model, unseen = task.only(~fold).train(DOMAIN), task.tokens.subset(fold & task.tokens.original)
    return calibration.best_factor(*held_out_marginals(model, unseen))
