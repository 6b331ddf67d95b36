"""Cross-validation over whole documents, and the grid search for c and B that rests on it."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.documents.tokens import is_sequence
from nltk_dms.model.dynamic import ROLES
from nltk_dms.model.linear import LinearModel
from nltk_dms.training.bidirectional import held_out_marginals
from nltk_dms.training.calibration import (
    Disagreements,
    Scored,
    best_factor,
    held_out_scores,
    plain_decoder,
    predicted_tags,
    scaled,
)
from nltk_dms.training.checking import checked, overridden
from nltk_dms.training.settings import RULES, Settings
from nltk_dms.training.task import Task, run_all
from nltk_dms.training.tokens import Mask, Tokens

_LARGE_CORPUS = 50_000  # In tokens. A smaller one is quick anyway, and needs its rare features.
_ROUGH_PASSES = 4  # The passes of "hinge" with `quick_folds`; exact fits take 20 to 50.

Grid = Mapping[str, Iterable[float]]  # The values to try for each setting.
Point = dict[str, float]  # One value for each setting.

# The default grid, as multiples of the settings that training would otherwise use.
_FACTORS = {"C": (0.25, 0.5, 1, 2, 4), "intercept_scaling": (0.5, 1, 2)}
_MOST_POINTS = 1000
_EXAMPLE = "{'C': [0.1, 0.2], 'intercept_scaling': [0.4, 0.9]}"


@dataclass(frozen=True)
class HeldOut:
    """One model's results on sentences that it has not seen."""

    right: NDArray[np.int64]  # For each sentence, the tokens that it tagged right.
    similarities: NDArray[np.float64]  # For each sentence, what the selector measured.
    scored: Scored  # To calibrate on.
    disagreements: Disagreements | None  # To choose the first stage's margin on, if it has one.

    @classmethod
    def joined(cls, folds: Sequence[Self]) -> Self:
        """The results of several folds, one after another."""
        disagreements = [fold.disagreements for fold in folds if fold.disagreements]
        return cls(
            right=np.concatenate([fold.right for fold in folds]),
            similarities=np.concatenate([fold.similarities for fold in folds]),
            scored=Scored(
                scores=np.concatenate([fold.scored.scores for fold in folds]),
                gold=np.concatenate([fold.scored.gold for fold in folds]),
            ),
            disagreements=Disagreements.joined(disagreements) if disagreements else None,
        )


def hold_out(task: Task, role: int, fold: Mask) -> HeldOut:
    """Train one model without a fold, and try it there."""
    rest = task.only(~fold)
    unseen = task.only(fold & task.tokens.original)
    if task.settings[role].quick_folds and len(task.tokens) >= _LARGE_CORPUS:
        rest = replace(rest, settings=tuple(map(_rough, rest.settings)))
    model = rest.train(role)
    scored = _scored(model, unseen.tokens.subset(_judging(unseen, role)))
    model = scaled(model, best_factor(scored))

    tokens = unseen.tokens
    decoder = plain_decoder(model, rest.selector())
    predicted = predicted_tags(decoder, tokens)
    is_right = predicted == tokens.tag
    disagreements = None
    if task.settings[role].first_stage:
        judged = _judging(unseen, role) & tokens.labelled
        disagreements = Disagreements.of(model, tokens, predicted, judged)
    return HeldOut(
        right=np.add.reduceat(is_right.astype(np.int64), tokens.starts),
        similarities=np.array([decoder.similarity(words) for words in tokens.sentences()]),
        scored=scored,
        disagreements=disagreements,
    )


def _rough(settings: Settings) -> Settings:
    """Settings for a model that is nearly as accurate, in a fraction of the time.

    Three in four of the paper's features are seen once, and their weights overflow the processor's
    cache. Sure words are over a quarter of the examples, and teach little. After its first few
    passes, an SVM changes few of its tags. Only "hinge" can be stopped there: scikit-learn gives
    Crammer and Singer's solver no limit, and a `tol` that saves much time costs accuracy.
    """
    return replace(
        settings,
        min_count=max(settings.min_count, 2),
        sure=settings.sure or Settings.sure,
        max_iter=min(settings.max_iter, _ROUGH_PASSES),
    )


def _judging(unseen: Task, role: int) -> Mask:
    """The kind of text that the selector will send a model, if there is any; or else all."""
    own = unseen.meant_for(role)
    return own if np.any(own & unseen.tokens.labelled) else np.ones_like(own)


def _scored(model: LinearModel, tokens: Tokens) -> Scored:
    if model.bidirectional:
        return held_out_marginals(model, tokens)
    return held_out_scores(model, tokens)


class Tuned(NamedTuple):
    """A task with the best settings of a grid, and what to say of the search in `about`."""

    task: Task
    about: dict[str, object]


