"""Where the output of `tag` goes: a file, a pipe or a terminal."""

import gzip
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, cast

from corpora_readers.atomic import replacing
from nltk_dms.cli.options import STANDARD_STREAM
from nltk_dms.cli.terminal import printable

_GZIP_LEVEL = 6  # As the gzip command has it. Python's 9 is far slower, for little gain.


@contextmanager
def open_destination(path: str) -> Iterator[IO[bytes]]:
    """A stream to write to. A file appears whole or not at all."""
    if path == STANDARD_STREAM:
        yield cast(IO[bytes], _Terminal()) if sys.stdout.isatty() else sys.stdout.buffer
    elif os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as stream:  # A device or a pipe must not be replaced.
            yield stream
    elif path.lower().endswith(".gz"):
        with (
            replacing(path) as stream,
            gzip.GzipFile("", "wb", _GZIP_LEVEL, fileobj=stream, mtime=0) as packed,
        ):
            yield cast(IO[bytes], packed)
    else:
        with replacing(path) as stream:
            yield stream


class _Terminal(io.RawIOBase):
    """Standard output, with the characters that a terminal would obey spelled out."""

    def write(self, data: bytes) -> int:  # type: ignore[override]
        text = data.decode(errors="backslashreplace").replace("\r\n", "\n")
        encoding = sys.stdout.encoding
        sys.stdout.write(printable(text).encode(encoding, "backslashreplace").decode(encoding))
        return len(data)
