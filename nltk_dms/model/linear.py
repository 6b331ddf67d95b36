"""One tagging model: left to right, or else bidirectional."""

from dataclasses import dataclass, field
from typing import NamedTuple

from nltk_dms.features.featureset import FeatureSet
from nltk_dms.features.tables import WordTable
from nltk_dms.model.bidirectional_patterns import check_template
from nltk_dms.model.weights import Weights

WIDEST_BEAM = 1024  # The kernel keeps room for this many hypotheses.
LARGEST_MARGIN = 1e6  # As good as none, and it still fits the decoders' integers.


class Beam(NamedTuple):
    """At most `width` hypotheses, none more than `margin` in log probability below the best."""

    width: int
    margin: float


@dataclass(frozen=True, eq=False)
class LinearModel:
    """A linear classifier of words, with all that a decoder needs to tag a sentence by it.

    Attributes
    ----------
    tags : tuple of str
        A tag's place here is its number.
    features : FeatureSet
    weights : Weights
        A row for each feature, and a column for each tag.
    sure : WordTable
        The words that get one tag without being scored. A word's number is its tag's, plus 1.
    beam : Beam
        The search for the best tags. Probabilities come from a wider one.
    bidirectional : bool
        Whether it tags the easiest word first, rather than from left to right.
    early_margin : float or None
        The lead, in log probability, by which the first stage's best tag decides a word.
        With None there is no first stage.
    """

    tags: tuple[str, ...]
    features: FeatureSet
    weights: Weights
    sure: WordTable
    beam: Beam
    bidirectional: bool = False
    early_margin: float | None = field(default=None, metadata={"format_version": 2})

    def __post_init__(self) -> None:
        if not all(self.tags) or not len(self.tags) == len(set(self.tags)) == self.weights.width:
            raise ValueError("there must be one distinct tag for each column of weights")
        if self.sure.numbers.max(initial=0) > len(self.tags):
            raise ValueError("a sure word has no tag")
        if not (0 < self.beam.width <= WIDEST_BEAM and 0 <= self.beam.margin <= LARGEST_MARGIN):
            raise ValueError(f"the beam must be 1 to {WIDEST_BEAM} wide, its margin not negative")
        if self.early_margin is not None:
            if self.bidirectional:
                raise ValueError("a bidirectional model has no first stage")
            if not 0 <= self.early_margin <= LARGEST_MARGIN:
                raise ValueError("the first stage's margin must not be negative")
        for template in self.features.parsed:
            if self.bidirectional:
                check_template(template)
            elif any(offset >= 0 for offset in template.tag_offsets):
                raise ValueError(f"template {template.text!r} needs a tag not yet chosen")
