"""Results and messages that are safe to show, and people's way of stopping a command."""

import codecs
import io
import re
import signal
import sys
from typing import IO, cast

import click

from corpora_readers.errors import shortened

# What bad input, a bad option or a missing extra raises. Anything else is a fault of ours.
EXPECTED = (ValueError, TypeError, OSError, ImportError)

# Controls but tab and line feed, the marks that reorder a line, and undecodable file names.
_UNSAFE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")

# A message may quote an argument of any length. These leave room for a long path, and for a
# list of tags or of layouts.
_LONGEST_WORD = 240
_LONGEST_MESSAGE = 800
_LONG_WORD = re.compile(rf"\S{{{_LONGEST_WORD},}}")


def printable(text: str) -> str:
    r"""Escape the characters that a terminal would obey. Tabs and line feeds stay.

    Examples
    --------
    >>> print(printable("café\x1b[2J"))
    café\u001b[2J
    """
    # Written as JSON writes them, so that JSON on a terminal is still JSON.
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def brief(message: str) -> str:
    """A message that is printable and short. It keeps its start, and the remedy at its end.

    Examples
    --------
    >>> message = brief(f"unknown tag {'x' * 100_000}; give a Penn tag")
    >>> len(message) < 300, message[-20:]
    (True, 'xxx; give a Penn tag')
    """
    cut = _LONG_WORD.sub(lambda match: shortened(match[0], _LONGEST_WORD), printable(message))
    return shortened(cut, _LONGEST_MESSAGE)


def say(message: str) -> None:
    """Write a line to standard error."""
    click.echo(brief(message), err=True)


def show(result: str) -> None:
    """Write some lines to standard output: in UTF-8, unless that is a terminal."""
    standard_output().write(f"{printable(result)}\n".encode())


def standard_output() -> IO[bytes]:
    """Standard output, for UTF-8. A pipe or a file gets it as it is, whatever the locale."""
    if sys.stdout.isatty():
        return for_terminal(sys.stdout.buffer, sys.stdout.encoding)
    return sys.stdout.buffer


def for_terminal(stream: IO[bytes], encoding: str) -> IO[bytes]:
    r"""A stream for encoded text, which spells out what the terminal would obey or cannot show.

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
        self._stream.write(printable(text).encode(self._encoding, "backslashreplace"))
        self._stream.flush()
        return len(data)


def describe(error: BaseException) -> str:
    """An error as a line for the user, without Python's `[Errno 2]`."""
    if isinstance(error, OSError) and error.strerror:
        place = "" if error.filename is None else f"{error.filename}: "
        return brief(place + error.strerror)
    return brief(str(error) or type(error).__name__)


def unwind_on_termination() -> None:
    """Make `kill` remove the unfinished output and end the workers, as Ctrl-C does."""
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    click.get_current_context().call_on_close(lambda: signal.signal(signal.SIGTERM, before))
