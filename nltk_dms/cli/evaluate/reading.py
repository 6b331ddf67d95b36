"""The corpora of an evaluation, in the tag set that is to be scored."""

from collections.abc import Sequence
from typing import NamedTuple

from corpora_readers import Document
from corpora_readers.tagsets import UNIVERSAL, UPOS, universal_tag
from nltk_dms.cli.corpora import ReaderOptions, open_tagged
from nltk_dms.cli.evaluate.options import Options, named_path

# The documents, or those of each genre if the user has named the genres.
GoldCorpus = list[Document] | dict[str, list[Document]]


class Scored(NamedTuple):
    """The tag set that is scored.

    With `by_word`, Penn tags become universal ones as the English model maps them, so that *to*
    is always PRT. A user's model from a version 1 file goes by the tag alone.
    """

    tagset: str | None
    by_word: bool = True


def read_gold(options: Options, scored: Scored) -> GoldCorpus:
    """CORPUS, in the order given, so that a tagged copy lines up with it."""
    parts = [named_path(argument) for argument in options.corpus]
    if not any(part.name for part in parts):
        return read_tagged(options.corpus, options.reader_options, scored)
    paths_by_genre: dict[str, list[str]] = {}
    for part in parts:
        paths_by_genre.setdefault(part.name or part.path, []).append(part.path)
    return {
        genre: read_tagged(paths, options.reader_options, scored)
        for genre, paths in paths_by_genre.items()
    }


def read_tagged(
    paths: Sequence[str], reader_options: ReaderOptions, scored: Scored
) -> list[Document]:
    """The documents of some files and folders."""
    column = "upos" if scored.tagset == "upos" else None
    documents = open_tagged(paths, reader_options, column).tagged_docs(tagset=column)
    if scored.tagset == "universal":
        return [_with_universal_tags(document, scored.by_word) for document in documents]
    return list(documents)


def documents_of(gold: GoldCorpus) -> list[Document]:
    """The documents of all the genres."""
    if isinstance(gold, dict):
        return [document for documents in gold.values() for document in documents]
    return gold


def _with_universal_tags(document: Document, by_word: bool) -> Document:
    sentences = []
    for sentence in document:
        sentences.append([(word, _universal(word, tag, by_word)) for word, tag in sentence])
    return Document(sentences, document.id, document.genre)


def _universal(word: str, tag: str | None, by_word: bool) -> str | None:
    """An unknown tag stays, so that a warning names it; the reader would make it X."""
    if tag is None or not (tag in UNIVERSAL or tag in UPOS):
        return tag
    if tag in UNIVERSAL and not by_word:
        return UNIVERSAL[tag]
    return universal_tag(word, tag)
