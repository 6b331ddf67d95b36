"""The model file, which ``docs/model-files.md`` specifies. Every kind of model shares it."""

import json
import mmap
import os
import struct
import sys
import zlib
from array import array
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from io import BufferedReader, BytesIO
from typing import Any, BinaryIO, NamedTuple, TypeVar

from corpora_readers.io.atomic import replacing
from nltk_dms.features.templates import Hook
from nltk_dms.model.codec import MissingHookError, decode, encode

VERSION = 3  # The newest format that this release reads.
MAGIC = b"NLTK-DMS"
_START = struct.Struct("<8sIIQQ")  # The fields of `_Start`.
# NumPy's name for each type of array, which a file has, and Python's.
_ARRAY_TYPES: dict[str, Any] = {
    "|u1": "B", "|i1": "b", "<u2": "H", "<i2": "h", "<u4": "I",
    "<i4": "i", "<u8": "Q", "<i8": "q", "<f4": "f", "<f8": "d",
}  # fmt: skip
_ALIGNMENT = 8
_HUGE_PAGE = 2**21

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
    arrays: list[memoryview]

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
    arrays = [each.astype(each.dtype.newbyteorder("<"), copy=False) for each in encoded.arrays]
    layout = [[each.dtype.str, len(each)] for each in arrays]
    contents = {"kind": kind, "arrays": layout, "model": encoded.data}
    header = _padded(json.dumps(contents, separators=(",", ":")).encode(), b" ")
    body = header + b"".join(_padded(each.tobytes(), b"\0") for each in arrays)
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
    """Read into huge pages where there are any, which fill much faster than `bytes`."""
    if not hasattr(mmap, "MADV_HUGEPAGE") or size < _HUGE_PAGE:
        return memoryview(stream.read(size))
    body = mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE)
    with suppress(OSError):  # A system that was built without them refuses.
        body.madvise(mmap.MADV_HUGEPAGE)
    filled = stream.readinto(body)
    return memoryview(body)[:filled].toreadonly()


def _arrays_in(body: memoryview, offset: int, layout: Sequence[Any]) -> list[memoryview]:
    """The arrays from `offset` on. On a little-endian machine they are views, not copies."""
    arrays = []
    for dtype, length in layout:
        if dtype not in _ARRAY_TYPES or length < 0 or offset % _ALIGNMENT:
            raise ValueError("an array is malformed")
        item_type = _ARRAY_TYPES[dtype]
        size = length * struct.calcsize(item_type)
        if offset + size > len(body):
            raise ValueError("an array runs past the end")
        view = body[offset : offset + size].cast(item_type)
        if sys.byteorder == "big":
            swapped = array(item_type, view)
            swapped.byteswap()
            view = memoryview(swapped)
        arrays.append(view)
        offset += _aligned(size)
    return arrays


def _padded(data: bytes, filler: bytes) -> bytes:
    return data.ljust(_aligned(len(data)), filler)


def _aligned(size: int) -> int:
    return size + -size % _ALIGNMENT
