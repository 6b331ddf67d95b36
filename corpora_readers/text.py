"""The one place where input is found and decoded, for corpora and for raw text alike."""

import codecs
import gzip
import io
import os
import re
import warnings
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import IO, Any

from .errors import CorpusError, CorpusWarning, Malformed

Source = str | os.PathLike[str] | IO[bytes]

MAX_LINE_LENGTH = 10_000_000
_CHUNK_SIZE = 1 << 16

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# CR CR LF is what a CRLF file becomes when Windows converts it a second time.
_LINE_END = re.compile(r"\r\r\n|\r\n?|\n")
_LINE = re.compile(rf"[^\r\n]*(?:{_LINE_END.pattern})|[^\r\n]+")
_NOT_DATA = re.compile(
    r"\..*|~\$.*|.*~|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|.*\.(md|bak)"
    r"|(README|LICEN[CS]E|COPYING|CHANGELOG|CITATION)([._-].*)?",
    re.IGNORECASE | re.DOTALL,
)


def read_lines(source: Source, encoding: str | None = None) -> Iterator[str]:
    r"""Stream the lines of a file or a binary stream, without their line ends.

    Parameters
    ----------
    source : path or binary stream
        Plain or gzipped. A stream need not be seekable, and is left open.
    encoding : str, optional
        By default a byte-order mark decides; without one, UTF-16, UTF-8 and Windows-1252 are
        told apart by their bytes.

    Raises
    ------
    CorpusError
        If the input is unreadable or not text, or a line exceeds ``MAX_LINE_LENGTH``.

    Examples
    --------
    >>> list(read_lines(io.BytesIO("café\r\nau lait".encode("utf-16"))))
    ['café', 'au lait']
    """
    return chain.from_iterable(Text(source, encoding).blocks())


def data_files(folder: str | os.PathLike[str]) -> list[Path]:
    """List the files under a folder in sorted order, following links.

    Hidden files, editors' backups, Markdown, READMEs and licences are left out.

    Examples
    --------
    >>> for name in ["b.txt", "a.txt", "README", ".DS_Store"]:
    ...     Path(name).touch()
    >>> [path.name for path in data_files(".")]
    ['a.txt', 'b.txt']
    """

    def refuse(error: OSError) -> None:
        raise CorpusError(f"{error.filename}: cannot list the folder: {error.strerror}")

    found: list[Path] = []
    visited = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        real = os.path.realpath(parent)
        if real in visited:  # a link back to a folder already listed
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not _NOT_DATA.fullmatch(name))
        found += (Path(parent, name) for name in names if not _NOT_DATA.fullmatch(name))
    return sorted(found)


