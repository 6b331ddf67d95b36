"""Whether a column file has a header, and which column is which if it has."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from statistics import median_low
from typing import NamedTuple

from corpora_readers.errors import Malformed, notify, quoted
from corpora_readers.formats.columns.sample import Line, Numbering, Sample
from corpora_readers.formats.columns.shapes import table_by_shape
from corpora_readers.formats.columns.table import Table, TagColumn
from corpora_readers.formats.records import Column, Request
from corpora_readers.formats.tokens import is_familiar_tag, looks_like_tag, most
from corpora_readers.tables import header as headings
from corpora_readers.tables.header import Header, find_headers, header_at
from corpora_readers.tables.rows import (
    BLANK,
    SPACES,
    TAB,
    dialect_of,
    filled_width,
    is_number,
    sample_rows,
    unquote,
)
from corpora_readers.tagsets import UPOS

_LONGEST_USUAL_TAG = 5  # letters; a longer word in capitals may be a heading
_POSSESSIVE = re.compile(r"['’]s?|s", re.IGNORECASE)
_RULE = re.compile(r"[\s,;|:]*+(?:[-=]{3,}+[\s,;|:+]*+)++")
_LONE_HEADINGS = ("word", "words", "token", "tokens")  # "Text" and "Form" also start sentences


class HeadedSample(NamedTuple):
    """A header, and the rows beneath it."""

    header: Header
    sample: Sample


def find_header(lines: Sequence[Line], request: Request) -> HeadedSample | None:
    r"""The first row that names a word or tag column, if the rows beneath bear it out.

    Examples
    --------
    >>> from corpora_readers.formats.columns.sample import sort_lines
    >>> found = find_header(sort_lines(["Ward 7", "Word;POS", "Pain;NN"]).lines, Request())
    >>> found.header.line, found.header.headings
    (2, ['Word', 'POS'])
    """
    if not lines or lines[0].text.lstrip(BLANK)[0] in "({[":
        return None  # trees or JSON
    stated = [headings.plain(name) for name in request.columns or () if isinstance(name, str)]
    wanted = {*headings.WORD, *headings.ANY_TAG, *stated}
    for header in find_headers(_in_place(lines), wanted, request.quoting, stated=stated):
        found = _headed(header, lines) if filled_width(header.headings) > 1 else None
        title = [line for line in lines[: headings.TOP_LINES] if line.number < header.line]
        if not found or not _is_header(found, stated) or not _is_title(title, found):
            continue
        is_outdone = any(map(_names_word_and_tag, found.sample.rows[:1]))
        if stated or _names_word_and_tag(found.header.headings) or not is_outdone:
            return _without_second_header(found, lines, request)
    return None


def find_unknown_header(
    lines: Sequence[Line], sample: Sample, request: Request
) -> HeadedSample | None:
    """A first row in words that we do not know, told by having no tag above a column of tags."""
    if not sample.all_rows:
        return None
    first_row = sample.all_rows[0]
    if first_row[0] == "1" or any(cell == "_" or is_familiar_tag(cell) for cell in first_row):
        return None
    found = _headed(_first_row_as_header(lines, sample.dialect.separator, request), lines)
    if found and _any_stands_out(found.header.headings, found.sample):
        return found
    return None


def find_lone_header(lines: Sequence[Line], separator: str, request: Request) -> Header | None:
    """The heading of a table's only column."""
    header = _first_row_as_header(lines, separator, request)
    names = header.headings[: filled_width(header.headings)]
    if len(names) == 1 and headings.plain(names[0]) in _LONE_HEADINGS:
        return header._replace(headings=[names[0].strip(BLANK)])
    return None


def _in_place(lines: Sequence[Line]) -> list[str]:
    """The top of the file, with a blank line for each that is no row."""
    text_at = {line.number: line.text for line in lines[: 2 * headings.TOP_LINES]}
    return [text_at.get(number, "") for number in range(1, max(text_at) + 1)]


