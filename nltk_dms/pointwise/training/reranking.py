"""Training both stages. The CRF learns from confidences on sentences that were held out.

CRFsuite fits the CRF, and its weights are taken out as plain arrays. It sees only numbers. Tags
have theirs. Features are numbered with the confidence features first, and the context features
after them.
"""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
from tqdm.auto import tqdm

from nltk_dms.documents.corpus import Sentence
from nltk_dms.extras import require
from nltk_dms.features.templates import BIAS
from nltk_dms.model.linear import Weights
from nltk_dms.pointwise.decoding.reranking import confidence_features
from nltk_dms.pointwise.decoding.scoring import ByTag, Extractor, batches
from nltk_dms.pointwise.decoding.tagging import PointwiseDecoder
from nltk_dms.pointwise.model.tagger import CRF, RULES, PointwiseFeatures, RerankingModel
from nltk_dms.pointwise.training.corpus import even_parts, untagged
from nltk_dms.pointwise.training.settings import RerankingSettings, bias_and_distinct
from nltk_dms.pointwise.training.tagger import Task, train_pointwise
from nltk_dms.training.examples import NO_FEATURE, Examples
from nltk_dms.training.task import run_all
from nltk_dms.training.tokens import Floats

_SparseWeights = Mapping[tuple[str, str], float]  # By the numbers of a row and a column.


def train_reranking(task: Task[RerankingSettings], n_jobs: int, progress: bool) -> RerankingModel:
    """The pointwise stage learns from every label, the CRF from the fully tagged sentences."""
    settings = task.settings
    templates = bias_and_distinct(settings.crf_templates)
    features = PointwiseFeatures(templates, respelled=not settings.per_word)
    fully_tagged = [sentence for sentence in task.sentences if _is_fully_tagged(sentence)]
    if len(fully_tagged) < 2:
        raise ValueError(
            "the CRF needs at least two fully tagged sentences; "
            "add some, or train a PointwiseTagger, which needs none"
        )
    confidences = _jackknife(task, fully_tagged, n_jobs, progress)
    crf = fit_crf(replace(task, sentences=fully_tagged), confidences, features, progress)
    pointwise = train_pointwise(task)
    data = {**pointwise.about["data"], "fully_tagged_sentences": len(fully_tagged)}
    return RerankingModel(pointwise, crf, {**task.about, "data": data})


def _is_fully_tagged(sentence: Sentence) -> bool:
    return all(tag is not None for _, tag in sentence)


def _jackknife(
    task: Task[RerankingSettings], fully_tagged: Sequence[Sentence], n_jobs: int, progress: bool
) -> ByTag:
    """The confidences of each fold's words, from a tagger that learned all the other sentences."""
    partly_tagged = [sentence for sentence in task.sentences if not _is_fully_tagged(sentence)]
    folds = even_parts(fully_tagged, task.settings.folds)
    jobs = []
    for fold in folds:
        others = [sentence for other in folds if other is not fold for sentence in other]
        jobs.append(partial(_confidences, replace(task, sentences=others + partly_tagged), fold))
    return np.concatenate(list(run_all(jobs, "Jackknifing", n_jobs, progress)))


def _confidences(task: Task[RerankingSettings], held_out: Sequence[Sentence]) -> ByTag:
    decoder = PointwiseDecoder(train_pointwise(task))
    return np.concatenate([decoder.confidences(batch) for batch in batches(untagged(held_out))])


class _Sequence(NamedTuple):
    """A sentence as CRFsuite takes it."""

    features: list[dict[bytes, float]]
    tags: list[str]


class _Learned(NamedTuple):
    states: _SparseWeights  # Features by tags.
    transitions: _SparseWeights  # Earlier tags by later ones.


