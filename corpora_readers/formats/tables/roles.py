"""Which column is which, in a table that has a header."""

import re
from dataclasses import replace
from statistics import median_low

from corpora_readers.errors import Malformed, quoted
from corpora_readers.formats.request import Column, Request
from corpora_readers.formats.tables import headings
from corpora_readers.formats.tables.headers import HeadedSample
from corpora_readers.formats.tables.sample import Numbering, Sample, filled_width
from corpora_readers.formats.tables.shapes import table_by_shape
from corpora_readers.formats.tables.table import Table, TagColumn
from corpora_readers.formats.voting import most
from corpora_readers.tagsets import UPOS


def table_by_header(found: HeadedSample, request: Request) -> Table | None:
    r"""The table that a header describes, or None if it does not show where the words are.

    Examples
    --------
    >>> from corpora_readers.formats.tables.headers import find_header
    >>> from corpora_readers.formats.tables.sample import sort_lines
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

    shaped = table_by_shape(sample, has_comments=False)
    is_conll = shaped is not None and shaped.layout.startswith("conll") and shaped.counter == 0
    if shaped and is_conll and roles.names[0] == "id" and table.sentence is None:
        return replace(shaped, word=word, tag=table.tag, tag_column=table.tag_column)
    # An editor strips the empty cells from the end of a row.
    usually_filled = median_low([*map(filled_width, sample.rows)] or [0])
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
        sample = self._sample
        others = [i for i in range(sample.width) if i != table.word]
        headed = [
            i
            for i in self._named(headings.ANY_TAG)
            if i in others and not sample.holds_entities(i) and not sample.holds_numbers(i)
        ]
        trusted = [i for i in headed if self.names[i] not in headings.LABEL]
        if trusted:
            tag = self._finest(trusted)
            upos = next((i for i in trusted if i != tag and self._is_coarse(i)), None)
            return replace(table, tag=tag, upos=upos, tag_column=TagColumn.CERTAIN)

        unknown = [i for i in others if not headings.is_known(self.names[i]) or not self.names[i]]
        tagged = [i for i in unknown + headed if sample.holds_familiar_tags(i)]
        waiting = [i for i in unknown if sample.holds(i, "_") and not sample.filled(i)]
        guesses = tagged or headed or waiting
        if len(guesses) == 1:
            return replace(table, tag=guesses[0], tag_column=TagColumn.GUESSED)
        is_bare = all(self._is_id(i) for i in others)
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
        return replace(
            table,
            document=next(iter(documents), None),
            sentence=next(iter(sentences), None),
            restart=None if sentences else next(iter(restarts), None),
        )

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

    def _is_id(self, column: int) -> bool:
        patterns = (headings.DOCUMENT, headings.SENTENCE, headings.ROW_NUMBER)
        return any(pattern.fullmatch(self.names[column]) for pattern in patterns)

    def _named(self, wanted: tuple[str, ...]) -> list[int]:
        return headings.columns_named(wanted, self.names)

    def _matching(self, pattern: re.Pattern[str]) -> list[int]:
        """The columns with such a heading. A longer one, as ``doc_id``, is the surer."""
        columns = [i for i, name in enumerate(self.names) if pattern.fullmatch(name)]
        return sorted(columns, key=lambda i: not self.names[i].endswith("id"))