def _first_row_as_header(lines: Sequence[Line], separator: str, request: Request) -> Header:
    first = lines[0]
    dialect = dialect_of(separator, [first.text], request.quoting)
    [row] = sample_rows([(first.number, first.text)], dialect)
    return header_at(row, _in_place(lines), separator, request.quoting)


def _headed(header: Header, lines: Sequence[Line]) -> HeadedSample | None:
    """A header with the rows beneath it, unless they do not line up with it."""
    dialect = header.dialect
    beneath = [line for line in lines if line.number > header.last_line]
    written = [heading.strip(BLANK) for heading in header.headings]
    names = written[: filled_width(written)]
    sample = Sample(beneath, dialect, len(names))
    rows = sample.all_rows
    if most(lambda row: any(row[len(names) :]), rows):
        names = written  # Columns without headings, if the header has empty cells for them.
        if most(lambda row: any(row[len(names) :]), rows):
            return None
        sample = Sample(beneath, dialect, len(names))

    if not any(names):
        return None
    if dialect.separator == SPACES and not most(lambda row: len(row) == len(names), rows):
        return None
    is_padded_with_tabs = dialect.separator == TAB and "" in names[1:-1]
    if is_padded_with_tabs and len(set(map(len, rows))) > 1:
        return None
    return HeadedSample(header._replace(headings=names), sample)


def _without_second_header(
    found: HeadedSample, lines: Sequence[Line], request: Request
) -> HeadedSample:
    """Pass over a second row of headings, or a rule, beneath the first."""
    beneath = [line for line in lines if line.number > found.header.last_line]
    if len(beneath) < 2 or not found.sample.rows:
        return found
    cells = found.sample.rows[0]
    is_rule = bool(_RULE.fullmatch(beneath[0].text))
    if any(is_number(cell) or (is_familiar_tag(cell) and cell != "POS") for cell in cells):
        return found
    rest = Sample(beneath[1:], found.header.dialect, found.sample.width)
    if not (is_rule or _names_word_and_tag(cells) or _any_stands_out(cells, rest)):
        return found
    if not is_rule:
        notify(f"{request.name}:{beneath[0].number}: this row has no tag, so it is a second header")
    return HeadedSample(found.header._replace(last_line=beneath[0].number), rest)


def _is_header(found: HeadedSample, stated: list[str]) -> bool:
    """Whether a row with a wanted word in it is a header, and not that word's own row."""
    written = found.header.headings
    names = [headings.plain(heading) for heading in written]
    if stated and stated[0] in names:
        return True
    if is_number(written[0]) or "_" in written:
        return False
    if _names_word_and_tag(written):
        return not any(heading.startswith(("B-", "I-")) for heading in written)
    return not _is_like_its_rows(found, names) and _heads_a_table(found.sample, names)


def _names_word_and_tag(cells: list[str]) -> bool:
    names = [headings.plain(cell) for cell in cells]
    return _names_any(headings.WORD, names) and _names_any(headings.ANY_TAG, names)


def _names_any(wanted: Collection[str], names: list[str]) -> bool:
    return any(name in wanted for name in names)


def _is_like_its_rows(found: HeadedSample, names: list[str]) -> bool:
    """Whether a row with one wanted word in it has cells that belong among the values."""
    written = found.header.headings
    sample = found.sample
    known = [i for i, name in enumerate(names) if headings.is_known(name)]
    if any(_is_value(text, i, sample) for i, text in enumerate(written) if i not in known):
        return True
    if "POS" in written and any(map(_POSSESSIVE.fullmatch, written)):
        return True
    repeats = all(written[i] in sample.column(i) for i in known)
    return repeats and not _names_any(headings.WORD, names)


def _heads_a_table(sample: Sample, names: list[str]) -> bool:
    """Whether the rows beneath a single wanted heading are a table's, rather than prose."""
    columns = range(sample.width)
    if any(map(sample.holds_familiar_tags, columns)):
        return True
    lines_up = most(lambda row: len(row) >= sample.width, sample.all_rows)
    if sample.dialect.is_csv and not lines_up:
        return False
    if not _names_any(headings.WORD, names) and sum(map(headings.is_known, names)) == 1:
        # "good pos" may open a list of words and their sentiments.
        return any(sample.holds(i, "_?") for i in columns)
    return lines_up and sample.dialect.separator != SPACES


