"""Where results go: a file, a pipe or a terminal, and whether they can be saved there."""

import codecs
import gzip
import io
import os
import re
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, NamedTuple, cast

from corpora_readers.io.atomic import replacing
from nltk_dms.display import visible
from nltk_dms.model import file

STANDARD_STREAM = "-"

_GZIP_LEVEL = 6  # As the gzip command has it. Python's 9 is far slower, for little gain.

# Names for a stream that is open already. The shell may have pointed it at an ordinary file.
_OPEN_STREAM = re.compile(r"/dev/(stdout|stderr|fd/\d+)|/proc/\w+/fd/\d+")


@contextmanager
def open_destination(path: str, is_also_input: bool = False) -> Iterator[IO[bytes]]:
    """A stream to write to. A file appears whole or not at all."""
    if path == STANDARD_STREAM:
        yield standard_output()
        return
    if is_stream(path):
        with open(path, "ab") as device:
            yield for_terminal(device, sys.stdout.encoding) if device.isatty() else device
        return
    before = _state(path)
    with replacing(path) as stream:
        if path.lower().endswith(".gz"):
            with gzip.GzipFile("", "wb", _GZIP_LEVEL, fileobj=stream, mtime=0) as packed:
                yield cast(IO[bytes], packed)
        else:
            yield stream
        if is_also_input:
            stream.flush()
            os.fsync(stream.fileno())  # This takes a while, so the check comes after it.
            if _state(path) != before:
                raise ValueError(
                    f"{path} was changed while it was being tagged, and is left as it is now; "
                    f"the tags of the earlier version are in {_copy_beside(stream.name, path)}"
                )


def _state(path: str) -> tuple[int, ...] | None:
    """What changes when a file is saved, in place or by renaming another over it."""
    with suppress(OSError):
        status = os.stat(path)
        return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    return None


def _copy_beside(draft: str, path: str) -> str:
    """Keep a draft under a new name like that of `path`, and return the name."""
    folder, name = os.path.split(path)
    stem, dot, endings = name.partition(".")
    descriptor, kept = tempfile.mkstemp(dot + endings, f"{stem}-tagged-", folder or os.curdir)
    os.close(descriptor)
    shutil.copy(draft, kept)
    return os.path.join(folder, os.path.basename(kept))


def is_stream(path: str) -> bool:
    """Whether this is standard output, a device or a pipe, which is written and never replaced."""
    if path == STANDARD_STREAM or _OPEN_STREAM.fullmatch(path):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


def is_destination(source: str, path: str) -> bool:
    """Whether the output would go to the ordinary file that is to be read, by whatever name."""
    with suppress(OSError):  # The output is new, or a stream has no descriptor.
        read = os.fstat(sys.stdin.fileno()) if source == STANDARD_STREAM else os.stat(source)
        written = os.fstat(sys.stdout.fileno()) if path == STANDARD_STREAM else os.stat(path)
        return stat.S_ISREG(read.st_mode) and read.st_ino != 0 and os.path.samestat(read, written)
    return False


class FileKind(NamedTuple):
    """A kind of file that we write: what messages call it, and the bytes that it starts with."""

    name: str
    start: bytes

    def matches(self, path: str) -> bool:
        """Whether there is a file of this kind at `path`."""
        if not os.path.isfile(path):
            return False
        with open(path, "rb") as stream:
            return stream.read(len(self.start)) == self.start


MODEL = FileKind("model", file.MAGIC)
JSON_REPORT = FileKind("JSON report", b"{\n")
WEB_PAGE = FileKind("web page", b"<!DOCTYPE html>")


def names_folder(path: str) -> bool:
    """Whether `path` is a folder, or is written as one with a final slash."""
    return os.path.isdir(path) or not os.path.basename(path)


def check_output(path: str, kind: FileKind) -> None:
    """Stop if a file cannot be saved at `path`, or would replace one of another kind."""
    if names_folder(path):
        raise ValueError(f"{path} is a folder; name a file for the {kind.name}")
    is_empty = os.path.isfile(path) and not os.path.getsize(path)
    if os.path.exists(path) and not is_empty and not kind.matches(path):
        raise ValueError(f"{path} exists and is not a {kind.name}; name another output")
    try:
        tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(path))).close()
    except OSError as error:
        raise ValueError(f"{path} cannot be written: {error.strerror}; check its folder") from None


def standard_output() -> IO[bytes]:
    """Standard output, for UTF-8. A pipe or a file gets it as it is, whatever the locale."""
    if sys.stdout.isatty():
        return for_terminal(sys.stdout.buffer, sys.stdout.encoding)
    return sys.stdout.buffer


def for_terminal(stream: IO[bytes], encoding: str) -> IO[bytes]:
    r"""A stream for encoded text, which escapes what the terminal would obey or cannot show.

    Examples
    --------
    >>> screen = io.BytesIO()
    >>> _ = for_terminal(screen, "cp1252").write("é\tЖ\x1b\r\n".encode("utf-16"))
    >>> screen.getvalue()
    b'\xe9\t\\u0416\\u001b\n'
    """
    return cast(IO[bytes], _Terminal(stream, encoding))


class _Terminal(io.RawIOBase):
    def __init__(self, stream: IO[bytes], encoding: str) -> None:
        self._stream = stream
        self._encoding = encoding
        self._decoder: codecs.IncrementalDecoder | None = None

    def write(self, data: bytes) -> int:  # type: ignore[override]
        if not data:
            return 0
        if self._decoder is None:
            # A table keeps its own encoding, and Excel's "Unicode text" is UTF-16.
            is_utf_16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
            decoder_type = codecs.getincrementaldecoder("utf-16" if is_utf_16 else "utf-8-sig")
            self._decoder = decoder_type("backslashreplace")
        text = self._decoder.decode(data).replace("\r\n", "\n")
        self._stream.write(visible(text, keep="\t\n").encode(self._encoding, "backslashreplace"))
        self._stream.flush()
        return len(data)
