"""What the package asks of other people's objects: readers, taggers and segmenters.

NLTK's classes, a user's own and ours are all welcome wherever they have these methods.
"""

from collections.abc import Iterable, Sequence
from typing import Any, Protocol, Self, TypeGuard, runtime_checkable

Tagged = list[tuple[str, str]]


class TaggedReader(Protocol):
    """A corpus reader with tags, such as ``nltk.corpus.brown``. Each file is a document."""

    def fileids(self) -> Sequence[str]: ...

    def tagged_sents(self, fileids: Any = None) -> Iterable[Any]: ...


class CategorizedReader(TaggedReader, Protocol):
    """A reader that knows each file's genres."""

    def categories(self, fileids: Any = None) -> Sequence[str]: ...


class DocumentReader(Protocol):
    """A reader that finds the documents itself, as those of `corpora_readers` do."""

    def tagged_docs(self) -> Iterable[Any]: ...


class TreeReader(Protocol):
    """A reader of a treebank."""

    def parsed_sents(self) -> Iterable[Any]: ...


# Readers are not told apart with `isinstance`. The corpora of `nltk.corpus` load when an attribute
# is first asked for, and from Python 3.12 on `isinstance` looks without asking.


def is_tagged_reader(value: object) -> TypeGuard[TaggedReader]:
    return hasattr(value, "tagged_sents")


def is_categorized_reader(value: object) -> TypeGuard[CategorizedReader]:
    return is_tagged_reader(value) and hasattr(value, "categories")


def is_document_reader(value: object) -> TypeGuard[DocumentReader]:
    return hasattr(value, "tagged_docs")


def is_tree_reader(value: object) -> TypeGuard[TreeReader]:
    return hasattr(value, "parsed_sents")


@runtime_checkable
class TagsOneSentence(Protocol):
    """The least that a tagger does."""

    def tag(self, tokens: Any) -> Tagged: ...


@runtime_checkable
class Tagging(Protocol):
    """A tagger of batches, as every `nltk.TaggerI` is."""

    def tag_sents(self, sentences: Any) -> list[Tagged]: ...


@runtime_checkable
class ListsTags(Protocol):
    """A tagger that says which tags it can give."""

    @property
    def tags(self) -> list[str]: ...


@runtime_checkable
class GivesProbabilities(Protocol):
    """A tagger that gives each word's likely tags, the likeliest first."""

    def tag_probs(self, tokens: Any, theta: float = ...) -> list[tuple[str, dict[str, float]]]: ...


@runtime_checkable
class TakesLexicon(Protocol):
    """A tagger that can be told which tags a word may have."""

    def with_lexicon(self, lexicon: Any) -> Self: ...


@runtime_checkable
class Adaptable(Protocol):
    """A tagger or segmenter that can learn from more labels."""

    def adapt(self, sentences: Any) -> Self: ...


@runtime_checkable
class Segmenting(Protocol):
    """Something that finds the words of unspaced text."""

    def tokenize(self, text: str) -> list[str]: ...

    def tokenize_sents(self, strings: Any) -> list[list[str]]: ...
