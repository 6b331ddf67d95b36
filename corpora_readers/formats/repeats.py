"""Comparing the copies of a partly labelled sentence within one file."""

from collections.abc import Iterable, Iterator
from operator import itemgetter

from corpora_readers.errors import notify
from corpora_readers.formats.records import Record
from corpora_readers.formats.request import Request

# A token's index, or a word's span of characters.
_Place = int | tuple[int, int]


def compare_repeats(records: Iterable[Record], request: Request) -> Iterator[Record]:
    """Pass the records on, refusing copies cut into other words and noting those tagged otherwise.

    Fully labelled sentences are exempt, so that a treebank is not held in memory.
    """
    first_boundaries: dict[tuple[str, int], tuple[bool, int]] = {}
    first_tags: dict[tuple[str, _Place], tuple[str, int]] = {}
    has_notified = False
    for record in records:
        if record.tokens and None not in map(itemgetter(1), record.tokens):
            yield record
            continue
        for gap, is_boundary in _boundaries(record):
            was_boundary, line = first_boundaries.setdefault(gap, (is_boundary, record.line))
            if was_boundary != is_boundary:
                raise request.error(
                    record.line,
                    "contradictory labels: the same sentence is cut into other words at "
                    f"line {line}; correct or remove one of them",
                )
        for word, tag in _tags(record):
            first_tag, line = first_tags.setdefault(word, (tag, record.line))
            if first_tag != tag and not has_notified:
                has_notified = True
                notify(
                    f"{request.name}:{record.line}: the same sentence is labelled differently "
                    f"at line {line}; both are kept"
                )
        yield record


def _boundaries(record: Record) -> Iterator[tuple[tuple[str, int], bool]]:
    if record.partial:
        for i, is_boundary in enumerate(record.partial.boundaries):
            if is_boundary is not None:
                yield (record.partial.text, i), is_boundary


def _tags(record: Record) -> Iterator[tuple[tuple[str, _Place], str]]:
    if record.partial:
        for start, end, tag in record.partial.tags:
            yield (record.partial.text, (start, end)), tag
        return
    # One string, whose hash is kept: a tuple's would be worked out again for every token.
    words = "\0".join([word for word, _ in record.tokens])
    for i, (_, tag) in enumerate(record.tokens):
        if tag is not None:
            yield (words, i), tag
