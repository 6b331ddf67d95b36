"""Any kind of tagged corpus, as checked documents."""

import warnings
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from corpora_readers.document import Document as NamedDocument
from nltk_dms.documents.protocols import DocumentReader, TaggedReader
from nltk_dms.documents.shape import SENTENCE_SHAPE, find_documents
from nltk_dms.documents.tokens import describe, is_sequence

# A tag of None marks an unlabelled token.
Sentence = list[tuple[str, str | None]]
Document = list[Sentence]
# Documents that are only read, and so may as well have a tag for every token.
ReadOnlySentence = Sequence[tuple[str, str | None]]
ReadOnlyDocuments = Sequence[Sequence[ReadOnlySentence]]

# What a user may pass: a reader, sentences, or documents of sentences.
GivenSentence = Iterable[tuple[str, str | None]]
Corpus = DocumentReader | TaggedReader | Iterable[GivenSentence] | Iterable[Iterable[GivenSentence]]

TRACE = "-NONE-"
BLOCKS = 20  # As many as the sections of the Wall Street Journal that Choi and Palmer train on.
_FEWEST_DOCUMENTS = 8  # With fewer, a filter of "in over two documents" hides common words too.


def as_documents(corpus: Corpus, name: str = "corpus") -> list[Document]:
    """Documents for the frequency filter to count, cut from the sentences if there are too few."""
    documents = read_documents(corpus, name)
    if len(documents) >= _FEWEST_DOCUMENTS:
        return documents
    sentences = [sentence for document in documents for sentence in document]
    count = min(BLOCKS, len(sentences))
    if count <= len(documents):
        return documents
    warnings.warn(
        f"{name} has too few documents for a document-frequency filter, so its "
        f"{len(sentences):,} sentences were cut into {count} consecutive blocks; "
        "to choose the units yourself, divide it into documents",
        stacklevel=3,
    )
    cuts = [len(sentences) * i // count for i in range(count + 1)]
    return [sentences[start:end] for start, end in pairwise(cuts)]


def read_sentences(corpus: Corpus, name: str = "corpus") -> list[Sentence]:
    """The sentences of a corpus, whatever its documents."""
    return [sentence for document in read_named_documents(corpus, name) for sentence in document]


def read_documents(corpus: Corpus, name: str = "corpus") -> list[Document]:
    """The documents of a corpus. A flat list of sentences is one document."""
    return [list(document) for document in read_named_documents(corpus, name)]


def read_named_documents(corpus: Corpus, name: str = "corpus") -> list[NamedDocument]:
    """The documents of a corpus with their ids, genres and lemmas. Empty ones are left out."""
    documents = []
    for found in find_documents(corpus, name):
        checked = [checked_pairs(sentence, place) for place, sentence in found.placed_sentences()]
        sentences = [sentence for sentence in checked if sentence]
        lemmas = list(filter(None, found.lemmas)) if found.lemmas else None
        if sentences:
            documents.append(NamedDocument(sentences, found.id, found.genre, lemmas=lemmas))
    if not any(tag for document in documents for sentence in document for _, tag in sentence):
        raise ValueError(f"{name} is empty: it has no tagged token; {SENTENCE_SHAPE}")
    return documents


def without_traces(documents: list[NamedDocument]) -> list[NamedDocument]:
    """Gold documents without the Penn Treebank's traces, which are no words. A warning says so."""
    count = sum(tag == TRACE for document in documents for words in document for _, tag in words)
    if not count:
        return documents
    warnings.warn(
        f"left out the gold corpus's traces, tagged {TRACE}, which are not words: {count:,} in all",
        stacklevel=4,
    )
    return list(map(_without_traces, documents))


def _without_traces(document: NamedDocument) -> NamedDocument:
    """Traces come from trees, and those have no lemmas to keep."""
    if all(tag != TRACE for sentence in document for _, tag in sentence):
        return document
    sentences = ([pair for pair in sentence if pair[1] != TRACE] for sentence in document)
    return NamedDocument(filter(None, sentences), document.id, document.genre)


def checked_pairs(sentence: Any, place: str) -> Sentence:
    """One sentence as a list of (word, tag) tuples of plain strings."""
    if not is_sequence(sentence):
        raise TypeError(f"{place} is {describe(sentence)}, not a sentence; {SENTENCE_SHAPE}")
    pairs: Sentence = []
    for number, item in enumerate(sentence):
        is_plain = type(item) is tuple and len(item) == 2
        if is_plain and type(item[0]) is str and type(item[1]) is str and item[1]:
            pairs.append(item)
        else:
            pairs.append(_checked_pair(item, f"{place}, token {number}"))
    return pairs


def _checked_pair(item: Any, place: str) -> tuple[str, str | None]:
    pair = tuple(item) if is_sequence(item) else ()
    if len(pair) != 2:
        raise TypeError(f"{place} is not a (word, tag) pair; {SENTENCE_SHAPE}")
    word, tag = pair
    if not isinstance(word, str):
        raise TypeError(
            f"{place}: the word is {describe(word)}, not str; drop or fill missing values first"
        )
    if tag is None:
        return str(word), None
    if not isinstance(tag, str) or not tag:
        found = "empty" if isinstance(tag, str) else describe(tag)
        raise TypeError(
            f"{place}: the tag is {found}; give a string, or None for an unlabelled token"
        )
    return str(word), str(tag)
