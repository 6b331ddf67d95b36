"""The shipped model's training task: which text each model learns from, and with what settings."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.tables import WordTable
from nltk_dms.model.dynamic import DynamicModel
from nltk_dms.recipe.clinical import invented_notes
from nltk_dms.recipe.conventions import Sentence, join_hyphens, join_slashes, respell_quotes
from nltk_dms.recipe.rewriting import with_rewrites
from nltk_dms.training.dynamic import train_dynamic
from nltk_dms.training.settings import resolve
from nltk_dms.training.task import Task, tag_list
from nltk_dms.training.templates import DEFAULT_TEMPLATES

Documents = list[list[Sentence]]
Floats = NDArray[np.float32]

# With word knowledge and this much text, these add nothing on general text, and cost time.
_SPARED = {"lower[-2] lower[-1]", "lower[1] lower[2]", "lower[0] lower.class[1]"}
_SPARED |= {"tag[-1] lower.suffix2[0]", "tag[-1] lower.class[1]"}
TEMPLATES = (
    *(template for template in DEFAULT_TEMPLATES if template not in _SPARED),
    *(f"lower.cluster[{i}]" for i in (-2, -1, 0, 1, 2)),
    *(f"lower.guess[{i}]" for i in (-1, 0, 1, 2)),
    *("tail.guess[0]", "lower[-3]", "lower.class[-2]", "lower.class[3]", "shape[-2]", "shape[2]"),
    "lower.guess[0] lower.guess[1]",
    "lower.cluster[0] lower.class[1]",
    "lower.class[-1] lower.class[0] lower.class[1]",
    "tag[-1] lower.cluster[0]",
    "tag[-3] tag[-2] tag[-1]",
)
# Each new article brings new terms, so the domain model leans more on spelling and context.
_FOR_TERMS = (
    *("word[0]", "lower.prefix5[0]", "lower.suffix6[0]", "lower.suffix2[1]"),
    *("lower[-1] shape[0]", "shape[0] lower[1]", "lower[-2] lower[-1]", "lower[1] lower[2]"),
)
SETTINGS: dict[str, Any] = {
    "templates": {"domain": TEMPLATES + _FOR_TERMS, "general": TEMPLATES},
    "learner": "loglinear",
    "C": 3.0,
    "epochs": 3,
    "hiding": {"domain": 3.0, "general": 1.0},
    "min_count": 3,
    "recase": 0.1,
    "sure": 0.997,
    "document_frequency": {"domain": 0, "general": 1},
    "max_features": {"domain": 240_000, "general": 260_000},
}
_DOMAIN_SHARE = 4  # The domain model gets one in so many of the model-labelled documents.
_HELD_OUT_SHARE = 4  # One in so many treebank documents sets the threshold and the calibration.
# Held-out documents are familiar text, on which the general model's lead is smallest. On the dev
# sets and on GUM's other genres, this threshold does best.
_LOWEST_THRESHOLD = -0.1
_SOURCES = "EWT, GUM and CRAFT; model-labelled text from MASC and WordNet"


@dataclass(frozen=True)
class Material:
    general: Documents  # EWT and GUM.
    biomedical: Documents  # CRAFT.
    labelled: Documents  # Plain text, labelled by the teacher.
    guesses: Mapping[str, Floats]
    clusters: Mapping[str, str]


def english_model(material: Material, n_jobs: int) -> DynamicModel:
    about = {"name": "english", "sources": _SOURCES, "licence": "CC BY-SA 4.0: see MODEL_CARD.md"}
    return _finished(train_dynamic(training_task(material), about, n_jobs, True))


def _finished(model: DynamicModel) -> DynamicModel:
    derived = model.selector.threshold
    about = {**model.about, "cross_validated_threshold": derived}
    selector = replace(model.selector, threshold=max(derived, _LOWEST_THRESHOLD))
    return replace(model, selector=selector, about=about, ontonotes=True)


def training_task(material: Material, settings: Mapping[str, Any] = SETTINGS) -> Task:
    rng = random.Random(0)
    # A treebank counts twice: as it is, and as NLTK would tokenise it.
    gold = [with_rewrites(d, rng) + _retokenised(d, rng) for d in material.general]
    domain = [[*d, *_retokenised(d, rng)] for d in material.biomedical]
    notes = invented_notes(count=40, lines=100, rng=rng)
    labelled = [with_rewrites(d, rng) for d in material.labelled]
    corpus: Any = [*gold, *notes, *labelled]
    tables = {
        "guess": WordTable.of_strings(_summaries(material.guesses, tag_list(corpus))),
        "cluster": WordTable.of_strings(material.clusters),
    }
    task = Task.of(corpus, domain, resolve("default", settings), 0, tables=tables)  # type: ignore[arg-type]
    document = task.tokens.document
    is_labelled = (document >= len(gold) + len(notes)) & ~task.in_domain
    return replace(
        task,
        tokens=replace(task.tokens, guesses=material.guesses),
        general_only=is_labelled & (document % _DOMAIN_SHARE > 0),
        trusted=((document < len(gold)) | task.in_domain) & (document % _HELD_OUT_SHARE == 0),
    )


def _retokenised(document: list[Sentence], rng: random.Random) -> list[Sentence]:
    return [respell_quotes(join_slashes(join_hyphens(s)), rng) for s in document]


def _summaries(guesses: Mapping[str, Floats], tags: Sequence[str]) -> dict[str, str]:
    """A guess as its two likeliest tags, each with how likely it is, from 0 to 3."""
    shares = np.array(list(guesses.values()))
    best = np.argsort(-shares, axis=1, kind="stable")[:, :2]
    levels = np.digitize(np.take_along_axis(shares, best, axis=1), [0.03, 0.2, 0.6, 0.9]) - 1
    return {
        word: "|".join(f"{tags[t]}:{level}" for t, level in zip(ts, ls, strict=True) if level >= 0)
        for word, ts, ls in zip(guesses, best.tolist(), levels.tolist(), strict=True)
    }
