"""Readers for part-of-speech corpora, in the layouts that people have them in."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from corpora_readers.document import Document as Document
    from corpora_readers.errors import CorpusError as CorpusError
    from corpora_readers.errors import CorpusWarning as CorpusWarning
    from corpora_readers.filling import fill_tags as fill_tags
    from corpora_readers.ontonotes import OntoNotesReader as OntoNotesReader
    from corpora_readers.opening import ClinicalCoNLLReader as ClinicalCoNLLReader
    from corpora_readers.opening import open_corpus as open_corpus
    from corpora_readers.partial import PartialSentence as PartialSentence
    from corpora_readers.writing import write_corpus as write_corpus

# Loaded on first use, because the readers import NLTK, which takes over a second.
_MODULES = {
    "ClinicalCoNLLReader": "opening",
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


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
