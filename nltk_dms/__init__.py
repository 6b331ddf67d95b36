"""A faster, more accurate drop-in for `nltk.pos_tag`, with nothing to download."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"
__all__ = [
    "BidirectionalTagger",
    "DMSTagger",
    "PCFGParser",
    "PointwiseTagger",
    "RerankingTagger",
    "Segmenter",
    "choose_tokens",
    "evaluate",
    "pos_tag",
    "pos_tag_sents",
]

if TYPE_CHECKING:
    from nltk_dms.active_learning.choosing import choose_tokens
    from nltk_dms.decoding.pos_tag import pos_tag, pos_tag_sents
    from nltk_dms.evaluation.experiment import evaluate
    from nltk_dms.parsing.parser import PCFGParser
    from nltk_dms.pointwise.taggers.reranking import RerankingTagger
    from nltk_dms.pointwise.taggers.segmenter import Segmenter
    from nltk_dms.pointwise.taggers.tagger import PointwiseTagger
    from nltk_dms.taggers.bidirectional import BidirectionalTagger
    from nltk_dms.taggers.dms import DMSTagger

# Names load at first use: importing NLTK takes over a second, and pos_tag does not need it.
_MODULES = {
    "BidirectionalTagger": "taggers.bidirectional",
    "DMSTagger": "taggers.dms",
    "PCFGParser": "parsing.parser",
    "PointwiseTagger": "pointwise.taggers.tagger",
    "RerankingTagger": "pointwise.taggers.reranking",
    "Segmenter": "pointwise.taggers.segmenter",
    "choose_tokens": "active_learning.choosing",
    "evaluate": "evaluation.experiment",
    "pos_tag": "decoding.pos_tag",
    "pos_tag_sents": "decoding.pos_tag",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
