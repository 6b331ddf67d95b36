"""What training can be told, and the presets with their feature templates.

``docs/training.md`` explains each setting, and ``docs/bidirectional.md`` the bidirectional presets.
"""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from nltk_dms.model.dynamic import ROLES
from nltk_dms.model.linear import WIDEST_BEAM
from nltk_dms.training.checking import Choice, Number, Rule, WholeNumber, overridden, preset_named

# Choi and Palmer's Table 1. Their f is `simple`, m `lower`, p `tag` and a `simple.class`.
PAPER_TEMPLATES = (
    # Words.
    *(f"simple[{offset}]" for offset in (-3, -2, -1, 0, 1, 2, 3)),
    "lower[-2] lower[-1]",
    "lower[-1] lower[0]",
    "lower[-1] lower[1]",
    "lower[0] lower[1]",
    "lower[1] lower[2]",
    "lower[-2] lower[-1] lower[0]",
    "lower[-1] lower[0] lower[1]",
    "lower[0] lower[1] lower[2]",
    "lower[-2] lower[-1] lower[1]",
    "lower[-1] lower[1] lower[2]",
    # Tags to the left, and ambiguity classes to the right.
    *(f"tag[{offset}]" for offset in (-3, -2, -1)),
    *(f"simple.class[{offset}]" for offset in (0, 1, 2, 3)),
    "tag[-2] tag[-1]",
    "simple.class[1] simple.class[2]",
    "tag[-1] simple.class[1]",
    "tag[-2] tag[-1] simple.class[0]",
    "tag[-2] tag[-1] simple.class[1]",
    "tag[-1] simple.class[0] simple.class[1]",
    "tag[-1] simple.class[1] simple.class[2]",
    # Spelling.
    *(f"word.prefix{length}[0]" for length in (1, 2, 3)),
    *(f"word.suffix{length}[0]" for length in (1, 2, 3, 4)),
    "initial_upper[0]",
    "all_upper[0]",
    "all_lower[0]",
    "one_inner_capital[0]",
    "inner_capitals[0]",
    "has_period[0]",
    "has_digit[0]",
    "has_hyphen[0]",
)

DEFAULT_TEMPLATES = (
    # Over one word: looked up once for each word type.
    *(f"lower[{offset}]" for offset in (-2, -1, 0, 1, 2)),
    "simple[0]",
    *(f"lower.class[{offset}]" for offset in (-1, 0, 1, 2)),
    *(f"lower.prefix{length}[0]" for length in (1, 2, 3, 4)),
    *(f"lower.suffix{length}[0]" for length in (1, 2, 3, 4, 5)),
    *(f"lower.suffix3[{offset}]" for offset in (-1, 1)),
    *(f"shape[{offset}]" for offset in (-1, 0, 1)),
    "head[0]",
    "tail[0]",
    "tail.class[0]",
    # Over several words, or the sentence's style: looked up once for each token.
    "lower[-1] lower[0]",
    "lower[0] lower[1]",
    "lower[-2] lower[-1]",
    "lower[1] lower[2]",
    "lower.class[0] lower.class[1]",
    "lower.class[1] lower.class[2]",
    "case[-1] case[0] case[1]",
    "case[-1] case[0] lower.class[0]",
    "lower[-1] lower.class[0]",
    "lower.class[0] lower[1]",
    "lower[0] lower.class[1]",
    "style case[0]",
    "style lower[0]",
    "style lower.class[0]",
    # With tags: looked up once for each hypothesis on the beam.
    "tag[-1]",
    "tag[-2] tag[-1]",
    "tag[-1] lower[0]",
    "tag[-1] lower.class[0]",
    "tag[-1] lower.suffix2[0]",
    "tag[-1] lower.class[1]",
    "tag[-2] lower[-1]",
)

_TAGS_ON_BOTH_SIDES = (
    "tag[-2]",
    "tag[-1]",
    "tag[1]",
    "tag[2]",
    "tag[-2] tag[-1]",
    "tag[-1] tag[1]",
    "tag[1] tag[2]",
    "tag[-2] tag[-1] tag[1]",
    "tag[-1] tag[1] tag[2]",
)

