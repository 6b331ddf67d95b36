"""From a file's lines to its layout and its records."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from operator import itemgetter
from typing import NamedTuple

from corpora_readers.errors import Malformed, notify
from corpora_readers.formats import PARSERS
from corpora_readers.formats.columns.finding import (
    describe_unknown_table,
    find_bare_table,
    find_headed_table,
    find_one_column,
    find_plain_table,
)
from corpora_readers.formats.columns.reading import read_table
from corpora_readers.formats.columns.sample import sort_lines
from corpora_readers.formats.columns.table import Table
from corpora_readers.formats.detection import detect_text_layout, has_japanese_tags, has_trees
from corpora_readers.formats.kytea import KYTEA_LAYOUTS
from corpora_readers.formats.records import Record, Request
from corpora_readers.formats.tokens import is_familiar_tag
from corpora_readers.io.foreign import refuse_markup
from corpora_readers.tables.rows import BLANK, CSV_SEPARATORS, MAX_COLUMNS, TOO_MANY_CELLS

#: Names a layout to try on a file whose own is unclear.
Fallback = Callable[[], str]
# A token's index, or a word's span of characters.
_Place = int | tuple[int, int]

_OPENING_ROWS = 8  # that may settle the layout alone
_LONGEST_OPENING_LINE = 10_000
_HEAD_ROWS = 100  # that detection sees
_HEAD_ROWS_WITHOUT_GAP = 500  # that it waits for a blank line, before it concludes there is none
_HEAD_LINES = 10_000  # with comments and blank lines
_HEAD_CHARACTERS = 1_000_000


class Parsed(NamedTuple):
    """A file whose layout is known, and whose sentences are still to be read.

    Attributes
    ----------
    layout : str or None
        None if the file is empty.
    table : Table or None
        For a file with a token on each row.
    records : iterator of Record
    """

    layout: str | None
    table: Table | None
    records: Iterator[Record]


def parse(lines: Iterable[str], request: Request, fallback: Fallback | None = None) -> Parsed:
    """Detect the layout unless it is stated, and start to read.

    Examples
    --------
    >>> parsed = parse(["Pain/NN eased/VBD"], Request())
    >>> parsed.layout, next(parsed.records).tokens
    ('word/TAG', [('Pain', 'NN'), ('eased', 'VBD')])
    """
    lines = iter(lines)
    first_lines = _take_opening(lines)
    found = _at_a_glance(first_lines, request)
    if found is None:
        lines = chain(first_lines, lines)
        first_lines = _take_first_lines(lines)
    start = next((n for n, line in enumerate(first_lines, 1) if line.strip(BLANK)), 0)
    if not start and len(first_lines) < _HEAD_LINES:
        return Parsed(None, None, iter(()))
    try:
        found = found or _settle_layout(first_lines, request, fallback)
        _check_needs(found, request)
    except Malformed as problem:
        raise request.error(start, problem) from None

    lines = chain(first_lines, lines)
    if isinstance(found, Table):
        parsed = Parsed(found.layout, found, read_table(found, lines, request))
    else:
        parsed = Parsed(found, None, PARSERS[found](lines, request))
    may_be_partial = parsed.table or (found in KYTEA_LAYOUTS and found != "kytea-dictionary")
    if request.needs_tags and may_be_partial:
        return parsed._replace(records=_compare_repeats(parsed.records, request))
    return parsed


def identify(first_lines: list[str], request: Request) -> Table | str | None:
    """The table, or else the name of the layout, that a file's first lines show."""
    if request.layout in PARSERS:
        if request.columns:
            raise Malformed(f"{request.layout} has no columns; drop the columns option")
        return request.layout
    head = sort_lines(first_lines)
    if table := find_headed_table(head, request):
        return table
    if request.layout or request.columns:
        return find_bare_table(head, request)
    if not head.is_vertical:
        refuse_markup(request.name, first_lines)
    return (
        detect_text_layout([line.text for line in head.lines] if head.is_vertical else first_lines)
        or find_bare_table(head, request)
        or ("kytea" if has_japanese_tags(first_lines) else None)
    )


def _take_opening(lines: Iterator[str]) -> list[str]:
    """The first few lines, and on to the end of their sentence if that is near."""
    taken: list[str] = []
    rows = 0
    for line in islice(lines, _HEAD_ROWS):
        taken.append(line)
        if line and line[0] != "#":
            rows += 1
        if (not line and rows >= _OPENING_ROWS) or len(line) > _LONGEST_OPENING_LINE:
            break
    return taken


def _at_a_glance(opening: list[str], request: Request) -> Table | str | None:
    """A treebank's layout that its opening puts beyond doubt.

    Looking at a hundred rows would take longer than reading a short file does.
    """
    first_row = next((line for line in opening if line and line[0] != "#"), "")
    if request.layout or request.columns or not first_row:
        return None
    if first_row.startswith("(") and "\t" not in first_row:
        return "trees" if has_trees(opening[: 2 * _OPENING_ROWS]) else None
    has_tag = any(cell != "POS" and is_familiar_tag(cell) for cell in first_row.split("\t")[1:5])
    if not has_tag or opening[-1]:
        return None
    head = sort_lines(opening)
    if len(head.lines) < _OPENING_ROWS or head.elements:
        return None
    return find_plain_table(head, request)


def _take_first_lines(lines: Iterator[str]) -> list[str]:
    taken = []
    rows = 0
    characters = 0
    wanted = _HEAD_ROWS_WITHOUT_GAP
    for line in islice(lines, _HEAD_LINES):
        taken.append(line)
        characters += len(line)
        text = line.lstrip(BLANK)
        if text and text[0] != "#":
            rows += 1
        elif not text and rows:
            wanted = _HEAD_ROWS
        if rows >= wanted or characters > _HEAD_CHARACTERS:
            break
    return taken


def _settle_layout(
    first_lines: list[str], request: Request, fallback: Fallback | None
) -> Table | str:
    found = identify(first_lines, request)
    # KyTea's format is never assumed, since any text at all would pass for it.
    if not found and fallback and (assumed := fallback()) not in (*KYTEA_LAYOUTS, "one-column"):
        found = identify(first_lines, replace(request, layout=assumed))
    if found:
        return found
    if any(line.count(mark) >= MAX_COLUMNS for line in first_lines for mark in CSV_SEPARATORS):
        raise Malformed(TOO_MANY_CELLS)
    head = sort_lines(first_lines)
    if table := find_one_column(head, request):
        return table
    if description := describe_unknown_table(head):
        raise Malformed(
            "cannot tell the layout; give the columns option (the word's and the tag's, from 0) "
            f"or the layout option; {description}"
        )
    raise Malformed(
        "cannot tell the layout; if this is tagged text, give the layout option or the columns "
        "option (the word's and the tag's, from 0); if not, leave it out with the fileids option"
    )


def _check_needs(found: Table | str, request: Request) -> None:
    layout = found.layout if isinstance(found, Table) else found
    if request.needs_trees and layout not in ("trees", "onf"):
        raise Malformed(f"the layout is {layout}; parsed_sents needs Penn trees")
    if isinstance(found, Table):
        return
    if request.needs_table:
        raise Malformed(f"expected columns, found the layout {layout}; read it with open_corpus")
    if request.document_key is not None:
        raise Malformed(f"{layout} has no columns or comments; check the document option")


def _compare_repeats(records: Iterable[Record], request: Request) -> Iterator[Record]:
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
