"""The reader that all layouts share: NLTK's verbs over a set of files."""

import io
import os
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, groupby, islice
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from nltk.corpus.reader.api import CategorizedCorpusReader, CorpusReader
from nltk.tree import Tree

from .document import Document, TaggedSentence
from .errors import CorpusError
from .files import Files, Paths, find_files, known, split_ending, without_twins
from .grouping import (
    ONTONOTES_ID,
    DocumentRule,
    GenreRule,
    Genres,
    cut,
    if_annotated,
    merged,
    section_of,
)
from .layouts import Fallback, Parsed, check_columns, check_layout, parse
from .layouts.records import Record, Request
from .partial import PartialSentence
from .tagsets import universal_tag
from .text import Text, read_lines
from .views import View

Names = str | Iterable[str] | None


class _Query(NamedTuple):
    """What one view wants from each file."""

    request: Request
    genres: Collection[str] | None = None
    universal: bool = False


class Reader(CategorizedCorpusReader, CorpusReader):
    """A tagged corpus in any layout. `open_corpus` describes the options.

    Methods take `fileids` and `categories`, each a name or several, and return lazy views.
    NLTK's constructors are not called, since they refuse files outside NLTK's data folders.
    """

    def __init__(
        self,
        path: Paths,
        fileids: Names = None,
        *,
        layout: str | None = None,
        columns: Iterable[int] | str | None = None,
        encoding: str | None = None,
        document: DocumentRule = None,
        document_size: int | None = None,
        genre: GenreRule = None,
        tags: Iterable[str] | None = None,
        drop_edited: bool = False,
    ) -> None:
        if isinstance(document, str) and document.isdecimal():
            document = int(document)
        if isinstance(document, int) and document < 0:
            raise CorpusError(f"document is {document}; columns are counted from 0")
        if document_size is not None and document_size < 1:
            raise CorpusError(f"document_size is {document_size}; give 1 or more sentences")
        key = None if callable(document) or document in ("file", "section", "folder") else document
        self._request = Request(
            layout=check_layout(layout),
            columns=check_columns(columns),
            document_key=key.lstrip("# ") if isinstance(key, str) else key,
            allowed_tags=None if tags is None else frozenset(_words(tags)),
            drop_edited=drop_edited,
        )
        self._document, self._document_size = document, document_size
        self._encoding, self._genre = encoding, Genres(genre)
        self._genres_by_file: dict[str, set[str]] = {}
        self._root, files = find_files(path, fileids)
        self._files = self._choose(files)
        self._fileids = list(self._files)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} in {str(self._root)!r}>"

    @cached_property
    def layout(self) -> str:
        """The name of the layout: the first file's, if they differ."""
        for fileid in self._files:
            if layout := self._parse(fileid, self._request).layout:
                return layout
        return self._request.layout or "empty"

    def fileids(self, categories: Names = None) -> list[str]:
        """The files' paths from the root: all, or those with a document in these genres."""
        if categories is None:
            return list(self._files)
        wanted = self._known_genres(categories)
        return [fileid for fileid in self._files if wanted & self._genres_in(fileid)]

    def categories(self, fileids: Names = None) -> list[str]:
        """The genres of the documents, sorted."""
        return sorted({genre for name in self._named(fileids) for genre in self._genres_in(name)})

    def words(self, fileids: Names = None, categories: Names = None) -> View[str]:
        """The words, as one sequence."""
        return self._view(self._words, _one, fileids, categories, needs_tags=False)

    def sents(self, fileids: Names = None, categories: Names = None) -> View[list[str]]:
        """The sentences, each a list of words."""
        return self._view(self._sents, len, fileids, categories, needs_tags=False)

    def tagged_words(
        self, fileids: Names = None, categories: Names = None, tagset: str | None = None
    ) -> View[tuple[str, Any]]:
        """The (word, tag) pairs, as one sequence."""
        return self._view(self._tagged_words, _one, fileids, categories, tagset)

    def tagged_sents(
        self, fileids: Names = None, categories: Names = None, tagset: str | None = None
    ) -> View[TaggedSentence]:
        """The sentences, each a list of (word, tag). An unlabelled token's tag is None."""
        return self._view(self._tagged_sents, len, fileids, categories, tagset)

    def tagged_docs(
        self, fileids: Names = None, categories: Names = None, tagset: str | None = None
    ) -> View[Document]:
        """The documents, each a sequence of tagged sentences with `id` and `genre`."""
        query, names = self._query(categories, tagset), self._named(fileids)
        # Only a rule of the user's can make a document span files.
        parts = [[name] for name in names] if self._document in (None, "file") else [names]
        return View(partial(self._documents, query), parts, _document_tokens)

    def parsed_sents(self, fileids: Names = None, categories: Names = None) -> View[Tree]:
        """The trees of a treebank, without traces. Their leaves are the words of `sents`."""
        return self._view(self._trees, _tree_size, fileids, categories, needs_trees=True)

    def partial_sents(
        self, fileids: Names = None, categories: Names = None
    ) -> View[PartialSentence]:
        """The sentences as characters, with whichever boundaries and tags are known."""
        return self._view(self._partial_sents, _characters, fileids, categories)

    def place_of(self, sentence: int, token: int = 0) -> str:
        """The ``file:line`` of a token of `tagged_sents`. The files are read again to find it."""
        query = self._query(None, None)
        records = ((f, record) for f in self._files for record in self._records(query, f))
        fileid, record = next(islice(records, sentence, None))
        return f"{self._files[fileid]}:{list(record.rows)[token] if record.rows else record.line}"

    def raw(self, fileids: Names = None, categories: Names = None) -> str:
        """The decoded text of the files, with LF line ends."""
        having = set(self.fileids(categories))
        paths = [self._files[name] for name in self._named(fileids) if name in having]
        return "".join(f"{line}\n" for path in paths for line in read_lines(path, self._encoding))

    def abspath(self, fileid: str) -> Path:
        """The path of one of the corpus's files."""
        return self._files[self._named(fileid)[0]]

    def abspaths(self, fileids: Names = None) -> list[Path]:
        """The paths of the corpus's files."""
        return [self._files[name] for name in self._named(fileids)]

    def open(self, file: str) -> io.StringIO:
        """One of the corpus's files, decoded."""
        return io.StringIO(self.raw(file))

    def readme(self) -> str:
        """The text of the README file in the root folder."""
        return self._about("README")

    def license(self) -> str:
        """The text of the LICENSE file in the root folder."""
        return self._about("LICENSE")

    def _about(self, name: str) -> str:
        path = min(self._root.glob(f"{name}*"), default=self._root / name)
        return "".join(f"{line}\n" for line in read_lines(path))

    def _choose(self, files: Files) -> Files:
        """Count once a file that is also there gzipped, or as both Treebank .mrg and .pos."""

        def identity(name: str) -> tuple[str, str]:
            stem, ending = split_ending(name)
            if ending in (".mrg", ".pos") and os.path.basename(stem).lower().startswith("wsj_"):
                return os.path.basename(stem), ""
            return stem, ending

        return without_twins(files, identity, lambda name: (split_ending(name)[1], len(name)))

    def _wants(self, document: str) -> bool:
        return True

    def _named(self, fileids: Names) -> list[str]:
        return list(self._files) if fileids is None else known(fileids, self._files, "file id")

    def _genres_in(self, fileid: str) -> set[str]:
        if fileid not in self._genres_by_file:
            runs = self._runs(_Query(replace(self._request, needs_tags=False)), fileid)
            self._genres_by_file[fileid] = {genre for _, genre, _ in runs if genre}
        return self._genres_by_file[fileid]

    def _known_genres(self, categories: str | Iterable[str]) -> set[str]:
        wanted = {categories} if isinstance(categories, str) else set(categories)
        found: set[str] = set()
        for fileid in self._files:
            if wanted <= found:
                break
            found |= self._genres_in(fileid)
        return set(known(sorted(wanted), found, "category"))

    def _query(self, categories: Names, tagset: str | None, **needs: Any) -> _Query:
        if tagset not in (None, "universal", "upos"):
            raise CorpusError(f"unknown tagset {tagset!r}; use None, 'universal' or 'upos'")
        needs["needs_upos"] = tagset == "upos"
        genres = None if categories is None else self._known_genres(categories)
        return _Query(replace(self._request, **needs), genres, tagset == "universal")

    def _view(
        self,
        read: Callable[[_Query, str], Iterator[Any]],
        size: Callable[[Any], int],
        fileids: Names,
        categories: Names,
        tagset: str | None = None,
        **needs: bool,
    ) -> View[Any]:
        query = self._query(categories, tagset, **needs)
        return View(partial(read, query), self._named(fileids), size)

    def _parse(self, fileid: str, request: Request, fallback: Fallback = None) -> Parsed:
        text = Text(self._files[fileid], self._encoding)
        return parse(chain.from_iterable(text.blocks()), replace(request, name=text.name), fallback)

    def _runs(
        self, query: _Query, fileid: str
    ) -> Iterator[tuple[str, str | None, Iterator[Record]]]:
        """The id, genre and sentences of each document that a file marks."""
        stem = split_ending(fileid)[0]
        if match := ONTONOTES_ID.search(split_ending(self._files[fileid].as_posix())[0]):
            stem = match["id"]
        records = self._parse(fileid, query.request, lambda: self.layout).records
        for mark, run in groupby(records, key=lambda record: record.document):
            name = f"{stem}#{mark}" if isinstance(mark, int) else mark or stem
            genre = self._genre(name, fileid)
            if self._wants(name) and (query.genres is None or genre in query.genres):
                sentences = if_annotated(run, name)
                if first := next(sentences, None):
                    yield name, genre, chain([first], sentences)

    def _records(self, query: _Query, fileid: str) -> Iterator[Record]:
        return chain.from_iterable(run for _, _, run in self._runs(query, fileid))

    def _tokens(self, query: _Query, fileid: str, record: Record) -> TaggedSentence:
        if not record.tokens:
            raise CorpusError.at(
                str(self._files[fileid]),
                record.line,
                "some word boundaries are unknown; read this corpus with partial_sents",
            )
        if query.universal:
            return [(word, tag and universal_tag(word, tag)) for word, tag in record.tokens]
        return record.tokens

    def _tagged_sents(self, query: _Query, fileid: str) -> Iterator[TaggedSentence]:
        return (self._tokens(query, fileid, record) for record in self._records(query, fileid))

    def _tagged_words(self, query: _Query, fileid: str) -> Iterator[tuple[str, Any]]:
        return chain.from_iterable(self._tagged_sents(query, fileid))

    def _sents(self, query: _Query, fileid: str) -> Iterator[list[str]]:
        return ([word for word, _ in sentence] for sentence in self._tagged_sents(query, fileid))

    def _words(self, query: _Query, fileid: str) -> Iterator[str]:
        return map(itemgetter(0), self._tagged_words(query, fileid))

    def _partial_sents(self, query: _Query, fileid: str) -> Iterator[PartialSentence]:
        for record in self._records(query, fileid):
            yield record.partial or PartialSentence.from_tagged(record.tokens)

    def _trees(self, query: _Query, fileid: str) -> Iterator[Tree]:
        for record in self._records(query, fileid):
            tree = _tree(record.tree)
            yield tree[0] if not tree.label() and len(tree) == 1 else tree

    def _pieces(self, query: _Query, fileids: list[str]) -> Iterator[Document]:
        """The marked documents, each under the id of the document that it is part of."""
        rule = self._document
        for fileid in fileids:
            for name, genre, records in self._runs(query, fileid):
                if callable(rule):
                    name = str(rule(name))
                elif rule == "section":
                    name = section_of(name, fileid)
                elif rule == "folder":
                    name = os.path.dirname(fileid) or "."
                elif rule == "file":
                    name = split_ending(fileid)[0]
                sentences = (self._tokens(query, fileid, record) for record in records)
                if rule is None and self._document_size:  # a huge file need not be held whole
                    yield from cut(sentences, name, genre, self._document_size)
                else:
                    yield Document(sentences, name, genre)

    def _documents(self, query: _Query, fileids: list[str]) -> Iterator[Document]:
        pieces = partial(self._pieces, query, fileids)
        if self._document is None:
            return pieces()
        if size := self._document_size:
            return chain.from_iterable(cut(d, d.id, d.genre, size) for d in merged(pieces))
        return merged(pieces)


def _tree(node: Any) -> Any:
    return node if isinstance(node, str) else Tree(node[0], list(map(_tree, node[1:])))


def _words(names: Iterable[str]) -> Iterable[str]:
    return names.split() if isinstance(names, str) else names


def _one(_: object) -> int:
    return 1


def _characters(sentence: PartialSentence) -> int:
    return len(sentence.text)


def _document_tokens(document: Document) -> int:
    return sum(map(len, document))


def _tree_size(tree: Tree) -> int:
    return 3 * len(tree.leaves())  # a word costs about three nodes
