"""Training a model without some documents, and trying it on those."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.model.linear import LinearModel
from nltk_dms.training import calibration
from nltk_dms.training.bidirectional.classifiers import held_out_marginals
from nltk_dms.training.calibration import Scored
from nltk_dms.training.first_stage import Disagreements
from nltk_dms.training.predicting import plain_decoder, predicted_tags
from nltk_dms.training.settings import Settings
from nltk_dms.training.task import Task
from nltk_dms.training.tokens import Mask, Tokens

_LARGE_CORPUS = 50_000  # In tokens. A smaller one is quick anyway, and needs its rare features.
_ROUGH_PASSES = 4  # An SVM's passes over the data with `quick_folds`; exact fits take 20 to 50.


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
    model = calibration.scaled(model, calibration.best_factor(scored))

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
    passes, an SVM changes few of its tags.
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
    return calibration.held_out_scores(model, tokens)
