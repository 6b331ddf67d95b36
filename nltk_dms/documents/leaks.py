"""A guard for experiments: no training document may also be a held-out one."""

from collections.abc import Iterable
from typing import Any

from nltk_dms.documents.shape import FoundDocument, find_documents

# Two short documents, such as reviews that only say "Great service!", can be alike by chance.
_FEWEST_CHARACTERS = 100


class LeakError(ValueError):
    """A training document is also in a dev or test set."""


def check_unseen(training: Any, held_out: Any) -> None:
    """Raise `LeakError` if the two corpora share a document, by its id or by its text.

    Each is a reader or a list of documents. A sentence may hold words or (word, tag) pairs.
    """
    held_out_ids = set()
    held_out_texts = {}
    for document in find_documents(held_out, "held-out corpus", bare_words=True):
        held_out_ids.add(document.id)
        held_out_texts[_text(document.sentences)] = _name(document)
    for document in find_documents(training, "training corpus", bare_words=True):
        text = _text(document.sentences)
        if document.id and document.id in held_out_ids:
            problem = "has the id of a held-out document"
        elif len(text) >= _FEWEST_CHARACTERS and text in held_out_texts:
            problem = f"has the text of {held_out_texts[text]}"
        else:
            continue
        raise LeakError(f"{_name(document)} {problem}; remove it from the training corpus")


def _name(document: FoundDocument) -> str:
    return f"{document.place} ({document.id})" if document.id else document.place


def _text(sentences: Iterable[Any]) -> str:
    """A document's letters and digits, so that a copy that was tokenised otherwise is found too."""
    tokens = [token for sentence in sentences for token in sentence]
    words = [token if isinstance(token, str) else token[0] for token in tokens]
    return "".join(filter(str.isalnum, "".join(words))).lower()
