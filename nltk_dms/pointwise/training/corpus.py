"""Corpora and dictionaries for the pointwise models, in which even boundaries may be unknown."""

import os
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, TypeVar

from corpora_readers.partial import PartialSentence
from nltk_dms.documents.corpus import BLOCKS, Sentence, checked_pairs
from nltk_dms.documents.tokens import check_tokens, describe, is_sequence

T = TypeVar("T")
Labelled = Sentence | PartialSentence  # The second only if a boundary is unknown.
Dictionary = dict[str, list[str]]  # Each word's tags in order of entry, if it has any.

_BLOCK_SIZE = 20
_SHAPE = "a sentence is a list of (word, tag) pairs, a list of words or a PartialSentence"


def read_labelled(corpus: Any, required: bool = True) -> list[Labelled]:
    """The sentences of a reader, or of a list of sentences, documents or readers."""
    sentences = [sentence for sentence in _sentences(corpus, "corpus") if sentence]
    if required and not sentences:
        raise ValueError(f"corpus is empty; {_SHAPE}")
    return sentences


def _sentences(source: Any, place: str) -> Iterator[Labelled]:
    if _is_reader(source):
        source = getattr(source, "partial_sents", source.tagged_sents)()
    elif not is_sequence(source):
        is_path = isinstance(source, str | os.PathLike)
        remedy = "open a path with corpora_readers.open_corpus(path)" if is_path else _SHAPE
        raise TypeError(f"{place} is {describe(source)}, not a reader or sentences; {remedy}")
    for i, item in enumerate(source):
        here = f"{place}, item {i}"
        if isinstance(item, PartialSentence):
            yield item if None in item.boundaries else item.to_tagged()
        elif _is_reader(item):
            yield from _sentences(item, here)
        elif not is_sequence(item) or (isinstance(item, tuple) and _is_pair(item)):
            raise TypeError(f"{here} is {describe(item)}, not a sentence; {_SHAPE}")
        elif (parts := list(item)) and isinstance(parts[0], str):
            yield [(word, None) for word in check_tokens(parts, i)]
        elif parts and _is_pair(parts[0]):
            yield checked_pairs(parts, here)
        else:
            yield from _sentences(parts, here)


def _is_reader(value: Any) -> bool:
    return hasattr(value, "tagged_sents")


def _is_pair(value: Any) -> bool:
    return is_sequence(value) and _is_listed(value) and len(value) == 2 and not _is_listed(value[0])


def _is_listed(value: Any) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, str)


def read_dictionary(source: Any) -> Dictionary:
    """From words, (word, tag) pairs, tagged sentences, a reader, or a mapping to tags."""
    if _is_reader(source):
        source = source.tagged_sents()
    elif isinstance(source, Mapping):
        source = [
            [(word, tag) for tag in _in_order(tags) or [None]] for word, tags in source.items()
        ]
    elif not is_sequence(
        source := _in_order(source) if isinstance(source, set | frozenset | None) else source
    ):
        raise TypeError(
            f"dictionary is {describe(source)}; give a list of words, or a reader such as "
            "corpora_readers.open_corpus(path, layout='kytea-dictionary')"
        )
    dictionary: Dictionary = {}
    for i, entry in enumerate(source):
        pairs = [(entry, None)] if isinstance(entry, str) else [entry] if _is_pair(entry) else entry
        for word, tag in checked_pairs(pairs, f"dictionary, entry {i}"):
            tags = dictionary.setdefault(word, [])
            if tag is not None and tag not in tags:
                tags.append(tag)
    return dictionary


def _in_order(values: Any) -> list[Any]:
    """None, one value or several as a list. A set is sorted, so that training repeats."""
    if isinstance(values, set | frozenset):
        return sorted(values, key=str)
    return list(values) if is_sequence(values) else [] if values is None else [values]


def cut(items: Sequence[T], count: int) -> list[list[T]]:
    """At most `count` consecutive parts of about the same size, none empty."""
    cuts = sorted({len(items) * i // count for i in range(count + 1)})
    return [list(items[start:end]) for start, end in pairwise(cuts)]


def blocks(sentences: Sequence[T]) -> list[list[T]]:
    """Stand-ins for documents, which corpora of unsegmented text seldom mark."""
    return cut(sentences, max(BLOCKS, len(sentences) // _BLOCK_SIZE))
