"""Making a `Table` from a file's first lines and the user's options."""

import re
from dataclasses import replace

from corpora_readers.errors import Malformed, notify, quoted
from corpora_readers.formats.request import Request
from corpora_readers.formats.stops import STOPS, UNMARKED_SENTENCES
from corpora_readers.formats.tables import headings
from corpora_readers.formats.tables.dialect import (
    Dialect,
    Quoting,
    dialect_for,
)
from corpora_readers.formats.tables.headers import (
    HeadedSample,
    find_header,
    find_lone_header,
    find_unknown_header,
)
from corpora_readers.formats.tables.marks import SENTENCE_ELEMENTS
from corpora_readers.formats.tables.refusals import check_table, describe_columns, entities_problem
from corpora_readers.formats.tables.roles import column_number, table_by_header
from corpora_readers.formats.tables.sample import Head, Sample, possible_samples
from corpora_readers.formats.tables.shapes import table_by_shape
from corpora_readers.formats.tables.table import NAMED_TABLES, Header, Table, TagColumn
from corpora_readers.formats.tags import NUMBERS_FOR_TAGS
from corpora_readers.tables.rows import split_around_placeholders

_OPENS_QUOTE = re.compile(r'"[^"]+')
_LONGEST_LONE_SENTENCE = 100  # rows that one closing blank line can mark as a sentence


def find_headed_table(head: Head, request: Request) -> Table | None:
    """The table that a header describes, if there is a header in words that we know."""
    found = find_header(head.lines, request)
    return _headed_table(found, head, request) if found else None


def find_bare_table(head: Head, request: Request) -> Table | None:
    """The table that the rows fit, or that the user has stated. None if unsure."""
    if not head.lines:
        table = NAMED_TABLES.get(request.layout or "conllu", NAMED_TABLES["conllu"])
        return replace(table, has_structure=bool(head.elements))
    samples = possible_samples(head)
    if request.layout == "one-column":
        return find_one_column(head, request)
    for sample in samples:
        if found := find_unknown_header(head.lines, sample.dialect):
            table = _headed_table(found, head, request)
            notify(f"{request.name}:{found.header.line}: this row has no tag, so it is the header")
            return table
        if shaped := table_by_shape(sample, head.has_comments):
            return _completed(shaped, sample, None, head, request)
    widest = next((sample for sample in samples if sample.width > 1), samples[0])
    if widest.width == 1 and request.columns and request.layout not in NAMED_TABLES:
        return find_one_column(head, request)
    if request.layout in NAMED_TABLES or request.columns:
        return _completed(Table("columns", word=0, tag=1), widest, None, head, request)
    if widest.width > 1 and widest.holds_entities(widest.width - 1):
        if not any(map(widest.holds_tags, range(1, widest.width))):
            raise Malformed(entities_problem(widest, None, word=0))
    elif widest.width == 2 and widest.holds_numbers(1) and not widest.holds_numbers(0):
        if request.allowed_tags is None:
            raise Malformed(NUMBERS_FOR_TAGS)
        return _completed(NAMED_TABLES["two-column"], widest, None, head, request)
    return None


def find_one_column(head: Head, request: Request) -> Table | None:
    """The table of a file with a word and nothing else on each line."""
    is_stated = bool(request.layout or request.columns)
    phrases = [line for line in head.lines if len(split_around_placeholders(line.text)) > 1]
    if not head.lines:
        return None
    if not is_stated and (10 * len(phrases) > len(head.lines) or _may_be_more(head)):
        return None
    dialect = Dialect()
    if request.name.lower().endswith(".csv"):
        commas = dialect_for(",")
        if all(len(commas.split(line.text)) == 1 for line in head.lines):
            dialect = commas
    header = find_lone_header(head.lines, dialect)
    sample = Sample(head.lines[1:] if header else head.lines, dialect, width=1)
    table = Table("one-column", word=0, tag=1, width=1, tag_column=TagColumn.NEW)
    return _completed(table, sample, header, head, replace(request, layout=None))


