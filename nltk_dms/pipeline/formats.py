"""The output formats. To add one, write a function from a `Sentence` to its lines, and list it
in `FORMATS`.
"""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import accumulate, chain
from typing import NamedTuple, cast
from urllib.parse import quote

from corpora_readers.formats.conllu import conllu_comment, conllu_sentence
from corpora_readers.formats.word_tag import word_tag_line, word_tag_words
from corpora_readers.tables.texts import JsonLines, Row, TextField, TextTable, with_fields
from nltk_dms.display import visible
from nltk_dms.tokenize import one_line

# Only the one who writes the output can count sentences across chunks, so a format that wants a
# sentence's number leaves this mark for it. No text has a NUL.
SENTENCE_NUMBER = "\0"

to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode

_MISC_MARK = re.compile(r"[|;=%\s]")
_BREAK = re.compile("[\t\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")


class Sentence(NamedTuple):
    """All that is known of one tagged sentence. Whatever was not asked for is None.

    Attributes
    ----------
    words : list of str
        As they were written. One that was broken at a line's end holds that line break.
    tags : sequence of str or None
        A segmenter alone gives no tags.
    text : str or None
        Of raw text, on one line.
    upos : sequence of str or None
        For CoNLL-U, in which `tags` are the XPOS.
    """

    words: list[str]
    tags: Sequence[str | None]
    probabilities: Sequence[Mapping[str, float]] | None = None
    text: str | None = None
    offsets: Sequence[tuple[int, int]] | None = None
    upos: Sequence[str | None] | None = None
    file: str | None = None
    lemmas: Sequence[str] | None = None


def word_tag(sentence: Sentence, for_kytea: bool = False) -> str:
    """A line of word/TAG.

    Examples
    --------
    >>> word_tag(Sentence(["Pain", "ea-\\nsed"], ["NN", "VBD"]))
    'Pain/NN ea-sed/VBD\\n'
    """
    if not for_kytea and not sentence.probabilities and (line := _plain_line(sentence)):
        return line + "\n"
    tagged = list(zip(map(_unbroken, sentence.words), sentence.tags, strict=True))
    if not sentence.probabilities:
        return word_tag_line(tagged, for_kytea=for_kytea) + "\n"
    escaped = word_tag_words(tagged, for_kytea=for_kytea)
    listed = [_listed(tags, "=", "|") for tags in sentence.probabilities]
    return " ".join(map("/".join, zip(escaped, listed, strict=True))) + "\n"


def conllu(sentence: Sentence) -> str:
    """Two comments, a row for each token, and a blank line."""
    words = sentence.words
    if _BREAK.search("".join(words)):
        words = list(map(_unbroken, words))
    notes = [[_misc_item(tags)] for tags in sentence.probabilities or ()]
    return conllu_sentence(
        list(zip(words, sentence.tags, strict=True)),
        sent_id=SENTENCE_NUMBER,
        text=sentence.text,
        upos=sentence.upos,
        lemmas=sentence.lemmas,
        offsets=sentence.offsets,
        notes=notes,
    )


def jsonl(sentence: Sentence) -> str:
    """A JSON object on one line."""
    return to_json(json_fields(sentence)) + "\n"


def json_fields(sentence: Sentence) -> dict[str, object]:
    """The fields of a sentence's JSON object.

    Examples
    --------
    >>> json_fields(Sentence(["Go"], ["VB"], offsets=[(4, 6)]))
    {'tokens': ['Go'], 'tags': ['VB'], 'offsets': [(4, 6)]}
    """
    fields: dict[str, object] = {}
    if sentence.file is not None:
        fields["file"] = sentence.file
    if sentence.text is not None:
        fields["text"] = sentence.text
    fields["tokens"] = sentence.words
    fields["tags"] = sentence.tags
    if sentence.lemmas is not None:
        fields["lemmas"] = sentence.lemmas
    if sentence.offsets is not None:
        fields["offsets"] = sentence.offsets
    if sentence.probabilities is not None:
        fields["probs"] = [_rounded(tags) for tags in sentence.probabilities]
    return fields


class Format(NamedTuple):
    """How a sentence is written, and the ending of a file of such sentences.

    A `detailed` format has room for a sentence's text and its offsets.
    """

    lines: Callable[[Sentence], str]
    ending: str
    detailed: bool


