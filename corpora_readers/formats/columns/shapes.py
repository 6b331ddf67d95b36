"""Telling a column file's layout from what its columns hold, when no header says."""

import re
from dataclasses import replace

from corpora_readers.formats.columns.sample import Numbering, Sample
from corpora_readers.formats.columns.table import EXTRA_ROW, NAMED_TABLES, Table, TagColumn
from corpora_readers.formats.tokens import STOPS, most
from corpora_readers.tables.rows import TAB
from corpora_readers.tagsets import UPOS

_HEAD = r"\d+|_"  # a cell of the column that points to a word's head
_TOKEN_NUMBER = r"\d+([-.]\d+)?"
_CAPITALISED_TAG = r"[A-Z]\w{0,7}"


def table_by_shape(sample: Sample, has_comments: bool) -> Table | None:
    r"""The layout that the rows fit, or None if they fit none for sure.

    Examples
    --------
    >>> from corpora_readers.formats.columns.sample import sort_lines
    >>> from corpora_readers.tables.rows import Dialect
    >>> sample = Sample(sort_lines(["Gulls\tNNS\t2", "cried\tVBD\t0"]).lines, Dialect())
    >>> table_by_shape(sample, has_comments=False).layout
    'word-tag-head'
    """
    if _is_conll2012(sample):
        return replace(NAMED_TABLES["conll2012"], tag_column=TagColumn.CERTAIN)
    if sample.width < 10 and _is_conllu_with_spaces_for_tabs(sample):
        return NAMED_TABLES["conllu"]  # so that reading stops at the first such row
    if sample.width > 2 and sample.holds(0, _TOKEN_NUMBER):
        table = _numbered_table(sample, has_comments)
        if table:
            return table
    if _is_neuroner(sample):
        return NAMED_TABLES["neuroner"]
    return _word_first_table(sample)


def _is_conll2012(sample: Sample) -> bool:
    if sample.width < 12:
        return False
    return sample.holds(1, r"-?\d+") and sample.holds(2, r"\d+") and sample.holds(5, r".*\*.*|-")


def _is_neuroner(sample: Sample) -> bool:
    def offsets_fit(row: list[str]) -> bool:
        word, _, start, end = row[:4]
        are_numbers = all(offset.isdecimal() and len(offset) < 13 for offset in (start, end))
        return are_numbers and int(end) - int(start) == len(word)

    return sample.width >= 5 and most(offsets_fit, sample.rows)


def _numbered_table(sample: Sample, has_comments: bool) -> Table | None:
    """The layouts whose rows start with a number."""
    width = sample.width
    if width == 3:
        return _number_word_tag(sample) if sample.holds_tags(2) else None
    if "1" not in sample.column(0):
        return None
    if width >= 11 and sample.holds(8, _HEAD):
        repeats_word = most(lambda row: row[5] == row[1] != "_", sample.rows)
        if repeats_word or not sample.holds(9, _HEAD):
            return NAMED_TABLES["conll2008"]
        return NAMED_TABLES["conll2009"] if width >= 13 else None
    if width == 10 and sample.holds(6, _HEAD):
        return _ten_columns(sample, has_comments)
    if 7 <= width <= 9 and sample.holds(5, _HEAD) and not sample.holds(6, r"\d+"):
        return NAMED_TABLES["clearnlp"]
    if width == 6 and sample.holds(4, _HEAD):
        return NAMED_TABLES["ctakes"]
    return None


def _number_word_tag(sample: Sample) -> Table | None:
    """The number may count tokens, name sentences, or number the rows of the whole file."""
    if sample.holds_familiar_tags(1):
        return None
    numbering = sample.numbering(0)
    if numbering is Numbering.REPEATS:
        return Table("columns", word=1, tag=2, sentence=0)
    has_several_sentences = sample.has_gaps or not STOPS.isdisjoint(sample.column(1)[:-2])
    if numbering is Numbering.RUNS and has_several_sentences:
        return Table("columns", word=1, tag=2)
    if sample.column(0)[0] == "1":
        return NAMED_TABLES["id-word-tag"]
    return Table("columns", word=1, tag=2, restart=0)


def _ten_columns(sample: Sample, has_comments: bool) -> Table:
    if sample.holds(3, lambda value: value in UPOS or value == "_"):
        return replace(NAMED_TABLES["conllu"], tag_column=TagColumn.CERTAIN)
    has_extra_rows = any(map(EXTRA_ROW.fullmatch, sample.column(0)))
    return NAMED_TABLES["conllu" if has_comments or has_extra_rows else "conllx"]


def _is_conllu_with_spaces_for_tabs(sample: Sample) -> bool:
    def is_conllu_row(row: list[str]) -> bool:
        cells = " ".join(row).split(" ")
        return len(cells) == 10 and cells[0].isdecimal() and bool(re.fullmatch(_HEAD, cells[6]))

    is_numbered = sample.holds(0, lambda cell: cell[:1].isdecimal())
    return sample.dialect.separator == TAB and is_numbered and most(is_conllu_row, sample.rows)


def _word_first_table(sample: Sample) -> Table | None:
    """The layouts whose rows start with the word."""
    width = sample.width
    if width == 2:
        return NAMED_TABLES["two-column"] if sample.holds_tags(1) else None
    if width in (3, 4) and sample.holds_entities(2):
        return _chunk_table(sample)
    if width > 2 and sample.holds_tags(2) and sample.holds_lemmas(1, word=0):
        if width == 3:
            return NAMED_TABLES["word-lemma-tag"]
        is_sure = _is_only_tag_column(sample, 2)
        return Table("columns", word=0, lemma=1, tag=2) if is_sure else None
    if width == 3 and sample.holds_tags(1) and sample.holds_lemmas(2, word=0):
        return NAMED_TABLES["treetagger"]
    if width in (3, 4) and sample.holds_tags(1) and sample.holds(2, r"-?\d+"):
        return NAMED_TABLES["word-tag-head"]
    if _is_only_tag_column(sample, 1) and not sample.holds_numbers(0):
        return Table("columns", word=0, tag=1)
    return None


def _chunk_table(sample: Sample) -> Table | None:
    """A word, a tag, and then chunks or entities."""
    if sample.holds(1, lambda tag: tag == tag.upper()) and sample.holds_tags(1):
        return NAMED_TABLES["conll2003" if sample.width == 4 else "conll2000"]
    is_capitalised = sample.holds(1, _CAPITALISED_TAG) and not sample.holds_lemmas(1, word=0)
    if not sample.holds_entities(1) and (is_capitalised or sample.holds_tags(1)):
        return NAMED_TABLES["conll2003" if sample.width == 4 else "conll2002"]
    return None


def _is_only_tag_column(sample: Sample, column: int) -> bool:
    """Whether this column holds tags beyond doubt, and no other does."""
    others = [i for i in range(sample.width) if i != column]
    is_beside_entities = any(map(sample.holds_entities, others)) and sample.holds_tags(column)
    is_sure = sample.holds_familiar_tags(column) or is_beside_entities
    return is_sure and not any(map(sample.holds_familiar_tags, others))
