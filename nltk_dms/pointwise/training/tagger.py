"""Training a pointwise tagger on whichever words have tags."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nltk_dms.features.tables import Keys, WordTable
from nltk_dms.features.templates import BIAS
from nltk_dms.model.weights import Weights
from nltk_dms.pointwise.decoding.tagging import SHARPNESS
from nltk_dms.pointwise.model.features import PointwiseFeatures
from nltk_dms.pointwise.model.tagger import PointwiseModel
from nltk_dms.pointwise.training.corpus import blocks
from nltk_dms.pointwise.training.dictionary import tagged_entries
from nltk_dms.pointwise.training.settings import PointwiseSettings, hinge_svm
from nltk_dms.pointwise.training.task import Task
from nltk_dms.pointwise.training.templates import bias_and_distinct, ngrams
from nltk_dms.pointwise.training.vocabulary import (
    WordTags,
    tags_by_word,
    with_candidates,
    with_classes,
)
from nltk_dms.training.ambiguity import CLASSES
from nltk_dms.training.examples import Examples, feature_keys, token_values
from nltk_dms.training.filtering import apply_filter
from nltk_dms.training.settings import Settings
from nltk_dms.training.svm import fit_svm
from nltk_dms.training.tokens import Floats, Ints, Tokens

_NOUN_TAGS = ("名詞", "NN", "NOUN", "N")
_NO_WORDS = WordTable.of_strings({})

# The one classifier of the default preset, as the filter and the learner of `DMSTagger` take it.
_SHARED_CLASSIFIER = Settings(
    document_frequency=0,  # No word is always hidden.
    ambiguity=0.1,  # A tag is in a word's class from this share on.
    leave_out=True,  # In training, a word's class comes from the other documents.
    sure=0.998,  # A word that has one tag this often gives only a sample of its examples.
    learner="crammer_singer",
    tol=0.1,
)


class _Fitted(NamedTuple):
    features: PointwiseFeatures
    weights: Weights


def train_pointwise(task: Task[PointwiseSettings]) -> PointwiseModel:
    """A model without a segmenter."""
    settings = task.settings
    features = _features(settings)
    tokens = Tokens.of(blocks(task.sentences), task.tags, features)
    in_corpus = tags_by_word(features, (pair for sentence in task.sentences for pair in sentence))
    in_dictionary = tags_by_word(features, tagged_entries(task.dictionary))
    only_in_dictionary = {
        word: tags for word, tags in in_dictionary.items() if word not in in_corpus
    }

    if settings.per_word:
        weights = _fit_each_word(tokens, features, settings, task.seed)
        first_entries = {word: tags[:1] for word, tags in only_in_dictionary.items()}
        candidates = first_entries | in_corpus
        fallback = settings.fallback or _noun_tag(task.tags, in_corpus)
        margin = None
    else:
        features, weights = _fit_all_words(tokens, features, settings, task.seed)
        features = with_classes(features, only_in_dictionary)
        candidates = only_in_dictionary
        fallback = None
        margin = settings.margin

    data = {
        "sentences": len(task.sentences),
        "tokens": int(tokens.labelled.sum()),
        "dictionary": len(task.dictionary),
    }
    return PointwiseModel(
        tags=task.tags,
        features=features,
        weights=weights,
        candidates=with_candidates(_NO_WORDS, candidates, task.tags),
        fallback=fallback,
        margin=margin,
        segmenter=None,
        about={**task.about, "data": data},
    )


def _features(settings: PointwiseSettings) -> PointwiseFeatures:
    offsets = [*range(-settings.window, 0), *range(1, settings.window + 1)]
    windowed = ngrams(["char", "type"], offsets, settings.n)
    templates = bias_and_distinct([*windowed, *settings.templates])
    if settings.per_word:  # In place of the bias, the word; and the word in every other feature.
        templates = ("word[0]", *(f"word[0] {template}" for template in templates[1:]))
    return PointwiseFeatures(
        templates, respelled=not settings.per_word, tables={CLASSES: _NO_WORDS}
    )


def _fit_all_words(
    tokens: Tokens, features: PointwiseFeatures, settings: PointwiseSettings, seed: int
) -> _Fitted:
    """One classifier. Rare words are hidden from it at times, so that it learns to do without."""
    learner = replace(_SHARED_CLASSIFIER, hiding=settings.hiding, C=settings.C)
    filtered = apply_filter(tokens, features, learner, seed)
    values = filtered.values | features.characters_around(tokens.sentences())
    keys = feature_keys(tokens, features.parsed, values, filtered.chosen)
    examples = Examples.of(keys, tokens.tag[filtered.chosen], len(tokens.tags), settings.min_count)
    return _Fitted(
        features=replace(features, tables=filtered.features.tables),
        weights=Weights.quantize(examples.keys, fit_svm(examples, learner, seed)),
    )


def _fit_each_word(
    tokens: Tokens, features: PointwiseFeatures, settings: PointwiseSettings, seed: int
) -> Weights:
    """A classifier for each word, all in one table, since no two share a feature."""
    values = token_values(tokens, features) | features.characters_around(tokens.sentences())
    keys = np.stack(list(feature_keys(tokens, features.parsed, values, tokens.labelled)))
    gold = tokens.tag[tokens.labelled]
    all_keys = []
    all_rows = []
    for occurrences in _groups_of_equals(keys[0]):  # The first template is the word alone.
        word_tags, word_gold = np.unique(gold[occurrences], return_inverse=True)
        word_keys, weights = _fit_one_word(
            keys[:, occurrences], word_gold.astype(np.int32), settings, seed
        )
        rows = np.zeros((len(word_keys), len(tokens.tags)), np.float16)
        rows[:, word_tags] = weights
        all_keys.append(word_keys)
        all_rows.append(rows)
    return Weights.quantize(np.concatenate(all_keys), np.concatenate(all_rows))


def _groups_of_equals(keys: Keys) -> list[Ints]:
    """For each distinct key, the places that have it."""
    order = np.argsort(keys, kind="stable")
    group_starts = np.flatnonzero(np.diff(keys[order])) + 1
    return np.split(order, group_starts)


def _fit_one_word(
    keys: Keys, gold: Ints, settings: PointwiseSettings, seed: int
) -> tuple[Keys, Floats]:
    """The features of one word and their weights. `gold` numbers the word's own tags from 0."""
    word_key = keys[0, :1]
    tag_count = int(gold.max()) + 1
    if tag_count == 1:  # Decoding needs no weight, but adapting must know how sure the tag is.
        return word_key, np.array([[np.log1p(len(gold)) / SHARPNESS]], np.float32)
    # The word's own feature always fires, so it is this classifier's bias.
    bias = np.full(len(gold), BIAS.key(()), np.uint64)
    examples = Examples.of([bias, *keys[1:]], gold, tag_count, settings.min_count)
    weights = fit_svm(examples, hinge_svm(settings.C), seed)
    if tag_count == 2:  # They share a hyperplane: one is as far behind it as the other is ahead.
        weights *= 2
    return np.where(examples.keys == bias[0], word_key, examples.keys), weights


def _noun_tag(tags: Sequence[str], in_corpus: WordTags) -> str:
    """The tag that is named as a noun's is, or else the one that the most words have."""
    for tag in _NOUN_TAGS:
        if tag in tags:
            return tag
    word_counts = Counter(tag for word_tags in in_corpus.values() for tag in word_tags)
    return max(tags, key=lambda tag: word_counts[tag])
