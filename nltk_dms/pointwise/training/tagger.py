"""Training a pointwise tagger on whichever words have tags, and adapting one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from corpora_readers.partial import PartialSentence
from nltk_dms.documents.corpus import Sentence
from nltk_dms.features.hashing import ABSENT
from nltk_dms.features.tables import Keys, WordTable, find
from nltk_dms.features.templates import BIAS
from nltk_dms.model.weights import Weights
from nltk_dms.pointwise.decoding import segmenting
from nltk_dms.pointwise.decoding.tagging import SHARPNESS, PointwiseDecoder
from nltk_dms.pointwise.model.segmenter import SegmenterModel
from nltk_dms.pointwise.model.tagger import PointwiseFeatures, PointwiseModel
from nltk_dms.pointwise.training.corpus import Dictionary, Labelled, blocks
from nltk_dms.pointwise.training.settings import PointwiseSettings, adapted, distinct, ngrams
from nltk_dms.training.ambiguity import CLASSES
from nltk_dms.training.examples import Examples, feature_keys, token_values
from nltk_dms.training.filtering import apply_filter
from nltk_dms.training.loglinear import fit_loglinear
from nltk_dms.training.settings import Settings
from nltk_dms.training.svm import fit_svm
from nltk_dms.training.tokens import UNLABELLED, Floats, Tokens

_NOUNS = ("名詞", "NN", "NOUN", "N")
_VARIANCE = 1.0  # Of the prior that holds an adapted weight near the old one.
_EPOCHS = 10

WordTags = Mapping[str, Iterable[str]]


def into_words(sentences: Sequence[Labelled], segmenter: SegmenterModel | None) -> list[Sentence]:
    """Cut at the known boundaries and, where none is known, as the segmenter would."""
    decoder = segmenter and segmenting.decoder(segmenter)

    def words(sentence: PartialSentence) -> Sentence:
        text, tags = sentence.text, {start: tag for start, _, tag in sentence.tags}
        guesses = np.frombuffer(decoder.scores(text), np.int32) > 0 if decoder else [0] * len(text)
        marks = enumerate(sentence.boundaries, 1)
        cuts = [0, *(i for i, known in marks if (guesses[i] if known is None else known))]
        return [(text[start:end], tags.get(start)) for start, end in pairwise([*cuts, len(text)])]

    return [words(s) if isinstance(s, PartialSentence) else s for s in sentences]


def bare(sentences: Iterable[Sentence]) -> list[list[str]]:
    return [[word for word, _ in sentence] for sentence in sentences]


def train_pointwise(
    sentences: Sequence[Sentence],
    tags: tuple[str, ...],
    dictionary: Dictionary,
    settings: PointwiseSettings,
    seed: int,
    about: Mapping[str, Any],
) -> PointwiseModel:
    """A model without a segmenter."""
    offsets = [i for i in range(-settings.window, settings.window + 1) if i]
    templates = distinct([*ngrams(["char", "type"], offsets, settings.n), *settings.templates])
    if settings.per_word:  # In place of the bias, the word; and the word in every other feature.
        templates = ("word[0]", *(f"word[0] {template}" for template in templates[1:]))
    no_words = WordTable.of_strings({})
    features = PointwiseFeatures(templates, not settings.per_word, {CLASSES: no_words})
    tokens = Tokens.of(blocks(sentences), tags, features)
    seen = _tag_counts(features, (pair for sentence in sentences for pair in sentence))
    entries = ((word, tag) for word, listed in dictionary.items() for tag in listed)
    unseen = {w: list(c) for w, c in _tag_counts(features, entries).items() if w not in seen}
    if settings.per_word:
        weights = _fit_each_word(tokens, features, settings, seed)
        candidates: WordTags = {word: listed[:1] for word, listed in unseen.items()} | dict(seen)
        fallback, margin = settings.fallback or _noun(tags, seen), None
    else:
        features, weights = _fit_all_words(tokens, features, settings, seed)
        features = _with_classes(features, unseen)
        candidates, fallback, margin = unseen, None, settings.margin
    labelled = int(np.sum(tokens.tag != UNLABELLED))
    data = {"sentences": len(sentences), "tokens": labelled, "dictionary": len(dictionary)}
    table = _with_candidates(no_words, candidates, tags)
    about = {**about, "data": data}
    return PointwiseModel(tags, features, weights, table, fallback, margin, None, about)


def _fit_all_words(
    tokens: Tokens, features: PointwiseFeatures, settings: PointwiseSettings, seed: int
) -> tuple[PointwiseFeatures, Weights]:
    """One classifier. Rare words are hidden from it at times, so that it learns to do without."""
    common = Settings(document_frequency=0, hiding=settings.hiding, ambiguity=0.1, leave_out=True)
    common = replace(common, sure=0.998, learner="crammer_singer", C=settings.C, tol=0.1)
    seen = apply_filter(tokens, features, common, seed)
    values = seen.values | features.around(tokens.sentences())
    keys = feature_keys(tokens, features.parsed, values, seen.chosen)
    examples = Examples.of(keys, tokens.tag[seen.chosen], len(tokens.tags), settings.min_count)
    weights = Weights.quantize(examples.keys, fit_svm(examples, common, seed))
    return replace(features, tables=seen.features.tables), weights


def _fit_each_word(
    tokens: Tokens, features: PointwiseFeatures, settings: PointwiseSettings, seed: int
) -> Weights:
    """A classifier for each word that has several tags. No two share a feature."""
    learner = Settings(learner="hinge", C=settings.C, tol=0.1, intercept_scaling=1.0)
    values = token_values(tokens, features) | features.around(tokens.sentences())
    labelled = tokens.tag != UNLABELLED
    keys = np.stack(list(feature_keys(tokens, features.parsed, values, labelled)))
    gold, order = tokens.tag[labelled], np.argsort(keys[0], kind="stable")
    all_keys, all_rows = [], []
    for group in np.split(order, np.flatnonzero(np.diff(keys[0, order])) + 1):
        own, local = np.unique(gold[group], return_inverse=True)
        word = keys[0, group[:1]]
        if len(own) == 1:  # Decoding needs no weight, but adapting must know how sure the tag is.
            used, weights = word, np.array([[np.log1p(len(group)) / SHARPNESS]], np.float32)
        else:
            bias = np.full(len(group), BIAS.key(()), np.uint64)
            columns = iter([bias, *keys[1:, group]])
            examples = Examples.of(columns, local.astype(np.int32), len(own), settings.min_count)
            used = np.where(examples.keys == bias[0], word, examples.keys)
            # Two tags share a hyperplane: the second is as far behind it as the first is ahead.
            weights = fit_svm(examples, learner, seed) * (2 if len(own) == 2 else 1)
        rows = np.zeros((len(used), len(tokens.tags)), np.float16)
        rows[:, own] = weights
        all_keys.append(used)
        all_rows.append(rows)
    return Weights.quantize(np.concatenate(all_keys), np.concatenate(all_rows))


def adapt_pointwise(
    model: PointwiseModel, sentences: Sequence[Sentence], dictionary: Dictionary, seed: int
) -> PointwiseModel:
    """Learn a correction to the old scores, which needs none of the old corpus."""
    pairs = [pair for sentence in sentences for pair in sentence]
    _check_tags(model, sentences, dictionary)
    seen, old = _tag_counts(model.features, pairs), model.candidates
    entries = _tag_counts(model.features, ((w, t) for w in dictionary for t in dictionary[w]))
    if model.fallback is None:  # As in training, only a word that no text had keeps to its list.
        listed = {w for w in entries if w not in seen and not _has_class(model.features, w)}
        words = [w for w in [*entries, *seen] if w in listed or old.number(w)]
        more: WordTags = {w: [*entries.get(w, ()), *seen.get(w, ())] for w in words}
    else:
        more = {w: list(c)[:1] for w, c in entries.items() if not old.number(w)} | dict(seen)
    model = replace(model, candidates=_with_candidates(old, more, model.tags))
    chosen = np.array([tag is not None for _, tag in pairs])
    if chosen.any():
        numbers = {tag: i for i, tag in enumerate(model.tags)}
        gold = np.array([numbers[tag] for _, tag in pairs if tag is not None], np.int32)
        decoder, texts = PointwiseDecoder(model), bare(sentences)
        examples = Examples.of(decoder.extractor.keys(texts, chosen)[1], gold, len(numbers), 1)
        offsets = decoder.scores(texts, chosen)[0] * np.float32(SHARPNESS)
        change = fit_loglinear(examples, _VARIANCE, _EPOCHS, seed, offsets)
        model = replace(model, weights=_plus(model.weights, examples.keys, change / SHARPNESS))
    features = _with_classes(model.features, {**entries, **seen})
    about = adapted(model.about, sentences=len(sentences), tokens=int(chosen.sum()))
    return replace(model, features=features, about=about)


def _check_tags(model: PointwiseModel, sentences: Sequence[Sentence], words: Dictionary) -> None:
    def places() -> Iterator[tuple[str, str]]:
        known = {None, *model.tags}
        for i, sentence in enumerate(sentences):
            pairs = enumerate(sentence)
            yield from (
                (f"sentence {i}, token {j}", t or "") for j, (_, t) in pairs if t not in known
            )
        for i, tags in enumerate(words.values()):
            yield from ((f"dictionary, word {i}", tag) for tag in tags if tag not in known)

    for place, tag in places():
        raise ValueError(
            f"{place}: the model has no tag {tag!r}; use one of {' '.join(model.tags)}, "
            "or train a new model"
        )


def _plus(weights: Weights, keys: Keys, change: Floats) -> Weights:
    """Rounded to the old unit unless a weight outgrows it, so that the others stay exact."""
    merged = np.union1d(weights.keys, keys)
    rows = weights.dense()[find(weights.keys, merged)] * np.float32(weights.scale)
    rows[find(merged, keys)] += change * (keys != ABSENT)[:, None]
    fits = np.abs(rows).max() < 127.5 * weights.scale
    return Weights.quantize(merged, rows, weights.scale if fits else None)


def _tag_counts(
    features: PointwiseFeatures, pairs: Iterable[tuple[str, str | None]]
) -> dict[str, Counter[str]]:
    """The tags of each word, spelled as the model spells it, in order of first sight."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for (word, tag), count in Counter(pairs).items():
        if word and tag is not None:
            counts[features.forms(word)[0]][tag] += count
    return dict(counts)


