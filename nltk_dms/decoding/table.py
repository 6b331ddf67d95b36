"""A column of texts to an Arrow table with a row for each token. This needs pyarrow."""

from array import array
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import pyarrow as pa

from nltk_dms import kernel
from nltk_dms.decoding import backend
from nltk_dms.decoding.backend import Decoder
from nltk_dms.decoding.engine import Engine
from nltk_dms.decoding.lemmas import Lemmatizer
from nltk_dms.decoding.tagsets import TagNames
from nltk_dms.documents.texts import TextBatch, batches, string_buffers
from nltk_dms.tokenize import scan
from nltk_dms.tokenize.backend import tokenizer

if TYPE_CHECKING:
    from nltk_dms.kernel import _core

_TAG = pa.dictionary(pa.int16(), pa.string())
_TYPES = {
    "row": pa.int64(),
    "sentence": pa.int32(),
    "word": pa.string(),
    "tag": _TAG,
    "upos": _TAG,
    "lemma": pa.string(),
    "start": pa.int32(),
    "end": pa.int32(),
}

# For each column, its Arrow buffers: the numbers, or the offsets and the UTF-8 of its strings.
_Buffers = dict[str, list[Any]]


class _Columns(NamedTuple):
    """What the kernel gives. Those that were not asked for are empty."""

    rows: bytes
    sentences: bytes
    word_offsets: bytes
    words: bytes
    tags: bytes
    upos: bytes
    lemma_offsets: bytes
    lemmas: bytes
    starts: bytes
    ends: bytes


class _Compiled(NamedTuple):
    """The kernel's decoder for tables, and the numbers that it writes for the models' tags."""

    decoder: "_core.Decoder"
    tag_codes: bytes
    upos_codes: bytes


