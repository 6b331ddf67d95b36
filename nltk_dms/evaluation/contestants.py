"""What `evaluate` can find out about the taggers that it is given."""

from collections.abc import Iterable, Mapping
from typing import Protocol, TypeVar, runtime_checkable

from corpora_readers.reader import Reader
from nltk_dms.documents.corpus import Corpus
from nltk_dms.documents.protocols import ListsTags, Tagging
from nltk_dms.documents.tokens import quote
from nltk_dms.evaluation.predictions import Contestant
from nltk_dms.model.dynamic import DynamicModel
from nltk_dms.model.selector import Selection
from nltk_dms.taggers.probabilistic import ProbabilisticTagger

T = TypeVar("T")


@runtime_checkable
class Selecting(Tagging, Protocol):
    """A tagger that chooses between two models, as `DMSTagger` does."""

    @property
    def domain(self) -> Tagging: ...

    @property
    def general(self) -> Tagging: ...

    def select(self, tokens: Iterable[str]) -> Selection: ...


def name_of(contestant: Contestant) -> str:
    """What a report calls the evaluated tagger."""
    if isinstance(contestant, Selecting):
        return "selected"
    if isinstance(contestant, Tagging):
        return type(contestant).__name__
    return "predictions"


def models_alone(contestant: Contestant) -> dict[str, Tagging]:
    """The two models by their roles, if the contestant selects."""
    if not isinstance(contestant, Selecting):
        return {}
    return {"domain": contestant.domain, "general": contestant.general}


def dynamic_model(contestant: Contestant) -> DynamicModel | None:
    """The two models and the vocabulary behind a tagger of ours."""
    if not isinstance(contestant, ProbabilisticTagger):
        return None
    model = contestant.engine.model
    return model if isinstance(model, DynamicModel) else None


def listed_tags(contestant: Contestant) -> list[str]:
    """The tags that the contestant can give, if it says."""
    if isinstance(contestant, ListsTags) and isinstance(contestant.tags, list):
        return contestant.tags
    return []


def in_tagset_of(contestant: Contestant, corpus: T) -> T | Corpus:
    """The corpus as it is, but a reader's UPOS column for a tagger with ``tagset="upos"``."""
    gives_upos = isinstance(contestant, ProbabilisticTagger) and contestant.engine.tagset == "upos"
    if gives_upos and isinstance(corpus, Reader):
        return corpus.tagged_docs(tagset="upos")
    return corpus


def checked_rivals(
    against: Mapping[str, Contestant] | None, taken_names: list[str]
) -> Mapping[str, Contestant]:
    """The `against` of `evaluate`."""
    if against is None:
        return {}
    if not isinstance(against, Mapping):
        raise TypeError("against must map names to taggers, such as {'unigram': tagger}")
    for name in against:
        if not isinstance(name, str) or name in taken_names:
            taken = ", ".join(taken_names)
            raise ValueError(f"against needs names other than {taken}; got {quote(name)}")
    return against
