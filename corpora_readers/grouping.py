"""Sentences into documents, and documents into genres."""

import posixpath
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

from .document import Document, TaggedSentence
from .errors import CorpusWarning
from .files import compile_option
from .layouts.records import Record

DocumentRule = int | str | Callable[[str], Any] | None
GenreRule = str | re.Pattern[str] | Callable[[str], str | None] | None

ONTONOTES_ID = re.compile(
    r"(?:^|/)(?P<id>(?P<genre>bc|bn|mz|nw|pt|tc|wb)/(?P<source>[^/]+)/(?P<section>\d+)/[^/]+)$"
)
_WELL_KNOWN_GENRES = [
    re.compile(r"^(answers|email|newsgroup|reviews|weblog)-"),  # EWT
    re.compile(r"(?:^|/)(?:GUM|GENTLE)_([a-z]+)_"),
    re.compile(r"(?:^|/)(bc|bn|mz|nw|pt|tc|wb)/[^/]+/\d+/[^/]+$"),  # OntoNotes
]
_SPLIT = re.compile(r"train(ing)?|dev(elopment)?|val(id(ation)?)?|test(ing)?", re.IGNORECASE)


class Genres:
    """Finds a document's genre from its id and its file's."""

    def __init__(self, rule: GenreRule) -> None:
        if isinstance(rule, str) and rule != "folder":
            rule = compile_option("genre", rule)
        self._rule = rule

    def __call__(self, document: str, fileid: str) -> str | None:
        rule = self._rule
        if callable(rule):
            return rule(document)
        if isinstance(rule, re.Pattern):
            return _search([rule], document, fileid)
        folders = (name for name in fileid.split("/")[:-1] if not _SPLIT.fullmatch(name))
        genre = None if rule == "folder" else _search(_WELL_KNOWN_GENRES, document, fileid)
        return genre or next(folders, None)


def _search(patterns: list[re.Pattern[str]], *names: str) -> str | None:
    matches = (pattern.search(name) for name in names for pattern in patterns)
    return next((match[min(match.re.groups, 1)] for match in matches if match), None)


def section_of(document: str, fileid: str) -> str:
    """OntoNotes's or the Wall Street Journal's section, and otherwise the file's folder."""
    if match := ONTONOTES_ID.search(document):
        return posixpath.dirname(match["id"])
    if match := re.search(r"(?i)wsj_(\d\d)\d\d$", document):
        return f"wsj/{match[1]}"
    return posixpath.dirname(fileid) or "."


def is_annotated(record: Record) -> bool:
    """Whether a sentence has a tag other than OntoNotes's placeholders."""
    return any(tag not in ("XX", "VERB") for _, tag in record.tokens)


def if_annotated(records: Iterator[Record], document: str) -> Iterator[Record]:
    """The sentences of a document, or nothing if it is OntoNotes's and is not annotated."""
    if not ONTONOTES_ID.search(document):
        return records
    held = []
    for record in records:
        held.append(record)
        if is_annotated(record):
            return chain(held, records)
    warnings.warn("left out documents that are tagged only XX", CorpusWarning, stacklevel=1)
    return iter(())


def cut(
    sentences: Iterable[TaggedSentence], name: str, genre: str | None, size: int
) -> Iterator[Document]:
    """Documents of `size` sentences each."""
    rest = iter(sentences)
    for number, block in enumerate(iter(lambda: list(islice(rest, size)), []), 1):
        yield Document(block, f"{name}#{number}", genre)


def merged(pieces: Callable[[], Iterable[Document]]) -> Iterator[Document]:
    """Join the pieces that share an id. Counting them first lets each go as soon as it is whole."""
    missing = Counter(piece.id for piece in pieces())
    waiting: dict[str, tuple[list[TaggedSentence], str | None]] = {}
    for piece in pieces():
        sentences, genre = waiting.setdefault(piece.id, ([], piece.genre))
        sentences += piece
        missing[piece.id] -= 1
        while waiting and not missing[first := next(iter(waiting))]:
            sentences, genre = waiting.pop(first)
            yield Document(sentences, first, genre)
