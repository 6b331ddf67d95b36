"""What every layout's parser is asked, and what it answers."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from operator import itemgetter
from typing import Any, NamedTuple

from ..document import TaggedSentence
from ..errors import CorpusError, Malformed
from ..partial import PartialSentence
from .words import unquote

MAX_SENTENCE_LENGTH = 100_000


@dataclass(frozen=True)
class Request:
    """How to read one file."""

    name: str = ""
    layout: str | None = None
    columns: tuple[int, int] | None = None
    document_key: int | str | None = None  # a column's number or heading, or a comment's key
    allowed_tags: Collection[str] | None = None
    drop_edited: bool = False
    needs_tags: bool = True
    needs_trees: bool = False
    needs_upos: bool = False

    def error(self, line: int, problem: object) -> CorpusError:
        return CorpusError.at(self.name, line, problem)


class Record(NamedTuple):
    """One sentence of a file."""

    line: int
    tokens: TaggedSentence  # empty if the word boundaries are not all known
    document: str | int | None = None  # an id, or the serial number of a mark without one
    rows: Collection[int] = ()  # in a column file, the line of each token
    width: int = 0  # and the number of cells in each
    tree: list[Any] | None = None  # [label, child, ...]
    partial: PartialSentence | None = None


class Tags(dict[str, str | None]):
    """Maps a tag as written to the tag as read, so each distinct one is checked only once."""

    def __init__(self, request: Request, alternatives: bool = False) -> None:
        self._allowed = request.allowed_tags
        self._alternatives = alternatives

    def __missing__(self, written: str) -> str | None:
        tag = unquote(written.strip(" "))
        if self._alternatives:
            tag = tag.partition("|")[0] or tag  # JJ|VBN
        if not tag:
            raise Malformed("the tag is empty; write _ for an unlabelled token")
        if tag != "_" and self._allowed is not None and tag not in self._allowed:
            # The tag is not shown: in a shifted row it would be a word of the text.
            allowed = " ".join(sorted(self._allowed))
            raise Malformed(f"the label is outside the tag set; use one of: {allowed}")
        self[written] = None if tag == "_" else tag
        return self[written]


def check_length(tokens: TaggedSentence) -> None:
    if len(tokens) > MAX_SENTENCE_LENGTH:
        raise Malformed(
            f"the sentence is longer than the limit of {MAX_SENTENCE_LENGTH:,} tokens; "
            "mark where the sentences end"
        )


def consistent(records: Iterable[Record], request: Request) -> Iterator[Record]:
    """Refuse a partly labelled sentence that contradicts an earlier copy of itself.

    Fully labelled sentences are exempt: treebanks do tag a repeated sentence in two ways.
    """
    earlier: dict[object, dict[object, tuple[object, int]]] = {}
    for record in records:
        if None in map(itemgetter(1), record.tokens) or not record.tokens:
            text, labels = _labels(record)
            for place, label in labels:
                first, line = earlier.setdefault(text, {}).setdefault(place, (label, record.line))
                if first != label:
                    raise request.error(
                        record.line,
                        f"contradictory labels: the same sentence is labelled differently at "
                        f"line {line}; correct or remove one of them",
                    )
        yield record


def _labels(record: Record) -> tuple[object, list[tuple[object, object]]]:
    if partial := record.partial:
        cuts = [(i, cut) for i, cut in enumerate(partial.boundaries) if cut is not None]
        return partial.text, [*cuts, *(((start, end), tag) for start, end, tag in partial.tags)]
    words, tags = zip(*record.tokens, strict=True)
    return words, [(i, tag) for i, tag in enumerate(tags) if tag is not None]
