"""What a tagger is asked to learn, checked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from nltk_dms.documents.corpus import Sentence
from nltk_dms.pointwise.training.dictionary import Dictionary
from nltk_dms.pointwise.training.settings import PointwiseSettings

TaggerSettings = TypeVar("TaggerSettings", bound=PointwiseSettings, covariant=True)


@dataclass(frozen=True)
class Task(Generic[TaggerSettings]):
    """The data and the settings of one training run."""

    sentences: Sequence[Sentence]
    tags: tuple[str, ...]  # Of the sentences and the dictionary, sorted.
    dictionary: Dictionary
    settings: TaggerSettings
    seed: int
    about: Mapping[str, Any]
