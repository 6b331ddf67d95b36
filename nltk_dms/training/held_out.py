"""Training a model without some documents, and trying it on those."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.model.linear import LinearModel
from nltk_dms.training import calibration
from nltk_dms.training.bidirectional.classifiers import held_out_marginals
from nltk_dms.training.calibration import Scored
from nltk_dms.training.predicting import plain_decoder, predicted_tags
from nltk_dms.training.task import Task
from nltk_dms.training.tokens import Mask


@dataclass(frozen=True)
class HeldOut:
    """One model's results on sentences that it has not seen."""

    right: NDArray[np.int64]  # For each sentence, the tokens that it tagged right.
    similarities: NDArray[np.float64]  # For each sentence, what the selector measured.
    scored: Scored  # To calibrate on.

    @classmethod
    def joined(cls, folds: Sequence[Self]) -> Self:
        """The results of several folds, one after another."""
        return cls(
            right=np.concatenate([fold.right for fold in folds]),
            similarities=np.concatenate([fold.similarities for fold in folds]),
            scored=Scored(
                scores=np.concatenate([fold.scored.scores for fold in folds]),
                gold=np.concatenate([fold.scored.gold for fold in folds]),
            ),
        )


def hold_out(task: Task, role: int, fold: Mask) -> HeldOut:
    """Train one model without a fold, and try it there."""
    rest = task.only(~fold)
    unseen = task.only(fold & task.tokens.original)
    model = rest.train(role)
    scored = _scored(model, unseen, role)
    model = calibration.scaled(model, calibration.best_factor(scored))

    tokens = unseen.tokens
    decoder = plain_decoder(model, rest.selector())
    is_right = predicted_tags(decoder, tokens) == tokens.tag
    return HeldOut(
        right=np.add.reduceat(is_right.astype(np.int64), tokens.starts),
        similarities=np.array([decoder.similarity(words) for words in tokens.sentences()]),
        scored=scored,
    )


def _scored(model: LinearModel, unseen: Task, role: int) -> Scored:
    """A model's scores on the kind of text that the selector will send it, if there is any."""
    tokens = unseen.tokens
    own = unseen.meant_for(role)
    if np.any(own & tokens.labelled):
        tokens = tokens.subset(own)
    if model.bidirectional:
        return held_out_marginals(model, tokens)
    return calibration.held_out_scores(model, tokens)
