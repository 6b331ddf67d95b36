"""The reader that all layouts share: NLTK's verbs over a set of files."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Sized
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TypedDict, TypeVar

from nltk.corpus.reader.api import CategorizedCorpusReader, CorpusReader
from nltk.tree import Tree

from corpora_readers.contents import Contents, Query
from corpora_readers.document import Document, TaggedSentence, TaggedWord
from corpora_readers.errors import CorpusError, quoted
from corpora_readers.formats import make_request
from corpora_readers.formats.records import ColumnsOption
from corpora_readers.grouping import DocumentRule, GenreRule, Genres, Grouping
from corpora_readers.io.files import Names, Paths, announce_left_out, find_files, known
from corpora_readers.io.text import Text, read_lines
from corpora_readers.partial import PartialSentence
from corpora_readers.selection import Selection
from corpora_readers.views import View

T = TypeVar("T")

_TAGSETS = (None, "universal", "upos")
_NODES_A_WORD = 3  # roughly, in a treebank


class ReaderOptions(TypedDict, total=False):
    """The options that every reader takes. `open_corpus` describes them."""

    layout: str | None
    columns: ColumnsOption
    encoding: str | None
    quoting: str | None
    document: DocumentRule
    document_size: int | None
    genre: GenreRule
    tags: Iterable[str] | None
    drop_edited: bool


class Reader(CategorizedCorpusReader, CorpusReader):
    r"""A tagged corpus in any layout. `open_corpus` makes one, and describes the options.

    Methods take `fileids` and `categories`, each a name or several, and return lazy views.
    Those with tags take `tagset`: None for the tags as written, ``"universal"`` for NLTK's 12,
    or ``"upos"`` for the corpus's own UPOS tags.

    NLTK's constructors are not called, since they refuse files outside NLTK's data folders.
    `selection` is for subclasses.

    Examples
    --------
    >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n")
    >>> Reader("a.txt").layout
    'word/TAG'
    """

    _ONLY_TABLES = False  # Whether a file that is not in columns is refused.

    def __init__(
        self,
        path: Paths,
        fileids: Names = None,
        *,
        layout: str | None = None,
        columns: ColumnsOption = None,
        encoding: str | None = None,
        quoting: str | None = None,
        document: DocumentRule = None,
        document_size: int | None = None,
        genre: GenreRule = None,
        tags: Iterable[str] | None = None,
        drop_edited: bool = False,
        selection: Selection | None = None,
    ) -> None:
        grouping = Grouping(document, document_size)
        allowed_tags = tags.split() if isinstance(tags, str) else tags
        request = replace(
            make_request("", layout, columns, quoting),
            document_key=grouping.key,
            allowed_tags=None if allowed_tags is None else frozenset(allowed_tags),
            drop_edited=drop_edited,
            needs_table=self._ONLY_TABLES,
        )
        selection = selection or Selection(encoding)
        found = find_files(path, fileids)
        announce_left_out(found.root, found.left_out)
        self._root = found.root
        self._files = selection.choose_files(found.files)
        self._contents = Contents(
            self._files, request, encoding, grouping, Genres(genre), selection
        )
        self._genres_by_file: dict[str, set[str]] = {}

    def __repr__(self) -> str:
        return f"<{type(self).__name__} in {str(self._root)!r}>"

    @property
    def root(self) -> Path:
        """The folder that the file ids start from."""
        return self._root

    @property
    def layout(self) -> str:
        """The name of the layout: the first file's, if they differ."""
        return self._contents.layout

    def fileids(self, categories: Names = None) -> list[str]:
        """The files' paths from the root: all, or those with a document in these genres.

        Examples
        --------
        >>> Path("ward").mkdir()
        >>> _ = Path("ward/a.txt").write_text("Stable/JJ")
        >>> Reader(".").fileids("ward")
        ['ward/a.txt']
        """
        if categories is None:
            return list(self._files)
        wanted = self._known_genres(categories)
        return [fileid for fileid in self._files if wanted & self._genres_in(fileid)]

    def categories(self, fileids: Names = None) -> list[str]:
        """The genres of the documents, sorted.

        Examples
        --------
        >>> Path("ward").mkdir()
        >>> _ = Path("ward/a.txt").write_text("Stable/JJ")
        >>> Reader(".").categories()
        ['ward']
        """
        return sorted({genre for name in self._named(fileids) for genre in self._genres_in(name)})

    def words(self, fileids: Names = None, categories: Names = None) -> View[str]:
        r"""The words, as one sequence.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").words()
        ['Pain', 'eased', 'Stable']
        """
        return self._view(self._contents.words, self._words_query(categories), fileids, _one)

    def sents(self, fileids: Names = None, categories: Names = None) -> View[list[str]]:
        r"""The sentences, each a list of words.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").sents()
        [['Pain', 'eased'], ['Stable']]
        """
        return self._view(self._contents.sents, self._words_query(categories), fileids, len)

    def paras(self, fileids: Names = None, categories: Names = None) -> View[list[list[str]]]:
        r"""The paragraphs, each a list of sentences. A document that marks none is one.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").paras()
        [[['Pain', 'eased']], [['Stable']]]
        """
        query = self._words_query(categories)
        return self._view(self._contents.paras, query, fileids, _total_length)

    def tagged_words(
        self, fileids: Names = None, categories: Names = None, tagset: str | None = None
    ) -> View[TaggedWord]:
        r"""The (word, tag) pairs, as one sequence.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").tagged_words(tagset="universal")
        [('Pain', 'NOUN'), ('eased', 'VERB'), ...]
        """
        query = self._query(categories, tagset)
        return self._view(self._contents.tagged_words, query, fileids, _one)

    def tagged_sents(
        self, fileids: Names = None, categories: Names = None, tagset: str | None = None
    ) -> View[TaggedSentence]:
        r"""The sentences, each a list of (word, tag). An unlabelled token's tag is None.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").tagged_sents()[0]
        [('Pain', 'NN'), ('eased', 'VBD')]
        """
        query = self._query(categories, tagset)
        return self._view(self._contents.tagged_sents, query, fileids, len)

    def tagged_paras(
        self, fileids: Names = None, categories: Names = None, tagset: str | None = None
    ) -> View[list[TaggedSentence]]:
        r"""The paragraphs of `paras`, each a list of tagged sentences.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").tagged_paras()[1]
        [[('Stable', 'JJ')]]
        """
        query = self._query(categories, tagset)
        return self._view(self._contents.tagged_paras, query, fileids, _total_length)

    def tagged_docs(
        self, fileids: Names = None, categories: Names = None, tagset: str | None = None
    ) -> View[Document]:
        r"""The documents, each a sequence of tagged sentences with `id`, `genre` and `lemmas`.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").tagged_docs()
        [<Document 'a', 2 sentences>]
        """
        query = self._query(categories, tagset)
        query = query._replace(request=replace(query.request, wants_lemmas=True))
        read = partial(self._contents.tagged_docs, query)
        names = self._named(fileids)
        parts = [names] if self._contents.grouping.spans_files else [[name] for name in names]
        return View(read, parts, _total_length)

    def parsed_sents(self, fileids: Names = None, categories: Names = None) -> View[Tree]:
        """The trees of a treebank, without traces. Their leaves are the words of `sents`.

        Examples
        --------
        >>> _ = Path("a.mrg").write_text("( (S (-NONE- *) (VB Go)) )")
        >>> print(Reader("a.mrg").parsed_sents()[0])
        (S (VB Go))
        """
        query = self._query(categories)
        query = query._replace(request=replace(query.request, needs_trees=True))
        return self._view(self._contents.parsed_sents, query, fileids, _tree_size)

    def partial_sents(
        self, fileids: Names = None, categories: Names = None
    ) -> View[PartialSentence]:
        r"""The sentences as characters, with whichever boundaries and tags are known.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").partial_sents()[0].tags
        ((0, 4, 'NN'), (4, 9, 'VBD'))
        """
        query = self._query(categories)
        return self._view(self._contents.partial_sents, query, fileids, _characters)

    def place_of(self, sentence: int, token: int = 0) -> str:
        r"""The ``file:line`` of a token of `tagged_sents`. The files are read again to find it.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").place_of(1)
        '...a.txt:3'
        """
        query = self._query(None)
        records = (
            (path, record)
            for fileid, path in self._files.items()
            for record in self._contents.records(query, fileid)
        )
        for path, record in islice(records, sentence, sentence + 1):
            return f"{path}:{record.token_lines[token] if record.token_lines else record.line}"
        raise IndexError(f"the corpus has no sentence {sentence}")

    def raw(self, fileids: Names = None, categories: Names = None) -> str:
        r"""The decoded text of the files, with LF line ends.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").raw()
        'Pain/NN eased/VBD\n\nStable/JJ\n'
        """
        in_genres = set(self.fileids(categories))
        paths = [self._files[name] for name in self._named(fileids) if name in in_genres]
        return "".join(_whole_text(path, self._contents.encoding) for path in paths)

    def open(self, file: str) -> io.StringIO:
        r"""One of the corpus's files, decoded.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").open("a.txt").readline()
        'Pain/NN eased/VBD\n'
        """
        return io.StringIO(self.raw(file))

    def encoding(self, file: str) -> str:
        r"""The encoding of one of the corpus's files, which is read to find it.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").encoding("a.txt")
        'utf-8'
        """
        text = Text(self.abspath(file), self._contents.encoding)
        for _ in text.pieces():
            pass
        return text.encoding

    def abspath(self, fileid: str) -> Path:
        r"""The path of one of the corpus's files.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").abspath("a.txt").is_absolute()
        True
        """
        return self._files[self._named(fileid)[0]]

    def abspaths(
        self, fileids: Names = None, include_encoding: bool = False, include_fileid: bool = False
    ) -> list[Path] | list[tuple[Path | str, ...]]:
        r"""The paths of the corpus's files, or tuples of each with its encoding or id, or both.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Pain/NN eased/VBD\n\nStable/JJ\n")
        >>> Reader("a.txt").abspaths(include_fileid=True)
        [(...a.txt'), 'a.txt')]
        """
        names = self._named(fileids)
        paths = [self._files[name] for name in names]
        details = []
        if include_encoding:
            details.append([self.encoding(name) for name in names])
        if include_fileid:
            details.append(names)
        return list(zip(paths, *details, strict=True)) if details else paths

    def readme(self) -> str:
        """The text of the README file in the root folder.

        Examples
        --------
        >>> _ = Path("a.txt").write_text("Stable/JJ")
        >>> _ = Path("README.md").write_text("Invented notes.")
        >>> Reader(".").readme().strip()
        'Invented notes.'
        """
        return self._documentation("README", "readme")

    def license(self) -> str:
        """The text of the LICENSE file in the root folder, as for `readme`."""
        return self._documentation("LICENSE", "licen[cs]e")

    def citation(self) -> str:
        """The text of the CITATION file in the root folder, as for `readme`."""
        return self._documentation("CITATION", "citation")

    def _documentation(self, name: str, pattern: str) -> str:
        corpus_files = set(self._files.values())
        for path in sorted(self._root.iterdir(), key=lambda path: (len(path.stem), path.name)):
            if re.match(pattern, path.name.lower()) and path not in corpus_files:
                return _whole_text(path, None)
        raise CorpusError(f"{self._root}: the folder has no {name} file")

    def _named(self, fileids: Names) -> list[str]:
        return list(self._files) if fileids is None else known(fileids, self._files, "file id")

    def _genres_in(self, fileid: str) -> set[str]:
        if fileid not in self._genres_by_file:
            documents = self._contents.marked_documents(self._words_query(None), fileid)
            self._genres_by_file[fileid] = {marked.genre for marked in documents if marked.genre}
        return self._genres_by_file[fileid]

    def _known_genres(self, categories: str | Iterable[str]) -> set[str]:
        wanted = {categories} if isinstance(categories, str) else set(categories)
        found: set[str] = set()
        for fileid in self._files:
            if wanted <= found:
                break
            found |= self._genres_in(fileid)
        return set(known(sorted(wanted), found, "category"))

    def _query(self, categories: Names, tagset: str | None = None) -> Query:
        tagset = tagset or None  # NLTK takes "" for the default.
        if tagset not in _TAGSETS:
            raise CorpusError(f"unknown tagset {quoted(tagset)}; use None, 'universal' or 'upos'")
        return Query(
            request=replace(self._contents.request, needs_upos=tagset == "upos"),
            genres=None if categories is None else self._known_genres(categories),
            is_universal=tagset == "universal",
        )

    def _words_query(self, categories: Names) -> Query:
        query = self._query(categories)
        return query._replace(request=replace(query.request, needs_tags=False))

    def _view(
        self,
        read: Callable[[Query, str], Iterator[T]],
        query: Query,
        fileids: Names,
        size: Callable[[T], int],
    ) -> View[T]:
        return View(partial(read, query), self._named(fileids), size)


def _whole_text(path: Path, encoding: str | None) -> str:
    return "".join(f"{line}\n" for line in read_lines(path, encoding))


# The sizes of a view's items, in tokens. They are functions, not lambdas, so that views pickle.


def _one(_: object) -> int:
    return 1


def _total_length(sentences: Iterable[Sized]) -> int:
    return sum(map(len, sentences))


def _characters(sentence: PartialSentence) -> int:
    return len(sentence.text)


def _tree_size(tree: Tree) -> int:
    return _NODES_A_WORD * len(tree.leaves())