FORMATS = {
    "word/TAG": Format(word_tag, "", detailed=False),
    "kytea": Format(partial(word_tag, for_kytea=True), "", detailed=False),
    "conllu": Format(conllu, ".conllu", detailed=True),
    "jsonl": Format(jsonl, ".jsonl", detailed=True),
}


def _plain_line(sentence: Sentence) -> str | None:
    """The line of a sentence in which nothing needs escaping, as in most; None for any other."""
    if not all(sentence.tags):
        return None
    tags = cast(Sequence[str], sentence.tags)
    # One join of all the parts takes half the time of a join for each token.
    parts = ["word", "/", "tag", " "] * len(tags)
    parts[0::4] = sentence.words
    parts[2::4] = tags
    line = "".join(parts)[:-1]
    has_plain_words = line.count(" ") < len(tags) and "\\" not in line and line.isprintable()
    has_plain_tags = line.isascii() or "".join(tags).isascii()
    return line if has_plain_words and has_plain_tags else None


def _unbroken(word: str) -> str:
    return one_line(word) if _BREAK.search(word) else word


def _listed(tags: Mapping[str, float], equals: str, separator: str) -> str:
    return separator.join(f"{tag}{equals}{p:.3f}" for tag, p in tags.items())


def _misc_item(tags: Mapping[str, float]) -> str:
    """A token's probabilities for CoNLL-U. What has a meaning there is percent-encoded.

    Examples
    --------
    >>> _misc_item({"NN|JJ": 0.75, "PRP$": 0.25})
    'TagProbs=NN%7CJJ:0.750;PRP$:0.250'
    """
    escaped = {_MISC_MARK.sub(lambda mark: quote(mark[0]), tag): p for tag, p in tags.items()}
    return f"TagProbs={_listed(escaped, ':', ';')}"


def _rounded(tags: Mapping[str, float]) -> dict[str, float]:
    return {tag: float(f"{p:.4g}") for tag, p in tags.items()}


class RowFormatter(NamedTuple):
    """What is to be written for each row of one input.

    Attributes
    ----------
    format : str or None
        A key of `FORMATS`, or None for a table that keeps its own.
    file : str or None
        The input's name, if it is one of several.
    offsets, probabilities, lemmas : bool
        Whether the sentences have them. A row with no sentence gets the same fields as the rest.
    """

    text_field: TextField
    format: str | None
    file: str | None
    offsets: bool
    probabilities: bool
    lemmas: bool

    def lines(self, row: Row, sentences: Sequence[Sentence]) -> str:
        """A row's part of the output."""
        sentences = [sentence for sentence in sentences if sentence.words]
        if self.format is None and isinstance(self.text_field, TextTable):
            return self._table_row(self.text_field, row, sentences)
        if self.format in (None, "jsonl"):
            return self._json_row(row, sentences)
        lines = "".join(map(FORMATS[str(self.format)].lines, sentences))
        if self.format == "conllu" and sentences:
            return self._comments(row) + lines
        return lines

    def _table_row(self, table: TextTable, row: Row, sentences: Sequence[Sentence]) -> str:
        if row.line == table.header_line:
            headings = ["tagged", "lemmas"] if self.lemmas else ["tagged"]
            return table.with_heading(row, *headings)
        if row.text is None:
            return row.written
        cells = [" ".join(word_tag(sentence).removesuffix("\n") for sentence in sentences)]
        if self.lemmas:
            cells.append(" ".join(self._as_one(sentences).lemmas or ()))
        return table.with_cell(row, *cells)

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
        lemmas = chain.from_iterable(sentence.lemmas or () for sentence in sentences)
        return Sentence(
            words=[word for sentence in sentences for word in sentence.words],
            tags=[tag for sentence in sentences for tag in sentence.tags],
            probabilities=list(probabilities) if self.probabilities else None,
            offsets=list(offsets) if self.offsets else None,
            file=self.file,
            lemmas=list(lemmas) if self.lemmas else None,
        )

    def _comments(self, row: Row) -> str:
        """CoNLL-U's start of a document, with the other fields."""
        place = f"{self.file}:{row.line}" if self.file else str(row.line)
        comments = [conllu_comment("newdoc id", visible(place))]
        for name, value in row.fields.items():
            if name != row.field:
                shown = value if isinstance(value, str) else to_json(value)
                key = visible(one_line(name)).replace("=", "_")
                comments.append(conllu_comment(f"meta::{key}", visible(one_line(shown))))
        return "".join(comments)
