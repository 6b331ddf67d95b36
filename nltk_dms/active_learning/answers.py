"""The answers file, which ``docs/adaptation.md`` specifies: JSON lines, only ever appended to."""

import json
import os
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

FORMAT, VERSION = "nltk-dms answers", 1


class Token(NamedTuple):
    """A word in its sentence. It does not depend on any file of raw text, which may change."""

    words: tuple[str, ...]
    place: int


class Answer(NamedTuple):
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
        self.history: list[Answer] = []
        self.sent: list[Token] = []  # Those that went out in a batch.
        self._lines = 0
        self._file = open(path, "a+b", buffering=0)  # noqa: SIM115 - It holds the lock.
        try:
            self._lock()
            self._read()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._file.close()

    def current(self) -> dict[Token, Answer]:
        """The latest answer for each token."""
        return {answer.token: answer for answer in self.history}

    def set_base(self, base: Base) -> None:
        if base != self.base:
            self._append([{"event": "base", **base._asdict()}])

    def add(self, answers: Iterable[tuple[Token, str | None]]) -> None:
        self._append([{"event": "answer", "tag": tag, **_fields(token)} for token, tag in answers])

    def send(self, tokens: Iterable[Token]) -> None:
        self._append([{"event": "sent", **_fields(token)} for token in tokens])

    def undo(self) -> Token | None:
        """Take back the last answer, if there is one, and return its token."""
        if not self.history:
            return None
        token = self.history[-1].token
        self._append([{"event": "undo"}])
        return token

    def _lock(self) -> None:
        if sys.platform == "win32":
            return
        import fcntl

        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ValueError(
                f"{self.path} is in use by another nltk-dms annotate; end that one first"
            ) from None

    def _read(self) -> None:
        self._file.seek(0)
        data = self._file.readall()
        *lines, last = data.split(b"\n")
        for line in lines:
            self._apply(_parsed(line))
        header = {"format": FORMAT, "version": VERSION}
        is_ours = lines or json.dumps(header).encode().startswith(last)
        if last and is_ours and _parsed(last) is None:
            warnings.warn(
                f"{self.path}:{self._lines + 1}: dropped a line that was cut short", stacklevel=1
            )
            self._file.truncate(len(data) - len(last))
        elif last:
            self._apply(_parsed(last))
            self._file.write(b"\n")
        if not self._lines:
            self._append([header])

    def _append(self, records: list[dict[str, Any]]) -> None:
        data = "".join(f"{json.dumps(record)}\n" for record in records).encode()
        while data:  # A full disk first takes a part, and only then raises.
            data = data[self._file.write(data) :]
        os.fsync(self._file.fileno())
        for record in records:
            self._apply(record)

    def _apply(self, record: Any) -> None:
        self._lines += 1
        if self._lines == 1:
            return self._check_header(record)
        match record:
            case {"event": "answer", "tag": str() | None as tag} if token := _token(record):
                self.history.append(Answer(token, tag, self._lines))
            case {"event": "sent"} if token := _token(record):
                self.sent.append(token)
            case {"event": "undo"}:
                del self.history[-1:]
            case {"event": "base", "model": str() | None as path, "tagset": str() | None as tags}:
                self.base = Base(path, tags)
            case {} if not record:
                pass
            case _:
                raise ValueError(f"{self.path}:{self._lines}: a damaged line; repair or remove it")
        return None

    def _check_header(self, record: Any) -> None:
        match record:
            case {"format": name, "version": int(version)} if name == FORMAT and version > 0:
                if version > VERSION:
                    raise ValueError(
                        f"{self.path} has format version {version}, newer than this release's "
                        f"{VERSION}; upgrade nltk-dms"
                    )
            case _:
                raise ValueError(
                    f"{self.path}:1: not an answers file of nltk-dms annotate, in UTF-8; "
                    "restore it, or name another folder"
                )


def _parsed(line: bytes) -> Any:
    """A blank line is an empty record, and one that is not JSON is None."""
    try:
        return json.loads(line.decode("utf-8-sig").strip() or "{}")
    except (ValueError, RecursionError):
        return None


def _fields(token: Token) -> dict[str, Any]:
    return {"token": token.place, "words": list(token.words)}


def _token(record: dict[str, Any]) -> Token | None:
    match record:
        case {"words": list(words), "token": int(place)} if 0 <= place < len(words):
            if all(isinstance(word, str) for word in words):
                return Token(tuple(words), place)
    return None
