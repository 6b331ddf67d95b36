"""A linear-chain CRF over a pointwise tagger's confidences, as plain arrays."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.model.weights import Weights
from nltk_dms.pointwise.model.features import PointwiseFeatures
from nltk_dms.pointwise.model.tagger import PointwiseModel

RULES = 3  # The paper's rules, each of which makes one feature of each tag's confidence.
_LARGEST_WEIGHT = 1e6  # Far above any that is learned, and too small for a sum to overflow.


@dataclass(frozen=True, eq=False)
class CRF:
    """The reranker's weights, for T tags.

    Attributes
    ----------
    context
        The weights of the templates of `features`.
    confidence
        3T confidence features by T tags, flat.
    transitions
        T earlier tags by T later ones, flat.
    seen
        1 for each tag that the CRF met in training.
    """

    features: PointwiseFeatures
    context: Weights
    confidence: NDArray[np.float32]
    transitions: NDArray[np.float32]
    seen: NDArray[np.uint8]

    def __post_init__(self) -> None:
        width = self.context.width
        _check_weights(self.confidence, RULES * width * width)
        _check_weights(self.transitions, width * width)
        if self.seen.dtype != np.uint8 or self.seen.shape != (width,) or not self.seen.any():
            raise ValueError("the CRF's list of tags is malformed")


def _check_weights(weights: NDArray[np.float32], size: int) -> None:
    has_shape = weights.dtype == np.float32 and weights.shape == (size,)
    if not has_shape or not np.all(np.abs(weights) < _LARGEST_WEIGHT):
        raise ValueError("the CRF's weights do not fit its tags")


@dataclass(frozen=True, eq=False)
class RerankingModel:
    """Both stages. `about` holds the settings and the provenance, as JSON data."""

    pointwise: PointwiseModel
    crf: CRF
    about: Mapping[str, Any]

    def __post_init__(self) -> None:
        if self.crf.context.width != len(self.pointwise.tags):
            raise ValueError("the two stages must have the same tags")
