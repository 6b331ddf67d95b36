"""What a file that is given to be tagged holds: raw text, a text in each row, or a token."""

import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from corpora_readers.errors import CorpusError, CorpusWarning, Malformed, notify
from corpora_readers.formats import make_request
from corpora_readers.formats.columns.finding import find_one_column
from corpora_readers.formats.columns.sample import Head, Sample, sort_lines
from corpora_readers.formats.columns.table import Table, TagColumn
from corpora_readers.formats.parsing import identify, parse
from corpora_readers.formats.records import ColumnsOption, Request
from corpora_readers.formats.tokens import STOPS, is_familiar_tag, looks_like_tag, most
from corpora_readers.io.files import split_ending
from corpora_readers.io.foreign import refuse_markup
from corpora_readers.io.text import Source, check_encoding, name_of, read_lines
from corpora_readers.tables.header import (
    TOP_LINES,
    Header,
    likely_header,
    listed_names,
    rows_beneath,
)
from corpora_readers.tables.rows import NO_QUOTES, SPACES, TAB, check_quoting, split_spaces
from corpora_readers.tables.texts import (
    TABLE_ENDINGS,
    TextField,
    TextTable,
    find_text_field,
    is_regular,
)

_TABLE_ENDING = re.compile(r"\.(tsv|csv|vrt|.*conll.*)")
_COMMON_TAGS = "NN|VB|VV|JJ|RB|DT|PRP|UH|NOUN|VERB|PRON|PROPN|DET|ADJ"
_COMMON_TAG = re.compile(rf"{_COMMON_TAGS}|.*詞")
_COMMON_LEAF = re.compile(rf"\( ?({_COMMON_TAGS})\w? ")
# Every table has one of these, and most prose has none: a tab, a tag, a blank tag, a lone full
# stop, a mark of structure, an entity label, a separator with no space after it, or R's quotes.
_SIGN_OF_A_TABLE = re.compile(
    rf"\t|{_COMMON_TAGS}|詞| _|\n\s*[.!?。！？<]| O *\n| [BI]-|[,;|][^\s\d]|\" \""
)
_TIGHT_SEPARATOR = re.compile(r"[\t,;|]\S")
_TOKEN_HEADING = re.compile("word|token|form", re.IGNORECASE)
_TAG_HEADING = re.compile(r"(.*_)?([ux]?pos|(pos)?tag|part.of.speech)(_.*)?", re.IGNORECASE)
_ANNOTATION_HEADING = re.compile(r"(.*_)?(lemma|dep)(_.*)?", re.IGNORECASE)
_TOKEN_SHARE = 0.9  # A column in which so many cells are single words holds tokens, not texts.
_LONGEST_TOKEN = 15  # Few words are longer, and most sentences without spaces are.
_FEWEST_WORDS = 3  # in a cell that is surely a text
_MOST_COLUMNS = 100  # in which texts are looked for
_JOINED_TAG = re.compile(r".+[/_](?P<tag>[^/_]+)")


class Findings(NamedTuple):
    """What a file holds. With neither a layout nor a text field, that is raw text.

    Attributes
    ----------
    layout : str or None
        Of a file with a token on each row.
    text_field : TextField or None
        Of a table or JSON lines with a text in each row.
    """

    layout: str | None = None
    text_field: TextField | None = None


def check_options(
    layout: str | None, columns: ColumnsOption, encoding: str | None, quoting: str | None = None
) -> None:
    """Raise `CorpusError` for a wrong option, before any file is read."""
    make_request("", layout, columns, quoting)
    check_encoding(encoding)


def inspect_lines(first_lines: Sequence[str], name: str, quoting: str | None = None) -> Findings:
    r"""What a file holds, by its first lines, which have their ends.

    Examples
    --------
    >>> inspect_lines(["text,pos\n", "Rain,NN\n"], "a.csv").layout
    'columns'
    >>> inspect_lines(["text,tag\n", "Hello,greeting\n"], "a.csv").text_field.column
    0
    """
    text_field = find_text_field(first_lines, name, None, quoting)
    may_hold_tokens = isinstance(text_field, TextTable) and _holds_tokens(text_field, first_lines)
    if text_field is not None and not may_hold_tokens:
        return Findings(text_field=text_field)
    lines = [line.rstrip("\r\n") for line in first_lines]
    layout = column_layout(lines, name, quoting)
    if text_field is not None and not layout:
        return Findings(text_field=text_field)
    # "columns" is the layout of whatever is named as a table, even if it cannot be read as one.
    if layout in (None, "columns") and (header := _header_of_texts(first_lines, name)):
        remedy = f"name the column to tag with --text-field: {listed_names(header.headings)}"
        if layout:
            raise CorpusError(f"{name}: this table has texts, but no column 'text'; {remedy}")
        notify(f"{name} looks like a table, yet is read as prose; {remedy}")
    if not layout:
        refuse_markup(name, lines)
    return Findings(layout)


