"""A column of texts to an Arrow table with a row for each token. This needs pyarrow."""

from array import array
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pyarrow as pa

from nltk_dms.decoding.engine import Engine
from nltk_dms.decoding.lemmas import Lemmatizer
from nltk_dms.documents.texts import TextBatch, batches, string_buffers
from nltk_dms.model.dynamic import SELECT
from nltk_dms.tokenize import scan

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


@dataclass(frozen=True)
class TableTagger:
    """An engine, and the checked columns that it fills. Only ``lemma`` needs the lemmatiser."""

    engine: Engine
    lemmatizer: Lemmatizer | None
    columns: list[str]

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
        return pa.Table.from_batches(tagged, self.schema)

    def _tag_batch(self, batch: TextBatch) -> pa.RecordBatch:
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

    def _columns(self, batch: TextBatch) -> tuple[int, _Buffers]:
        """How many tokens a batch has, and the buffers of the columns that are wanted."""
        rows = array("q")
        sentence_numbers = array("i")
        offsets = array("q")
        words = []
        sentences = []
        for row, text in enumerate(batch.texts.to_pylist(), batch.first_row):
            found = scan(text)
            offsets.frombytes(found.offsets)
            sentences += found.spellings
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
            if self.engine.tagset != "upos" and self.engine.model.upos is not None:
                converted = self.engine.upos_decoder.bare_tags(sentences, SELECT)
                upos = [tag for tagged in converted for tag in tagged]
            buffers["upos"] = [self._numbered("upos", upos)]
        if self.lemmatizer is not None:
            buffers["lemma"] = string_buffers(map(self.lemmatizer.lemma, words, tags))
        return len(words), buffers

    def _numbered(self, column: str, tags: list[str]) -> "array[int]":
        numbers = {tag: number for number, tag in enumerate(self._tag_names[column])}
        return array("h", map(numbers.__getitem__, tags))
