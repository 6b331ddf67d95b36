"""Adapting a pointwise tagger: a correction to its scores, which needs none of the old corpus."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from nltk_dms.documents.corpus import Sentence
from nltk_dms.documents.tokens import quote
from nltk_dms.features.hashing import ABSENT
from nltk_dms.features.tables import Keys, find
from nltk_dms.model.weights import Weights
from nltk_dms.pointwise.decoding.scoring import Extractor
from nltk_dms.pointwise.decoding.tagging import SHARPNESS, PointwiseDecoder
from nltk_dms.pointwise.model.tagger import PointwiseModel
from nltk_dms.pointwise.training.corpus import untagged
from nltk_dms.pointwise.training.dictionary import Dictionary, tagged_entries
from nltk_dms.pointwise.training.settings import with_adaptation
from nltk_dms.pointwise.training.vocabulary import (
    WordTags,
    has_class,
    tags_by_word,
    with_candidates,
    with_classes,
)
from nltk_dms.training.examples import Examples
from nltk_dms.training.loglinear import fit_loglinear
from nltk_dms.training.tokens import Floats

_VARIANCE = 1.0  # Of the prior that holds an adapted weight near the old one.
_EPOCHS = 10  # Passes over the new labels.
_LARGEST_VALUE = 127.5  # Anything smaller rounds to an 8-bit weight.


def adapt_pointwise(
    model: PointwiseModel, sentences: Sequence[Sentence], dictionary: Dictionary, seed: int
) -> PointwiseModel:
    """A model that has also learned these labels and this dictionary."""
    _check_tags(model, sentences, dictionary)
    pairs = [pair for sentence in sentences for pair in sentence]
    in_corpus = tags_by_word(model.features, pairs)
    in_dictionary = tags_by_word(model.features, tagged_entries(dictionary))
    added = _new_candidates(model, in_corpus, in_dictionary)
    model = replace(model, candidates=with_candidates(model.candidates, added, model.tags))
    label_count = sum(tag is not None for _, tag in pairs)
    return replace(
        model,
        weights=_corrected(model, sentences, seed) if label_count else model.weights,
        features=with_classes(model.features, in_dictionary | in_corpus),
        about=with_adaptation(model.about, sentences=len(sentences), tokens=label_count),
    )


def _check_tags(
    model: PointwiseModel, sentences: Sequence[Sentence], dictionary: Dictionary
) -> None:
    known = {None, *model.tags}
    for place, tag in _placed_tags(sentences, dictionary):
        if tag not in known:
            raise ValueError(
                f"{place}: the model has no tag {quote(tag)}; use one of {' '.join(model.tags)}, "
                "or train a new model"
            )


def _placed_tags(
    sentences: Sequence[Sentence], dictionary: Dictionary
) -> Iterator[tuple[str, str | None]]:
    """Every tag, after its place for messages."""
    for number, sentence in enumerate(sentences):
        for position, (_, tag) in enumerate(sentence):
            yield f"sentence {number}, token {position}", tag
    for number, tags in enumerate(dictionary.values()):
        for tag in tags:
            yield f"dictionary, word {number}", tag


def _new_candidates(
    model: PointwiseModel,
    in_corpus: Mapping[str, list[str]],
    in_dictionary: Mapping[str, list[str]],
) -> WordTags:
    """The tags to add to the model's candidates, by the rules that trained it."""
    is_listed = model.candidates.number
    added = {}
    if model.fallback is not None:  # A classifier for each word, so every known word is listed.
        for word, tags in in_dictionary.items():
            if not is_listed(word):
                added[word] = tags[:1]
        return added | dict(in_corpus)
    for word in [*in_dictionary, *in_corpus]:
        was_in_no_text = word not in in_corpus and not has_class(model.features, word)
        if was_in_no_text or is_listed(word):
            added[word] = [*in_dictionary.get(word, ()), *in_corpus.get(word, ())]
    return added


def _corrected(model: PointwiseModel, sentences: Sequence[Sentence], seed: int) -> Weights:
    numbers = {tag: number for number, tag in enumerate(model.tags)}
    tags = [tag for sentence in sentences for _, tag in sentence]
    is_labelled = np.array([tag is not None for tag in tags])
    gold = np.array([numbers[tag] for tag in tags if tag is not None], np.int32)
    words = untagged(sentences)
    keys = Extractor(model.features).extract(words, is_labelled).features
    examples = Examples.of(keys, gold, len(model.tags), min_count=1)
    old_scores = PointwiseDecoder(model).scored(words, is_labelled).scores * np.float32(SHARPNESS)
    changes = fit_loglinear(examples, _VARIANCE, _EPOCHS, seed, old_scores) / SHARPNESS
    return _added(model.weights, examples.keys, changes)


def _added(weights: Weights, keys: Keys, changes: Floats) -> Weights:
    """Rounded to the old unit unless a weight outgrows it, so that the others stay exact."""
    all_keys = np.union1d(weights.keys, keys)
    rows = weights.dense()[find(weights.keys, all_keys)] * np.float32(weights.scale)
    is_feature = keys != ABSENT
    rows[find(all_keys, keys[is_feature])] += changes[is_feature]
    fits = np.abs(rows).max() < _LARGEST_VALUE * weights.scale
    return Weights.quantize(all_keys, rows, weights.scale if fits else None)
