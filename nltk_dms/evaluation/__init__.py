"""Scoring taggers against gold tags, and showing the scores.

`experiment` leads: it reads the `gold` corpus, gets each tagger's `predictions`, and has `scoring`
turn them into `results`. A `report` shows those through `tables` and `plots`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nltk_dms.evaluation.curve import learning_curve as learning_curve
    from nltk_dms.evaluation.metrics import mcnemar as mcnemar
    from nltk_dms.evaluation.report import Report as Report

# Names load at first use, so that the metrics can be had without NLTK.
_MODULES = {"Report": "report", "learning_curve": "curve", "mcnemar": "metrics"}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
