"""The selector, which chooses the domain model or the general one for a sentence."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from nltk_dms.features.forms import forms
from nltk_dms.features.hashing import PAYLOAD
from nltk_dms.features.spelling import Spelling
from nltk_dms.features.tables import WordTable

ROLES = ("domain", "general")
DOMAIN = ROLES.index("domain")
GENERAL = ROLES.index("general")
ZERO = 2**23  # A word's weight is (its number - ZERO) / UNIT.
UNIT = 1024


class Selection(NamedTuple):
    """Which model tags a sentence: ``"domain"`` if the similarity is over the threshold."""

    model: str
    similarity: float
    threshold: float


@dataclass(frozen=True, eq=False)
class Selector:
    """Measures a sentence's similarity to the domain.

    ``cosine`` is the paper's |S ∩ T| / sqrt(|S| |T|), where S holds the sentence's simplified
    forms and T those in `words`. ``mean`` is the mean weight of its lower-case forms, where a
    form missing from `words` has the number `unknown`.
    """

    measure: Literal["cosine", "mean"]
    words: WordTable
    unknown: int
    threshold: float

    def __post_init__(self) -> None:
        if not 0 <= self.unknown <= PAYLOAD or not math.isfinite(self.threshold):
            raise ValueError("the selector's threshold or weights are out of range")

    def choose(self, similarity: float) -> int:
        """The paper's decision: `DOMAIN` for a sentence over the threshold, else `GENERAL`."""
        return DOMAIN if similarity > self.threshold else GENERAL

    def similarity(self, tokens: Sequence[str], spelling: Spelling) -> float:
        """How much a sentence resembles the domain, by this selector's measure."""
        if not tokens:
            return 0.0
        if self.measure == "cosine":
            distinct = {forms(token, spelling).simple for token in tokens}
            shared = sum(self.words.number(form) > 0 for form in distinct)
            return shared / math.sqrt(len(distinct) * max(1, len(self.words.entries)))
        numbers = [self.words.number(forms(token, spelling).lower) for token in tokens]
        total = sum((number or self.unknown) - ZERO for number in numbers)
        return total / (UNIT * len(tokens))
