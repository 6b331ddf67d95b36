"""A user's column of texts, checked and cut into batches of Arrow strings. This needs pyarrow.

No step here imports pandas, as `pyarrow.array` would: that takes longer than a million tokens.
"""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice
from typing import Any, NamedTuple

import pyarrow as pa

from nltk_dms.documents.tokens import describe, is_missing, is_sequence

BATCH_SIZE = 1 << 18  # In bytes. Batches share the work among threads, and bound its memory.
LONGEST_TEXT = 1 << 28  # In bytes, so that the lemmas of a batch fit Arrow's 32-bit offsets.

_CONVERTED_TOGETHER = 1 << 13  # Texts.
_STRING_TYPES = (pa.string(), pa.large_string(), pa.string_view())
_SURROGATE = re.compile("[\ud800-\udfff]")


class TextBatch(NamedTuple):
    """Some texts in a row, of which none is null."""

    first_row: int
    texts: pa.LargeStringArray

    @property
    def offsets(self) -> memoryview:
        """Where each text starts in `data`, and where the last one ends."""
        first = self.texts.offset
        return memoryview(self.texts.buffers()[1]).cast("q")[first : first + len(self.texts) + 1]

    @property
    def data(self) -> pa.Buffer:
        """The texts in UTF-8, perhaps among others."""
        return self.texts.buffers()[2] or pa.py_buffer(b"")


def batches(texts: Any, first_row: int = 0) -> Iterator[TextBatch]:
    """The texts of a list, a pandas or Polars series or an Arrow array, in batches of one size."""
    for part in _converted(texts, first_row):
        offsets = part.offsets
        start = 0
        while start < len(part.texts):
            end = max(start + 1, bisect_right(offsets, offsets[start] + BATCH_SIZE) - 1)
            if offsets[end] - offsets[start] > LONGEST_TEXT:
                raise ValueError(
                    f"text {part.first_row + start} has over {LONGEST_TEXT:,} bytes; "
                    "cut it into paragraphs first"
                )
            yield TextBatch(part.first_row + start, part.texts[start:end])
            start = end


def string_buffers(strings: Iterable[str]) -> list[Any]:
    """The offsets and the UTF-8 of an Arrow array of strings."""
    encoded = list(map(str.encode, strings))
    return [array("i", accumulate(map(len, encoded), initial=0)), b"".join(encoded)]


def _converted(texts: Any, first_row: int) -> Iterator[TextBatch]:
    """A few thousand texts at a time, so that a whole column is never copied."""
    if hasattr(type(texts), "columns"):
        raise TypeError("texts is a whole table; pass its column of texts, as in table['text']")
    if not is_sequence(texts):
        remedy = "pass [text] for a single one" if isinstance(texts, str) else "pass a list of str"
        raise TypeError(f"texts is {describe(texts)}, not a column of texts; {remedy}")
    for some in _arrow_slices(texts) if _is_stored_as_arrow(texts) else _lists(texts):
        if isinstance(some, list):
            yield TextBatch(first_row, _from_objects(some, first_row))
        else:
            yield TextBatch(first_row, _from_arrow(some, first_row))
        first_row += len(some)


def _is_stored_as_arrow(texts: Any) -> bool:
    """pandas offers Arrow for a series of any objects, but cannot say which of them is no text."""
    if hasattr(texts, "iloc"):
        return getattr(texts.dtype, "storage", None) == "pyarrow"
    return isinstance(texts, pa.Array) or hasattr(texts, "__arrow_c_stream__")


def _arrow_slices(texts: Any) -> Iterator[pa.Array]:
    for chunk in [texts] if isinstance(texts, pa.Array) else pa.chunked_array(texts).chunks:
        for start in range(0, len(chunk), _CONVERTED_TOGETHER):
            yield chunk[start : start + _CONVERTED_TOGETHER]


def _lists(values: Iterable[Any]) -> Iterator[list[Any]]:
    remaining = iter(values)
    while some := list(islice(remaining, _CONVERTED_TOGETHER)):
        yield some


def _from_arrow(values: pa.Array, first_row: int) -> pa.LargeStringArray:
    if values.type not in _STRING_TYPES:  # Such as categories, or a column with nothing in it.
        return _from_objects(values.to_pylist(), first_row)
    strings = values if values.type == pa.large_string() else values.cast(pa.large_string())
    if strings.null_count:
        strings = strings.fill_null(_from_objects([""], first_row)[0])
    try:
        strings.validate(full=True)  # Arrow takes the strings of a file on trust.
    except pa.ArrowInvalid:
        last_row = first_row + len(strings) - 1
        raise ValueError(
            f"one of texts {first_row} to {last_row} is not valid UTF-8; decode the column again"
        ) from None
    return strings


def _from_objects(values: list[Any], first_row: int) -> pa.LargeStringArray:
    try:
        encoded = list(map(str.encode, values))
    except (TypeError, UnicodeEncodeError):
        encoded = [_encode(value, row) for row, value in enumerate(values, first_row)]
    offsets = pa.py_buffer(array("q", accumulate(map(len, encoded), initial=0)))
    return pa.LargeStringArray.from_buffers(len(values), offsets, pa.py_buffer(b"".join(encoded)))


def _encode(value: Any, row: int) -> bytes:
    """Arrow's strings cannot hold half of a surrogate pair, so that becomes U+FFFD."""
    if isinstance(value, str):
        return _SURROGATE.sub("\ufffd", value).encode()
    if is_missing(value):
        return b""
    if isinstance(value, bytes | bytearray):
        remedy = "decode it first"
    elif is_sequence(value):
        remedy = "pass whole texts, or tag words that are already cut with pos_tag_sents()"
    else:
        remedy = "convert it with str(), or put None in its place"
    raise TypeError(f"text {row} is of type {type(value).__name__}, not str; {remedy}")
