"""Two models and the selector between them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.tables import Keys, check_keys
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.selector import Selector


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """How often each lower-case form stood in the general and in the domain's documents."""

    keys: Keys
    general: NDArray[np.uint32]
    domain: NDArray[np.uint32]

    def __post_init__(self) -> None:
        check_keys(self.keys, "the vocabulary")
        for counts in (self.general, self.domain):
            if counts.dtype != np.uint32 or len(counts) != len(self.keys):
                raise ValueError("the vocabulary needs two counts for each word")


@dataclass(frozen=True, eq=False)
class DynamicModel:
    """`about` holds the settings and the provenance, as JSON data. Tagging never reads it.

    `ontonotes` says that the tags are those of OntoNotes, and are shown as classic Penn tags
    unless the user asks otherwise.
    """

    domain: LinearModel
    general: LinearModel
    selector: Selector
    vocabulary: Vocabulary
    about: Mapping[str, Any]
    ontonotes: bool = False

    def __post_init__(self) -> None:
        if self.domain.tags != self.general.tags:
            raise ValueError("the two models must have the same tags")
        if self.domain.features.respelled != self.general.features.respelled:
            raise ValueError("the two models must spell words alike")

    @property
    def tags(self) -> tuple[str, ...]:
        return self.domain.tags
