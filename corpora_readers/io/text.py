"""The one place where input is decoded and cut into lines, for corpora and raw text alike."""

import codecs
import gzip
import io
import os
import re
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import IO

from corpora_readers.errors import CorpusError, Malformed, notify, quoted
from corpora_readers.io.foreign import refuse_binary

Source = str | os.PathLike[str] | IO[bytes]

_CHUNK_SIZE = 1 << 16
_LONGEST_MARK = 4  # bytes of a byte-order mark
_GZIP_START = b"\x1f\x8b"

_Read = Callable[[int], bytes]

MAX_LINE_LENGTH = 10_000_000

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_WIDE_ENCODINGS = ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
_LEGACY_ENCODINGS = {
    "cp1252": "Windows-1252",
    "cp1251": "Windows-1251",
    "cp932": "Shift JIS",
    "euc_jis_2004": "EUC-JP",
    "gb18030": "GB 18030",
}
# Of 875 Western snippets, chardet took none for another script with more than 0.05; it gave each
# of 80 Japanese sentences over 0.1. Below this, Windows-1252 is by far the likeliest.
_LEAST_CONFIDENCE = 0.08
_SHORTEST_SAMPLE = 16  # bytes; chardet takes fewer for binary data
# CR CR LF is what a CRLF file becomes when Windows converts it a second time.
_LINE_END = re.compile(r"\r\r\n|\r\n?|\n")
_LINE = re.compile(rf"[^\r\n]*(?:{_LINE_END.pattern})|[^\r\n]+")


def read_lines(source: Source, encoding: str | None = None) -> Iterator[str]:
    r"""Stream the lines of a file or a binary stream, without their line ends.

    Parameters
    ----------
    source : path or binary stream
        Plain or gzipped. A stream need not be seekable, and is left open.
    encoding : str, optional
        By default a byte-order mark decides; without one, chardet names the encoding of
        whatever is not UTF-8.

    Raises
    ------
    CorpusError
        If the input is unreadable or not text, or a line exceeds ``MAX_LINE_LENGTH``.

    Examples
    --------
    >>> import io
    >>> list(read_lines(io.BytesIO("café\r\nau lait".encode("utf-16"))))
    ['café', 'au lait']
    """
    return chain.from_iterable(Text(source, encoding).blocks())


def check_encoding(encoding: str | None) -> str:
    """Python's own name for an encoding, which is UTF-8 if none is given."""
    try:
        "".encode(encoding or "utf-8")  # Unlike a look-up, this also refuses rot13 and its like.
    except (LookupError, ValueError):
        raise CorpusError(f"unknown encoding {quoted(encoding)}; try 'utf-8' or 'cp932'") from None
    return codecs.lookup(encoding or "utf-8").name.removesuffix("-sig")


