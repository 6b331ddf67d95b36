"""Any kind of tagged corpus, as checked documents."""

import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from nltk_dms.documents.tokens import describe, is_sequence

# A tag of None marks an unlabelled token.
Sentence = list[tuple[str, str | None]]
Document = list[Sentence]

BLOCKS = 20
_FEWEST_DOCUMENTS = 8
_SHAPE = "a sentence is a list of (word, tag) pairs, such as [('Otters', 'NNS'), ('swim', 'VBP')]"


def as_documents(corpus: Any, name: str = "corpus") -> list[Document]:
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


def read_sentences(corpus: Any, name: str = "corpus") -> list[Sentence]:
    """The sentences of a corpus, whatever its documents."""
    return [sentence for document in read_documents(corpus, name) for sentence in document]


def read_documents(corpus: Any, name: str = "corpus") -> list[Document]:
    """The documents of a reader, of documents, or of sentences, which count as one document."""
    if hasattr(corpus, "tagged_docs"):
        documents = _checked_documents(corpus.tagged_docs(), name)
    elif hasattr(corpus, "tagged_sents"):
        documents = _checked_documents(map(corpus.tagged_sents, corpus.fileids()), name)
    elif is_sequence(corpus):
        items = [_listed(item) for item in corpus]
        if _holds_documents(items):
            documents = _checked_documents(items, name)
        else:
            documents = [_checked_sentences(items, name)]
    else:
        is_path = isinstance(corpus, str | os.PathLike)
        remedy = "open a path with corpora_readers.open_corpus(path)" if is_path else _SHAPE
        raise TypeError(f"{name} is {describe(corpus)}, not a reader or sentences; {remedy}")
    documents = [document for document in documents if document]
    if not any(tag for document in documents for sentence in document for _, tag in sentence):
        raise ValueError(f"{name} is empty: it has no tagged token; {_SHAPE}")
    return documents


def _listed(item: Any) -> Any:
    """Drain generators two levels down, so that the nesting can be looked at."""
    if not is_sequence(item):
        return item
    return [list(part) if isinstance(part, Iterator) else part for part in item]


def _holds_documents(items: Sequence[Any]) -> bool:
    """In a list of sentences, the first thing three levels down is a word."""
    for item in filter(is_sequence, items):
        for part in item:
            if not is_sequence(part):
                return False
            for first in part:
                return is_sequence(first)
    return True


def _checked_documents(documents: Iterable[Any], name: str) -> list[Document]:
    return [_checked_sentences(d, f"{name}, document {i}") for i, d in enumerate(documents)]


def _checked_sentences(sentences: Any, place: str) -> Document:
    if not is_sequence(sentences):
        raise TypeError(f"{place} is {describe(sentences)}, not a list of sentences; {_SHAPE}")
    checked = (checked_pairs(s, f"{place}, sentence {i}") for i, s in enumerate(sentences))
    return [sentence for sentence in checked if sentence]


def checked_pairs(sentence: Any, place: str) -> Sentence:
    if not is_sequence(sentence):
        raise TypeError(f"{place} is {describe(sentence)}, not a sentence; {_SHAPE}")
    pairs: Sentence = []
    for i, item in enumerate(sentence):
        pair = item if type(item) is tuple else tuple(item) if is_sequence(item) else ()
        if len(pair) != 2:
            raise TypeError(f"{place}, token {i} is not a (word, tag) pair; {_SHAPE}")
        word, tag = pair
        if not isinstance(word, str):
            raise TypeError(
                f"{place}, token {i}: the word is {describe(word)}, not str; "
                "drop or fill missing values first"
            )
        if tag is not None and not (isinstance(tag, str) and tag):
            found = "empty" if isinstance(tag, str) else describe(tag)
            raise TypeError(
                f"{place}, token {i}: the tag is {found}; "
                "give a string, or None for an unlabelled token"
            )
        pairs.append(pair if type(word) is type(tag) is str else (str(word), tag and str(tag)))
    return pairs
