"""Making a `Table` from a file's first lines and the user's options, or saying why not."""

from dataclasses import replace

from corpora_readers.errors import Malformed, notify, quoted, shortened
from corpora_readers.layouts.request import Request
from corpora_readers.layouts.stops import STOPS, UNMARKED_SENTENCES
from corpora_readers.layouts.tables import headings
from corpora_readers.layouts.tables.dialect import (
    CSV_SEPARATORS,
    SPACES,
    TAB,
    Dialect,
    Quoting,
    dialect_for,
)
from corpora_readers.layouts.tables.headers import (
    HeadedSample,
    find_header,
    find_lone_header,
    find_unknown_header,
)
from corpora_readers.layouts.tables.marks import SENTENCE_ELEMENTS
from corpora_readers.layouts.tables.roles import column_number, table_by_header
from corpora_readers.layouts.tables.sample import Head, Sample
from corpora_readers.layouts.tables.shapes import table_by_shape
from corpora_readers.layouts.tables.table import NAMED_TABLES, Header, Table, TagColumn
from corpora_readers.layouts.tags import NUMBERS_FOR_TAGS
from corpora_readers.layouts.voting import most
from corpora_readers.layouts.words import BLANK, split_around_placeholders

_LONGEST_DESCRIPTION = 300  # characters about the columns in a message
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
    samples = _possible_samples(head)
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
            raise Malformed(_entities_problem(widest, None, word=0))
    elif widest.width == 2 and widest.holds_numbers(1) and not widest.holds_numbers(0):
        if request.allowed_tags is None:
            raise Malformed(NUMBERS_FOR_TAGS)
        return _completed(NAMED_TABLES["two-column"], widest, None, head, request)
    return None


def find_one_column(head: Head, request: Request) -> Table | None:
    """The table of a file with a word and nothing else on each line."""
    is_stated = bool(request.layout or request.columns)
    phrases = [line for line in head.lines if len(split_around_placeholders(line.text)) > 1]
    if not head.lines or (not is_stated and 10 * len(phrases) > len(head.lines)):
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


def describe_rows(head: Head) -> str | None:
    """The columns of a file that is a table of no known layout, for a message."""
    for sample in _possible_samples(head) if head.lines else []:
        is_regular = len(sample.rows) == len(sample.all_rows) > 2
        if sample.width > 1 and (sample.dialect.separator == TAB or is_regular):
            return _describe(sample, None)
    return None


def _possible_samples(head: Head) -> list[Sample]:
    """The rows as each separator that they may have would cut them, the likeliest first."""
    lines = head.lines
    if 2 * sum(TAB in line.text.strip(BLANK) for line in lines) >= len(lines):
        tabbed = Sample(lines, dialect_for(TAB))
        if most(lambda row: "" in row, tabbed.all_rows):  # Several tabs may line the columns up.
            spaced = Sample(lines, dialect_for(SPACES))
            is_doubled = most(lambda row: not any(row[1::2]), tabbed.all_rows)
            if is_doubled or len(spaced.rows) > len(tabbed.rows):
                return [spaced]
        return [tabbed]
    separators = [
        separator
        for separator in CSV_SEPARATORS
        if 2 * sum(separator in line.text for line in lines) > len(lines)
    ]
    return [Sample(lines, dialect_for(separator)) for separator in [*separators, SPACES]]


def _headed_table(found: HeadedSample, head: Head, request: Request) -> Table:
    table = table_by_header(found, request) or table_by_shape(found.sample, head.has_comments)
    if table is None and request.layout not in NAMED_TABLES:
        raise Malformed(
            f"cannot tell which column has the words; {_describe(found.sample, found.header)}; "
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
    _check(table, sample, request)
    if table.tag == table.width:
        table = replace(table, width=table.width + 1, optional_cells=table.optional_cells + 1)
    if not request.needs_tags:  # Only filling uses it.
        table = replace(table, description=_describe(sample, header))
    return replace(table, ends_at_stops=_ends_at_stops(table, sample, head))


def _with_stated_columns(table: Table, request: Request) -> Table:
    written = table.header.headings if table.header else []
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
        optional_cells=max(0, min(table.optional_cells, table.width - word - 1)),
        tag_column=TagColumn.NEW if tag == table.width else TagColumn.CERTAIN,
    )


def _check(table: Table, sample: Sample, request: Request) -> None:
    """Refuse a table whose words are no words, or whose tags are no tags."""
    lacks_tags = table.tag_column in (TagColumn.NEW, TagColumn.UNKNOWN)
    needed = max(table.word, table.document or 0, 0 if lacks_tags else table.tag)
    if needed >= table.width:
        raise Malformed(
            f"column {needed} is needed, but the rows have only {table.width} columns, "
            "counted from 0; check the layout, columns and document options"
        )
    is_stated = bool(request.columns or request.layout)
    is_headed_text = table.header and headings.plain(table.header.headings[table.word]) == "text"
    if not is_stated and sample.holds_texts(table.word, words=2 if is_headed_text else 3):
        raise Malformed(
            f"column {table.word} holds whole texts, not a token on each row; "
            f"{_describe(sample, table.header)}; to tag the texts, give the text-field option"
        )
    if not lacks_tags and sample.holds_entities(table.tag):
        raise Malformed(_entities_problem(sample, table.header, table.word))
    if lacks_tags and request.needs_tags:
        raise Malformed(_why_no_tags(table, sample))


def _why_no_tags(table: Table, sample: Sample) -> str:
    if sample.width == 1:
        return "the file has a word on each row and no tags; `nltk-dms tag` can add them"
    names = [headings.plain(name) for name in table.header.headings] if table.header else []
    if any(map(sample.holds_numbers, headings.columns_named(headings.ANY_TAG, names))):
        return NUMBERS_FOR_TAGS
    if any(map(sample.holds_entities, range(sample.width))):
        return _entities_problem(sample, table.header, table.word)
    return (
        f"found no tag column; {_describe(sample, table.header)}; "
        "give the columns option (the word's and the tag's)"
    )


def _entities_problem(sample: Sample, header: Header | None, word: int) -> str:
    return (
        f"the file has entity labels and no part-of-speech column; {_describe(sample, header)}; "
        "if another column holds the tags, give the columns option "
        f"(in tagging, {word},{sample.width} adds a column)"
    )


def _describe(sample: Sample, header: Header | None) -> str:
    """The columns by their headings, or else by their kind, since a row may be private."""
    if header:
        names = [quoted(heading) for heading in header.headings]
    else:
        names = [f"({sample.describe(column)})" for column in range(min(sample.width, 30))]
    columns = ", ".join(f"{column} {name}" for column, name in enumerate(names))
    return f"the columns are {shortened(columns, _LONGEST_DESCRIPTION)}"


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