@dataclass(frozen=True)
class _Search:
    """What is tried for one of the two models: each point, on each fold."""

    role: int
    points: list[Point]
    folds: list[Mask]


def tuned(task: Task, grid: bool | Grid, n_jobs: int, progress: bool) -> Tuned:
    """The task, tuned on a user's grid; on the default one for True, and not at all for False."""
    if grid is False or grid is None:
        return Tuned(task, about={})
    given = {} if grid is True else _checked_grid(grid)
    if all(given.keys() - _tunable(settings) for settings in task.settings):
        raise ValueError("the log-linear learner has no intercept_scaling; tune only C")

    searches = [_plan(task, role, given) for role in range(len(ROLES))]
    jobs = [
        partial(_tokens_right, task, search.role, point, fold)
        for search in searches
        for point in search.points
        for fold in search.folds
    ]
    results = iter(list(run_all(jobs, "Tuning", n_jobs, progress)))
    settings = []
    records = {}
    for search in searches:
        best, records[ROLES[search.role]] = _conclude(task, search, results)
        settings.append(overridden(task.settings[search.role], best, RULES))
    return Tuned(replace(task, settings=tuple(settings)), about={"tuning": records})


def _checked_grid(grid: Grid) -> dict[str, list[float]]:
    if not isinstance(grid, Mapping) or not grid or grid.keys() - _FACTORS.keys():
        raise ValueError(f"tune must be True, or a grid with one or both keys of {_EXAMPLE}")
    axes = {}
    for name, given in grid.items():
        values = list(given) if is_sequence(given) or isinstance(given, set) else []
        if not values:
            raise ValueError(f"tune[{name!r}] lists no values; write a grid such as {_EXAMPLE}")
        for value in values:
            checked(name, value, RULES[name])
        axes[name] = sorted({float(value) for value in values})
    if math.prod(len(values) for values in axes.values()) > _MOST_POINTS:
        raise ValueError(f"the grid has over {_MOST_POINTS:,} points; list fewer values")
    return axes


def _tunable(settings: Settings) -> list[str]:
    return ["C"] if settings.learner == "loglinear" else list(_FACTORS)


def _plan(task: Task, role: int, given: Mapping[str, list[float]]) -> _Search:
    """The search for one model, on the `given` grid or, if that is empty, the default one."""
    settings = task.settings[role]
    axes = {}
    for name in _tunable(settings):
        untuned = getattr(settings, name)
        if given:
            axes[name] = given.get(name, [untuned])
        else:
            axes[name] = [untuned * factor for factor in _FACTORS[name]]
    points = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]

    judged = _judged(task, role)
    folds = [fold for fold in task.folds() if np.any(fold & judged)]
    if not folds:
        raise ValueError("tuning holds out whole documents, so it needs two or more with tags")
    return _Search(role, points, folds)


def _conclude(
    task: Task, search: _Search, results: Iterator[int]
) -> tuple[Point, dict[str, object]]:
    """The best point, and the record of the search. It takes its own jobs' results."""
    judged = _judged(task, search.role)
    total = sum(int(np.sum(fold & judged)) for fold in search.folds)
    right = [sum(next(results) for _ in search.folds) for _ in search.points]
    outcomes = list(zip(search.points, right, strict=True))
    # Among equal scores, the point nearest to the untuned settings wins.
    tied = [point for point, count in outcomes if count == max(right)]
    best = min(tied, key=partial(_distance, task.settings[search.role]))
    return best, {
        "chosen": best,
        "folds": len(search.folds),
        "tokens": total,
        "scores": [{**point, "accuracy": round(count / total, 5)} for point, count in outcomes],
    }


def _distance(settings: Settings, point: Point) -> float:
    return sum(abs(math.log(value / getattr(settings, name))) for name, value in point.items())


def _judged(task: Task, role: int) -> Mask:
    """The tokens that judge a model: the kind that the selector will send it, if there are any."""
    usable = task.tokens.original & task.trusted & task.tokens.labelled
    own = usable & task.meant_for(role)
    return own if own.any() else usable


def _tokens_right(task: Task, role: int, point: Point, fold: Mask) -> int:
    """How many tokens of a fold a model with these settings gets right, not having seen it."""
    # The best point for a rough fit need not be the best for an exact one.
    overrides = {**point, "quick_folds": False}
    settings = tuple(overridden(own, overrides, RULES) for own in task.settings)
    held_out = hold_out(replace(task, settings=settings), role, fold)
    unseen = fold & task.tokens.original
    starts = task.tokens.subset(unseen).starts
    is_judged = np.logical_or.reduceat(_judged(task, role)[unseen], starts)
    return int(held_out.right[is_judged].sum())