def _is_value(text: str, column: int, sample: Sample) -> bool:
    """Whether a would-be heading is of a kind with the values beneath it."""
    if _stands_out(text, column, sample) and not is_number(text):
        return False
    if text == "_" or is_familiar_tag(text) or is_number(text) or text in sample.column(column):
        return True
    if sample.holds_entities(column):
        return text == "O" or text[1:2] == "-"
    return looks_like_tag(text) and sample.holds_tags(column) and bool(sample.filled(column))


def _any_stands_out(cells: list[str], sample: Sample) -> bool:
    return any(_stands_out(cell, column, sample) for column, cell in enumerate(cells))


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
        cells = (unquote(cell.strip(BLANK)) for cell in found.sample.dialect.split(line.text))
        values = list(filter(None, cells))
        is_wide = 2 <= len(values) <= found.sample.width
        if is_wide and any(is_familiar_tag(value) or value in ("_", "O") for value in values):
            return False
        if len(values) == found.sample.width and not is_sure:
            return False
    return True


def table_by_header(found: HeadedSample, request: Request) -> Table | None:
    r"""The table that a header describes, or None if it does not show where the words are.

    Examples
    --------
    >>> from corpora_readers.formats.columns.sample import sort_lines
    >>> found = find_header(sort_lines(["text,pos,tag", "The,DET,DT"]).lines, Request())
    >>> table = table_by_header(found, Request())
    >>> table.word, table.tag, table.upos
    (0, 2, 1)
    """
    roles = _Roles(found)
    sample = found.sample
    word = roles.stated(request.columns.word) if request.columns else roles.word()
    if word is None:
        return None
    table = roles.with_tags(Table("columns", word, tag=sample.width, width=sample.width))
    table = replace(roles.with_boundaries(table), lemma=roles.lemma())

    if roles.names[0] == "id" and table.sentence is None:
        shaped = table_by_shape(sample, has_comments=False)
        if shaped and shaped.layout.startswith("conll") and shaped.counter == 0:
            return replace(shaped, word=word, tag=table.tag, tag_column=table.tag_column)
    # An editor strips the empty cells from the end of a row.
    usually_filled = median_low(
        [len(row) if row[-1] else filled_width(row) for row in sample.rows] or [0]
    )
    return replace(table, optional_cells=sample.width - max(usually_filled, word + 1))


def column_number(column: Column, written_headings: list[str]) -> int | None:
    """The number of a column that the user gave by number or by heading."""
    if isinstance(column, int):
        return column
    if column in written_headings:
        return written_headings.index(column)
    names = [headings.plain(heading) for heading in written_headings]
    return min(headings.columns_named([headings.plain(column)], names), default=None)


