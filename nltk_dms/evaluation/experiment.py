"""`evaluate`: Choi and Palmer's experiment, for any tagger and any corpus."""

import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from nltk_dms.documents.corpus import Corpus, read_sentences
from nltk_dms.evaluation.baselines import baseline_names, train_baseline
from nltk_dms.evaluation.contestants import (
    Selecting,
    checked_rivals,
    dynamic_model,
    in_tagset_of,
    listed_tags,
    models_alone,
    name_of,
)
from nltk_dms.evaluation.conventions import mismatch
from nltk_dms.evaluation.gold import Gold, GoldCorpus, Mask
from nltk_dms.evaluation.predictions import Contestant, Predictions
from nltk_dms.evaluation.report import Report
from nltk_dms.evaluation.results import Similarities
from nltk_dms.evaluation.scoring import Scoring
from nltk_dms.training.checking import WholeNumber, checked

_NOT_NEGATIVE = WholeNumber(0, sys.maxsize)


def evaluate(
    tagger: Contestant,
    gold: GoldCorpus,
    *,
    against: Mapping[str, Contestant] | None = None,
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
        If it has ``tagset="upos"``, the readers of `corpora_readers` give their UPOS column.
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
    training = None if train is None else read_sentences(in_tagset_of(tagger, train), "train")

    name = name_of(tagger)
    models = models_alone(tagger)
    contestants = {name: tagger}
    for rival_name, rival in checked_rivals(against, [name, *models, *baselines]).items():
        contestants[rival_name] = in_tagset_of(tagger, rival)

    predictions = {key: Predictions.of(key, one, whole, kept) for key, one in contestants.items()}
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
        unknown=scored.unknown(dynamic_model(tagger), training),
        chose_general=_chose_general(tagger, scored),
    )
    return Report(
        name=name,
        total=scoring.part(scored.genre_names),
        genres={genre: scoring.part([genre]) for genre in scored.reported_genres},
        tags=scoring.tag_scores(),
        confusions=scoring.confusions(examples),
        similarities=_similarities(tagger),
        warnings=_warn_of_conventions(contestants, predictions, scored),
    )


def _read_gold(gold: GoldCorpus, tagger: Contestant) -> Gold:
    if isinstance(gold, Mapping):
        return Gold.read({genre: in_tagset_of(tagger, part) for genre, part in gold.items()})
    return Gold.read(in_tagset_of(tagger, gold))


def _chose_general(tagger: Contestant, gold: Gold) -> Mask | None:
    if not isinstance(tagger, Selecting):
        return None
    return np.array([tagger.select(words).model == "general" for words in gold.untagged])


def _similarities(tagger: Contestant) -> Similarities | None:
    model = dynamic_model(tagger)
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
    contestants: Mapping[str, Contestant], predictions: Mapping[str, Predictions], gold: Gold
) -> list[str]:
    """Warn of each contestant whose tags follow other conventions, and return the warnings."""
    messages = []
    for name, contestant in contestants.items():
        message = mismatch(name, gold, predictions[name].tags, listed_tags(contestant))
        if message is not None:
            warnings.warn(message, stacklevel=3)
            messages.append(message)
    return messages
