"""Telling a corpus's shape: a reader, documents, sentences, or a list that mixes them.

This module finds the documents. What a sentence must hold is for the caller to check.
"""

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from corpora_readers.document import Document, Lemmas
from corpora_readers.partial import PartialSentence
from nltk_dms.documents.protocols import (
    is_categorized_reader,
    is_document_reader,
    is_tagged_reader,
)
from nltk_dms.documents.tokens import describe, is_sequence

SENTENCE_SHAPE = (
    "a sentence is a list of (word, tag) pairs, such as [('Otters', 'NNS'), ('swim', 'VBP')]"
)


class FoundDocument(NamedTuple):
    """A document whose sentences are not yet checked."""

    place: str  # For messages, such as "corpus, document 3".
    sentences: Iterable[Any]
    id: str = ""
    genre: str | None = None
    first_number: int = 0  # Where its first sentence stands in the user's list.
    lemmas: Sequence[Lemmas] | None = None

    def placed_sentences(self) -> Iterator[tuple[str, Any]]:
        """Each sentence, after its place for messages."""
        for number, sentence in enumerate(self.sentences, self.first_number):
            yield f"{self.place}, sentence {number}", sentence


def find_documents(corpus: Any, place: str, bare_words: bool = False) -> Iterator[FoundDocument]:
    """The documents of a corpus. Sentences that stand side by side in a list are one document.

    With `bare_words`, a list of words counts as a sentence too.
    """
    if is_document_reader(corpus):
        for number, document in enumerate(corpus.tagged_docs()):
            yield _named_like(document, FoundDocument(f"{place}, document {number}", document))
    elif is_tagged_reader(corpus):
        for number, fileid in enumerate(corpus.fileids()):
            genres = corpus.categories(fileid) if is_categorized_reader(corpus) else []
            yield FoundDocument(
                place=f"{place}, document {number}",
                sentences=corpus.tagged_sents(fileid),
                id=fileid,
                genre="+".join(genres) or None,
            )
    elif is_sequence(corpus):
        yield from _documents_in_list(corpus, place, bare_words)
    else:
        is_path = isinstance(corpus, str | os.PathLike)
        remedy = "open a path with corpora_readers.open_corpus(path)" if is_path else SENTENCE_SHAPE
        raise TypeError(f"{place} is {describe(corpus)}, not a reader or sentences; {remedy}")


def _documents_in_list(corpus: Any, place: str, bare_words: bool) -> Iterator[FoundDocument]:
    originals = list(corpus)
    items = [_drained(item) for item in originals]
    is_document = [_holds_sentences(item, bare_words) for item in items]
    for are_documents, run in groupby(range(len(items)), key=is_document.__getitem__):
        numbers = list(run)
        if not are_documents:
            sentences = [items[number] for number in numbers]
            yield _named_like(corpus, FoundDocument(place, sentences, first_number=numbers[0]))
            continue
        for number in numbers:
            for found in find_documents(items[number], f"{place}, document {number}", bare_words):
                yield _named_like(originals[number], found)


def _named_like(source: object, found: FoundDocument) -> FoundDocument:
    """Give a document the `id`, `genre` and `lemmas` of the object that it came in, if any."""
    name = getattr(source, "id", "")
    genre = getattr(source, "genre", None)
    if isinstance(source, Document):
        found = found._replace(lemmas=source.lemmas)
    return found._replace(id=found.id or str(name), genre=found.genre or genre)


def _drained(item: Any) -> Any:
    """The item with its generators as lists, two levels down, so that they can be looked into."""
    if _is_reader(item) or isinstance(item, PartialSentence) or not is_sequence(item):
        return item
    return [list(part) if isinstance(part, Iterator) else part for part in item]


def _holds_sentences(item: Any, bare_words: bool) -> bool:
    """Whether an item of a list is a document or a reader. Anything else passes for a sentence."""
    if _is_reader(item):
        return True
    if not isinstance(item, list):
        return False
    for part in item:
        if isinstance(part, PartialSentence) or _is_reader(part):
            return True
        if not is_sequence(part):
            return False
        contents: Sequence[Any] = part if isinstance(part, list | tuple) else list(part)
        if contents:
            # In a sentence, `part` is a pair, and the first thing in it is a word.
            return is_sequence(contents[0]) or (bare_words and len(contents) != 2)
    return bool(item)  # All its parts are empty sentences.


def _is_reader(value: object) -> bool:
    return is_document_reader(value) or is_tagged_reader(value)
