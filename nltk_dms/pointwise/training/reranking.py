"""Training the reranker's CRF on confidences from taggers that never saw the sentences."""

import os
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from tqdm import tqdm

from nltk_dms.documents.corpus import Sentence
from nltk_dms.extras import require
from nltk_dms.features.templates import BIAS
from nltk_dms.model.weights import Weights
from nltk_dms.pointwise.decoding.reranking import confidence_features
from nltk_dms.pointwise.decoding.tagging import Extractor, PointwiseDecoder, Table, batches
from nltk_dms.pointwise.model.reranking import CRF, RULES, RerankingModel
from nltk_dms.pointwise.model.tagger import PointwiseFeatures
from nltk_dms.pointwise.training.corpus import Dictionary, cut
from nltk_dms.pointwise.training.settings import RerankingSettings, distinct
from nltk_dms.pointwise.training.tagger import bare, train_pointwise
from nltk_dms.training.examples import Examples
from nltk_dms.training.parallel import run_all


def train_reranking(
    sentences: Sequence[Sentence],
    tags: tuple[str, ...],
    dictionary: Dictionary,
    settings: RerankingSettings,
    seed: int,
    about: Mapping[str, Any],
    n_jobs: int,
    progress: bool,
) -> RerankingModel:
    """The pointwise stage learns from every label, the CRF from the fully tagged sentences."""
    features = PointwiseFeatures(distinct(settings.crf_templates), not settings.per_word)
    full = [sentence for sentence in sentences if all(tag for _, tag in sentence)]
    if len(full) < 2:
        raise ValueError(
            "the CRF needs at least two fully tagged sentences; "
            "add some, or train a PointwiseTagger, which needs none"
        )
    partly_tagged = [sentence for sentence in sentences if not all(tag for _, tag in sentence)]
    folds, rest = cut(full, settings.folds), (tags, dictionary, settings, seed, about)
    jobs = [partial(train_pointwise, sentences, *rest)]
    for i, fold in enumerate(folds):
        others = [sentence for other in folds[:i] + folds[i + 1 :] for sentence in other]
        jobs.append(partial(_held_out, fold, others + partly_tagged, *rest))
    pointwise, *held_out = run_all(jobs, "Jackknifing", n_jobs, progress)
    crf = fit_crf(full, np.concatenate(held_out), tags, features, settings, progress)
    data = {**pointwise.about["data"], "fully_tagged_sentences": len(full)}
    return RerankingModel(pointwise, crf, {**about, "data": data})


def _held_out(fold: Sequence[Sentence], *training: Any) -> Table:
    decoder = PointwiseDecoder(train_pointwise(*training))
    return np.concatenate([decoder.confidences(batch) for batch in batches(bare(fold))])


def fit_crf(
    sentences: Sequence[Sentence],
    confidences: Table,
    tags: Sequence[str],
    features: PointwiseFeatures,
    settings: RerankingSettings,
    progress: bool,
) -> CRF:
    """CRFsuite sees only numbers: those of the confidence features, then the context features'."""
    numbers, width, first = {tag: i for i, tag in enumerate(tags)}, len(tags), RULES * len(tags)
    gold = np.array([numbers[tag or ""] for sentence in sentences for _, tag in sentence], np.int32)
    keys = Extractor(features).keys(bare(sentences))[1]
    context = Examples.of(keys, gold, width, settings.crf_min_count)
    lengths = [len(sentence) for sentence in sentences]
    learned = _run_crfsuite(_sequences(context, confidences, lengths), settings, progress)
    states = np.zeros((first + len(context.keys), width), np.float32)
    transitions = np.zeros((width, width), np.float32)
    for array, weights in (states, learned.state_features), (transitions, learned.transitions):
        for (row, column), weight in weights.items():
            array[int(row), int(column)] = weight
    counts = np.bincount(gold, minlength=width)
    # Both stages learn how common each tag is, and that is what a new domain changes most.
    rarity = -np.log(counts.clip(1))
    states[first:][context.keys == BIAS.key(())] += settings.crf_balance * (rarity - rarity.mean())
    # Each tag's own confidence, raised so that no candidate is below a tag that is none.
    own = np.kron([[1], [settings.margin], [settings.margin]], np.eye(width))
    states[:first] += settings.crf_trust * own
    rest = Weights.quantize(context.keys, states[first:])
    seen = (counts > 0).astype(np.uint8)
    return CRF(features, rest, states[:first].ravel(), transitions.ravel(), seen)


def _sequences(
    context: Examples, confidences: Table, lengths: Sequence[int]
) -> Iterator[tuple[list[dict[bytes, float]], list[str]]]:
    first, start = RULES * context.width, 0
    names = np.array([b"%d" % i for i in range(first + len(context.keys))], object)
    for length in lengths:
        words = slice(start, start := start + length)
        items = []
        values = confidence_features(confidences[words])
        for row, places in zip(values, context.features[words], strict=True):
            item = dict.fromkeys(names[first + places[places > 0]], 1.0)
            item.update(zip(names[:first][row != 0], row[row != 0].tolist(), strict=True))
            items.append(item)
        yield items, [str(tag) for tag in context.gold[words].tolist()]


def _run_crfsuite(sequences: Iterator[Any], settings: RerankingSettings, progress: bool) -> Any:
    """The learned weights. CRFsuite's file is opened only here, fresh from its own trainer."""
    crfsuite = require("pycrfsuite", "crf")
    bar = tqdm(None, "Training the CRF", settings.crf_iterations, disable=not progress)

    class Trainer(crfsuite.Trainer):  # type: ignore[name-defined]
        def message(self, message: str) -> None:
            bar.update(message.startswith("***** Iteration"))

    trainer, reader = Trainer(), crfsuite.Tagger()
    trainer.set_params({"c2": settings.crf_penalty, "max_iterations": settings.crf_iterations})
    trainer.set("feature.possible_transitions", True)
    # CRFsuite takes the sum of a feature's values for its frequency, and confidences are signed.
    trainer.set("feature.minfreq", -1e30)
    for items, labels in sequences:
        trainer.append(items, labels)
    with bar, TemporaryDirectory() as folder:
        trainer.train(path := os.path.join(folder, "crf"))
        with reader.open(path):
            return reader.info()
