"""The answers file as JSON lines that are only ever appended to, and that survive a crash."""

import json
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from io import FileIO
from pathlib import Path

from nltk_dms.active_learning.locking import locked

FORMAT = "nltk-dms answers"
VERSION = 1
_HEADER = {"format": FORMAT, "version": VERSION}

Record = Mapping[str, object]


class Journal:
    """An open and locked file of records, below a header.

    `apply` gets each record with its line: first those in the file, and then each that is
    appended. A line that is not JSON comes as None. If `apply` refuses one of the file's records
    by raising, the file is left as it was.
    """

    def __init__(self, path: Path, apply: Callable[[object, int], None]) -> None:
        self._path = path
        self._apply = apply
        self._line_count = 0
        with ExitStack() as opened:
            self._file = opened.enter_context(FileIO(os.fspath(path), "a+"))
            opened.enter_context(locked(self._file))
            self._read()
            self._opened = opened.pop_all()

    def close(self) -> None:
        """Let go of the file and its lock."""
        self._opened.close()

    def append(self, records: Sequence[Record]) -> None:
        """Put the records on the disk, and then apply them."""
        data = "".join(f"{json.dumps(record)}\n" for record in records).encode()
        while data:  # A full disk first takes a part, and only then raises.
            written = self._file.write(data)
            data = data[written:]
        os.fsync(self._file.fileno())
        for record in records:
            self._take(record)

    def _read(self) -> None:
        self._file.seek(0)
        data = self._file.readall()
        *lines, unended = data.split(b"\n")
        for line in lines:
            self._take(_parsed(line))
        if unended and self._is_cut_short(unended):
            place = f"{self._path}:{self._line_count + 1}"
            warnings.warn(f"{place}: dropped a line that was cut short", stacklevel=1)
            self._file.truncate(len(data) - len(unended))
        elif unended:
            self._take(_parsed(unended))
            self._file.write(b"\n")
        if not self._line_count:
            self.append([_HEADER])

    def _is_cut_short(self, last_line: bytes) -> bool:
        """Whether we wrote a part of this line. Somebody else's file must never be cut."""
        is_our_file = self._line_count > 0 or json.dumps(_HEADER).encode().startswith(last_line)
        return is_our_file and _parsed(last_line) is None

    def _take(self, record: object) -> None:
        self._line_count += 1
        if self._line_count == 1:
            self._check_header(record)
        elif record != {}:
            self._apply(record, self._line_count)

    def _check_header(self, record: object) -> None:
        match record:
            case {"format": name, "version": int(version)} if name == FORMAT and version > 0:
                if version > VERSION:
                    raise ValueError(
                        f"{self._path} has format version {version}, newer than this release's "
                        f"{VERSION}; upgrade nltk-dms"
                    )
            case _:
                raise ValueError(
                    f"{self._path}:1: not an answers file of nltk-dms annotate, in UTF-8; "
                    "restore it, or name another folder"
                )


def _parsed(line: bytes) -> object:
    """A blank line is an empty record, and one that is not JSON is None."""
    try:
        return json.loads(line.decode("utf-8-sig").strip() or "{}")
    except (ValueError, RecursionError):
        return None
