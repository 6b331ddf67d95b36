"""The contents of a corpus's files, streamed in each shape that a reader gives them in."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, groupby
from operator import attrgetter, itemgetter
from typing import NamedTuple

from nltk.tree import Tree

from corpora_readers.document import Document, TaggedSentence, TaggedWord
from corpora_readers.errors import CorpusError, notify, quoted
from corpora_readers.formats.parsing import Fallback, Parsed, parse
from corpora_readers.formats.records import Node, Record, Request, is_annotated
from corpora_readers.formats.tokens import looks_like_tag
from corpora_readers.grouping import ONTONOTES_ID, Genres, Grouping, Piece, Sentence
from corpora_readers.io.files import Files, split_ending
from corpora_readers.io.text import read_lines
from corpora_readers.partial import PartialSentence
from corpora_readers.selection import Selection
from corpora_readers.tagsets import has_universal_tag, universal_tag


class Query(NamedTuple):
    """What one view wants from each file."""

    request: Request
    genres: Collection[str] | None = None
    is_universal: bool = False


class MarkedDocument(NamedTuple):
    """The records that a file marks as one document."""

    id: str
    genre: str | None
    records: Iterator[Record]


@dataclass
class Contents:
    """A corpus's files, and the options for reading them. Each method streams one file."""

    files: Files
    request: Request
    encoding: str | None
    grouping: Grouping
    genres: Genres
    selection: Selection

    @cached_property
    def layout(self) -> str:
        """The layout of the first file that is not empty."""
        for fileid in self.files:
            if layout := self._parse(fileid, self.request).layout:
                return layout
        return self.request.layout or "empty"

    def marked_documents(self, query: Query, fileid: str) -> Iterator[MarkedDocument]:
        """Those that are wanted and not empty."""
        stem = self._default_id(fileid)
        records = self._parse(fileid, query.request, lambda: self.layout).records
        for mark, run in groupby(records, attrgetter("document")):
            document_id = f"{stem}#{mark}" if isinstance(mark, int) else mark or stem
            genre = self.genres.of(document_id, fileid)
            is_wanted = query.genres is None or genre in query.genres
            if self.selection.wants_document(document_id) and is_wanted:
                kept = _unless_unannotated(run, document_id)
                if kept is not None:
                    yield MarkedDocument(document_id, genre, kept)

    def records(self, query: Query, fileid: str) -> Iterator[Record]:
        documents = self.marked_documents(query, fileid)
        return chain.from_iterable(document.records for document in documents)

    def tagged_sents(self, query: Query, fileid: str) -> Iterator[TaggedSentence]:
        return (self._tokens(query, fileid, record) for record in self.records(query, fileid))

    def tagged_words(self, query: Query, fileid: str) -> Iterator[TaggedWord]:
        return chain.from_iterable(self.tagged_sents(query, fileid))

    def tagged_paras(self, query: Query, fileid: str) -> Iterator[list[TaggedSentence]]:
        for document in self.marked_documents(query, fileid):
            paragraph: list[TaggedSentence] = []
            for record in document.records:
                if record.starts_paragraph and paragraph:
                    yield paragraph
                    paragraph = []
                paragraph.append(self._tokens(query, fileid, record))
            yield paragraph

    def words(self, query: Query, fileid: str) -> Iterator[str]:
        return map(itemgetter(0), self.tagged_words(query, fileid))

    def sents(self, query: Query, fileid: str) -> Iterator[list[str]]:
        return map(_untagged, self.tagged_sents(query, fileid))

    def paras(self, query: Query, fileid: str) -> Iterator[list[list[str]]]:
        return (list(map(_untagged, paragraph)) for paragraph in self.tagged_paras(query, fileid))

    def partial_sents(self, query: Query, fileid: str) -> Iterator[PartialSentence]:
        for record in self.records(query, fileid):
            yield record.partial or PartialSentence.from_tagged(record.tokens)

    def parsed_sents(self, query: Query, fileid: str) -> Iterator[Tree]:
        for record in self.records(query, fileid):
            assert record.tree is not None  # The request needs trees.
            tree = _as_tree(record.tree)
            has_bare_root = not tree.label() and len(tree) == 1
            yield tree[0] if has_bare_root else tree

    def tagged_docs(self, query: Query, fileids: list[str]) -> Iterator[Document]:
        """The documents of some files, among which one may have several pieces."""
        return self.grouping.documents(partial(self._pieces, query, fileids))

    def _pieces(self, query: Query, fileids: list[str]) -> Iterator[Piece]:
        for fileid in fileids:
            for marked in self.marked_documents(query, fileid):
                sentences = map(partial(self._sentence, query, fileid), marked.records)
                yield Piece(self.grouping.document_id(marked.id, fileid), marked.genre, sentences)

    def _parse(self, fileid: str, request: Request, fallback: Fallback | None = None) -> Parsed:
        path = self.files[fileid]
        return parse(read_lines(path, self.encoding), replace(request, name=str(path)), fallback)

    def _default_id(self, fileid: str) -> str:
        """The id of the document in a file that marks none."""
        match = ONTONOTES_ID.search(split_ending(self.files[fileid].as_posix()).stem)
        return match["id"] if match else split_ending(fileid).stem

    def _sentence(self, query: Query, fileid: str, record: Record) -> Sentence:
        return Sentence(self._tokens(query, fileid, record), record.lemmas)

    def _tokens(self, query: Query, fileid: str, record: Record) -> TaggedSentence:
        if not record.tokens:
            raise CorpusError.at(
                str(self.files[fileid]),
                record.line,
                "some word boundaries are unknown; read this corpus with partial_sents",
            )
        if query.is_universal:
            _announce_unknown_tags(record.tokens)
            return [(word, tag and universal_tag(word, tag)) for word, tag in record.tokens]
        return record.tokens


def _unless_unannotated(records: Iterator[Record], document_id: str) -> Iterator[Record] | None:
    """A document's sentences, or None if it is OntoNotes's and has only placeholders for tags."""
    if not ONTONOTES_ID.search(document_id):
        return records
    seen = []
    for record in records:
        seen.append(record)
        if is_annotated(record):
            return chain(seen, records)
    notify("left out documents that are tagged only XX")
    return None


def _announce_unknown_tags(sentence: TaggedSentence) -> None:
    for tag in {tag for _, tag in sentence if tag and not has_universal_tag(tag)}:
        # In a shifted row, a word of the text stands where the tag should.
        name = f"the tag {quoted(tag)}" if looks_like_tag(tag) else "a tag"
        notify(f"{name} is not Penn's, Brown's, TreeTagger's or UPOS, so its universal tag is X")


def _untagged(sentence: TaggedSentence) -> list[str]:
    return [word for word, _ in sentence]


def _as_tree(node: Node) -> Tree:
    label, children = node
    return Tree(label, [child if isinstance(child, str) else _as_tree(child) for child in children])
