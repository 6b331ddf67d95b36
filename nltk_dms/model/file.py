"""The model file, which ``docs/model-files.md`` specifies. Every kind of model shares it."""

import json
import os
import struct
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from io import BufferedReader, BytesIO
from typing import Any, BinaryIO, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from corpora_readers.io.atomic import replacing
from nltk_dms.features.templates import Hook
from nltk_dms.model.codec import MissingHookError, decode, encode

VERSION = 3  # The newest format that this release reads.
MAGIC = b"NLTK-DMS"
_START = struct.Struct("<8sIIQQ")  # The fields of `_Start`.
_ARRAY_TYPES = ("|u1", "|i1", "<u2", "<i2", "<u4", "<i4", "<u8", "<i8", "<f4", "<f8")
_ALIGNMENT = 8

StrPath = str | os.PathLike[str]
T = TypeVar("T")


class ModelFileError(ValueError):
    """A file is not a model that this release can use."""


class _Start(NamedTuple):
    """A file's first 32 bytes. The body follows: the JSON header, then the arrays."""

    magic: bytes
    version: int
    checksum: int  # Of the body.
    header_size: int
    body_size: int


@dataclass(frozen=True)
class ModelFile:
    """A file whose checksum holds, not yet built into a model."""

    path: str
    version: int
    checksum: int
    kind: str
    data: Any
    arrays: list[NDArray[Any]]

    def build(self, kind: str, model_type: type[T], hooks: Mapping[str, Hook] | None = None) -> T:
        """The model in the file, which must be of this kind."""
        if self.kind != kind:
            raise ModelFileError(
                f"{self.path} holds a {self.kind!r:.40}, not a {kind}; open it with that class"
            )
        with refusing(self.path):
            return decode(model_type, self.data, self.arrays, hooks or {})


def write(path: StrPath, kind: str, model: Any) -> None:
    """Save a model dataclass. `kind` names the public class that opens it."""
    content = to_bytes(kind, model)
    with replacing(path) as stream:
        stream.write(content)


def to_bytes(kind: str, model: Any) -> bytes:
    """What `write` puts in the file."""
    encoded = encode(model)
    arrays = [array.astype(array.dtype.newbyteorder("<"), copy=False) for array in encoded.arrays]
    layout = [[array.dtype.str, len(array)] for array in arrays]
    contents = {"kind": kind, "arrays": layout, "model": encoded.data}
    header = _padded(json.dumps(contents, separators=(",", ":")).encode(), b" ")
    body = header + b"".join(_padded(array.tobytes(), b"\0") for array in arrays)
    start = _Start(
        magic=MAGIC,
        version=encoded.format_version,
        checksum=zlib.crc32(body),
        header_size=len(header),
        body_size=len(body),
    )
    return _START.pack(*start) + body


def read(path: StrPath) -> ModelFile:
    """Read a model file, and check that it is whole."""
    name = os.fspath(path)
    with open(name, "rb") as stream:
        return _read(stream, os.fstat(stream.fileno()).st_size, name)


def from_bytes(content: bytes) -> ModelFile:
    """The model file that a pickle holds."""
    return _read(BytesIO(content), len(content), "the pickled model")


def _read(stream: BufferedReader | BytesIO, size: int, name: str) -> ModelFile:
    start = _read_start(stream, name)
    body_size = size - _START.size
    if body_size < start.body_size:
        missing = start.body_size - body_size
        raise ModelFileError(f"{name} is truncated, by {missing:,} bytes; copy or train it again")
    body = _read_body(stream, start.body_size)
    with refusing(name):
        sizes_fit = start.header_size <= start.body_size == body_size
        if start.version < 1 or not sizes_fit or zlib.crc32(body) != start.checksum:
            raise ValueError("its checksum or size does not match")
        header = json.loads(bytes(body[: start.header_size]))
        return ModelFile(
            path=name,
            version=start.version,
            checksum=start.checksum,
            kind=str(header["kind"]),
            data=header["model"],
            arrays=_arrays_in(body, start.header_size, header["arrays"]),
        )


@contextmanager
def refusing(name: str) -> Iterator[None]:
    """Turn whatever is wrong with a file's contents into an error that names the file."""
    try:
        yield
    except MissingHookError as error:
        raise ModelFileError(
            f"{name} was trained with a feature function of your own, and files hold no code; "
            f"pass it again, as in load(path, features={{{error.args[0]!r}: function}})"
        ) from None
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError) as error:
        raise ModelFileError(
            f"{name} is damaged or was altered ({error!s:.200}); copy or train it again"
        ) from None


def _read_start(stream: BinaryIO, name: str) -> _Start:
    first_bytes = stream.read(_START.size)
    if not first_bytes or not MAGIC.startswith(first_bytes[: len(MAGIC)]):
        raise ModelFileError(
            f"{name} is not an nltk-dms model; name a file written by save() or nltk-dms train"
        )
    if len(first_bytes) < _START.size:
        raise ModelFileError(f"{name} is truncated; copy or train it again")
    start = _Start(*_START.unpack(first_bytes))
    if start.version > VERSION:
        raise ModelFileError(
            f"{name} has format version {start.version}, newer than this release's {VERSION}; "
            "upgrade nltk-dms"
        )
    return start


def _read_body(stream: BufferedReader | BytesIO, size: int) -> memoryview:
    """Read into NumPy's memory: where that has huge pages, it fills much faster than `bytes`."""
    body = np.empty(size, np.uint8).data
    filled = stream.readinto(body)
    return body[:filled].toreadonly()


def _arrays_in(body: memoryview, offset: int, layout: Sequence[Any]) -> list[NDArray[Any]]:
    """The arrays from `offset` on. On a little-endian machine they are views, not copies."""
    arrays = []
    for dtype, length in layout:
        if dtype not in _ARRAY_TYPES or length < 0 or offset % _ALIGNMENT:
            raise ValueError("an array is malformed")
        array = np.frombuffer(body, dtype, length, offset)
        arrays.append(array.astype(array.dtype.newbyteorder("="), copy=False))
        offset += _aligned(array.nbytes)
    return arrays


def _padded(data: bytes, filler: bytes) -> bytes:
    return data.ljust(_aligned(len(data)), filler)


def _aligned(size: int) -> int:
    return size + -size % _ALIGNMENT