class _Roles:
    """The questions that a header and the rows beneath it can answer."""

    def __init__(self, found: HeadedSample) -> None:
        self._written = found.header.headings
        self._sample: Sample = found.sample
        self.names = [headings.plain(heading) for heading in self._written]

    def stated(self, column: Column) -> int:
        number = column_number(column, self._written)
        if number is None:
            raise Malformed(f"no column is headed {quoted(column)}; check the columns option")
        return number

    def word(self) -> int | None:
        sample = self._sample
        if named := self._named(headings.WORD):
            return next((i for i in named if not sample.holds_texts(i, words=2)), named[0])
        unknown = [i for i, name in enumerate(self.names) if not headings.is_known(name)]
        wordy = [i for i in unknown if sample.describe(i) == "words"]
        if len(wordy) == 2 and sample.holds_lemmas(wordy[1], word=wordy[0]):
            return wordy[0]
        return wordy[0] if len(wordy) == 1 else None

    def lemma(self) -> int | None:
        return next(iter(self._named(headings.LEMMA)), None)

    def with_tags(self, table: Table) -> Table:
        """The table with its tag columns, and with how sure we are of them."""
        others = [i for i in range(self._sample.width) if i != table.word]
        headed = [
            i for i in self._named(headings.ANY_TAG) if i in others and self._may_hold_tags(i)
        ]
        if trusted := [i for i in headed if self.names[i] not in headings.LABEL]:
            tag = self._finest(trusted)
            upos = next((i for i in trusted if i != tag and self._is_coarse(i)), None)
            return replace(table, tag=tag, upos=upos, tag_column=TagColumn.HEADED)
        guesses = self._likely_tag_columns(others, headed)
        if len(guesses) == 1:
            return replace(table, tag=guesses[0], tag_column=TagColumn.GUESSED)
        is_bare = all(headings.is_id(self.names[i]) for i in others)
        return replace(table, tag_column=TagColumn.NEW if is_bare else TagColumn.UNKNOWN)

    def with_boundaries(self, table: Table) -> Table:
        """The table with the columns that show where documents and sentences start."""
        sample = self._sample
        # A column of remarks is also headed "note", but it has gaps.
        documents = [
            i
            for i in self._matching(headings.DOCUMENT)
            if self.names[i] != "note" or all(sample.column(i))
        ]
        sentences = self._matching(headings.SENTENCE)
        restarts = []
        for i in self._matching(headings.ROW_NUMBER):
            if i in (table.word, table.tag) or not sample.holds_numbers(i):
                continue
            numbering = sample.numbering(i)
            if numbering is Numbering.RESTARTS:
                restarts.append(i)
            elif numbering is Numbering.REPEATS:
                sentences.append(i)
        sentence = next(iter(sentences), None)
        is_named = sentence is not None and self.names[sentence].startswith("sent")
        return replace(
            table,
            ignores_gaps=is_named and sample.has_stray_gaps(sentences[0]),
            document=next(iter(documents), None),
            sentence=sentence,
            restart=None if sentences else next(iter(restarts), None),
        )

    def _may_hold_tags(self, column: int) -> bool:
        return not self._sample.holds_entities(column) and not self._sample.holds_numbers(column)

    def _likely_tag_columns(self, others: list[int], labels: list[int]) -> list[int]:
        """With no tag heading to go by: those that hold tags, or else labels, or else ``_``."""
        sample = self._sample
        unknown = [i for i in others if not headings.is_known(self.names[i]) or not self.names[i]]
        tagged = [i for i in unknown + labels if sample.holds_familiar_tags(i)]
        waiting = [i for i in unknown if sample.holds(i, "_") and not sample.filled(i)]
        return tagged or labels or waiting

    def _finest(self, columns: list[int]) -> int:
        """The best tag column. Beside spaCy's coarse ``pos``, that is ``tag``."""
        sample = self._sample
        best = columns[0]
        if self.names[best] in headings.FINE_TAG or not self._is_coarse(best):
            return best
        is_like_spacy = bool(sample.filled(best)) or not {"text", "dep"}.isdisjoint(self.names)
        for column in columns[1:]:
            if self.names[column] in headings.COARSE_TAG:
                continue
            if sample.holds_familiar_tags(column) or (is_like_spacy and not sample.filled(column)):
                return column
        return best

    def _is_coarse(self, column: int) -> bool:
        name = self.names[column]
        values = self._sample.filled(column)
        if name in headings.POS:
            return not values or most(UPOS.__contains__, values)
        return name in headings.COARSE_TAG

    def _named(self, wanted: tuple[str, ...]) -> list[int]:
        return headings.columns_named(wanted, self.names)

    def _matching(self, pattern: re.Pattern[str]) -> list[int]:
        """The columns with such a heading. A longer one, as ``doc_id``, is the surer."""
        columns = [i for i, name in enumerate(self.names) if pattern.fullmatch(name)]
        return sorted(columns, key=lambda i: not self.names[i].endswith("id"))