# Yoshida et al. name words, base forms, prefixes, suffixes and tags. Lower case stands in for base
# forms, which need a dictionary.
_BIDIRECTIONAL_PAPER_TEMPLATES = (
    "pattern",
    *(f"word[{offset}] pattern" for offset in (-2, -1, 0, 1, 2)),
    "lower[0] pattern",
    *(f"word.prefix{length}[0] pattern" for length in (1, 2, 3, 4)),
    *(f"word.suffix{length}[0] pattern" for length in (1, 2, 3, 4)),
    *(f"{template} pattern" for template in _TAGS_ON_BOTH_SIDES),
)

_BIDIRECTIONAL_TEMPLATES = (
    *(template for template in DEFAULT_TEMPLATES if "tag[" not in template),
    "word[0]",
    "lower[-3]",
    "lower.class[-3]",
    "lower.class[-2]",
    "lower[-1] lower[1]",
    "lower[-3] lower.class[0]",
    "lower[-2] lower.class[0]",
    "lower[-1] lower.suffix2[0]",
    "case[0] lower.suffix3[0]",
    *_TAGS_ON_BOTH_SIDES,
    "tag[-2] lower[0]",
    "tag[-1] lower[0]",
    "lower[0] tag[1]",
    "lower[0] tag[2]",
    "tag[-1] lower[0] tag[1]",
    "tag[-1] shape[0]",
    "shape[0] tag[1]",
    "tag[-1] case[0] tag[1]",
    "tag[-2] tag[-1] lower.class[0]",
    "tag[-1] lower.class[0] tag[1]",
    "lower.class[0] tag[1] tag[2]",
    "tag[-1] lower.class[0]",
    "lower.class[0] tag[1]",
    "tag[-1] lower.suffix2[0]",
    "lower.suffix2[0] tag[1]",
    "tag[-1] lower.class[1]",
    "tag[-2] lower[-1]",
    "lower[1] tag[2]",
    # What a clue is worth depends on which others there are.
    "pattern",
    *(f"lower.class[{offset}] pattern" for offset in (-1, 0, 1)),
    "tag[-1] pattern",
    "tag[1] pattern",
)


@dataclass(frozen=True)
class Settings:
    """The settings of one of the two models. These defaults are the default preset's."""

    # Features.
    templates: tuple[str, ...] = DEFAULT_TEMPLATES
    document_frequency: int = 0  # A word in no more documents than this is hidden.
    hiding: float = 3.0  # A word in this many documents is hidden half of the time.
    ambiguity: float = 0.1  # A tag needs over this share of a word to be in its class.
    leave_out: bool = True  # Count a token's class from the other documents only.
    min_count: int = 2  # Drop the features that are seen less often.
    # The learner.
    learner: str = "crammer_singer"
    C: float = 0.03  # The SVM's cost of an error, or the log-linear prior's variance.
    tol: float = 0.4  # The SVM stops within this of its optimum,
    max_iter: int = 1000  # or, if it is "hinge", after so many passes over the data.
    intercept_scaling: float = 1.0  # The value of the SVM's bias feature.
    epochs: int = 6  # The log-linear learner's passes over the data.
    max_features: int = 0  # If not 0, keep so many features and train again.
    # Decoding.
    beam: int = 3  # Keep so many hypotheses,
    margin: float = 2.0  # within this log probability of the best.
    sure: float = 0.998  # A common word that has one tag this often gets it unscored.
    first_stage: bool = True  # Decide clear words from the single-word templates alone.
    first_stage_share: float = 0.25  # The share of examples that are repeated with only those.
    first_stage_loss: float = 0.03  # The most that it may cost on held-out text, in points.
    # Alike for both models.
    bidirectional: bool = False
    respell: bool = True  # Read curly quotes and -LRB- as their plain forms.
    normalise: bool = True  # With `respell`, also ligatures, wide letters and loose accents.
    recase: float = 0.1  # The share of sentences that are repeated in another case.
    selector: str = "mean"
    folds: int | str = 2  # Groups of documents to hold out in turn.
    quick_folds: bool = False  # On a large corpus, fit the models of those trials roughly.


