"""A linear-chain CRF over a pointwise tagger's confidences, as plain arrays."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.model.weights import Weights
from nltk_dms.pointwise.model.tagger import PointwiseFeatures, PointwiseModel

RULES = 3  # Each gives one confidence feature for each tag.


@dataclass(frozen=True, eq=False)
class CRF:
    """With T tags, `confidence` is 3T features by T tags, `transitions` T earlier by T later.

    `context` weighs the templates of `features`. `seen` is 1 for each tag that the CRF met.
    """

    features: PointwiseFeatures
    context: Weights
    confidence: NDArray[np.float32]
    transitions: NDArray[np.float32]
    seen: NDArray[np.uint8]

    def __post_init__(self) -> None:
        width = self.context.width
        for array, size in (self.confidence, RULES * width**2), (self.transitions, width**2):
            if array.dtype != np.float32 or array.shape != (size,) or not np.all(abs(array) < 1e6):
                raise ValueError("the CRF's weights do not fit its tags")
        if self.seen.dtype != np.uint8 or self.seen.shape != (width,) or not self.seen.any():
            raise ValueError("the CRF's list of tags is malformed")


@dataclass(frozen=True, eq=False)
class RerankingModel:
    pointwise: PointwiseModel
    crf: CRF
    about: Mapping[str, Any]

    def __post_init__(self) -> None:
        if self.crf.context.width != len(self.pointwise.tags):
            raise ValueError("the two stages must have the same tags")
