"""Training a segmenter on whichever boundaries are known, and adapting one."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from corpora_readers.partial import PartialSentence
from nltk_dms.features.tables import Keys, WordTable, find
from nltk_dms.pointwise.decoding.tagging import SHARPNESS
from nltk_dms.pointwise.model.characters import narrow
from nltk_dms.pointwise.model.segmenter import (
    PREFIX,
    UNIT,
    WORD,
    ZERO,
    Lengths,
    SegmenterModel,
    match,
    prefixes,
    with_words,
)
from nltk_dms.pointwise.training.corpus import Labelled, blocks
from nltk_dms.pointwise.training.settings import SegmenterSettings, adapted, distinct, ngrams
from nltk_dms.training.examples import Examples
from nltk_dms.training.loglinear import fit_loglinear
from nltk_dms.training.settings import Settings
from nltk_dms.training.svm import fit_svm

_VARIANCE = 0.1  # Of the prior that holds an adapted weight near the old one.
_EPOCHS = 10


def train_segmenter(
    sentences: Sequence[Labelled],
    words: Iterable[str],
    settings: SegmenterSettings,
    seed: int,
    about: Mapping[str, Any],
) -> SegmenterModel:
    offsets = range(-settings.window, settings.window)
    templates = distinct([*ngrams(["char", "type"], offsets, settings.n), *settings.templates])
    partials, words, empty = _as_partial(sentences), list(words), WordTable.of_strings({})
    blank = SegmenterModel(templates, empty, empty, about)
    learned = _words(partials) if settings.learn_words else []
    lengths = _match_elsewhere(partials, prefixes(words).get, settings.learn_words)
    examples = _examples(blank, partials, lengths, settings.min_count)
    if len(np.unique(examples.gold)) < 2:
        raise ValueError(
            "corpus must mark both a boundary between two words and a gap inside one; add sentences"
        )
    learner = Settings(learner="hinge", C=settings.C, tol=0.1, intercept_scaling=1.0)
    weights = _table(examples.keys, fit_svm(examples, learner, seed)[:, 1])
    data = {"sentences": len(partials), "gaps": len(examples.gold), "dictionary": len(words)}
    dictionary = with_words(empty, [*words, *learned])
    return SegmenterModel(templates, weights, dictionary, {**about, "data": data})


def adapt_segmenter(
    model: SegmenterModel, sentences: Sequence[Labelled], words: Iterable[str], seed: int
) -> SegmenterModel:
    """Learn a correction to the old scores, which needs none of the old corpus."""
    partials, dictionary = _as_partial(sentences), with_words(model.dictionary, words)
    learns = bool(len(model.dictionary.entries))  # If not, no weight would heed a dictionary.
    lengths = _match_elsewhere(partials, cache(dictionary.number), learns)
    examples, weights = _examples(model, partials, lengths, 1), model.weights
    if len(examples.gold):
        keys, old = weights.keys, (weights.numbers.astype(np.float32) - ZERO) / UNIT
        scores = np.append(old, 0)[find(keys, examples.keys)][examples.features].sum(axis=1)
        offsets = np.outer(scores, [0, SHARPNESS]).astype(np.float32)
        change = fit_loglinear(examples, _VARIANCE, _EPOCHS, seed, offsets) @ [-1, 1] / SHARPNESS
        keys, places = np.unique(np.append(keys, examples.keys), return_inverse=True)
        weights = _table(keys, np.bincount(places, np.append(old, change)))
    dictionary = with_words(dictionary, _words(partials) if learns else [])
    about = adapted(model.about, sentences=len(partials), gaps=len(examples.gold))
    return replace(model, weights=weights, dictionary=dictionary, about=about)


def _as_partial(sentences: Sequence[Labelled]) -> list[PartialSentence]:
    return [
        s
        if isinstance(s, PartialSentence)
        else PartialSentence.from_tagged((word, None) for word, _ in s if word)
        for s in sentences
    ]


def _words(sentences: Sequence[PartialSentence]) -> list[str]:
    return [narrow(s.text[start:end]) for s in sentences for start, end in s.word_spans()]


def _match_elsewhere(
    sentences: Sequence[PartialSentence], given: Callable[[str], int | None], learns: bool
) -> Lengths:
    """Match the given dictionary and, in each block of sentences, the words of the other blocks.

    A dictionary that held a sentence's own words would never miss one, and be trusted too much.
    """
    parts = blocks(sentences)
    vocabularies = [set(_words(part) if learns else ()) for part in parts]
    frequency = Counter(word for vocabulary in vocabularies for word in vocabulary)
    known, own = prefixes(frequency), set[str]()

    def look_up(text: str) -> int:
        kind = known.get(text, 0)
        return max(PREFIX if kind == WORD and text in own else kind, given(text) or 0)

    lengths = [match([], look_up)]
    for part, vocabulary in zip(parts, vocabularies, strict=True):
        own = {word for word in vocabulary if frequency[word] == 1}
        lengths.append(match([sentence.text for sentence in part], look_up))
    return np.concatenate(lengths, axis=1)


def _examples(
    model: SegmenterModel, sentences: Sequence[PartialSentence], lengths: Lengths, min_count: int
) -> Examples:
    marks = np.array([b for s in sentences if s.text for b in (None, *s.boundaries)], float)
    known = ~np.isnan(marks)
    keys = model.keys([sentence.text for sentence in sentences], lengths, known)
    return Examples.of(keys, marks[known].astype(np.int32), 2, min_count)


def _table(keys: Keys, weights: NDArray[Any]) -> WordTable:
    numbers = np.rint(weights * UNIT).clip(1 - ZERO, ZERO - 1).astype(np.int64)
    return WordTable.of_numbers(keys, (numbers + ZERO) * (numbers != 0) * (keys > 0))
