"""Sentences into documents, and documents into genres."""

import posixpath
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import count, islice
from typing import NamedTuple

from corpora_readers.document import Document, Lemmas, TaggedSentence
from corpora_readers.errors import CorpusError
from corpora_readers.formats.records import Column
from corpora_readers.io.files import compile_option, split_ending

DocumentRule = int | str | Callable[[str], object] | None
GenreRule = str | re.Pattern[str] | Callable[[str], str | None] | None

ONTONOTES_ID = re.compile(
    r"(?:^|/)(?P<id>(?P<genre>bc|bn|mz|nw|pt|tc|wb)/(?P<source>[^/]+)/(?P<section>\d+)/[^/]+)$"
)
_WELL_KNOWN_GENRES = [
    re.compile(r"^(answers|email|newsgroup|reviews|weblog)-"),  # EWT
    re.compile(r"(?:^|/)(?:GUM|GENTLE)_([a-z]+)_"),
    re.compile(r"(?:^|/)(bc|bn|mz|nw|pt|tc|wb)/[^/]+/\d+/[^/]+$"),  # OntoNotes
]
_WSJ_ID = re.compile(r"wsj_(?P<section>\d\d)\d\d$", re.IGNORECASE)
_SPLIT = re.compile(r"train(ing)?|dev(elopment)?|val(id(ation)?)?|test(ing)?", re.IGNORECASE)


class Sentence(NamedTuple):
    """A sentence's tagged words, and their lemmas if its file has a place for them."""

    tokens: TaggedSentence
    lemmas: Lemmas | None


class Piece(NamedTuple):
    """A run of sentences that a file marks as one document. They can be read once."""

    document_id: str
    genre: str | None
    sentences: Iterable[Sentence]


class Grouping:
    """What makes a document, by the `document` and `document_size` options of `open_corpus`."""

    def __init__(self, rule: DocumentRule, size: int | None) -> None:
        if isinstance(rule, str) and rule.isdecimal():
            rule = int(rule)
        if isinstance(rule, int) and rule < 0:
            raise CorpusError(f"document is {rule}; columns are counted from 0")
        if size is not None and size < 1:
            raise CorpusError(f"document_size is {size}; give 1 or more sentences")
        self._rule = rule
        self._size = size

    @property
    def key(self) -> Column | None:
        """The column or the comment's key that names each sentence's document, if one does."""
        rule = self._rule
        if callable(rule) or rule in ("file", "section", "folder"):
            return None
        return rule.lstrip("# ") if isinstance(rule, str) else rule

    @property
    def spans_files(self) -> bool:
        """Whether a document may have pieces in several files."""
        return self._rule not in (None, "file")

    def document_id(self, piece_id: str, fileid: str) -> str:
        """The id of the document that a piece belongs to."""
        if callable(self._rule):
            return str(self._rule(piece_id))
        if self._rule == "section":
            return _section(piece_id, fileid)
        if self._rule == "folder":
            return _folder(fileid)
        if self._rule == "file":
            return split_ending(fileid).stem
        return piece_id

    def documents(self, read_pieces: Callable[[], Iterable[Piece]]) -> Iterator[Document]:
        """The documents of some pieces, which are read twice if they may need joining."""
        pieces = read_pieces() if self._rule is None else _joined(read_pieces)
        for piece in pieces:
            if self._size:
                yield from _blocks(piece, self._size)
            else:
                yield _document(list(piece.sentences), piece.document_id, piece.genre)


class Genres:
    """Finds a document's genre, by the `genre` option of `open_corpus`."""

    def __init__(self, rule: GenreRule) -> None:
        if isinstance(rule, str) and rule != "folder":
            rule = compile_option("genre", rule)
        self._rule = rule

    def of(self, document_id: str, fileid: str) -> str | None:
        """The genre that a document's id, or else its file's, shows.

        Examples
        --------
        >>> Genres(None).of("GUM_bio_ann", "all.conllu"), Genres(None).of("a", "train/news/a.tsv")
        ('bio', 'news')
        """
        if callable(self._rule):
            return self._rule(document_id)
        if isinstance(self._rule, re.Pattern):
            return _first_match([self._rule], document_id, fileid)
        if self._rule is None and (genre := _first_match(_WELL_KNOWN_GENRES, document_id, fileid)):
            return genre
        folders = fileid.split("/")[:-1]
        return next((folder for folder in folders if not _SPLIT.fullmatch(folder)), None)


def _first_match(patterns: list[re.Pattern[str]], *names: str) -> str | None:
    for name in names:
        for pattern in patterns:
            if match := pattern.search(name):
                return match[1] if pattern.groups else match[0]
    return None


def _section(piece_id: str, fileid: str) -> str:
    """OntoNotes's or the Wall Street Journal's section, and otherwise the file's folder."""
    if match := ONTONOTES_ID.search(piece_id):
        return posixpath.dirname(match["id"])
    if match := _WSJ_ID.search(piece_id):
        return f"wsj/{match['section']}"
    return _folder(fileid)


def _folder(fileid: str) -> str:
    return posixpath.dirname(fileid) or "."


def _document(sentences: list[Sentence], document_id: str, genre: str | None) -> Document:
    lemmas = None
    if any(any(sentence.lemmas or ()) for sentence in sentences):
        lemmas = [sentence.lemmas or [None] * len(sentence.tokens) for sentence in sentences]
    return Document([sentence.tokens for sentence in sentences], document_id, genre, lemmas=lemmas)


def _blocks(piece: Piece, size: int) -> Iterator[Document]:
    """Documents of `size` sentences each, so that a huge file need not be held whole."""
    sentences = iter(piece.sentences)
    for number in count(1):
        block = list(islice(sentences, size))
        if not block:
            return
        yield _document(block, f"{piece.document_id}#{number}", piece.genre)


def _joined(read_pieces: Callable[[], Iterable[Piece]]) -> Iterator[Piece]:
    """Join the pieces that share an id. Counting them first lets each go as soon as it is whole."""
    missing = Counter(piece.document_id for piece in read_pieces())
    genres: dict[str, str | None] = {}
    waiting: dict[str, list[Sentence]] = {}
    for piece in read_pieces():
        genres.setdefault(piece.document_id, piece.genre)
        waiting.setdefault(piece.document_id, []).extend(piece.sentences)
        missing[piece.document_id] -= 1
        while waiting:
            oldest = next(iter(waiting))
            if missing[oldest]:
                break
            yield Piece(oldest, genres.pop(oldest), waiting.pop(oldest))
