"""The settings of the pointwise models, and the presets with their feature templates."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, TypeVar

from nltk_dms.features.templates import BIAS, REACH, Template
from nltk_dms.pointwise.model.segmenter import RELATIONS
from nltk_dms.training.checking import Number, Rule, Strings, WholeNumber, overridden, preset_named
from nltk_dms.training.settings import Settings
from nltk_dms.training.task import provenance


def ngrams(attributes: Sequence[str], offsets: Sequence[int], n: int) -> list[str]:
    """A template for each run of up to `n` of the offsets, for each attribute.

    Examples
    --------
    >>> ngrams(["char"], [-1, 0], 2)
    ['char[-1]', 'char[0]', 'char[-1] char[0]']
    """
    templates = []
    for attribute in attributes:
        atoms = [f"{attribute}[{offset}]" for offset in offsets]
        for size in range(1, n + 1):
            for start in range(len(atoms) - size + 1):
                templates.append(" ".join(atoms[start : start + size]))
    return templates


def bias_and_distinct(templates: Sequence[str]) -> tuple[str, ...]:
    """The bias, and then each of the templates once."""
    texts = [Template.parse(template).text for template in templates]
    return tuple(dict.fromkeys([BIAS.text, *texts]))


# The paper's dictionary features. No word of one character spans a gap.
_DICTIONARY_FLAGS = (
    *(f"starts{length}[0]" for length in (1, 2, 3, 4)),
    *(f"ends{length}[0]" for length in (1, 2, 3, 4)),
    *(f"spans{length}[0]" for length in (2, 3, 4)),
)

# What the default presets add to the n-grams of characters and types.
_SEGMENTER_TEMPLATES = (
    "char[-3]",
    "char[2]",
    *ngrams(["type"], range(-3, 3), 4),
    "char[-1] type[0]",
    "type[-1] char[0]",
    "type[-2] char[-1] type[0]",
    "type[-1] char[0] type[1]",
    "type[-2] char[-1] char[0]",
    "char[-1] char[0] type[1]",
    *_DICTIONARY_FLAGS,
    *(f"{relation}[0] type[-1] type[0]" for relation in RELATIONS),
    *(f"{relation}[0] char[{offset}]" for relation in ("starts", "ends") for offset in (-1, 0)),
    *(f"starts[{offset}] ends[{offset}] spans[{offset}]" for offset in (-1, 0, 1)),
)
_TAGGER_TEMPLATES = (
    "word[0]",
    "lower[0]",
    "lower.class[0]",
    "shape[0]",
    "types[0]",
    *(f"lower.prefix{length}[0]" for length in (1, 2, 3)),
    *(f"lower.suffix{length}[0]" for length in (1, 2, 3, 4)),
    "tail[0]",
    "lower[-1]",
    "lower[1]",
    "lower[-2]",
    "lower[-1] lower[0]",
    "lower[0] lower[1]",
    "lower[0] char[-1]",
    "lower[0] char[1]",
    "lower[0] type[-1]",
    "lower[0] type[1]",
    "lower.suffix1[0] char[1]",
    "case[-1] case[0] case[1]",
    "lower.class[-1]",
    "lower.class[1]",
    "lower.class[-1] lower.class[0]",
    "lower.class[0] lower.class[1]",
    "lower.suffix2[-1]",
    "shape[0] lower.suffix1[0]",
    "shape[0] lower[1]",
)

# The CRF's context: unigrams and bigrams of words and of their sets of types.
_CRF_TEMPLATES = tuple(ngrams(["lower", "types"], range(-1, 2), 2))
_PAPER_CRF_TEMPLATES = tuple(ngrams(["word", "types"], range(-2, 3), 2))


@dataclass(frozen=True)
class SegmenterSettings:
    """How a segmenter is trained."""

    window: int = 2  # Characters on each side of the gap, for the n-grams of characters and types.
    n: int = 3  # The longest such n-gram.
    templates: tuple[str, ...] = _SEGMENTER_TEMPLATES  # More features.
    learn_words: bool = True  # Whether the training words join the dictionary.
    min_count: int = 1  # Rarer features are dropped.
    C: float = 0.15  # The SVM's cost.


@dataclass(frozen=True)
class PointwiseSettings:
    """How a pointwise tagger is trained."""

    window: int = 2  # Characters on each side of the word, for the n-grams of characters and types.
    n: int = 2  # The longest such n-gram.
    templates: tuple[str, ...] = _TAGGER_TEMPLATES  # More features.
    per_word: bool = False  # A classifier for each word, as in the paper, or one for all.
    fallback: str = ""  # With `per_word`, the tag of unknown words; if empty, a noun's.
    hiding: float = 3.0  # A word of this many documents is hidden from training half the time.
    margin: float = 0.8  # A tag that far below the best is no candidate.
    min_count: int = 2  # Rarer features are dropped.
    C: float = 0.05  # The SVM's cost.


@dataclass(frozen=True)
class RerankingSettings(PointwiseSettings):
    """How both stages of a reranking tagger are trained."""

    folds: int = 4  # Parts of the jackknife, which gives the CRF its confidences.
    crf_templates: tuple[str, ...] = _CRF_TEMPLATES
    crf_min_count: int = 5  # Rarer context features are dropped.
    crf_penalty: float = 1.0  # CRFsuite's c2.
    crf_iterations: int = 50
    crf_trust: float = 6.0  # Added to the weight of each tag's own confidence.
    crf_balance: float = 0.5  # How much of a tag's log frequency is taken off its score.


AnySettings = TypeVar("AnySettings", bound=SegmenterSettings | PointwiseSettings)

# The paper's experiments have bigrams in windows of 5.
_PAPER_SEGMENTER = SegmenterSettings(
    window=5, n=2, templates=_DICTIONARY_FLAGS, learn_words=False, C=1.0
)
_PAPER_POINTWISE = PointwiseSettings(window=5, n=2, templates=(), per_word=True, min_count=1, C=1.0)
_PAPER_RERANKING = replace(
    RerankingSettings(**asdict(_PAPER_POINTWISE)),
    folds=9,
    crf_templates=_PAPER_CRF_TEMPLATES,
    crf_min_count=1,
    crf_trust=0.0,
    crf_balance=0.0,
)

SEGMENTER_PRESETS = {"default": SegmenterSettings(), "paper": _PAPER_SEGMENTER}
POINTWISE_PRESETS = {"default": PointwiseSettings(), "paper": _PAPER_POINTWISE}
RERANKING_PRESETS = {"default": RerankingSettings(), "paper": _PAPER_RERANKING}

_RULES: dict[str, Rule] = {
    "window": WholeNumber(0, REACH),
    "n": WholeNumber(1, 5),
    "templates": Strings("char[-1] type[1]"),
    "margin": Number(0, 50),
    "C": Number(low=1e-6),
    "folds": WholeNumber(2, 1000),
    "crf_iterations": WholeNumber(low=1),
    "crf_trust": Number(0, 100),
    "crf_balance": Number(0, 1),
}


def resolve(
    presets: Mapping[str, AnySettings], preset: str, overrides: Mapping[str, object]
) -> AnySettings:
    """A preset with a user's overrides, each checked."""
    return overridden(preset_named(preset, presets), overrides, _RULES)


def hinge_svm(cost: float) -> Settings:
    """The paper's learner, as `fit_svm` takes it. Tolerance and bias are LIBLINEAR's own."""
    return Settings(learner="hinge", C=cost, tol=0.1, intercept_scaling=1.0)


def training_record(
    preset: str, seed: int, settings: SegmenterSettings | PointwiseSettings
) -> dict[str, Any]:
    """The start of a model's `about`, the same before and after a file has held it."""
    as_json = {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in asdict(settings).items()
    }
    return {**provenance({"preset": preset}, seed), "settings": as_json}


def with_adaptation(about: Mapping[str, Any], **data_size: int) -> dict[str, Any]:
    """An `about` that tells of one more adaptation."""
    return {**about, "adaptations": [*about.get("adaptations", ()), data_size]}
