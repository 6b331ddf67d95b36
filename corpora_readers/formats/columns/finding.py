"""Making a `Table` from a file's first lines and the user's options, or saying why not."""

import re
from collections.abc import Sequence
from dataclasses import replace

from corpora_readers.errors import Malformed, notify, quoted, shortened
from corpora_readers.formats.columns.headed import (
    HeadedSample,
    column_number,
    find_header,
    find_lone_header,
    find_unknown_header,
    table_by_header,
)
from corpora_readers.formats.columns.marks import SENTENCE_ELEMENTS
from corpora_readers.formats.columns.sample import Head, Sample, possible_samples
from corpora_readers.formats.columns.shapes import table_by_shape
from corpora_readers.formats.columns.table import NAMED_TABLES, Table, TagColumn
from corpora_readers.formats.records import Request
from corpora_readers.formats.tokens import NUMBERS_FOR_TAGS, STOPS, UNMARKED_SENTENCES
from corpora_readers.tables import header as headings
from corpora_readers.tables.header import Header
from corpora_readers.tables.rows import (
    NO_QUOTES,
    TAB,
    Quoting,
    dialect_of,
    is_number,
    split_around_placeholders,
)

_OPENS_QUOTE = re.compile(r'"[^"]+')
_LONGEST_LONE_SENTENCE = 100  # rows that one closing blank line can mark as a sentence

_LONGEST_DESCRIPTION = 300  # characters about the columns in a message
_MOST_COLUMNS_DESCRIBED = 30
_LIKE_A_SENTENCE = re.compile(r"(\S+\s+){3}|\s.*[.!?]$")


def find_headed_table(head: Head, request: Request) -> Table | None:
    """The table that a header describes, if there is a header in words that we know."""
    found = find_header(head.lines, request)
    return _headed_table(found, head, request) if found else None


def find_bare_table(head: Head, request: Request) -> Table | None:
    """The table that the rows fit, or that the user has stated. None if unsure."""
    if not head.lines:
        table = NAMED_TABLES.get(request.layout or "conllu", NAMED_TABLES["conllu"])
        return replace(table, has_structure=bool(head.elements))
    samples = possible_samples(head, request.quoting)
    if request.layout == "one-column":
        return find_one_column(head, request)
    for sample in samples:
        if found := find_unknown_header(head.lines, sample, request):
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
    return _table_of_numbers(widest, head, request)


def _table_of_numbers(widest: Sample, head: Head, request: Request) -> Table | None:
    """Words with numbers that the user allows as tags. Other numbers, or entities, are refused."""
    if widest.width > 1 and widest.holds_entities(widest.width - 1):
        if not any(map(widest.holds_tags, range(1, widest.width))):
            raise Malformed(_entities_problem(widest, [], word=0))
    elif widest.width == 2 and widest.holds_numbers(1) and not widest.holds_numbers(0):
        if request.allowed_tags is None:
            raise Malformed(NUMBERS_FOR_TAGS)
        return _completed(NAMED_TABLES["two-column"], widest, None, head, request)
    return None


def find_plain_table(head: Head, request: Request) -> Table | None:
    """The table of whole sentences in CoNLL-U or two columns, if every row bears that out."""
    sample = Sample(
        head.lines, dialect_of(TAB, [line.text for line in head.lines], request.quoting)
    )
    if len(sample.rows) < len(head.lines) or sample.width not in (2, 10):
        return None
    table = table_by_shape(sample, head.has_comments)
    if table is None or table.layout not in ("conllu", "conllx", "two-column"):
        return None
    if table.counter is None and not (sample.holds_familiar_tags(1) and head.ends_in_gap):
        return None
    return _completed(table, sample, None, head, request)


