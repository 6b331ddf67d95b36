"""Training a segmenter on whichever boundaries are known, and adapting one."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence, Set
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from corpora_readers.partial import PartialSentence
from nltk_dms.features.hashing import ABSENT
from nltk_dms.features.tables import Keys, WordTable, find
from nltk_dms.pointwise.decoding.tagging import SHARPNESS
from nltk_dms.pointwise.model.characters import narrow
from nltk_dms.pointwise.model.segmenter import (
    MISSING,
    PREFIX,
    UNIT,
    WORD,
    ZERO,
    LookUp,
    Matches,
    SegmenterModel,
    match,
    prefixes,
    with_words,
)
from nltk_dms.pointwise.training.corpus import Labelled, blocks
from nltk_dms.pointwise.training.settings import (
    SegmenterSettings,
    bias_and_distinct,
    hinge_svm,
    ngrams,
    with_adaptation,
)
from nltk_dms.training.examples import Examples
from nltk_dms.training.linear import fit_loglinear, fit_svm

# The two classes of a gap.
_INSIDE = 0
_BOUNDARY = 1

_ADAPTING_VARIANCE = 0.1  # Of the prior that holds an adapted weight near the old one.
_ADAPTING_EPOCHS = 10  # Passes over the new labels.


def train_segmenter(
    sentences: Sequence[Labelled],
    words: Collection[str],
    settings: SegmenterSettings,
    seed: int,
    about: Mapping[str, Any],
) -> SegmenterModel:
    """A segmenter of these sentences, with `words` in its dictionary."""
    offsets = range(-settings.window, settings.window)
    windowed = ngrams(["char", "type"], offsets, settings.n)
    templates = bias_and_distinct([*windowed, *settings.templates])
    empty = WordTable.of_strings({})
    untrained = SegmenterModel(templates, weights=empty, dictionary=empty, about=about)

    texts = [_as_characters(sentence) for sentence in sentences]
    matches = _match_other_blocks(texts, prefixes(words).get, settings.learn_words)
    examples = _examples(untrained, texts, matches, settings.min_count)
    if len(np.unique(examples.gold)) < 2:
        raise ValueError(
            "corpus must mark both a boundary between two words and a gap inside one; add sentences"
        )
    weights = fit_svm(examples, hinge_svm(settings.C), seed)[:, _BOUNDARY]

    learned_words = _certain_words(texts) if settings.learn_words else []
    data = {"sentences": len(texts), "gaps": len(examples.gold), "dictionary": len(words)}
    return SegmenterModel(
        templates=templates,
        weights=_weight_table(examples.keys, weights),
        dictionary=with_words(empty, [*words, *learned_words]),
        about={**about, "data": data},
    )


def adapt_segmenter(
    model: SegmenterModel, sentences: Sequence[Labelled], words: Collection[str], seed: int
) -> SegmenterModel:
    """Learn a correction to the old scores, which needs none of the old corpus."""
    texts = [_as_characters(sentence) for sentence in sentences]
    dictionary = with_words(model.dictionary, words)
    learns_words = len(model.dictionary.entries) > 0  # If not, no weight would heed a dictionary.
    matches = _match_other_blocks(texts, cache(dictionary.number), learns_words)
    examples = _examples(model, texts, matches, min_count=1)
    weights = _corrected(model.weights, examples, seed) if len(examples.gold) else model.weights
    return replace(
        model,
        weights=weights,
        dictionary=with_words(dictionary, _certain_words(texts) if learns_words else []),
        about=with_adaptation(model.about, sentences=len(texts), gaps=len(examples.gold)),
    )


def _corrected(table: WordTable, examples: Examples, seed: int) -> WordTable:
    old_weights = (table.numbers.astype(np.float32) - ZERO) / UNIT
    # A new feature has place -1, and so finds the 0.
    feature_weights = np.append(old_weights, 0)[find(table.keys, examples.keys)]
    old_scores = np.zeros((len(examples.gold), 2), np.float32)
    old_scores[:, _BOUNDARY] = SHARPNESS * feature_weights[examples.features].sum(axis=1)
    learned = fit_loglinear(examples, _ADAPTING_VARIANCE, _ADAPTING_EPOCHS, seed, old_scores)
    learned = learned.astype(float)
    changes = (learned[:, _BOUNDARY] - learned[:, _INSIDE]) / SHARPNESS
    keys, places = np.unique(np.append(table.keys, examples.keys), return_inverse=True)
    return _weight_table(keys, np.bincount(places, np.append(old_weights, changes)))


def _as_characters(sentence: Labelled) -> PartialSentence:
    if isinstance(sentence, PartialSentence):
        return sentence
    return PartialSentence.from_tagged((word, None) for word, _ in sentence if word)


def _certain_words(sentences: Sequence[PartialSentence]) -> list[str]:
    """The words whose boundaries are all known."""
    return [
        narrow(sentence.text[start:end])
        for sentence in sentences
        for start, end in sentence.word_spans()
    ]


def _match_other_blocks(
    sentences: Sequence[PartialSentence], dictionary: LookUp, learns_words: bool
) -> Matches:
    """Match the given dictionary and, in each block of sentences, the words of the other blocks.

    A dictionary that held a sentence's own words would never miss one, and be trusted too much.
    """
    if not learns_words or not sentences:
        return match([sentence.text for sentence in sentences], dictionary)
    parts = blocks(sentences)
    vocabularies = [set(_certain_words(part)) for part in parts]
    block_counts = Counter(word for vocabulary in vocabularies for word in vocabulary)
    learned = prefixes(block_counts)

    def look_up(hidden: Set[str], text: str) -> int:
        found = learned.get(text, MISSING)
        if found == WORD and text in hidden:
            found = PREFIX
        return max(found, dictionary(text) or MISSING)

    matches = []
    for part, vocabulary in zip(parts, vocabularies, strict=True):
        only_here = {word for word in vocabulary if block_counts[word] == 1}
        matches.append(match([sentence.text for sentence in part], partial(look_up, only_here)))
    return np.concatenate(matches, axis=1)


def _examples(
    model: SegmenterModel, sentences: Sequence[PartialSentence], matches: Matches, min_count: int
) -> Examples:
    """An example for each gap that is known to be a boundary, or known to be none."""
    boundaries: list[bool | None] = []
    for sentence in sentences:
        if sentence.text:
            boundaries += [None, *sentence.boundaries]  # The gap before a sentence is no question.
    is_known = np.array([boundary is not None for boundary in boundaries], bool)
    gold = np.array([boundary for boundary in boundaries if boundary is not None], np.int32)
    keys = model.keys([sentence.text for sentence in sentences], matches, is_known)
    return Examples.of(keys, gold, width=2, min_count=min_count)


def _weight_table(keys: Keys, weights: NDArray[np.number]) -> WordTable:
    """The weights, rounded. Those that round to zero are left out."""
    units = np.rint(weights * UNIT).clip(1 - ZERO, ZERO - 1).astype(np.int64)
    is_kept = (units != 0) & (keys != ABSENT)
    return WordTable.of_numbers(keys[is_kept], units[is_kept] + ZERO)
