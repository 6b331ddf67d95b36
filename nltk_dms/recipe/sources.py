"""The treebanks that the shipped model may learn from, and those that it must never see."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from corpora_readers import Document, open_corpus
from nltk_dms.documents.leaks import check_unseen
from nltk_dms.recipe.conventions import Documents, reconcile

LONGEST_SENTENCE = 90  # Longer ones are mostly tables and lists, and slow the teacher down.

GENERAL = ("ewt/train.conllu", "gum/train")
BIOMEDICAL = "craft/train"
MASC = "masc/train.tsv.gz"
EWT_DEV = "ewt/dev.conllu"
GUM_DEV = "gum/dev"
MASC_DEV = "masc/dev.tsv.gz"
BIOMEDICAL_DEV = "craft/dev"
HELD_OUT = (
    *(EWT_DEV, GUM_DEV, MASC_DEV, BIOMEDICAL_DEV),
    *("ewt/test.conllu", "gum/test", "craft/test", "clinical-notes"),
    *("unseen/speech.tsv.gz", "unseen/tweets.tsv.gz", "unseen/abstracts.tsv.gz"),
    "../nltk_data/corpora/treebank/combined",
)
# The parts of GUM whose texts are not free for commercial use, or may not be.
_UNLICENSED_GENRES = {"essay", "fiction", "letter", "podcast", "whow", "conversation"}
_UNLICENSED_DOCUMENTS = {"GUM_court_carpet"}
_SHARED_WORDS = 8  # Two texts that share so many words in a row have one source.


@dataclass(frozen=True)
class Corpora:
    """The folder of corpora. `held_out` names the dev and test sets in it."""

    folder: Path
    held_out: Sequence[str] = HELD_OUT

    def training(self, *names: str, tagset: str | None = None) -> Documents:
        """The licensed documents of some treebanks. Raises `LeakError` if one is held out."""
        documents = list(filter(_is_licensed, self._documents(names, tagset)))
        check_unseen(documents, self._held_out_documents)
        if tagset is not None:
            return [list(document) for document in documents]
        return _reconciled(documents)

    def development(self, *names: str) -> Documents:
        """The documents of some dev sets."""
        return _reconciled(self._documents(names))

    def unfamiliar(self) -> Documents:
        """The training documents that are left out for their licence: one more dev set."""
        return _reconciled(d for d in self._documents(GENERAL) if not _is_licensed(d))

    def is_held_out(self, words: Sequence[str]) -> bool:
        """Whether a sentence is in a dev or test set, however that was cut and tokenised."""
        return not self._held_out_marks.isdisjoint(_marks(words))

    def _documents(self, names: Iterable[str], tagset: str | None = None) -> list[Document]:
        readers = [open_corpus(self.folder / name) for name in names]
        return [document for reader in readers for document in reader.tagged_docs(tagset=tagset)]

    @cached_property
    def _held_out_documents(self) -> list[Document]:
        return self._documents(self.held_out)

    @cached_property
    def _held_out_marks(self) -> set[str]:
        marks: set[str] = set()
        for document in self._held_out_documents:
            for sentence in document:
                marks.update(_marks([word for word, _ in sentence]))
        return marks


def _is_licensed(document: Document) -> bool:
    is_gum = document.id.startswith("GUM_")
    if is_gum and document.genre in _UNLICENSED_GENRES:
        return False
    return document.id not in _UNLICENSED_DOCUMENTS


def _reconciled(documents: Iterable[Document]) -> Documents:
    return [list(map(reconcile, document)) for document in documents]


def _marks(sentence: Sequence[str]) -> list[str]:
    """What identifies a sentence: all its letters and digits, and each long run of its words."""
    words = re.findall(r"\w+", " ".join(sentence).lower())
    starts = range(len(words) - _SHARED_WORDS + 1)
    runs = [" ".join(words[start : start + _SHARED_WORDS]) for start in starts]
    return ["".join(words), *runs]
