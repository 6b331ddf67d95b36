"""Readers for part-of-speech corpora, in the layouts that people have them in."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .document import Document as Document
    from .errors import CorpusError as CorpusError
    from .errors import CorpusWarning as CorpusWarning
    from .opening import open_corpus as open_corpus

# Loaded on first use, because the readers import NLTK, which takes over a second.
_MODULES = {
    "CorpusError": "errors",
    "CorpusWarning": "errors",
    "Document": "document",
    "open_corpus": "opening",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
