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
    from nltk_dms.annotation.choosing import choose_tokens
    from nltk_dms.evaluation.experiment import evaluate
    from nltk_dms.parsing.parser import PCFGParser
    from nltk_dms.taggers.bidirectional import BidirectionalTagger
    from nltk_dms.taggers.dms import DMSTagger
    from nltk_dms.taggers.pointwise.reranking import RerankingTagger
    from nltk_dms.taggers.pointwise.segmenter import Segmenter
    from nltk_dms.taggers.pointwise.tagger import PointwiseTagger
    from nltk_dms.taggers.pos_tag import pos_tag, pos_tag_sents

# Names load at first use: importing NLTK takes over a second, and pos_tag does not need it.
_MODULES = {
    "BidirectionalTagger": "taggers.bidirectional",
    "DMSTagger": "taggers.dms",
    "PCFGParser": "parsing.parser",
    "PointwiseTagger": "taggers.pointwise.tagger",
    "RerankingTagger": "taggers.pointwise.reranking",
    "Segmenter": "taggers.pointwise.segmenter",
    "choose_tokens": "annotation.choosing",
    "evaluate": "evaluation.experiment",
    "pos_tag": "taggers.pos_tag",
    "pos_tag_sents": "taggers.pos_tag",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