@dataclass(frozen=True)
class TableTagger:
    """An engine, and the checked columns that it fills. Only ``lemma`` needs the lemmatiser."""

    engine: Engine
    lemmatizer: Lemmatizer | None
    columns: list[str]
    abbreviations: frozenset[str]

    @cached_property
    def schema(self) -> pa.Schema:
        return pa.schema([(name, _TYPES[name]) for name in self.columns])

    def tag(self, texts: Iterable[Any], threads: int, first_row: int = 0) -> pa.Table:
        """The tokens of a user's texts, whose rows are numbered from `first_row`."""
        if threads == 1:
            tagged = list(map(self._tag_batch, batches(texts, first_row)))
        else:
            with ThreadPoolExecutor(threads) as pool:
                tagged = list(pool.map(self._tag_batch, batches(texts, first_row)))
        if not tagged:  # Even an empty table has its dictionaries, which Dask learns types from.
            tagged = list(map(self._tag_batch, batches([""])))
        return pa.Table.from_batches(tagged, self.schema)

    def _tag_batch(self, batch: TextBatch) -> pa.RecordBatch:
        if kernel.core() and isinstance(self.engine.choice, int):
            token_count, buffers = self._kernel_columns(batch, self.engine.choice)
        else:
            token_count, buffers = self._columns(batch)
        arrays = []
        for name in self.columns:
            own = [None, *map(pa.py_buffer, buffers[name])]  # The first would mark the nulls.
            if name in self._tag_names:
                names = self._tag_names[name]
                dictionary = [None, *map(pa.py_buffer, string_buffers(names))]
                values = pa.Array.from_buffers(pa.string(), len(names), dictionary)
                arrays.append(pa.DictionaryArray.from_buffers(_TAG, token_count, own, values))
            else:
                arrays.append(pa.Array.from_buffers(_TYPES[name], token_count, own))
        return pa.RecordBatch.from_arrays(arrays, schema=self.schema)

    @cached_property
    def _tag_names(self) -> dict[str, list[str]]:
        """For each column of tags, what its numbers stand for."""
        converter = self.engine.model.upos
        upos = self.engine.tags if converter is None else sorted(converter.classifier.tags)
        return {"tag": self.engine.tags, "upos": upos}

    def _kernel_columns(self, batch: TextBatch, model: int) -> tuple[int, _Buffers]:
        """`_columns` in the kernel, which releases the GIL."""
        decoder, tag_codes, upos_codes = self._compiled
        arguments = (batch.data, batch.offsets, batch.first_row, model, tag_codes, upos_codes)
        found = _Columns(*decoder.table(tokenizer(self.abbreviations), *arguments))
        buffers: _Buffers = {
            "row": [found.rows],
            "sentence": [found.sentences],
            "word": [found.word_offsets, found.words],
            "tag": [found.upos if self.engine.converts else found.tags],
            "upos": [found.tags if self.engine.model.upos is None else found.upos],
            "lemma": [found.lemma_offsets, found.lemmas],
            "start": [found.starts],
            "end": [found.ends],
        }
        return len(found.rows) // _TYPES["row"].byte_width, buffers

    @cached_property
    def _compiled(self) -> _Compiled:
        needs_upos = "upos" in self.columns or (self.engine.converts and "tag" in self.columns)
        return _compile(self.engine, self.lemmatizer, needs_upos)

    def _columns(self, batch: TextBatch) -> tuple[int, _Buffers]:
        """How many tokens a batch has, and the buffers of the columns that are wanted."""
        rows = array("q")
        sentence_numbers = array("i")
        offsets = array("q")
        words = []
        sentences = []
        for row, text in enumerate(batch.texts.to_pylist(), batch.first_row):
            found = scan(text, abbreviations=self.abbreviations)
            offsets.frombytes(found.offsets)
            sentences += found.norms
            for number, sentence in enumerate(found.words):
                rows.extend([row] * len(sentence))
                sentence_numbers.extend([number] * len(sentence))
                words += sentence
        tags = [tag for tagged in self.engine.bare_tags(sentences) for tag in tagged]
        buffers: _Buffers = {
            "row": [rows],
            "sentence": [sentence_numbers],
            "word": string_buffers(words),
            "tag": [self._numbered("tag", tags)],
            "start": [array("i", offsets[0::2])],
            "end": [array("i", offsets[1::2])],
        }
        if "upos" in self.columns:
            upos = tags
            if self.engine.model.upos is not None and not self.engine.converts:
                upos = self._tags_by(self.engine.upos_decoder, sentences)
            buffers["upos"] = [self._numbered("upos", upos)]
        if self.lemmatizer is not None:
            own_tags = self._tags_by(self._own_decoder, sentences)
            buffers["lemma"] = string_buffers(map(self.lemmatizer.lemma, words, own_tags))
        return len(words), buffers

    @cached_property
    def _own_decoder(self) -> Decoder:
        """A lemma comes from the model's own tag, which tells more than a tag set may show."""
        return backend.decoder_of(self.engine.model, self.engine.own_tag_names)

    def _tags_by(self, decoder: Decoder, sentences: list[list[str]]) -> list[str]:
        """The tags that another decoder gives, with the engine's choice of models."""
        requests = [request for words in sentences for request in self.engine.requests(words)]
        return [tag for request in requests for _, tag in decoder.tag(*request)]

    def _numbered(self, column: str, tags: list[str]) -> "array[int]":
        numbers = {tag: number for number, tag in enumerate(self._tag_names[column])}
        return array("h", map(numbers.__getitem__, tags))


@lru_cache(maxsize=4)  # So that the next table finds the decoder's cache of words filled.
def _compile(engine: Engine, lemmatizer: Lemmatizer | None, needs_upos: bool) -> _Compiled:
    model = engine.model
    tag_names = engine.own_tag_names if engine.converts else engine.tag_names
    upos_names = None
    upos_codes = b""
    if needs_upos and model.upos is not None:
        upos_tags = model.upos.classifier.tags
        upos_names = engine.tag_names if engine.converts else TagNames(upos_tags, {})
        upos_codes = _codes(upos_tags, sorted(upos_tags))
    lemmas = None if lemmatizer is None else lemmatizer.model
    decoder, names_by_class = backend.kernel_decoder_of(model, tag_names, upos_names, lemmas)
    tag_codes = b"".join(_codes(names, engine.tags) for names in names_by_class)
    return _Compiled(decoder, tag_codes, upos_codes)


def _codes(names: Iterable[str | None], tags: list[str]) -> bytes:
    """Each name's place among the tags. One that is not there is never written."""
    places: dict[str | None, int] = {tag: place for place, tag in enumerate(tags)}
    return array("h", [places.get(name, 0) for name in names]).tobytes()
