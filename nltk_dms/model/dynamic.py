"""Two models and the selector between them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.spelling import Spelling
from nltk_dms.features.tables import Keys, check_keys
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.selector import Selector
from nltk_dms.model.upos import UposConverter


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
    """What a `DMSTagger` holds: a domain model, a general one, and the selector between them.

    Attributes
    ----------
    domain, general : LinearModel
    selector : Selector
    vocabulary : Vocabulary
        For adapting the selector, and for telling new words from known ones.
    about : dict
        The settings and the provenance, as JSON data. Tagging never reads it.
    ontonotes : bool
        Whether the tags are those of OntoNotes. They are then shown as classic Penn tags, unless
        the user asks otherwise.
    cuts_passages : bool
        Whether tokens that hold several sentences are cut at the sentences' ends before tagging.
    upos : UposConverter or None
        What ``tagset="upos"`` needs.
    """

    domain: LinearModel
    general: LinearModel
    selector: Selector
    vocabulary: Vocabulary
    about: Mapping[str, Any]
    ontonotes: bool = False
    cuts_passages: bool = field(default=False, metadata={"format_version": 2})
    upos: UposConverter | None = field(default=None, metadata={"format_version": 2})

    def __post_init__(self) -> None:
        if self.domain.tags != self.general.tags:
            raise ValueError("the two models must have the same tags")
        if self.domain.features.spelling != self.general.features.spelling:
            raise ValueError("the two models must spell words alike")
        if self.upos is not None:
            for penn_tags in self.upos.sources.values():
                if not set(penn_tags) <= set(self.tags):
                    raise ValueError("a UPOS tag comes from a tag that the models lack")

    @property
    def tags(self) -> tuple[str, ...]:
        return self.domain.tags

    @property
    def spelling(self) -> Spelling:
        return self.domain.features.spelling
