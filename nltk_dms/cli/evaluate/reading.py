"""The corpora of an evaluation, in the tag set that is to be scored."""

from collections.abc import Sequence

from corpora_readers import Document
from corpora_readers.tagsets import UNIVERSAL
from nltk_dms.cli.corpora import ReaderOptions, open_tagged
from nltk_dms.cli.evaluate.options import Options, named_path

# The documents, or those of each genre if the user has named the genres.
GoldCorpus = list[Document] | dict[str, list[Document]]


def read_gold(options: Options) -> GoldCorpus:
    """CORPUS, in the order given, so that a tagged copy lines up with it."""
    parts = [named_path(argument) for argument in options.corpus]
    if not any(part.name for part in parts):
        return read_tagged(options.corpus, options.reader_options, options.tagset)
    paths_by_genre: dict[str, list[str]] = {}
    for part in parts:
        paths_by_genre.setdefault(part.name or part.path, []).append(part.path)
    return {
        genre: read_tagged(paths, options.reader_options, options.tagset)
        for genre, paths in paths_by_genre.items()
    }


def read_tagged(
    paths: Sequence[str], reader_options: ReaderOptions, tagset: str | None
) -> list[Document]:
    """The documents of some files and folders."""
    documents = open_tagged(paths, reader_options).tagged_docs()
    if tagset == "universal":
        return [_with_universal_tags(document) for document in documents]
    return list(documents)


def _with_universal_tags(document: Document) -> Document:
    """Tags that are not Penn's stay, so that a warning names them; the reader would make them X."""
    sentences = []
    for sentence in document:
        sentences.append([(word, tag and UNIVERSAL.get(tag, tag)) for word, tag in sentence])
    return Document(sentences, document.id, document.genre)
