"""Where the output of `tag` goes: a file, a pipe or a terminal."""

import gzip
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, cast

from corpora_readers.io.atomic import replacing
from nltk_dms.cli.options import STANDARD_STREAM
from nltk_dms.cli.terminal import for_terminal, standard_output

_GZIP_LEVEL = 6  # As the gzip command has it. Python's 9 is far slower, for little gain.

# Names for a stream that is open already. The shell may have pointed it at an ordinary file.
_OPEN_STREAM = re.compile(r"/dev/(stdout|stderr|fd/\d+)|/proc/\w+/fd/\d+")


@contextmanager
def open_destination(path: str) -> Iterator[IO[bytes]]:
    """A stream to write to. A file appears whole or not at all."""
    if path == STANDARD_STREAM:
        yield standard_output()
    elif is_stream(path):
        with open(path, "ab") as device:
            yield for_terminal(device, sys.stdout.encoding) if device.isatty() else device
    elif path.lower().endswith(".gz"):
        with (
            replacing(path) as stream,
            gzip.GzipFile("", "wb", _GZIP_LEVEL, fileobj=stream, mtime=0) as packed,
        ):
            yield cast(IO[bytes], packed)
    else:
        with replacing(path) as stream:
            yield stream


def is_stream(path: str) -> bool:
    """Whether this is standard output, a device or a pipe, which is written and never replaced."""
    if path == STANDARD_STREAM or _OPEN_STREAM.fullmatch(path):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


def is_destination(source: IO[bytes], path: str) -> bool:
    """Whether the output would go to the ordinary file that is being read, by whatever name."""
    with suppress(OSError):  # The output is new, or a stream has no descriptor.
        read = os.fstat(source.fileno())
        written = os.fstat(sys.stdout.fileno()) if path == STANDARD_STREAM else os.stat(path)
        return stat.S_ISREG(read.st_mode) and read.st_ino != 0 and os.path.samestat(read, written)
    return False
