"""Why a table cannot be read, in words that name its columns and quote none of its rows."""

import re

from corpora_readers.errors import Malformed, quoted, shortened
from corpora_readers.formats.request import Request
from corpora_readers.formats.tables import headings
from corpora_readers.formats.tables.dialect import TAB
from corpora_readers.formats.tables.sample import Head, Sample, possible_samples
from corpora_readers.formats.tables.table import Header, Table, TagColumn
from corpora_readers.formats.tags import NUMBERS_FOR_TAGS, is_number

_LONGEST_DESCRIPTION = 300  # characters about the columns in a message
_MOST_COLUMNS_DESCRIBED = 30
_LIKE_A_SENTENCE = re.compile(r"(\S+\s+){3}|\s.*[.!?]$")


def check_table(table: Table, sample: Sample, request: Request) -> None:
    """Refuse a table whose words are no words, or whose tags are no tags."""
    lacks_tags = table.tag_column in (TagColumn.NEW, TagColumn.UNKNOWN)
    needed = max(table.word, table.document or 0, 0 if lacks_tags else table.tag)
    width = table.width
    if table.header and table.word >= len(table.header.headings):  # A named layout can be wider.
        width = len(table.header.headings)
    if needed >= width:
        raise Malformed(
            f"column {needed} is needed, but the rows have only {width} columns, "
            "counted from 0; check the layout, columns and document options"
        )
    is_stated = bool(request.columns or request.layout)
    is_headed_text = table.header and headings.plain(table.header.headings[table.word]) == "text"
    if not is_stated and sample.holds_texts(table.word, words=2 if is_headed_text else 3):
        raise Malformed(
            f"column {table.word} holds whole texts, not a token on each row; "
            f"{describe_columns(sample, table.header)}; "
            "to tag the texts, give the text-field option"
        )
    if not lacks_tags and sample.holds_entities(table.tag):
        raise Malformed(entities_problem(sample, table.header, table.word))
    if lacks_tags and request.needs_tags:
        raise Malformed(_why_no_tags(table, sample))


def _why_no_tags(table: Table, sample: Sample) -> str:
    if sample.width == 1:
        return "the file has a word on each row and no tags; `nltk-dms tag` can add them"
    names = [headings.plain(name) for name in table.header.headings] if table.header else []
    if any(map(sample.holds_numbers, headings.columns_named(headings.ANY_TAG, names))):
        return NUMBERS_FOR_TAGS
    if any(map(sample.holds_entities, range(sample.width))):
        return entities_problem(sample, table.header, table.word)
    return (
        f"cannot tell that any column has the tags; {describe_columns(sample, table.header)}; "
        "give the columns option (the word's and the tag's)"
    )


def entities_problem(sample: Sample, header: Header | None, word: int) -> str:
    """The refusal of a file whose only labels are those of named entities."""
    return (
        "the file has entity labels and no part-of-speech column; "
        f"{describe_columns(sample, header)}; "
        "if another column holds the tags, give the columns option "
        f"(in tagging, {word},{sample.width} adds a column)"
    )


def describe_columns(sample: Sample, header: Header | None) -> str:
    """The columns by their headings, or else by their kind, since a row may be private.

    Examples
    --------
    >>> from corpora_readers.formats.tables.sample import sort_lines
    >>> describe_columns(possible_samples(sort_lines(["Pain,NN,4"]))[0], None)
    'the columns are 0 (words), 1 (tags), 2 (numbers)'
    """
    columns = []
    for column in range(min(sample.width, _MOST_COLUMNS_DESCRIBED)):
        if header and not _LIKE_A_SENTENCE.search(shortened(header.headings[column])):
            columns.append(f"{column} {quoted(header.headings[column])}")
        else:
            columns.append(f"{column} ({sample.describe(column)})")
    return f"the columns are {shortened(', '.join(columns), _LONGEST_DESCRIPTION)}"


def describe_unknown_table(head: Head) -> str | None:
    """The columns of a file in no known layout, if it has columns."""
    for sample in possible_samples(head) if head.lines else []:
        is_regular = len(sample.rows) == len(sample.all_rows) > 1
        if sample.width > 1 and (sample.dialect.separator == TAB or is_regular):
            return describe_columns(sample, _likely_header(sample))
    return None


def _likely_header(sample: Sample) -> Header | None:
    """The first row, if it has a heading such as ``id``. A ``pos`` may be a sentiment."""
    first_row = sample.all_rows[0]
    names = [name for name in map(headings.plain, first_row) if name not in ("", *headings.ANY_TAG)]
    if len(first_row) < sample.width or any(map(is_number, first_row)):
        return None
    return Header(1, "", first_row) if any(map(headings.is_known, names)) else None