class Text:
    """Input that is decoded as it is read.

    Attributes
    ----------
    name : str
        What messages call the input.
    byte_order_mark : bytes
        The one that it started with, if any.
    encoding : str
        What the text read so far was decoded with. Encoding with it gives the same bytes.
    """

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self.name = name_of(source)
        self.byte_order_mark = b""
        self.encoding = check_encoding(encoding)
        self._source = source
        self._encoding_is_open = encoding is None

    def blocks(self, keep_ends: bool = False) -> Iterator[list[str]]:
        r"""Yield the lines in lists, each as soon as it has arrived.

        Examples
        --------
        >>> import io
        >>> list(Text(io.BytesIO(b"Pain\r\neased\n")).blocks(keep_ends=True))
        [['Pain\r\n', 'eased\n']]
        """
        next_line = 1
        unfinished = ""
        try:
            for chunk in self._decoded_chunks():
                text = unfinished + chunk
                _check_first_line(text)
                end = _end_of_whole_lines(text)
                unfinished = text[end:]
                if end:
                    lines = _split(text[:end], keep_ends)
                    next_line += len(lines)
                    yield lines
        except Malformed as problem:
            raise CorpusError.at(self.name, next_line, problem) from None
        if unfinished:
            yield _split(unfinished, keep_ends)

    def pieces(self) -> Iterator[str]:
        r"""Yield the text as it arrives, with its own line ends and no limit on a line's length.

        Examples
        --------
        >>> import io
        >>> "".join(Text(io.BytesIO("Pain\r\neased".encode("utf-16"))).pieces())
        'Pain\r\neased'
        """
        line_feeds = 0
        returns = 0
        try:
            for piece in filter(None, self._decoded_chunks()):
                line_feeds += piece.count("\n")
                if not line_feeds:
                    returns += piece.count("\r")
                yield piece
        except Malformed as problem:
            raise CorpusError.at(self.name, 1 + (line_feeds or returns), problem) from None

    def _decoded_chunks(self) -> Iterator[str]:
        chunks = read_chunks(self._source)
        head = next(chunks, b"")
        refuse_binary(self.name, head)
        self._read_byte_order(head)
        decoder = codecs.getincrementaldecoder(self.encoding)()
        for chunk in chain([head.removeprefix(self.byte_order_mark)], chunks, [None]):
            is_readable = True
            try:
                text = decoder.decode(chunk or b"", final=chunk is None)
            except UnicodeDecodeError as error:
                if self._encoding_is_open and (found := _legacy_encoding(error.object)):
                    self._assume(found)
                    decoder = codecs.getincrementaldecoder(found)()
                    text = decoder.decode(error.object)
                else:
                    text = error.object[: error.start].decode(self.encoding, "replace")
                    is_readable = False
            text, nul, _ = text.partition("\0")
            if not text.isascii():
                self._encoding_is_open = False
            yield text  # What precedes a fault goes out first, so that its line is known.
            if nul:
                raise Malformed("found a NUL character, so this is not text; export it as text")
            if not is_readable:
                raise Malformed(
                    f"these bytes are not {self.encoding}; repair the line, or give the "
                    "file's encoding (such as cp1252, cp932 or euc-jp) with the encoding option"
                )

    def _read_byte_order(self, head: bytes) -> None:
        """Take the encoding of a byte-order mark, or of UTF-16 or UTF-32 that lacks one."""
        for mark, encoding in _BYTE_ORDER_MARKS.items():
            if head.startswith(mark):
                self.byte_order_mark = mark
                self._use(encoding)
                return
        if self.encoding in ("utf-16", "utf-32"):
            little, big = f"{self.encoding}-le", f"{self.encoding}-be"
            self._use(_detect(head, [little, big]) or little)
        elif self._encoding_is_open and b"\0" in head:
            self._use(_detect(head, _WIDE_ENCODINGS) or self.encoding)

    def _assume(self, encoding: str) -> None:
        self._use(encoding)
        # With no file name in it, Python shows this once for a whole folder.
        notify(
            f"input that is not UTF-8 was read as {_LEGACY_ENCODINGS[encoding]}; "
            "if that is wrong, give the encoding option"
        )

    def _use(self, encoding: str) -> None:
        self.encoding = encoding
        self._encoding_is_open = False


def _detect(data: bytes, encodings: Collection[str]) -> str | None:
    """The encoding among these that chardet finds, if it is sure enough."""
    import chardet  # Most input is UTF-8, and need not wait for this import.

    repeats = 1 + _SHORTEST_SAMPLE // max(len(data), 1)
    found = chardet.detect(
        data * repeats, include_encodings=[*encodings, "cp1252"], compat_names=False
    )
    is_sure = found["confidence"] >= _LEAST_CONFIDENCE and found["encoding"] in encodings
    return found["encoding"] if is_sure else None


def _legacy_encoding(data: bytes) -> str | None:
    """The encoding of bytes that are not UTF-8. None if they are damaged, or in no known one."""
    encoding = _detect(data, _LEGACY_ENCODINGS)
    if encoding in (None, "cp1252"):
        as_utf8 = data.decode("utf-8", "replace")
        broken = as_utf8.count("\ufffd")
        intact = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - broken
        if intact * 10 > broken:  # UTF-8 with a bad byte must not become gibberish.
            return None
    try:
        codecs.getincrementaldecoder(encoding or "cp1252")().decode(data)
    except UnicodeDecodeError:
        return None
    return encoding or "cp1252"


def _check_first_line(text: str) -> None:
    if len(text) > MAX_LINE_LENGTH and not _LINE_END.search(text, 0, MAX_LINE_LENGTH + 1):
        raise Malformed(
            f"the line is longer than the limit of {MAX_LINE_LENGTH:,} characters; "
            "break the text into lines"
        )


def _end_of_whole_lines(text: str) -> int:
    """Where the last finished line ends. A CR at the very end may be the start of a CRLF."""
    settled = len(text) - text.endswith("\r") - text.endswith("\r\r")
    return max(text.rfind("\n"), text.rfind("\r", 0, settled)) + 1


def _split(text: str, keep_ends: bool) -> list[str]:
    """Split at CR and LF alone; `str.splitlines` also splits at form feeds and the like."""
    if keep_ends:
        return _LINE.findall(text)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Joining files with `cat` leaves their byte-order marks at the starts of lines.
    text = text.removeprefix("\ufeff").replace("\n\ufeff", "\n")
    return text.removesuffix("\n").split("\n")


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
