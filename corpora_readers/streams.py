"""The bytes of a file or a pipe, in chunks, unzipped if need be."""

import gzip
import io
import os
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import IO

from corpora_readers.errors import CorpusError, Malformed

Source = str | os.PathLike[str] | IO[bytes]

_CHUNK_SIZE = 1 << 16
_LONGEST_MARK = 4  # bytes of a byte-order mark
_GZIP_START = b"\x1f\x8b"

_Read = Callable[[int], bytes]


def name_of(source: Source) -> str:
    """What messages call an input."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    return str(getattr(source, "name", "<stream>"))


def read_chunks(source: Source) -> Iterator[bytes]:
    """Yield bytes as they arrive. The first chunk is long enough for any byte-order mark.

    Examples
    --------
    >>> list(read_chunks(io.BytesIO(gzip.compress(b"Pain eased."))))
    [b'Pain eased.']
    """
    try:
        yield from _chunks(source)
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise Malformed("the gzip data is damaged or cut short; copy the file again") from None
    except OSError as error:
        raise CorpusError(f"{name_of(source)}: cannot be read: {error.strerror or error}") from None


def _chunks(source: Source) -> Iterator[bytes]:
    with ExitStack() as stack:
        if isinstance(source, str | os.PathLike):
            source = stack.enter_context(open(source, "rb"))
        # `read` would keep a pipe's reader waiting for a full chunk.
        read: _Read = getattr(source, "read1", source.read)
        chunk = _first_chunk(read)
        if chunk.startswith(_GZIP_START):
            read = stack.enter_context(gzip.GzipFile(fileobj=_Rejoined(chunk, source))).read1
            chunk = _first_chunk(read)
        while chunk:
            yield chunk
            chunk = read(_CHUNK_SIZE)


def _first_chunk(read: _Read) -> bytes:
    """Enough to hold any byte-order mark, unless a line or the input ends sooner."""
    chunk = b""
    while len(chunk) < _LONGEST_MARK and not chunk.endswith(b"\n"):
        more = read(_CHUNK_SIZE)
        if not more:
            break
        chunk += more
    return chunk


class _Rejoined(io.RawIOBase):
    """A stream with the bytes already taken from it put back, since a pipe cannot seek."""

    def __init__(self, taken: bytes, rest: IO[bytes]) -> None:
        self._taken = io.BytesIO(taken)
        self._rest = rest

    def read(self, size: int = -1) -> bytes:
        return self._taken.read(size) or self._rest.read(size)
