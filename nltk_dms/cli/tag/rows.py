"""Spelling the tagged text of a row together with the row's other fields."""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from corpora_readers.formats.conllu import conllu_comment
from corpora_readers.tables.texts import JsonLines, Row, TextField, TextTable, with_fields
from nltk_dms.cli.tag.formats import FORMATS, Sentence, json_fields, to_json, word_tag
from nltk_dms.cli.terminal import printable
from nltk_dms.tokenize import one_line

_NEW_HEADING = "tagged"


class RowSpeller(NamedTuple):
    """What is to be written for each row of one input.

    Attributes
    ----------
    format : str or None
        A key of `FORMATS`, or None for a table that keeps its own.
    file : str or None
        The input's name, if it is one of several.
    offsets, probabilities : bool
        Whether the sentences have them. A row with no sentence gets the same fields as the rest.
    """

    text_field: TextField
    format: str | None
    file: str | None
    offsets: bool
    probabilities: bool

    def spell(self, row: Row, sentences: Sequence[Sentence]) -> str:
        """A row's part of the output."""
        sentences = [sentence for sentence in sentences if sentence.words]
        if self.format is None and isinstance(self.text_field, TextTable):
            return _table_row(self.text_field, row, sentences)
        if self.format in (None, "jsonl"):
            return self._json_row(row, sentences)
        lines = "".join(map(FORMATS[str(self.format)].spell, sentences))
        if self.format == "conllu" and sentences:
            return self._comments(row) + lines
        return lines

    def _json_row(self, row: Row, sentences: Sequence[Sentence]) -> str:
        if not row.fields:
            return ""
        if isinstance(self.text_field, JsonLines):
            written = row.written[row.written.index("{") : row.written.rindex("}") + 1]
        else:
            written = to_json(row.fields)
        if row.text is None:
            return written + "\n"
        added = json_fields(self._as_one(sentences))
        ends = accumulate((len(sentence.words) for sentence in sentences), initial=0)
        added["sentence_starts"] = list(ends)[:-1]
        return with_fields(written, row.fields, added) + "\n"

    def _as_one(self, sentences: Sequence[Sentence]) -> Sentence:
        """All of a row's tokens in one run."""
        offsets = chain.from_iterable(sentence.offsets or () for sentence in sentences)
        probabilities = chain.from_iterable(sentence.probabilities or () for sentence in sentences)
        return Sentence(
            words=[word for sentence in sentences for word in sentence.words],
            tags=[tag for sentence in sentences for tag in sentence.tags],
            probabilities=list(probabilities) if self.probabilities else None,
            offsets=list(offsets) if self.offsets else None,
            file=self.file,
        )

    def _comments(self, row: Row) -> str:
        """CoNLL-U's start of a document, with the other fields."""
        place = f"{self.file}:{row.line}" if self.file else str(row.line)
        comments = [conllu_comment("newdoc id", printable(place))]
        for name, value in row.fields.items():
            if name != row.field:
                shown = value if isinstance(value, str) else to_json(value)
                key = printable(one_line(name)).replace("=", "_")
                comments.append(conllu_comment(f"meta::{key}", printable(one_line(shown))))
        return "".join(comments)


def _table_row(table: TextTable, row: Row, sentences: Sequence[Sentence]) -> str:
    if row.line == table.header_line:
        return table.with_heading(row, _NEW_HEADING)
    if row.text is None:
        return row.written
    lines = [word_tag(sentence).removesuffix("\n") for sentence in sentences]
    return table.with_cell(row, " ".join(lines))