def fit_crf(
    task: Task[RerankingSettings], confidences: ByTag, features: PointwiseFeatures, progress: bool
) -> CRF:
    """The CRF of fully tagged sentences, whose words have these confidences."""
    settings = task.settings
    width = len(task.tags)
    numbers: dict[str | None, int] = {tag: number for number, tag in enumerate(task.tags)}
    gold = np.array([numbers[tag] for sentence in task.sentences for _, tag in sentence], np.int32)
    keys = Extractor(features).extract(untagged(task.sentences)).features
    context = Examples.of(keys, gold, width, settings.crf_min_count)
    lengths = [len(sentence) for sentence in task.sentences]
    learned = _run_crfsuite(_sequences(context, confidences, lengths), settings, progress)

    states = _dense(learned.states, RULES * width + len(context.keys), width)
    confidence_weights, context_weights = np.split(states, [RULES * width])
    tag_counts = np.bincount(gold, minlength=width)
    # Both stages learn how common each tag is, and that is what a new domain changes most.
    rarity = -np.log(tag_counts.clip(1))
    context_weights[context.keys == BIAS.key(())] += settings.crf_balance * (rarity - rarity.mean())
    # Each tag's own confidence, raised so that no candidate is below a tag that is none.
    own_tag = np.eye(width)
    raised = np.vstack([own_tag, settings.margin * own_tag, settings.margin * own_tag])
    confidence_weights += settings.crf_trust * raised
    return CRF(
        features=features,
        context=Weights.quantize(context.keys, context_weights),
        confidence=confidence_weights.ravel(),
        transitions=_dense(learned.transitions, width, width).ravel(),
        seen=(tag_counts > 0).astype(np.uint8),
    )


def _dense(weights: _SparseWeights, height: int, width: int) -> Floats:
    matrix = np.zeros((height, width), np.float32)
    for (row, column), weight in weights.items():
        matrix[int(row), int(column)] = weight
    return matrix


def _sequences(
    context: Examples, confidences: ByTag, lengths: Sequence[int]
) -> Iterator[_Sequence]:
    confidence_count = RULES * context.width
    feature_count = confidence_count + len(context.keys)
    names = np.array([b"%d" % number for number in range(feature_count)], object)
    confidence_names, context_names = np.split(names, [confidence_count])
    start = 0
    for length in lengths:
        words = slice(start, start + length)
        start += length
        features = []
        rows = confidence_features(confidences[words])
        for values, places in zip(rows, context.features[words], strict=True):
            firing = dict.fromkeys(context_names[places[places != NO_FEATURE]], 1.0)
            is_set = values != 0
            firing.update(zip(confidence_names[is_set], values[is_set].tolist(), strict=True))
            features.append(firing)
        yield _Sequence(features, tags=[str(number) for number in context.gold[words].tolist()])


def _run_crfsuite(
    sequences: Iterable[_Sequence], settings: RerankingSettings, progress: bool
) -> _Learned:
    """The learned weights. CRFsuite's file is opened only here, fresh from its own trainer."""
    crfsuite = require("pycrfsuite", "crf")
    bar = tqdm(desc="Training the CRF", total=settings.crf_iterations, disable=not progress)

    class Trainer(crfsuite.Trainer):  # type: ignore[name-defined]
        def message(self, message: str) -> None:
            if message.startswith("***** Iteration"):
                bar.update()

    trainer = Trainer()
    trainer.set("c2", settings.crf_penalty)
    trainer.set("max_iterations", settings.crf_iterations)
    trainer.set("feature.possible_transitions", True)
    # CRFsuite takes the sum of a feature's values for its frequency, and confidences are signed.
    trainer.set("feature.minfreq", -1e30)
    for sequence in sequences:
        trainer.append(sequence.features, sequence.tags)
    with bar, TemporaryDirectory() as folder:
        path = os.path.join(folder, "crf")
        trainer.train(path)
        tagger = crfsuite.Tagger()
        with tagger.open(path):
            dump = tagger.info()
    return _Learned(dump.state_features, dump.transitions)
