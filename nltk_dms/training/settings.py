"""What training can be told, and the two presets. ``docs/training.md`` explains each setting."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from numbers import Integral, Real
from typing import Any

from nltk_dms.model.linear import WIDEST_BEAM
from nltk_dms.model.selector import ROLES


def _ngrams(attribute: str, *offsets: tuple[int, ...]) -> list[str]:
    return [" ".join(f"{attribute}[{i}]" for i in group) for group in offsets]


def _each(attribute: str, *offsets: int) -> list[str]:
    return [f"{attribute}[{i}]" for i in offsets]


# Choi and Palmer's Table 1. Their f is `simple`, m `lower`, p `tag` and a `simple.class`.
PAPER_TEMPLATES = (
    *_each("simple", -3, -2, -1, 0, 1, 2, 3),
    *_ngrams("lower", (-2, -1), (-1, 0), (-1, 1), (0, 1), (1, 2)),
    *_ngrams("lower", (-2, -1, 0), (-1, 0, 1), (0, 1, 2), (-2, -1, 1), (-1, 1, 2)),
    *_each("tag", -3, -2, -1),
    *_each("simple.class", 0, 1, 2, 3),
    "tag[-2] tag[-1]",
    "simple.class[1] simple.class[2]",
    "tag[-1] simple.class[1]",
    "tag[-2] tag[-1] simple.class[0]",
    "tag[-2] tag[-1] simple.class[1]",
    "tag[-1] simple.class[0] simple.class[1]",
    "tag[-1] simple.class[1] simple.class[2]",
    *(f"word.prefix{n}[0]" for n in (1, 2, 3)),
    *(f"word.suffix{n}[0]" for n in (1, 2, 3, 4)),
    "initial_upper[0]",
    "all_upper[0]",
    "all_lower[0]",
    "one_inner_capital[0]",
    "inner_capitals[0]",
    "has_period[0]",
    "has_digit[0]",
    "has_hyphen[0]",
)

# A template over one word is looked up once for each word type; any other, once for each token.
DEFAULT_TEMPLATES = (
    *_each("lower", -2, -1, 0, 1, 2),
    "simple[0]",
    *_each("lower.class", -1, 0, 1, 2),
    *(f"lower.prefix{n}[0]" for n in (1, 2, 3, 4)),
    *(f"lower.suffix{n}[0]" for n in (1, 2, 3, 4, 5)),
    *_each("lower.suffix3", -1, 1),
    *_each("shape", -1, 0, 1),
    "head[0]",
    "tail[0]",
    "tail.class[0]",
    *_ngrams("lower", (-1, 0), (0, 1), (-2, -1), (1, 2)),
    *_ngrams("lower.class", (0, 1), (1, 2)),
    "case[-1] case[0] case[1]",
    "case[-1] case[0] lower.class[0]",
    "lower[-1] lower.class[0]",
    "lower.class[0] lower[1]",
    "lower[0] lower.class[1]",
    "style case[0]",
    "style lower[0]",
    "style lower.class[0]",
    "tag[-1]",
    "tag[-2] tag[-1]",
    "tag[-1] lower[0]",
    "tag[-1] lower.class[0]",
    "tag[-1] lower.suffix2[0]",
    "tag[-1] lower.class[1]",
    "tag[-2] lower[-1]",
)


@dataclass(frozen=True)
class Settings:
    """The settings of one of the two models. These defaults are the default preset's."""

    # Features.
    templates: tuple[str, ...] = DEFAULT_TEMPLATES
    document_frequency: int = 0
    hiding: float = 3.0
    ambiguity: float = 0.1
    leave_out: bool = True
    min_count: int = 2
    # The learner.
    learner: str = "crammer_singer"
    C: float = 0.03
    tol: float = 0.4
    intercept_scaling: float = 1.0
    epochs: int = 6
    max_features: int = 0
    # Decoding.
    beam: int = 3
    margin: float = 2.0
    sure: float = 0.998
    # Alike for both models.
    bidirectional: bool = False
    respell: bool = True
    recase: float = 0.1
    selector: str = "mean"
    folds: int | str = 2


SHARED = ("bidirectional", "respell", "recase", "selector", "folds")
_PAPER = Settings(
    templates=PAPER_TEMPLATES,
    hiding=0.0,
    ambiguity=0.7,
    leave_out=False,
    min_count=1,
    learner="hinge",
    tol=0.1,
    beam=1,
    margin=0.0,
    sure=0.0,
    respell=False,
    recase=0.0,
    selector="cosine",
    folds=4,
)
PRESETS = {
    "default": (Settings(), Settings(document_frequency=1)),
    "paper": (
        replace(_PAPER, document_frequency=1, C=0.1, intercept_scaling=0.9),
        replace(_PAPER, document_frequency=2, C=0.2, intercept_scaling=0.4),
    ),
}

_CHOICES = {"learner": ("hinge", "crammer_singer", "loglinear"), "selector": ("cosine", "mean")}
_RANGES = {"ambiguity": (0, 1), "sure": (0, 1), "recase": (0, 1), "beam": (1, WIDEST_BEAM)}
_RANGES |= {"folds": (2, 10**6), "min_count": (1, 10**6), "epochs": (1, 10**6)}
_POSITIVE = ("C", "tol", "intercept_scaling")


def resolve(
    preset: str,
    overrides: Mapping[str, Any],
    presets: Mapping[str, tuple[Settings, Settings]] = PRESETS,
) -> tuple[Settings, Settings]:
    """The domain and the general model's settings.

    An override holds for both, unless it is a dict such as ``{"general": 0.2}``.
    """
    if not isinstance(preset, str) or preset not in presets:
        raise ValueError(f"unknown preset {preset!r}; choose from {', '.join(map(repr, presets))}")
    settings = dict(zip(ROLES, presets[preset], strict=True))
    names = [field.name for field in fields(Settings)]
    for name, given in overrides.items():
        if name not in names:
            raise TypeError(f"unknown setting {name!r}; choose from {', '.join(names)}")
        if isinstance(given, Mapping) and (name in SHARED or given.keys() - set(ROLES)):
            remedy = "one value" if name in SHARED else "the keys 'domain' and 'general' only"
            raise ValueError(f"{name} was given a dict with {list(given)}; use {remedy}")
        for role, value in (
            given if isinstance(given, Mapping) else dict.fromkeys(ROLES, given)
        ).items():
            settings[role] = replace(settings[role], **{name: _checked(name, value)})
    return settings["domain"], settings["general"]


def _checked(name: str, value: Any) -> Any:
    kind = type(getattr(Settings, name))
    low, high = _RANGES.get(name, (1e-9 if name in _POSITIVE else 0, 10**6))
    if kind is tuple:
        valid = isinstance(value, list | tuple) and all(isinstance(item, str) for item in value)
        wanted = "a list of strings such as 'lower[0]'"
    elif kind is str:
        valid, wanted = value in _CHOICES[name], f"one of {', '.join(map(repr, _CHOICES[name]))}"
    elif kind is bool:
        valid, wanted = isinstance(value, bool), "True or False"
    elif name == "folds" and value == "documents":
        return value
    else:
        valid = isinstance(value, Integral if kind is int else Real) and low <= value <= high  # type: ignore[operator]
        wanted = f"{'a whole' if kind is int else 'a'} number from {low:g} to {high:g}"
    if not valid:
        raise ValueError(f"{name} is {value!r}; it must be {wanted}")
    return kind(value)