def _noun(tags: Sequence[str], seen: Mapping[str, Counter[str]]) -> str:
    """The tag that is named as a noun's is, or else the one that the most words have."""
    spread = Counter(tag for counts in seen.values() for tag in counts)
    return next((tag for tag in _NOUNS if tag in tags), max(tags, key=spread.__getitem__))


def _with_candidates(table: WordTable, more: WordTags, tags: Sequence[str]) -> WordTable:
    numbers, strings = {tag: str(i) for i, tag in enumerate(tags)}, {}
    for word, own in more.items():
        old = table[word].split() if table.number(word) else []
        strings[word] = " ".join(sorted({*old, *(numbers[tag] for tag in own)}))
    return table.updated(strings)


def _has_class(features: PointwiseFeatures, word: str) -> bool:
    lower = features.forms(word)[features.form_names.index("lower")]
    return CLASSES in features.tables and features.tables[CLASSES].number(lower) > 0


def _with_classes(features: PointwiseFeatures, words: WordTags) -> PointwiseFeatures:
    """Give an ambiguity class to those of the words that have none."""
    if not any(attribute.table for attribute in features.attributes):
        return features
    table, lower = features.tables[CLASSES], features.form_names.index("lower")
    classes = {features.forms(w)[lower]: "|".join(list(tags)[:3]) for w, tags in words.items()}
    new = {form: name for form, name in classes.items() if not table.number(form)}
    return replace(features, tables={CLASSES: table.updated(new)})