class Preset(NamedTuple):
    """The settings of the two models, in the order of `ROLES`."""

    domain: Settings
    general: Settings


_SHARED = ("bidirectional", "respell", "normalise", "recase", "selector", "folds", "quick_folds")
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
    first_stage=False,
    respell=False,
    normalise=False,
    recase=0.0,
    selector="cosine",
    folds=4,
    quick_folds=True,
)
PRESETS = {
    "default": Preset(domain=Settings(), general=Settings(document_frequency=1)),
    "paper": Preset(
        domain=replace(_PAPER, document_frequency=1, C=0.1, intercept_scaling=0.9),
        general=replace(_PAPER, document_frequency=2, C=0.2, intercept_scaling=0.4),
    ),
}

_BIDIRECTIONAL = Settings(
    bidirectional=True,
    templates=_BIDIRECTIONAL_TEMPLATES,
    learner="loglinear",
    # An epoch shows each token sixteen times, so one is enough, and the prior must be tight.
    C=0.05,
    epochs=1,
    beam=1,
    margin=0.0,
    first_stage=False,
)
_BIDIRECTIONAL_PAPER = replace(
    PRESETS["paper"].domain,
    bidirectional=True,
    templates=_BIDIRECTIONAL_PAPER_TEMPLATES,
    document_frequency=0,
    min_count=2,
    learner="loglinear",
    C=1.0,
    epochs=4,
    quick_folds=False,
)
# A `BidirectionalTagger` takes the domain model's settings.
BIDIRECTIONAL_PRESETS = {
    "default": Preset(domain=_BIDIRECTIONAL, general=replace(_BIDIRECTIONAL, document_frequency=1)),
    "paper": Preset(
        domain=_BIDIRECTIONAL_PAPER, general=replace(_BIDIRECTIONAL_PAPER, document_frequency=1)
    ),
}

_SHARE = Number(0, 1)
_POSITIVE = Number(1e-9)
RULES: dict[str, Rule] = {
    "ambiguity": _SHARE,
    "min_count": WholeNumber(1),
    "learner": Choice(("hinge", "crammer_singer", "loglinear")),
    "C": _POSITIVE,
    "tol": _POSITIVE,
    "intercept_scaling": _POSITIVE,
    "max_iter": WholeNumber(1),
    "epochs": WholeNumber(1),
    "beam": WholeNumber(1, WIDEST_BEAM),
    "sure": _SHARE,
    "first_stage_share": _SHARE,
    "first_stage_loss": Number(0, 100),
    "recase": _SHARE,
    "selector": Choice(("cosine", "mean")),
    "folds": WholeNumber(2, or_word="documents"),
}


def resolve(
    preset: str, overrides: Mapping[str, object], presets: Mapping[str, Preset] = PRESETS
) -> Preset:
    """The two models' settings: the preset's, with a user's overrides.

    An override holds for both, unless it is a dict such as ``{"general": 0.2}``.
    """
    start = preset_named(preset, presets)
    return Preset(
        domain=_overridden(start.domain, _overrides_for("domain", overrides)),
        general=_overridden(start.general, _overrides_for("general", overrides)),
    )


def _overridden(start: Settings, overrides: Mapping[str, object]) -> Settings:
    settings = overridden(start, overrides, RULES)
    if settings.max_iter != start.max_iter and settings.learner != "hinge":
        remedy = "set epochs" if settings.learner == "loglinear" else "raise tol to stop it sooner"
        warnings.warn(
            f"max_iter does nothing for the learner {settings.learner!r}; {remedy}, "
            "or choose learner='hinge'",
            stacklevel=4,
        )
    return settings


def _overrides_for(role: str, overrides: Mapping[str, object]) -> dict[str, object]:
    """The overrides that hold for one of the two models."""
    own = {}
    for name, given in overrides.items():
        if not isinstance(given, Mapping):
            own[name] = given
        elif name in _SHARED:
            raise ValueError(f"{name} was given a dict with {list(given)}; use one value")
        elif given.keys() - set(ROLES):
            raise ValueError(
                f"{name} was given a dict with {list(given)}; "
                "use the keys 'domain' and 'general' only"
            )
        elif role in given:
            own[name] = given[role]
    return own
