"""Choosing each model's c and B by grid search, cross-validated over documents."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from joblib import delayed

from nltk_dms.documents.tokens import is_sequence
from nltk_dms.model.selector import ROLES
from nltk_dms.training.dynamic import DOMAIN, Task, hold_out, run_all
from nltk_dms.training.examples import Mask
from nltk_dms.training.settings import Settings, resolve
from nltk_dms.training.tokens import UNLABELLED

Grid = Mapping[str, Iterable[float]]
Point = dict[str, float]

# The default grid, as multiples of the settings that training would otherwise use.
_FACTORS = {"C": (0.25, 0.5, 1, 2, 4), "intercept_scaling": (0.5, 1, 2)}
_MOST_POINTS = 1000
_EXAMPLE = "{'C': [0.1, 0.2], 'intercept_scaling': [0.4, 0.9]}"


def tuned(
    task: Task, grid: bool | Grid, n_jobs: int, progress: bool
) -> tuple[Task, dict[str, Any]]:
    """The task with the best settings of the grid, and the record of the search for `about`."""
    if grid is False or grid is None:
        return task, {}
    given = None if grid is True else _checked(grid)
    if given and all(given.keys() - _tunable(settings) for settings in task.settings):
        raise ValueError("the log-linear learner has no intercept_scaling; tune only C")
    points = [_points(settings, given) for settings in task.settings]
    folds = [
        [fold for fold in task.folds() if np.any(fold & _judged(task, role))]
        for role in range(len(ROLES))
    ]
    if not all(folds):
        raise ValueError("tuning holds out whole documents, so it needs two or more with tags")
    jobs = [
        delayed(_right)(task, role, point, fold)
        for role in range(len(ROLES))
        for point in points[role]
        for fold in folds[role]
    ]
    results = iter(list(run_all(jobs, "Tuning", n_jobs, progress)))
    record, chosen = {}, []
    for role, settings in enumerate(task.settings):
        total = sum(int(np.sum(fold & _judged(task, role))) for fold in folds[role])
        scores = [(sum(next(results) for _ in folds[role]), point) for point in points[role]]
        _, best = min(scores, key=lambda item: (-item[0], _distance(item[1], settings)))
        chosen.append(replace(settings, **best))  # type: ignore[arg-type]
        record[ROLES[role]] = {
            "chosen": best,
            "folds": len(folds[role]),
            "tokens": total,
            "scores": [{**point, "accuracy": round(right / total, 5)} for right, point in scores],
        }
    return replace(task, settings=tuple(chosen)), {"tuning": record}


def _checked(grid: Any) -> dict[str, list[float]]:
    if not isinstance(grid, Mapping) or not grid or grid.keys() - _FACTORS.keys():
        raise ValueError(f"tune must be True, or a grid with one or both keys of {_EXAMPLE}")
    checked = {}
    for name, given in grid.items():
        values = list(given) if is_sequence(given) or isinstance(given, set) else []
        if not values:
            raise ValueError(f"tune[{name!r}] lists no values; write a grid such as {_EXAMPLE}")
        checked[name] = sorted({getattr(resolve("paper", {name: v})[0], name) for v in values})
    if np.prod([len(values) for values in checked.values()]) > _MOST_POINTS:
        raise ValueError(f"the grid has over {_MOST_POINTS:,} points; list fewer values")
    return checked


def _tunable(settings: Settings) -> list[str]:
    return ["C"] if settings.learner == "loglinear" else list(_FACTORS)


def _points(settings: Settings, given: Mapping[str, list[float]] | None) -> list[Point]:
    axes = {}
    for name in _tunable(settings):
        own = getattr(settings, name)
        axes[name] = given.get(name, [own]) if given else [own * f for f in _FACTORS[name]]
    return [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]


def _distance(point: Point, settings: Settings) -> float:
    """Among equal scores, the point nearest to the untuned settings wins."""
    return sum(abs(np.log(value / getattr(settings, name))) for name, value in point.items())


def _judged(task: Task, role: int) -> Mask:
    """A model is judged on the kind of text that the selector will send it."""
    labelled = task.tokens.original & task.trusted & (task.tokens.tag != UNLABELLED)
    own = labelled & (task.in_domain == (role == DOMAIN))
    return own if own.any() else labelled


def _right(task: Task, role: int, point: Point, fold: Mask) -> int:
    """How many tokens of a fold a model with these settings gets right, not having seen it."""
    settings = tuple(replace(s, **point) for s in task.settings)  # type: ignore[arg-type]
    unseen = fold & task.tokens.original
    starts = np.flatnonzero(task.tokens.before[unseen] == 0)
    judged = np.logical_or.reduceat(_judged(task, role)[unseen], starts)
    return int(hold_out(replace(task, settings=settings), role, fold).right[judged].sum())
