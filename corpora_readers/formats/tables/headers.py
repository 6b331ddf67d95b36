"""Finding a table's header row, and with it the table's separator."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from corpora_readers.formats.request import Request
from corpora_readers.formats.tables import headings
from corpora_readers.formats.tables.dialect import (
    CSV_SEPARATORS,
    SPACES,
    TAB,
    Dialect,
    Quoting,
    dialect_for,
)
from corpora_readers.formats.tables.sample import Line, Sample, filled_width
from corpora_readers.formats.tables.table import Header
from corpora_readers.formats.tags import is_familiar_tag, is_number, looks_like_tag
from corpora_readers.formats.voting import most
from corpora_readers.tables.rows import BLANK, unquote

_TITLE_LINES = 12  # the most that can stand above a header
_LONGEST_HEADER = 5000  # characters
_LONGEST_USUAL_TAG = 5  # letters; a longer word in capitals may be a heading
_POSSESSIVE = re.compile(r"['’]?s?", re.IGNORECASE)
_LONE_HEADINGS = ("word", "words", "token", "tokens")  # "Text" and "Form" also start sentences


class HeadedSample(NamedTuple):
    """A header, and the rows beneath it."""

    header: Header
    sample: Sample


def find_header(lines: Sequence[Line], request: Request) -> HeadedSample | None:
    r"""The first row that names a word or tag column, if the rows beneath bear it out.

    Examples
    --------
    >>> from corpora_readers.formats.tables.sample import sort_lines
    >>> find_header(sort_lines(["Ward 7", "Word;POS", "Pain;NN"]).lines, Request()).header
    Header(line=2, text='Word;POS', headings=['Word', 'POS'])
    """
    stated = [headings.plain(name) for name in request.columns or () if isinstance(name, str)]
    telling = {*headings.WORD, *headings.ANY_TAG, *stated}
    for i, line in enumerate(lines[: _TITLE_LINES + 1]):
        if len(line.text) > _LONGEST_HEADER or line.text.lstrip(BLANK)[0] in "({[":
            return None  # trees or JSON
        squeezed = headings.plain(line.text)
        if not any(name in squeezed for name in telling):
            continue
        for separator in (TAB, *CSV_SEPARATORS, SPACES):
            dialect = dialect_for(separator)
            names = [headings.plain(value) for value in _values(line, dialect)]
            if len(names) < 2 or telling.isdisjoint(names):
                continue
            found = _headed(line, lines[i + 1 :], dialect)
            if found and _is_header(found, stated) and _is_title(lines[:i], found):
                return found
    return None


def find_unknown_header(lines: Sequence[Line], dialect: Dialect) -> HeadedSample | None:
    """A first row in words that we do not know, told by having no tag above a column of tags."""
    found = _headed(lines[0], lines[1:], dialect)
    if not found:
        return None
    names = found.header.headings
    if any(is_familiar_tag(name) or name == "_" for name in names) or names[0] == "1":
        return None
    if any(_stands_out(name, column, found.sample) for column, name in enumerate(names)):
        return found
    return None


def find_lone_header(lines: Sequence[Line], dialect: Dialect) -> Header | None:
    """The heading of a table's only column."""
    names = _values(lines[0], dialect)
    if len(names) == 1 and headings.plain(names[0]) in _LONE_HEADINGS:
        return Header(lines[0].number, lines[0].text.strip(BLANK), names)
    return None


def _values(line: Line, dialect: Dialect) -> list[str]:
    values = replace(dialect, quoting=Quoting.ALWAYS).values(line.text)
    return values[: filled_width(values)]