def find_one_column(head: Head, request: Request) -> Table | None:
    """The table of a file with a word and nothing else on each line."""
    is_stated = bool(request.layout or request.columns)
    phrases = [line for line in head.lines if len(split_around_placeholders(line.text)) > 1]
    if not head.lines:
        return None
    if not is_stated and (10 * len(phrases) > len(head.lines) or _may_be_more(head)):
        return None
    texts = [line.text for line in head.lines]
    dialect = dialect_of(TAB, texts, request.quoting)
    if request.name.lower().endswith(".csv"):
        commas = dialect_of(",", texts, request.quoting)
        if all(len(row) == 1 for row in Sample(head.lines, commas).all_rows):
            dialect = commas
    header = find_lone_header(head.lines, dialect.separator, request)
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
        columns = describe_columns(found.sample, found.header.headings)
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
    table = replace(
        table,
        width=table.width or sample.width,
        dialect=sample.dialect,
        header=header,
        is_fenced=head.is_fenced,
        has_structure=table.has_structure
        or is_vertical
        or (bool(head.elements) and sample.width > 1),
    )
    table = _with_stated_columns(_with_dialect(table, request), request)
    _check_table(table, sample, request)
    if table.tag == table.width:
        table = replace(table, width=table.width + 1, optional_cells=table.optional_cells + 1)
    if not request.needs_tags:  # Only filling uses it.
        table = replace(table, description=describe_columns(sample, table.headings))
    return replace(table, ends_at_stops=_ends_at_stops(table, sample, head))


def _with_dialect(table: Table, request: Request) -> Table:
    """CoNLL-U has no quoting, and only a spreadsheet's rows may be short or span lines."""
    dialect = replace(table.dialect, width=table.width if table.is_sheet else None)
    may_be_bare = Quoting.NONE in dialect.quotings and not request.quoting
    if table.layout == "conllu" and may_be_bare and not table.is_sheet:
        dialect = replace(dialect, quotings=NO_QUOTES)
    return replace(table, dialect=dialect)


def _with_stated_columns(table: Table, request: Request) -> Table:
    written = table.headings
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


def _check_table(table: Table, sample: Sample, request: Request) -> None:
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
            f"{describe_columns(sample, table.headings)}; "
            "to tag the texts, give the text-field option"
        )
    if not lacks_tags and sample.holds_entities(table.tag):
        raise Malformed(_entities_problem(sample, table.headings, table.word))
    if lacks_tags and request.needs_tags:
        raise Malformed(_why_no_tags(table, sample))


def _why_no_tags(table: Table, sample: Sample) -> str:
    if sample.width == 1:
        return "the file has a word on each row and no tags; `nltk-dms tag` can add them"
    names = [headings.plain(name) for name in table.headings]
    if any(map(sample.holds_numbers, headings.columns_named(headings.ANY_TAG, names))):
        return NUMBERS_FOR_TAGS
    if any(map(sample.holds_entities, range(sample.width))):
        return _entities_problem(sample, table.headings, table.word)
    return (
        f"cannot tell that any column has the tags; {describe_columns(sample, table.headings)}; "
        "give the columns option (the word's and the tag's)"
    )


def _entities_problem(sample: Sample, written: Sequence[str], word: int) -> str:
    """The refusal of a file whose only labels are those of named entities."""
    return (
        "the file has entity labels and no part-of-speech column; "
        f"{describe_columns(sample, written)}; "
        "if another column holds the tags, give the columns option "
        f"(in tagging, {word},{sample.width} adds a column)"
    )


def describe_columns(sample: Sample, written: Sequence[str] = ()) -> str:
    """The columns by their headings, or else by their kind, since a row may be private.

    Examples
    --------
    >>> from corpora_readers.formats.columns.sample import sort_lines
    >>> describe_columns(possible_samples(sort_lines(["Pain,NN,4"]))[0])
    'the columns are 0 (words), 1 (tags), 2 (numbers)'
    """
    columns = []
    for column in range(min(sample.width, _MOST_COLUMNS_DESCRIBED)):
        if written and not _LIKE_A_SENTENCE.search(shortened(written[column])):
            columns.append(f"{column} {quoted(written[column])}")
        else:
            columns.append(f"{column} ({sample.describe(column)})")
    return f"the columns are {shortened(', '.join(columns), _LONGEST_DESCRIPTION)}"


def describe_unknown_table(head: Head) -> str | None:
    """The columns of a file in no known layout, if it has columns."""
    for sample in possible_samples(head) if head.lines else []:
        is_regular = len(sample.rows) == len(sample.all_rows) > 1
        if sample.width > 1 and (sample.dialect.separator == TAB or is_regular):
            return describe_columns(sample, _likely_headings(sample))
    return None


def _likely_headings(sample: Sample) -> list[str]:
    """The first row, if it has a heading such as ``id``. A ``pos`` may be a sentiment."""
    first_row = sample.all_rows[0]
    names = [name for name in map(headings.plain, first_row) if name not in ("", *headings.ANY_TAG)]
    if len(first_row) < sample.width or any(map(is_number, first_row)):
        return []
    return first_row if any(map(headings.is_known, names)) else []