def _may_be_more(head: Head) -> bool:
    """Whether lines without spaces may still be several cells, or parts of one quoted cell."""
    if any(_OPENS_QUOTE.fullmatch(line.text) for line in head.lines):
        return True
    samples = possible_samples(head)
    return any(sample.width > 1 and 2 * len(sample.rows) > len(head.lines) for sample in samples)


def _headed_table(found: HeadedSample, head: Head, request: Request) -> Table:
    table = table_by_header(found, request) or table_by_shape(found.sample, head.has_comments)
    if table is None and request.layout not in NAMED_TABLES:
        columns = describe_columns(found.sample, found.header)
        raise Malformed(
            f"cannot tell which column has the words; {columns}; "
            "give the columns option (the word's and the tag's)"
        )
    return _completed(table or Table("columns", 0, 1), found.sample, found.header, head, request)


def _completed(
    table: Table, sample: Sample, header: Header | None, head: Head, request: Request
) -> Table:
    """A detected table with the user's options applied, its details filled in, and checked."""
    is_vertical = head.is_vertical
    if request.layout in NAMED_TABLES and not (request.layout == "vertical" and is_vertical):
        table = replace(NAMED_TABLES[request.layout], tag_column=TagColumn.CERTAIN)
    elif is_vertical and table.counter is None:
        table = replace(table, layout="vertical")
    dialect = sample.dialect
    if table.layout == "conllu" and dialect.quoting is Quoting.WITH_REASON and not header:
        dialect = replace(dialect, quoting=Quoting.NEVER)
    table = replace(
        table,
        width=table.width or sample.width,
        dialect=dialect,
        header=header,
        has_structure=table.has_structure
        or is_vertical
        or (bool(head.elements) and sample.width > 1),
    )
    table = _with_stated_columns(table, request)
    check_table(table, sample, request)
    if table.tag == table.width:
        table = replace(table, width=table.width + 1, optional_cells=table.optional_cells + 1)
    if not request.needs_tags:  # Only filling uses it.
        table = replace(table, description=describe_columns(sample, header))
    return replace(table, ends_at_stops=_ends_at_stops(table, sample, head))


def _with_stated_columns(table: Table, request: Request) -> Table:
    written = table.header.headings if table.header else []
    if table.new_heading in map(headings.plain, written):
        table = replace(table, new_heading="xpos")
    if request.document_key is not None:  # A key that is no heading is a comment's.
        table = replace(table, document=column_number(request.document_key, written))
    if not request.columns:
        return table
    word = column_number(request.columns.word, written)
    tag = column_number(request.columns.tag, written)
    if word is None or (tag is None and (request.needs_tags or not written)):
        missing = request.columns.word if word is None else request.columns.tag
        raise Malformed(f"no column is headed {quoted(missing)}; check the columns option")
    if word == tag:
        raise Malformed("the columns option names one column twice")
    if tag is None:
        table = replace(table, new_heading=str(request.columns.tag))
        tag = table.width
    if table.is_ragged:
        table = replace(table, width=max(table.width, word + 1, tag + 1))
    return replace(
        table,
        word=word,
        tag=tag,
        upos=None if table.upos in (word, tag) else table.upos,
        lemma=None if table.lemma in (word, tag) else table.lemma,
        optional_cells=max(0, min(table.optional_cells, table.width - word - 1)),
        tag_column=TagColumn.NEW if tag == table.width else TagColumn.CERTAIN,
    )


def _ends_at_stops(table: Table, sample: Sample, head: Head) -> bool:
    """Whether nothing but full stops shows where the sentences end."""
    has_column = (table.counter, table.restart, table.sentence) != (None, None, None)
    if has_column or not head.elements.isdisjoint(SENTENCE_ELEMENTS):
        return False
    if "SENT" in sample.column(table.tag):
        return True
    is_one_closed_sentence = (
        head.ends_in_gap and not table.is_sheet and len(head.lines) <= _LONGEST_LONE_SENTENCE
    )
    if sample.has_gaps or is_one_closed_sentence or "" in sample.column(table.word):
        return False
    if table.document is None and not STOPS.isdisjoint(sample.column(table.word)[:-2]):
        notify(UNMARKED_SENTENCES)
    return True