class Text:
    """Input that is decoded as it is read.

    Attributes
    ----------
    name : str
        What messages call the input.
    mark : bytes
        The byte-order mark that it started with, if any.
    encoding : str
        What the text read so far was decoded with. Encoding with it gives the same bytes.
    """

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        if isinstance(source, str | os.PathLike):
            self.name = os.fspath(source)
        else:
            self.name = str(getattr(source, "name", "<stream>"))
        try:
            "".encode(encoding or "utf-8")
        except LookupError:
            raise CorpusError(f"unknown encoding {encoding!r}; try 'utf-8' or 'cp932'") from None
        self.mark = b""
        self.encoding = codecs.lookup(encoding or "utf-8").name.removesuffix("-sig")
        self._source = source
        self._undecided = encoding is None

    def blocks(self, keep_ends: bool = False) -> Iterator[list[str]]:
        """Yield the lines in lists, each as soon as it has arrived."""
        done, rest = 0, ""
        try:
            for chunk in self._decoded():
                text = rest + chunk
                if len(text) > MAX_LINE_LENGTH:
                    _check_first_line(text)
                # A CR at the very end may be the start of a CRLF.
                stop = len(text) - text.endswith("\r") - text.endswith("\r\r")
                cut = max(text.rfind("\n"), text.rfind("\r", 0, stop)) + 1
                rest = text[cut:]
                if cut:
                    lines = _split(text[:cut], keep_ends)
                    done += len(lines)
                    yield lines
        except Malformed as problem:
            raise CorpusError.at(self.name, done + 1, problem) from None
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise CorpusError.at(
                self.name, done + 1, "the gzip data is damaged or cut short; copy the file again"
            ) from None
        except OSError as error:
            raise CorpusError(f"{self.name}: cannot be read: {error.strerror or error}") from None
        if rest:
            yield _split(rest, keep_ends)

    def _decoded(self) -> Iterator[str]:
        chunks = self._chunks()
        head = self._read_mark(next(chunks, b""))
        decoder = codecs.getincrementaldecoder(self.encoding)()
        for chunk, last in chain([(head, False)], ((c, False) for c in chunks), [(b"", True)]):
            readable = True
            try:
                text = decoder.decode(chunk, last)
            except UnicodeDecodeError as error:
                if self._undecided and _is_windows_1252(error.object):
                    self._assume_windows_1252()
                    decoder = codecs.getincrementaldecoder(self.encoding)()
                    text = error.object.decode(self.encoding)
                else:
                    text = error.object[: error.start].decode(self.encoding, "replace")
                    readable = False
            text, nul, _ = text.partition("\0")
            self._undecided = self._undecided and text.isascii()
            yield text  # what precedes a fault goes out first, so that its line is known
            if nul:
                raise Malformed("found a NUL character, so this is not text; export it as text")
            if not readable:
                raise Malformed(
                    f"these bytes are not {self.encoding}; repair the line, or give the "
                    "file's encoding (such as cp1252, cp932 or euc-jp) with the encoding option"
                )

    def _assume_windows_1252(self) -> None:
        self.encoding, self._undecided = "cp1252", False
        # With no file name in it, Python shows this once for a whole folder.
        warnings.warn(
            "input that is not UTF-8 was read as Windows-1252; if that is wrong, "
            "give the encoding option",
            CorpusWarning,
            stacklevel=1,
        )

    def _read_mark(self, head: bytes) -> bytes:
        """Settle the encoding if the first bytes show it, and return them without the mark."""
        for mark, encoding in _MARKS.items():
            if head.startswith(mark):
                self.mark, self.encoding, self._undecided = mark, encoding, False
                return head[len(mark) :]
        even, odd = head[0::2].count(0), head[1::2].count(0)
        order = "be" if even > odd else "le"
        if self.encoding in ("utf-16", "utf-32"):
            self.encoding += f"-{order}"
        elif self._undecided and abs(even - odd) > len(head) / 10:
            self.encoding, self._undecided = f"utf-16-{order}", False
        return head

    def _chunks(self) -> Iterator[bytes]:
        with ExitStack() as stack:
            stream: Any = self._source
            if isinstance(stream, str | os.PathLike):
                stream = stack.enter_context(open(stream, "rb"))
            head = _read_head(stream)
            if head.startswith(b"\x1f\x8b"):
                stream = stack.enter_context(gzip.open(_Rejoined(head, stream)))
                head = _read_head(stream)
            while head:
                yield head
                head = _read_some(stream)


class _Rejoined(io.RawIOBase):
    """A stream with the bytes already taken from it put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._rest = io.BytesIO(head), rest

    def read(self, size: int = -1) -> bytes:
        return self._head.read(size) or self._rest.read(size)


def _read_some(stream: IO[bytes]) -> bytes:
    """Whatever has arrived: `read` would keep a pipe's reader waiting for a full chunk."""
    return getattr(stream, "read1", stream.read)(_CHUNK_SIZE)


def _read_head(stream: IO[bytes]) -> bytes:
    """Enough to hold any byte-order mark, unless a line or the input ends sooner."""
    head = b""
    while len(head) < 4 and not head.endswith(b"\n") and (more := _read_some(stream)):
        head += more
    return head


def _is_windows_1252(data: bytes) -> bool:
    """Whether bytes that are not UTF-8 are Western text, not damaged UTF-8 or another script."""
    if "\ufffd" in data.decode("cp1252", "replace"):
        return False
    as_utf8 = data.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    intact = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - broken
    # Accents stand alone or in pairs; other scripts fill whole words with high bytes.
    runs = re.findall(rb"[\x80-\xff]+", data)
    foreign = sum(len(set(run)) >= 4 for run in runs)
    return intact * 10 <= broken and foreign * 10 <= len(runs)


def _check_first_line(text: str) -> None:
    if not _LINE_END.search(text, 0, MAX_LINE_LENGTH + 1):
        raise Malformed(
            f"the line is longer than the limit of {MAX_LINE_LENGTH:,} characters; "
            "break the text into lines"
        )


def _split(text: str, keep_ends: bool) -> list[str]:
    """Split at CR and LF alone; `str.splitlines` also splits at form feeds and the like."""
    if keep_ends:
        return _LINE.findall(text)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Joining files with `cat` leaves their byte-order marks at the starts of lines.
    text = text.removeprefix("\ufeff").replace("\n\ufeff", "\n")
    return text.removesuffix("\n").split("\n")