def column_layout(first_lines: Sequence[str], name: str, quoting: str | None = None) -> str | None:
    r"""The layout of a file with a token on each row, or None for raw text.

    A table that cannot be read counts as ``"columns"``, so that reading it gives the cause.
    Text that already has tags joined to its words gives None and a `CorpusWarning`.

    Examples
    --------
    >>> column_layout(["Mara\tNNP", "slept\tVBD"], "note.txt")
    'two-column'
    >>> column_layout(["Vitamin D", "Hepatitis B"], "note.txt") is None
    True
    """
    if not _is_named_as_table(name) and not _SIGN_OF_A_TABLE.search(
        "\n".join(["", *first_lines, ""])
    ):
        return None  # Detection costs more than tagging a short note.
    head = sort_lines(first_lines)
    if not head.lines:
        return "columns" if _is_named_as_table(name) else None
    request = Request(name, quoting=check_quoting(quoting), needs_tags=False)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", CorpusWarning)  # Reading the file will give them.
            found = identify(list(first_lines), request)
            found = found or find_one_column(head, request)
    except (Malformed, CorpusError):
        is_table = _is_named_as_table(name) or _has_entity_labels(head)
        return "columns" if is_table else None

    if isinstance(found, Table) and (_is_named_as_table(name) or _is_no_prose(found, head)):
        return found.layout
    if _is_named_as_table(name):
        return "columns"
    if isinstance(found, str) and _is_tagged(head):
        notify(f"{name} seems to be tagged already ({found}), and its tags were taken for text")
    return None


def read_words(
    source: Source,
    *,
    layout: str | None = None,
    columns: ColumnsOption = None,
    encoding: str | None = None,
    quoting: str | None = None,
) -> Iterator[list[str]]:
    r"""Stream the sentences of a corpus file as lists of words, whatever its tags are.

    Examples
    --------
    >>> import io
    >>> list(read_words(io.BytesIO(b"token,pos\nPain,\neased,\n")))
    [['Pain', 'eased']]
    """
    request = replace(make_request(name_of(source), layout, columns, quoting), needs_tags=False)
    for record in parse(read_lines(source, encoding), request).records:
        yield [word for word, _ in record.tokens]


def _holds_tokens(table: TextTable, lines: Sequence[str]) -> bool:
    """Whether each row stands for a token, as in spaCy's exports, rather than for a text."""
    headings = [heading.strip() for heading in table.headings]
    if any(map(_TOKEN_HEADING.fullmatch, headings)):
        return True
    rows = rows_beneath(table.header, lines)

    def column(number: int) -> list[str]:
        return [cells[number].strip() for cells in rows if number < len(cells)]

    def holds_annotation(number: int) -> bool:
        filled = [cell for cell in column(number) if cell not in ("", "_")]
        if _TAG_HEADING.fullmatch(headings[number]):
            return not filled or most(looks_like_tag, filled)
        return bool(_ANNOTATION_HEADING.fullmatch(headings[number]))

    cells = column(table.column)
    single_words = sum(len(cell.split()) <= 1 and len(cell) <= _LONGEST_TOKEN for cell in cells)
    if single_words < _TOKEN_SHARE * len(cells):
        return False
    return "." in cells or any(map(holds_annotation, range(len(headings))))


def _header_of_texts(lines: Sequence[str], name: str) -> Header | None:
    """The header of a table that has texts in some column, whatever its heading."""
    is_surely_table = split_ending(name).ending in TABLE_ENDINGS
    if not is_surely_table and not _TIGHT_SEPARATOR.search(next(filter(str.strip, lines), "")):
        return None
    header = likely_header(lines)
    if header is None or not (is_surely_table or is_regular(header, lines)):
        return None
    if any(_TOKEN_HEADING.fullmatch(heading.strip()) for heading in header.headings):
        return None
    rows = rows_beneath(header, lines[: header.last_line + TOP_LINES])
    for number, heading in enumerate(header.headings[:_MOST_COLUMNS]):
        cells = [cells[number] for cells in rows if number < len(cells)]
        if most(_is_text, cells) and not _is_text(heading):
            return header
    return None


def _is_text(cell: str) -> bool:
    return len(cell.split(maxsplit=_FEWEST_WORDS)) >= _FEWEST_WORDS


def _is_named_as_table(name: str) -> bool:
    return bool(_TABLE_ENDING.fullmatch(split_ending(name).ending))


def _is_no_prose(table: Table, head: Head) -> bool:
    """Whether a table is more than a list that happens to line up, such as one of vitamins."""
    if table.layout == "one-column":
        has_lone_stop = any(line.text.strip() in STOPS for line in head.lines[1:])
        return head.is_vertical or has_lone_stop
    if table.layout in ("conllu", "conllx", "conll2012", "vertical"):
        return True
    lines = [
        line for line in head.lines if line.number > (table.header.line if table.header else 0)
    ]
    sample = Sample(lines, table.dialect, table.width if table.header else None)
    if sample.holds(table.tag, "_"):
        return True
    has_spaces = table.dialect.separator == SPACES and table.dialect.quotings == NO_QUOTES
    has_tag_heading = table.tag_column is TagColumn.HEADED and not has_spaces
    if table.header and (has_tag_heading or table.dialect.separator == TAB):
        return True
    # MD and IN are also a degree and a state.
    if sample.holds_familiar_tags(table.tag) and any(
        map(_COMMON_TAG.match, sample.column(table.tag))
    ):
        return True
    is_loose = has_spaces and table.width == 2
    return not is_loose and not STOPS.isdisjoint(sample.column(table.word))


def _has_entity_labels(head: Head) -> bool:
    rows = [split_spaces(line.text) for line in head.lines]
    labelled = [row for row in rows if 1 < len(row) < 8 and re.fullmatch(r"O|[BI]-\S+", row[-1])]
    return len(labelled) > 2 and 10 * len(labelled) >= 9 * (len(rows) - 1)


def _is_tagged(head: Head) -> bool:
    lines = [line.text for line in head.lines]
    if lines[0].lstrip().startswith("("):
        return any(map(_COMMON_LEAF.search, lines))
    matches = [_JOINED_TAG.fullmatch(field) for line in lines for field in split_spaces(line)[:20]]
    return most(lambda match: match and is_familiar_tag(match["tag"]), matches)
