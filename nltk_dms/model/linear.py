"""One tagging model: left to right, or else bidirectional."""

from dataclasses import dataclass
from typing import NamedTuple

from nltk_dms.features.featureset import FeatureSet
from nltk_dms.features.tables import WordTable
from nltk_dms.model.bidirectional_patterns import check_template
from nltk_dms.model.weights import Weights

WIDEST_BEAM = 1024


class Beam(NamedTuple):
    """At most `width` hypotheses, none more than `margin` in log probability below the best."""

    width: int
    margin: float


@dataclass(frozen=True, eq=False)
class LinearModel:
    """`sure` numbers, from 1, the tag of each word that always has the same one."""

    tags: tuple[str, ...]
    features: FeatureSet
    weights: Weights
    sure: WordTable
    beam: Beam
    bidirectional: bool = False

    def __post_init__(self) -> None:
        if not all(self.tags) or not len(self.tags) == len(set(self.tags)) == self.weights.width:
            raise ValueError("there must be one distinct tag for each column of weights")
        if self.sure.numbers.max(initial=0) > len(self.tags):
            raise ValueError("a sure word has no tag")
        if not (0 < self.beam.width <= WIDEST_BEAM and 0 <= self.beam.margin <= 1e6):
            raise ValueError(f"the beam must be 1 to {WIDEST_BEAM} wide, its margin not negative")
        for template in self.features.parsed:
            if self.bidirectional:
                check_template(template)
            elif any(offset >= 0 for offset in template.tag_offsets):
                raise ValueError(f"template {template.text!r} needs a tag not yet chosen")
