"""A faster, more accurate drop-in for NLTK's tagger and tokenisers, with nothing to download."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from nltk_dms.pickles import OldModules as _OldModules
from nltk_dms.version import __version__ as __version__

__all__ = [
    "BidirectionalTagger",
    "DMSTagger",
    "PCFGParser",
    "PointwiseTagger",
    "RerankingTagger",
    "Segmenter",
    "choose_tokens",
    "evaluate",
    "lemmatize",
    "patch_nltk",
    "pos_tag",
    "pos_tag_sents",
    "sent_tokenize",
    "tag_table",
    "tag_text",
    "word_tokenize",
]

if TYPE_CHECKING:
    from nltk_dms.active_learning.choosing import choose_tokens
    from nltk_dms.english.lemmas import lemmatize
    from nltk_dms.english.table import tag_table
    from nltk_dms.english.tagging import pos_tag, pos_tag_sents
    from nltk_dms.english.text import tag_text
    from nltk_dms.evaluation.experiment import evaluate
    from nltk_dms.parsing.parser import PCFGParser
    from nltk_dms.pointwise.taggers.segmenter import Segmenter
    from nltk_dms.pointwise.taggers.tagger import PointwiseTagger, RerankingTagger
    from nltk_dms.taggers.bidirectional import BidirectionalTagger
    from nltk_dms.taggers.dms import DMSTagger
    from nltk_dms.taggers.patching import patch_nltk
    from nltk_dms.tokenize import sent_tokenize, word_tokenize

# Names load at first use: importing NLTK takes over a second, and pos_tag does not need it.
_MODULES = {
    "BidirectionalTagger": "taggers.bidirectional",
    "DMSTagger": "taggers.dms",
    "PCFGParser": "parsing.parser",
    "PointwiseTagger": "pointwise.taggers.tagger",
    "RerankingTagger": "pointwise.taggers.tagger",
    "Segmenter": "pointwise.taggers.segmenter",
    "choose_tokens": "active_learning.choosing",
    "evaluate": "evaluation.experiment",
    "lemmatize": "english.lemmas",
    "patch_nltk": "taggers.patching",
    "pos_tag": "english.tagging",
    "pos_tag_sents": "english.tagging",
    "sent_tokenize": "tokenize",
    "tag_table": "english.table",
    "tag_text": "english.text",
    "word_tokenize": "tokenize",
}

sys.meta_path.append(_OldModules())  # For pickles that name modules which have since moved.


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
    globals()[name] = value  # So that this function is not asked again.
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
