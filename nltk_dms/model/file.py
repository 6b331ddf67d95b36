"""The model file, which ``docs/model-files.md`` specifies. Every kind of model shares it."""

import json
import os
import struct
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from corpora_readers.atomic import replacing
from nltk_dms.features.featureset import Hook
from nltk_dms.model.codec import MissingHookError, decode, encode

VERSION = 1
MAGIC = b"NLTK-DMS"
_START = struct.Struct("<8sIIQQ")  # Magic, version, checksum, header size, size of all the rest.
_ARRAY_TYPES = ("|u1", "|i1", "<u2", "<i2", "<u4", "<i4", "<u8", "<i8", "<f4", "<f8")
_ALIGNMENT = 8

StrPath = str | os.PathLike[str]
T = TypeVar("T")


class ModelFileError(ValueError):
    """A file is not a model that this release can use."""


def write(path: StrPath, kind: str, model: Any) -> None:
    """Save a model dataclass. `kind` names the public class that opens it."""
    arrays: list[NDArray[Any]] = []
    data = encode(model, arrays)
    arrays = [array.astype(array.dtype.newbyteorder("<"), copy=False) for array in arrays]
    layout = [[array.dtype.str, len(array)] for array in arrays]
    text = json.dumps({"kind": kind, "arrays": layout, "model": data}, separators=(",", ":"))
    header = text.encode().ljust(_aligned(len(text)))
    body = b"".join([header, *(a.tobytes().ljust(_aligned(a.nbytes), b"\0") for a in arrays)])
    with replacing(path) as stream:
        stream.write(_START.pack(MAGIC, VERSION, zlib.crc32(body), len(header), len(body)))
        stream.write(body)


@dataclass(frozen=True)
class ModelFile:
    """A file whose checksum holds, not yet built into a model."""

    path: str
    version: int
    kind: str
    data: Any
    arrays: list[NDArray[Any]]

    def build(self, kind: str, model_type: type[T], hooks: Mapping[str, Hook] | None = None) -> T:
        if self.kind != kind:
            raise ModelFileError(
                f"{self.path} holds a {self.kind!r}, not a {kind}; open it with that class"
            )
        with refusing(self.path):
            return decode(model_type, self.data, self.arrays, hooks or {})


def read(path: StrPath) -> ModelFile:
    name = os.fspath(path)
    with open(name, "rb") as stream:
        start = stream.read(_START.size)
        if not start or not MAGIC.startswith(start[: len(MAGIC)]):
            raise ModelFileError(
                f"{name} is not an nltk-dms model; name a file written by save() or nltk-dms train"
            )
        if len(start) < _START.size:
            raise ModelFileError(f"{name} is truncated; copy or train it again")
        _, version, checksum, header_size, size = _START.unpack(start)
        if version > VERSION:
            raise ModelFileError(
                f"{name} has format version {version}, newer than this release's {VERSION}; "
                "upgrade nltk-dms"
            )
        found = os.fstat(stream.fileno()).st_size - _START.size
        if found < size:
            raise ModelFileError(
                f"{name} is truncated, by {size - found:,} bytes; copy or train it again"
            )
        body = stream.read(size)
    with refusing(name):
        if version < 1 or found != size or header_size > size or zlib.crc32(body) != checksum:
            raise ValueError("its checksum or size does not match")
        header, arrays, offset = json.loads(body[:header_size]), [], header_size
        for dtype, length in header["arrays"]:
            if dtype not in _ARRAY_TYPES or length < 0 or offset % _ALIGNMENT:
                raise ValueError("an array is malformed")
            array = np.frombuffer(body, dtype, length, offset)
            arrays.append(array.astype(array.dtype.newbyteorder("="), copy=False))
            offset += _aligned(array.nbytes)
        return ModelFile(name, version, str(header["kind"]), header["model"], arrays)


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
            f"{name} is damaged or was altered ({error}); copy or train it again"
        ) from None


def _aligned(size: int) -> int:
    return size + -size % _ALIGNMENT
