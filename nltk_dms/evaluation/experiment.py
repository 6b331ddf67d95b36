"""`evaluate`: Choi and Palmer's experiment, for any tagger and any corpus."""

import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Protocol, TypeVar, runtime_checkable

import numpy as np

from corpora_readers.reader import Reader
from corpora_readers.tagsets import is_upos
from nltk_dms.documents.corpus import Corpus, read_sentences
from nltk_dms.documents.protocols import ListsTags, Tagging
from nltk_dms.documents.tokens import quote
from nltk_dms.evaluation.baselines import baseline_names, train_baseline
from nltk_dms.evaluation.conventions import mismatch
from nltk_dms.evaluation.gold import Gold, GoldCorpus, Mask
from nltk_dms.evaluation.predictions import Predictions, System
from nltk_dms.evaluation.report import Report
from nltk_dms.evaluation.results import Similarities
from nltk_dms.evaluation.scoring import Scoring
from nltk_dms.model.dynamic import DynamicModel, Selection
from nltk_dms.taggers.probabilistic import ProbabilisticTagger
from nltk_dms.training.checking import WholeNumber, checked

_NOT_NEGATIVE = WholeNumber(0, sys.maxsize)

T = TypeVar("T")


def evaluate(
    tagger: System,
    gold: GoldCorpus,
    *,
    against: Mapping[str, System] | None = None,
    train: Corpus | None = None,
    baselines: bool | Iterable[str] = False,
    genres: str | Iterable[str] | None = None,
    examples: int = 3,
    seed: int = 0,
) -> Report:
    """Score a tagger, by genre and in total.

    Parameters
    ----------
    tagger : nltk.TaggerI, or its tagged sentences
        If it gives UPOS tags, the readers of `corpora_readers` give their UPOS column.
    gold : reader, documents, sentences, or a dict from genres to any of these
    against : dict, optional
        Other taggers, or their tagged sentences, by name. Each is tested against `tagger`.
    train : reader, documents or sentences, optional
        What `tagger` was trained on. It tells which tokens are unknown; a `DMSTagger` knows.
    baselines : bool, or some of {"backoff", "perceptron", "crf"}
        NLTK's taggers to train on `train` and compare with. True is the first two.
    genres : str or list of str, optional
        The genres to score, if not all.
    examples : int
        How many words to quote for each confusion. With 0, the report holds no text of `gold`.
    seed : int
        For training the baselines.

    Examples
    --------
    >>> import nltk
    >>> gold = [[("Otters", "NNS"), ("eat", "VBP"), ("crabs", "NNS"), ("daily", "RB")]]
    >>> evaluate(nltk.DefaultTagger("NNS"), gold).accuracy
    0.5
    """
    checked("examples", examples, _NOT_NEGATIVE)
    checked("seed", seed, _NOT_NEGATIVE)
    whole = _read_gold(gold, tagger)
    kept = whole.in_genres(genres)
    baselines = baseline_names(baselines)
    if baselines and train is None:
        raise ValueError("baselines are trained on the tagger's training corpus; give it as train")
    training = None if train is None else read_sentences(_in_tagset_of(tagger, train), "train")

    name = _name_of(tagger)
    models = _models_alone(tagger)
    systems = {name: tagger}
    for other_name, other in _checked_others(against, [name, *models, *baselines]).items():
        systems[other_name] = _in_tagset_of(tagger, other)

    predictions = {key: Predictions.of(key, one, whole, kept) for key, one in systems.items()}
    for baseline in baselines:
        trained = train_baseline(baseline, training or [], seed)
        predictions[baseline] = Predictions.of(baseline, trained, whole, kept)
    # A model alone runs second, with its words already looked up, so its time would flatter it.
    untimed = {
        role: replace(Predictions.of(role, model, whole, kept), seconds={})
        for role, model in models.items()
    }

    scored = whole.only(kept)
    scoring = Scoring(
        gold=scored,
        name=name,
        predictions=untimed | predictions,
        unknown=scored.unknown(_dynamic_model(tagger), training),
        chose_general=_chose_general(tagger, scored),
    )
    return Report(
        name=name,
        total=scoring.part(scored.genre_names),
        genres={genre: scoring.part([genre]) for genre in scored.reported_genres},
        tags=scoring.tag_scores(),
        confusions=scoring.confusions(examples),
        similarities=_similarities(tagger),
        warnings=_warn_of_conventions(systems, predictions, scored),
    )


