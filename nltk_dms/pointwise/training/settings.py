"""The settings and presets of the pointwise models. ``docs/pointwise.md`` explains each."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, fields, replace
from numbers import Integral, Real
from typing import Any, TypeVar

from nltk_dms import __version__
from nltk_dms.features.templates import BIAS, REACH, Template
from nltk_dms.pointwise.model.segmenter import RELATIONS

_DICTIONARY_FLAGS = tuple(
    f"{relation}{length}[0]"
    for relation in RELATIONS
    for length in range(1 + (relation == "spans"), 5)
)


def ngrams(attributes: Sequence[str], offsets: Sequence[int], n: int) -> list[str]:
    """A template for each run of up to `n` of the offsets, for each attribute."""
    return [
        " ".join(f"{attribute}[{offset}]" for offset in offsets[start : start + size])
        for attribute in attributes
        for size in range(1, n + 1)
        for start in range(len(offsets) - size + 1)
    ]


def distinct(templates: Sequence[str]) -> tuple[str, ...]:
    """The templates, each once, after the bias."""
    return tuple(dict.fromkeys([BIAS.text, *(Template.parse(text).text for text in templates)]))


@dataclass(frozen=True)
class SegmenterSettings:
    window: int = 2
    n: int = 3
    templates: tuple[str, ...] = (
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
        *(f"{relation}[0] char[{i}]" for relation in ("starts", "ends") for i in (-1, 0)),
        *(f"starts[{i}] ends[{i}] spans[{i}]" for i in (-1, 0, 1)),
    )
    learn_words: bool = True
    min_count: int = 1
    C: float = 0.15


@dataclass(frozen=True)
class PointwiseSettings:
    window: int = 2
    n: int = 2
    templates: tuple[str, ...] = (
        "word[0]",
        "lower[0]",
        "lower.class[0]",
        "shape[0]",
        "types[0]",
        *(f"lower.prefix{n}[0]" for n in (1, 2, 3)),
        *(f"lower.suffix{n}[0]" for n in (1, 2, 3, 4)),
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
    per_word: bool = False
    fallback: str = ""
    hiding: float = 3.0
    margin: float = 0.8
    min_count: int = 2
    C: float = 0.05


@dataclass(frozen=True)
class RerankingSettings(PointwiseSettings):
    folds: int = 4
    crf_templates: tuple[str, ...] = tuple(ngrams(["lower", "types"], range(-1, 2), 2))
    crf_min_count: int = 5
    crf_penalty: float = 1.0
    crf_iterations: int = 50
    crf_trust: float = 6.0
    crf_balance: float = 0.5


# The paper's experiments have bigrams in windows of 5.
_PAPER: dict[str, Any] = {"window": 5, "n": 2, "min_count": 1, "C": 1.0}
_PAPER_TAGGER = _PAPER | {"templates": (), "per_word": True}
_PAPERS: dict[type, dict[str, Any]] = {
    SegmenterSettings: _PAPER | {"templates": _DICTIONARY_FLAGS, "learn_words": False},
    PointwiseSettings: _PAPER_TAGGER,
    RerankingSettings: _PAPER_TAGGER
    | {"folds": 9, "crf_templates": tuple(ngrams(["word", "types"], range(-2, 3), 2))}
    | {"crf_min_count": 1, "crf_trust": 0.0, "crf_balance": 0.0},
}
_RANGES = {"window": (0, REACH), "n": (1, 5), "folds": (2, 1000), "C": (1e-6, 1e6)}
_RANGES |= {"crf_iterations": (1, 10**6), "seed": (0, 2**32 - 1), "margin": (0, 50)}
_RANGES |= {"crf_trust": (0, 100), "crf_balance": (0, 1)}

S = TypeVar("S", bound=SegmenterSettings | PointwiseSettings)


def resolve(kind: type[S], preset: str, overrides: Mapping[str, Any]) -> S:
    if preset not in ("default", "paper"):
        raise ValueError(f"unknown preset {preset!r}; choose from 'default', 'paper'")
    names = [field.name for field in fields(kind)]
    if unknown := [name for name in overrides if name not in names]:
        raise TypeError(f"unknown setting {unknown[0]!r}; choose from {', '.join(names)}")
    given = {name: checked(name, v, type(getattr(kind, name))) for name, v in overrides.items()}
    return replace(kind(), **(_PAPERS[kind] if preset == "paper" else {}) | given)


def checked(name: str, value: Any, kind: type) -> Any:
    low, high = _RANGES.get(name, (0, 10**6))
    if kind is tuple:
        valid = isinstance(value, list | tuple) and all(isinstance(item, str) for item in value)
        wanted = "a list of strings such as 'char[-1] type[1]'"
    elif kind in (str, bool):
        valid, wanted = isinstance(value, kind), "a string" if kind is str else "True or False"
    else:
        valid = isinstance(value, Integral if kind is int else Real) and low <= value <= high  # type: ignore[operator]
        wanted = f"{'a whole' if kind is int else 'a'} number from {low} to {high}"
    if not valid:
        raise ValueError(f"{name} is {value!r}; it must be {wanted}")
    return kind(value)


def provenance(preset: str, seed: int, settings: Any) -> dict[str, Any]:
    """The start of a model's `about`, the same before and after a file has held it."""
    listed = {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(settings).items()}
    return {
        "preset": preset,
        "written_by": f"nltk-dms {__version__}",
        "seed": seed,
        "settings": listed,
    }


def adapted(about: Mapping[str, Any], **data: int) -> dict[str, Any]:
    """An `about` that also tells of one more adaptation."""
    return {**about, "adaptations": [*about.get("adaptations", ()), data]}
