"""`evaluate`: Choi and Palmer's experiment, for any tagger and any corpus."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from nltk_dms.documents.corpus import read_sentences
from nltk_dms.evaluation.baselines import baseline_names, train_baseline
from nltk_dms.evaluation.conventions import mismatch
from nltk_dms.evaluation.gold import NO_GENRE, Gold
from nltk_dms.evaluation.predictions import Predictions, is_tagger
from nltk_dms.evaluation.report import Report
from nltk_dms.evaluation.results import Similarities
from nltk_dms.evaluation.scoring import Scoring
from nltk_dms.model.selector import ROLES


def evaluate(
    tagger: Any,
    gold: Any,
    *,
    against: Mapping[str, Any] | None = None,
    train: Any = None,
    baselines: bool | Iterable[str] = False,
    genres: str | Iterable[str] | None = None,
    examples: int = 3,
    seed: int = 0,
) -> Report:
    """Score a tagger, by genre and in total.

    Parameters
    ----------
    tagger : nltk.TaggerI, or its tagged sentences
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
        For the bootstrap and the baselines.

    Examples
    --------
    >>> import nltk
    >>> gold = [[("Otters", "NNS"), ("eat", "VBP"), ("crabs", "NNS"), ("daily", "RB")]]
    >>> evaluate(nltk.DefaultTagger("NNS"), gold).accuracy
    0.5
    """
    for option, value in ("examples", examples), ("seed", seed):
        if not isinstance(value, Integral) or value < 0:
            raise ValueError(f"{option} is {value!r}; it must be a whole number, 0 or more")
    whole, wanted = Gold.read(gold), baseline_names(baselines)
    kept = whole.in_genres(genres)
    if wanted and train is None:
        raise ValueError("baselines are trained on the tagger's training corpus; give it as train")
    training = None if train is None else read_sentences(train, "train")

    selects = all(hasattr(tagger, attribute) for attribute in ("select", *ROLES))
    parts = {role: getattr(tagger, role) for role in ROLES if selects}
    name = "selected" if selects else type(tagger).__name__ if is_tagger(tagger) else "predictions"
    taggers = {name: tagger} | _others(against, [name, *parts, *wanted])
    predictions = {key: Predictions.of(key, t, whole, kept) for key, t in taggers.items()}
    for key in wanted:
        trained = train_baseline(key, training or [], seed)
        predictions[key] = Predictions.of(key, trained, whole, kept)
    # A model alone runs second, with its words already looked up, so its time would flatter it.
    alone = {r: replace(Predictions.of(r, t, whole, kept), seconds={}) for r, t in parts.items()}

    chosen, model = whole.only(kept), model_of(tagger)
    general = [tagger.select(words).model == "general" for words in chosen.tokens if selects]
    scoring = Scoring(
        chosen,
        name,
        alone | predictions,
        chosen.unknown(model, training),
        np.array(general) if selects else None,
        seed,
    )
    doubts = [mismatch(k, chosen, predictions[k].tags, _tags(t)) for k, t in taggers.items()]
    for doubt in filter(None, doubts):
        warnings.warn(doubt, stacklevel=2)
    named = [] if chosen.genre_names == [NO_GENRE] else chosen.genre_names
    return Report(
        name=name,
        total=scoring.part(chosen.genre_names),
        genres={genre: scoring.part([genre]) for genre in named},
        tags=scoring.tag_scores(),
        confusions=scoring.confusions(examples),
        similarities=_similarities(model) if selects else None,
        warnings=list(filter(None, doubts)),
    )


def model_of(tagger: Any) -> Any:
    """The two models and the vocabulary behind a tagger of ours; None for any other."""
    model = getattr(getattr(tagger, "_engine", None), "model", None)
    return model if hasattr(model, "vocabulary") else None


def _others(against: Any, taken: list[str]) -> dict[str, Any]:
    if not isinstance(against, Mapping | None):
        raise TypeError("against must map names to taggers, such as {'unigram': tagger}")
    for name in against or {}:
        if not isinstance(name, str) or name in taken:
            raise ValueError(f"against needs names other than {', '.join(taken)}; got {name!r}")
    return dict(against or {})


def _tags(tagger: Any) -> list[str]:
    tags = getattr(tagger, "tags", None)
    return tags if isinstance(tags, list) else []


def _similarities(model: Any) -> Similarities | None:
    histogram = model and model.about.get("cross_validation", {}).get("domain_better")
    if not histogram or not any(histogram["counts"]):
        return None
    selector = model.selector
    return Similarities(
        selector.measure, selector.threshold, histogram["counts"], histogram["edges"]
    )
