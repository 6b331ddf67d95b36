"""Training a pointwise tagger on whichever words have tags, and adapting one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from nltk_dms.documents.corpus import Sentence
from nltk_dms.documents.tokens import quote
from nltk_dms.features.hashing import ABSENT
from nltk_dms.features.tables import Keys, WordTable, find
from nltk_dms.features.templates import BIAS
from nltk_dms.model.linear import Weights
from nltk_dms.pointwise.decoding.scoring import Extractor
from nltk_dms.pointwise.decoding.tagging import SHARPNESS, PointwiseDecoder
from nltk_dms.pointwise.model.tagger import PointwiseFeatures, PointwiseModel
from nltk_dms.pointwise.training.corpus import Dictionary, blocks, tagged_entries, untagged
from nltk_dms.pointwise.training.settings import (
    PointwiseSettings,
    bias_and_distinct,
    hinge_svm,
    ngrams,
    with_adaptation,
)
from nltk_dms.training.examples import Examples, feature_keys, token_values
from nltk_dms.training.linear import fit_loglinear, fit_svm
from nltk_dms.training.settings import Settings
from nltk_dms.training.tokens import Floats, Ints, Tokens
from nltk_dms.training.word_tables import CLASSES, apply_filter

TaggerSettings = TypeVar("TaggerSettings", bound=PointwiseSettings, covariant=True)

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

_MOST_TAGS_IN_A_CLASS = 3  # A longer class would seldom be one that training has met.

WordTags = Mapping[str, Iterable[str]]

_VARIANCE = 1.0  # Of the prior that holds an adapted weight near the old one.
_EPOCHS = 10  # Passes over the new labels.
_LARGEST_VALUE = 127.5  # Anything smaller rounds to an 8-bit weight.


@dataclass(frozen=True)
class Task(Generic[TaggerSettings]):
    """The data and the settings of one training run."""

    sentences: Sequence[Sentence]
    tags: tuple[str, ...]  # Of the sentences and the dictionary, sorted.
    dictionary: Dictionary
    settings: TaggerSettings
    seed: int
    about: Mapping[str, Any]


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


def tags_by_word(
    features: PointwiseFeatures, pairs: Iterable[tuple[str, str | None]]
) -> dict[str, list[str]]:
    """The tags of each word, spelled as the model spells it, in order of first sight."""
    found: dict[str, list[str]] = defaultdict(list)
    for word, tag in dict.fromkeys(pairs):
        if word and tag is not None:
            tags = found[features.form(word, "word")]
            if tag not in tags:
                tags.append(tag)
    return dict(found)


def with_candidates(table: WordTable, added: WordTags, tags: Sequence[str]) -> WordTable:
    """A table of candidates in which these words may have these tags too."""
    numbers = {tag: str(number) for number, tag in enumerate(tags)}
    lists = {}
    for word, word_tags in added.items():
        old = table[word].split() if table.number(word) else []
        new = [numbers[tag] for tag in word_tags]
        lists[word] = " ".join(sorted({*old, *new}))
    return table.updated(lists)


def has_class(features: PointwiseFeatures, word: str) -> bool:
    """Whether a word has an ambiguity class."""
    classes = features.tables.get(CLASSES)
    return classes is not None and classes.number(features.form(word, "lower")) > 0


def with_classes(features: PointwiseFeatures, words: WordTags) -> PointwiseFeatures:
    """Give an ambiguity class to those of the words that have none."""
    if not any(attribute.table for attribute in features.attributes):
        return features
    classes = features.tables[CLASSES]
    added = {}
    for word, tags in words.items():
        lower = features.form(word, "lower")
        if not classes.number(lower):
            added[lower] = "|".join(list(tags)[:_MOST_TAGS_IN_A_CLASS])
    return replace(features, tables={CLASSES: classes.updated(added)})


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
