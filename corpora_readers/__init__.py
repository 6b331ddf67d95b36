"""Readers for part-of-speech corpora, in the layouts that people have them in."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .clinical import ClinicalCoNLLReader as ClinicalCoNLLReader
    from .document import Document as Document
    from .errors import CorpusError as CorpusError
    from .errors import CorpusWarning as CorpusWarning
    from .filling import fill_tags as fill_tags
    from .ontonotes import OntoNotesReader as OntoNotesReader
    from .opening import open_corpus as open_corpus
    from .partial import PartialSentence as PartialSentence
    from .writing import write_corpus as write_corpus

# Loaded on first use, because the readers import NLTK, which takes over a second.
_MODULES = {
    "ClinicalCoNLLReader": "clinical",
    "CorpusError": "errors",
    "CorpusWarning": "errors",
    "Document": "document",
    "OntoNotesReader": "ontonotes",
    "PartialSentence": "partial",
    "fill_tags": "filling",
    "open_corpus": "opening",
    "write_corpus": "writing",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
