"""Training both stages. The CRF learns from confidences on sentences that were held out."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from nltk_dms.documents.corpus import Sentence
from nltk_dms.pointwise.decoding.scoring import ByTag, batches
from nltk_dms.pointwise.decoding.tagging import PointwiseDecoder
from nltk_dms.pointwise.model.features import PointwiseFeatures
from nltk_dms.pointwise.model.reranking import RerankingModel
from nltk_dms.pointwise.training.corpus import even_parts, untagged
from nltk_dms.pointwise.training.crf import fit_crf
from nltk_dms.pointwise.training.settings import RerankingSettings
from nltk_dms.pointwise.training.tagger import train_pointwise
from nltk_dms.pointwise.training.task import Task
from nltk_dms.pointwise.training.templates import bias_and_distinct
from nltk_dms.training.parallel import run_all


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