def _read_gold(gold: GoldCorpus, tagger: System) -> Gold:
    if isinstance(gold, Mapping):
        return Gold.read({genre: _in_tagset_of(tagger, part) for genre, part in gold.items()})
    return Gold.read(_in_tagset_of(tagger, gold))


def _chose_general(tagger: System, gold: Gold) -> Mask | None:
    if not isinstance(tagger, Selecting):
        return None
    return np.array([tagger.select(words).model == "general" for words in gold.untagged])


def _similarities(tagger: System) -> Similarities | None:
    model = _dynamic_model(tagger)
    if model is None or not isinstance(tagger, Selecting):
        return None
    histogram = model.about.get("cross_validation", {}).get("domain_better")
    if not histogram or not any(histogram["counts"]):
        return None
    return Similarities(
        measure=model.selector.measure,
        threshold=model.selector.threshold,
        counts=histogram["counts"],
        edges=histogram["edges"],
    )


def _warn_of_conventions(
    systems: Mapping[str, System], predictions: Mapping[str, Predictions], gold: Gold
) -> list[str]:
    """Warn of each system whose tags follow other conventions, and return the warnings."""
    messages = []
    for name, system in systems.items():
        message = mismatch(name, gold, predictions[name].tags, _listed_tags(system))
        if message is not None:
            warnings.warn(message, stacklevel=3)
            messages.append(message)
    return messages


@runtime_checkable
class Selecting(Tagging, Protocol):
    """A tagger that chooses between two models, as `DMSTagger` does."""

    @property
    def domain(self) -> Tagging: ...

    @property
    def general(self) -> Tagging: ...

    def select(self, tokens: Iterable[str]) -> Selection: ...


def _name_of(system: System) -> str:
    """What a report calls the evaluated tagger."""
    if isinstance(system, Selecting):
        return "selected"
    if isinstance(system, Tagging):
        return type(system).__name__
    return "predictions"


def _models_alone(system: System) -> dict[str, Tagging]:
    """The two models by their roles, if the system selects."""
    if not isinstance(system, Selecting):
        return {}
    return {"domain": system.domain, "general": system.general}


def _dynamic_model(system: System) -> DynamicModel | None:
    """The two models and the vocabulary behind a tagger of ours."""
    if not isinstance(system, ProbabilisticTagger):
        return None
    model = system.engine.model
    return model if isinstance(model, DynamicModel) else None


def _listed_tags(system: System) -> list[str]:
    """The tags that the system can give, if it says."""
    if isinstance(system, ListsTags) and isinstance(system.tags, list):
        return system.tags
    return []


def _in_tagset_of(system: System, corpus: T) -> T | Corpus:
    """The corpus as it is, but a reader's UPOS column for a tagger that gives UPOS."""
    gives_upos = is_upos(_listed_tags(system))
    if gives_upos and isinstance(corpus, Reader):
        return corpus.tagged_docs(tagset="upos")
    return corpus


def _checked_others(
    against: Mapping[str, System] | None, taken_names: list[str]
) -> Mapping[str, System]:
    if against is None:
        return {}
    if not isinstance(against, Mapping):
        raise TypeError("against must map names to taggers, such as {'unigram': tagger}")
    for name in against:
        if not isinstance(name, str) or name in taken_names:
            taken = ", ".join(taken_names)
            raise ValueError(f"against needs names other than {taken}; got {quote(name)}")
    return against
