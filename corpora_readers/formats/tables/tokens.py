"""From the cells of a sentence's rows to its words and tags."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from corpora_readers.document import Lemmas, TaggedSentence
from corpora_readers.errors import Malformed
from corpora_readers.formats.conllu import word_of
from corpora_readers.formats.records import Record
from corpora_readers.formats.request import Request
from corpora_readers.formats.tables.table import Table
from corpora_readers.formats.tags import Tags
from corpora_readers.tables.rows import BLANK, unescape

_NEEDS_CARE = re.compile(rf'["&_\n{BLANK}]')  # A word without these is its cell, as it stands.
_SPACE_TAGS = ("_SP", "SP", "SPACE")  # spaCy makes tokens of line breaks and extra spaces
_XML_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&apos;": "'"}
_XML_ENTITY = re.compile("|".join(_XML_ENTITIES))
_NO_LEMMA = ("", "_", "<unknown>", "@card@", "@ord@")  # The last three are TreeTagger's.
_MISC = 9  # CoNLL-U's last column
_LEMMAS_SHARED = 50_000  # Equal lemmas are one string, which saves time and memory.
_SPLIT_FORM = 5  # CoNLL-2008's column for the parts of a hyphenated word


class SentenceRows(NamedTuple):
    """The cells and the line of each row of a sentence, and where the sentence belongs."""

    rows: list[list[str]]
    lines: list[int]
    document: str | int | None
    starts_paragraph: bool


def to_records(
    sentences: Iterable[SentenceRows], table: Table, request: Request
) -> Iterator[Record]:
    """A record for each sentence that has tokens."""
    reader = _TokenReader(table, request)
    for sentence in sentences:
        tokens, lines = reader.read(sentence)
        if table.layout == "conll2012":
            tokens = _without_markup(tokens)
        if tokens:
            yield Record(
                lines[0],
                tokens,
                sentence.document,
                sentence.starts_paragraph,
                token_lines=lines,
                width=len(sentence.rows[0]),
                lemmas=reader.lemmas(sentence, lines) if request.wants_lemmas else None,
            )
    reader.check_some_tag_was_found()


class _TokenReader:
    def __init__(self, table: Table, request: Request) -> None:
        self._table = table
        self._request = request
        self._tags = Tags(request, may_be_empty=table.is_sheet or table.optional_cells > 0)
        self._lemma_of = lru_cache(_LEMMAS_SHARED)(self._lemma)
        self._tag_column = table.tag
        # The tag column that is not being read, and the first line on which it has a tag.
        self._other_column = table.upos
        self._other_line = 0
        if request.needs_upos and table.upos is not None:
            self._tag_column = table.upos
            self._other_column = table.tag
        elif request.columns or not request.needs_tags:
            self._other_column = None

    def read(self, sentence: SentenceRows) -> tuple[TaggedSentence, list[int]]:
        """The tokens, and the line of each."""
        if self._other_column is not None and not self._other_line:
            self._watch_other_column(sentence.rows[0][self._other_column], sentence.lines[0])
        tags = self._tags
        word_column = self._table.word
        tag_column = self._tag_column
        words = [cells[word_column] for cells in sentence.rows]
        if all(words) and not _NEEDS_CARE.search("".join(words)):
            try:
                found = [tags[cells[tag_column]] for cells in sentence.rows]
                return list(zip(words, found, strict=True)), sentence.lines
            except Malformed:
                pass  # Reading row by row finds the line.
        return self._read_row_by_row(sentence)

    def lemmas(self, sentence: SentenceRows, token_lines: list[int]) -> Lemmas | None:
        """The lemma on each of these lines, if the table has a column of them."""
        column = self._table.lemma
        if column is None:
            return None
        rows = sentence.rows
        if len(rows) != len(token_lines):
            row_at = dict(zip(sentence.lines, rows, strict=True))
            rows = [row_at[line] for line in token_lines]
        return [self._lemma_of(cells[column]) for cells in rows]

    def check_some_tag_was_found(self) -> None:
        """Refuse a file whose tags are all in the other tag column."""
        if not self._other_line or any(self._tags.values()):
            return
        table = self._table
        if self._request.needs_upos:
            problem = "the UPOS column is _ throughout; use another tagset"
        else:
            problem = (
                "the XPOS column is _ throughout; use the tagset 'upos' or set the columns "
                f"option to {table.word},{table.upos} for the coarse (UPOS) tags, or to "
                f"{table.word},{table.tag} to read the words as unlabelled"
            )
        raise self._request.error(self._other_line, problem)

    def _lemma(self, cell: str) -> str | None:
        lemma = self._table.dialect.value(cell)
        return None if lemma in _NO_LEMMA else lemma

    def _watch_other_column(self, cell: str, line: int) -> None:
        if self._table.dialect.value(cell) not in ("", "_"):
            self._other_line = line

    def _read_row_by_row(self, sentence: SentenceRows) -> tuple[TaggedSentence, list[int]]:
        tokens: TaggedSentence = []
        lines = []
        for cells, line in zip(sentence.rows, sentence.lines, strict=True):
            try:
                word = self._word(cells)
                if word is not None:
                    tokens.append((word, self._tags[cells[self._tag_column]]))
                    lines.append(line)
            except Malformed as problem:
                raise self._request.error(line, problem) from None
        return tokens, lines

    def _word(self, cells: list[str]) -> str | None:
        """A row's word, or None if the row is no token."""
        table = self._table
        word = table.dialect.value(cells[table.word])
        if not word.strip(f"{BLANK}\n"):
            tag = table.dialect.value(cells[table.tag])
            if table.is_sheet and (not tag or tag in _SPACE_TAGS):
                return None
            raise Malformed(f"the word in column {table.word} is empty; repair the row")
        if "\n" in word:
            raise Malformed('the word runs over several lines; write a lone quote as """"')
        if word == "_" and table.layout == "conll2008" and cells[_SPLIT_FORM] != "_":
            return None
        if "_" in word and table.layout == "conllu":
            return word_of(word, cells[_MISC])
        if table.layout == "vertical":
            return _XML_ENTITY.sub(lambda entity: _XML_ENTITIES[entity[0]], word)
        return word


def _without_markup(tokens: TaggedSentence) -> TaggedSentence:
    if tokens == [("nullp", "XX")]:  # stands for a sentence that was all repairs
        return []
    return [(unescape(word, tag), tag) for word, tag in tokens]
