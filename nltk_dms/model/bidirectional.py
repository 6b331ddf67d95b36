"""What a `BidirectionalTagger` holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from nltk_dms.features.forms import Spelling
from nltk_dms.model.lemmas import LemmaModel
from nltk_dms.model.linear import LinearModel


@dataclass(frozen=True, eq=False)
class BidirectionalModel:
    """The sixteen classifiers, with no selector. The other fields are as in `DynamicModel`."""

    classifiers: LinearModel
    about: Mapping[str, Any]
    ontonotes: bool = False
    lemmas: LemmaModel | None = field(default=None, metadata={"format_version": 3})
    cuts_passages: ClassVar[bool] = False
    selector: ClassVar[None] = None
    upos: ClassVar[None] = None

    def __post_init__(self) -> None:
        if not self.classifiers.bidirectional:
            raise ValueError("the classifiers must be bidirectional")
        if self.lemmas is not None:
            self.lemmas.check_tags(self.tags)

    @property
    def linear_models(self) -> tuple[LinearModel, ...]:
        return (self.classifiers,)

    @property
    def tags(self) -> tuple[str, ...]:
        return self.classifiers.tags

    @property
    def spelling(self) -> Spelling:
        return self.classifiers.features.spelling
