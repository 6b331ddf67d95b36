"""The presets of bidirectional models. ``docs/bidirectional.md`` explains them."""

from dataclasses import replace

from nltk_dms.training import settings, templates
from nltk_dms.training.settings import Preset, Settings

_TAGS = (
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
PAPER_TEMPLATES = (
    "pattern",
    *(f"word[{offset}] pattern" for offset in (-2, -1, 0, 1, 2)),
    "lower[0] pattern",
    *(f"word.prefix{length}[0] pattern" for length in (1, 2, 3, 4)),
    *(f"word.suffix{length}[0] pattern" for length in (1, 2, 3, 4)),
    *(f"{template} pattern" for template in _TAGS),
)

DEFAULT_TEMPLATES = (
    *(template for template in templates.DEFAULT_TEMPLATES if "tag[" not in template),
    "word[0]",
    "lower[-3]",
    "lower.class[-3]",
    "lower.class[-2]",
    "lower[-1] lower[1]",
    "lower[-3] lower.class[0]",
    "lower[-2] lower.class[0]",
    "lower[-1] lower.suffix2[0]",
    "case[0] lower.suffix3[0]",
    *_TAGS,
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

_DEFAULT = Settings(
    bidirectional=True,
    templates=DEFAULT_TEMPLATES,
    learner="loglinear",
    # An epoch shows each token sixteen times, so one is enough, and the prior must be tight.
    C=0.05,
    epochs=1,
    beam=1,
    margin=0.0,
    first_stage=False,
)
_PAPER = replace(
    settings.PRESETS["paper"].domain,
    bidirectional=True,
    templates=PAPER_TEMPLATES,
    document_frequency=0,
    min_count=2,
    learner="loglinear",
    C=1.0,
    epochs=4,
    quick_folds=False,
)
# A `BidirectionalTagger` takes the domain model's settings.
PRESETS = {
    "default": Preset(domain=_DEFAULT, general=replace(_DEFAULT, document_frequency=1)),
    "paper": Preset(domain=_PAPER, general=replace(_PAPER, document_frequency=1)),
}