def _headed(line: Line, beneath: Sequence[Line], dialect: Dialect) -> HeadedSample | None:
    """A line as the header, unless the rows beneath do not line up with it."""
    names = _values(line, dialect)
    if all(unquote(cell) != cell for cell in dialect.split(line.text.strip(BLANK))[-2:]):
        dialect = replace(dialect, quoting=Quoting.ALWAYS)
    sample = Sample(beneath, dialect, len(names))
    rows = sample.all_rows
    if most(lambda row: filled_width(row) == len(names) + 1 and is_number(row[0]), rows):
        names = ["", *names]  # R and pandas print no cell above the row numbers.
    elif dialect.separator != SPACES and most(lambda row: filled_width(row) > len(names), rows):
        # Columns without headings, if the header has empty cells for them.
        names += [""] * (len(dialect.split(line.text)) - len(names))
    if len(names) != sample.width:
        sample = Sample(beneath, dialect, len(names))

    if not names or most(lambda row: filled_width(row) > len(names), rows):
        return None
    if dialect.separator == SPACES and not most(lambda row: len(row) == len(names), rows):
        return None
    is_padded_with_tabs = dialect.separator == TAB and "" in names[1:-1]
    if is_padded_with_tabs and len(set(map(len, rows))) > 1:
        return None
    return HeadedSample(Header(line.number, line.text.strip(BLANK), names), sample)


def _is_header(found: HeadedSample, stated: list[str]) -> bool:
    """Whether a row with a telling word in it is a header, and not that word's own row."""
    written = found.header.headings
    names = [headings.plain(heading) for heading in written]
    sample = found.sample
    if stated and stated[0] in names:
        return True
    if is_number(written[0]) or "_" in written:
        return False
    unknown = [i for i, name in enumerate(names) if not headings.is_known(name)]
    known = [i for i in range(len(names)) if i not in unknown]
    names_word = any(name in headings.WORD for name in names)
    names_tag = any(name in headings.ANY_TAG for name in names)
    if names_word and names_tag:
        return not any(sample.holds_entities(i) and written[i][:2] in ("B-", "I-") for i in unknown)
    if any(_is_value(written[i], i, sample) for i in unknown):
        return False
    if not names_word and all(written[i] in sample.column(i) for i in known):
        return False
    if "POS" in written and any(_POSSESSIVE.fullmatch(heading) for heading in written if heading):
        return False
    if any(sample.holds_familiar_tags(i) for i in range(sample.width)):
        return True
    if not names_word and len(unknown) == len(names) - 1:
        # "good pos" may open a list of words and their sentiments.
        return any(sample.holds(i, "_?") for i in range(sample.width))
    # Without tags to go by, prose could pass for a table.
    lines_up = most(lambda row: len(row) >= sample.width, sample.all_rows)
    return sample.dialect.separator != SPACES and lines_up


def _is_value(text: str, column: int, sample: Sample) -> bool:
    """Whether a would-be heading is of a kind with the values beneath it."""
    if _stands_out(text, column, sample) and not is_number(text):
        return False
    if text == "_" or is_familiar_tag(text) or is_number(text) or text in sample.column(column):
        return True
    if sample.holds_entities(column):
        return text == "O" or text[1:2] == "-"
    return looks_like_tag(text) and sample.holds_tags(column) and bool(sample.filled(column))


def _stands_out(text: str, column: int, sample: Sample) -> bool:
    """Whether the column holds tags, and this cannot be one of them."""
    if not text or not sample.holds_familiar_tags(column) or text in sample.column(column):
        return False
    return not looks_like_tag(text) or (text.isalpha() and len(text) > _LONGEST_USUAL_TAG)


def _is_title(lines: Sequence[Line], found: HeadedSample) -> bool:
    """Whether the lines above a header may be passed over: none of them is a token's row."""
    if not lines:
        return True
    names = [headings.plain(heading) for heading in found.header.headings]
    if sum(map(headings.is_known, filter(None, names))) < 2 and found.sample.width > 2:
        return False
    has_tags = any(map(found.sample.holds_familiar_tags, range(found.sample.width)))
    is_sure = has_tags or all(map(headings.is_known, names))
    for line in lines:
        values = [value for value in found.sample.dialect.values(line.text) if value]
        is_wide = 2 <= len(values) <= found.sample.width
        if is_wide and any(is_familiar_tag(value) or value in ("_", "O") for value in values):
            return False
        if len(values) == found.sample.width and not is_sure:
            return False
    return True
