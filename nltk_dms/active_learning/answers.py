"""The answers to a project's questions. ``docs/adaptation.md`` specifies their file."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from nltk_dms.active_learning.journal import Journal, Record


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
        self._journal = Journal(path, self._apply)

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
