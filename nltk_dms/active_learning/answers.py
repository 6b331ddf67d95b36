"""The answers to a project's questions. ``docs/adaptation.md`` specifies their file."""

import json
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from io import FileIO
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

FORMAT = "nltk-dms answers"
VERSION = 1
LOCK = ".nltk-dms.lock"
_HEADER = {"format": FORMAT, "version": VERSION}

Record = Mapping[str, object]


class Token(NamedTuple):
    """A word in its sentence. It does not depend on any file of raw text, which may change."""

    words: tuple[str, ...]
    place: int


class Answer(NamedTuple):
    """The tag that someone gave a token, and the line of the file that says so."""

    token: Token
    tag: str | None  # None is a skip.
    line: int


class Base(NamedTuple):
    """The tagger that the answers adapt. A `model` of None is the shipped one."""

    model: str | None = None
    tagset: str | None = None


class Answers:
    """An open answers file. Each change is on the disk before its method returns."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.base = Base()
        self.history: list[Answer] = []  # Without those that were taken back.
        self.sent: list[Token] = []  # The tokens that went out in a batch.
        self._journal = _Journal(path, self._apply)

    def close(self) -> None:
        """Let another run use the file."""
        self._journal.close()

    def current(self) -> dict[Token, Answer]:
        """The latest answer for each token."""
        return {answer.token: answer for answer in self.history}

    def set_base(self, base: Base) -> None:
        """Remember which tagger to adapt."""
        if base != self.base:
            self._journal.append([{"event": "base", "model": base.model, "tagset": base.tagset}])

    def add(self, answers: Iterable[tuple[Token, str | None]]) -> None:
        """Give each token its tag, or skip it with None."""
        records = [{"event": "answer", "tag": tag, **_fields(token)} for token, tag in answers]
        self._journal.append(records)

    def send(self, tokens: Iterable[Token]) -> None:
        """Remember that these tokens went out in a batch."""
        self._journal.append([{"event": "sent", **_fields(token)} for token in tokens])

    def undo(self) -> Token | None:
        """Take back the last answer, if there is one, and return its token."""
        if not self.history:
            return None
        token = self.history[-1].token
        self._journal.append([{"event": "undo"}])
        return token

    def _apply(self, record: object, line: int) -> None:
        token = _token_of(record)
        match record:
            case {"event": "answer", "tag": str() | None as tag} if token:
                self.history.append(Answer(token, tag, line))
            case {"event": "sent"} if token:
                self.sent.append(token)
            case {"event": "undo"}:
                del self.history[-1:]
            case {"event": "base", "model": str() | None as model, "tagset": str() | None as name}:
                self.base = Base(model=model, tagset=name)
            case _:
                raise ValueError(f"{self.path}:{line}: a damaged line; repair or remove it")


def _fields(token: Token) -> Record:
    return {"token": token.place, "words": list(token.words)}


def _token_of(record: object) -> Token | None:
    match record:
        case {"words": list(words), "token": int(place)} if 0 <= place < len(words):
            if all(isinstance(word, str) for word in words):
                return Token(tuple(words), place)
    return None


class _Journal:
    """An open and locked file of JSON lines, which is only appended to and survives a crash.

    `apply` gets each record with its line: first those in the file, and then each that is
    appended. A line that is not JSON comes as None. If `apply` refuses one of the file's records
    by raising, the file is left as it was.
    """

    def __init__(self, path: Path, apply: Callable[[object, int], None]) -> None:
        self._path = path
        self._apply = apply
        self._line_count = 0
        with ExitStack() as opened:
            try:
                opened.enter_context(FileLock(path.with_name(LOCK), blocking=False))
            except Timeout:
                raise ValueError(
                    f"{path} is in use by another nltk-dms annotate; end that one first"
                ) from None
            self._file = opened.enter_context(FileIO(os.fspath(path), "a+"))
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
