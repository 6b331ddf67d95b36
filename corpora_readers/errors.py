"""What goes wrong in a corpus. Messages give the place, stay short and never quote the text."""

import warnings
from collections.abc import Iterable

_LONGEST_QUOTE = 60  # characters of one value in a message
_LONGEST_LIST = 20  # values of one list in a message


class CorpusError(ValueError):
    """Input that cannot be read. The message gives the file, the line and the remedy."""

    @classmethod
    def at(cls, name: str, line: int, problem: object) -> "CorpusError":
        """The error for a problem on one line of a file.

        Examples
        --------
        >>> CorpusError.at("notes.tsv", 3, "the word is empty")
        CorpusError('notes.tsv:3: the word is empty')
        """
        return cls(f"{name}:{line}: {problem}")


class CorpusWarning(UserWarning):
    """A notice that files were left out, or that something about a file was assumed."""


class Malformed(ValueError):
    """A problem found by code that does not know the place. Its caller adds file and line."""


def notify(message: str) -> None:
    """Give a `CorpusWarning`. Python shows each distinct message once."""
    warnings.warn(message, CorpusWarning, stacklevel=1)


def shortened(text: str, length: int = _LONGEST_QUOTE) -> str:
    """Text without its middle, if it is too long for a message.

    Examples
    --------
    >>> shortened("abcdefghijklmnopqrstuvwxyz", 10)
    'abcde...vwxyz'
    """
    if len(text) <= length:
        return text
    return f"{text[: length // 2]}...{text[-(length // 2) :]}"


def quoted(value: object) -> str:
    """An argument or a name as a message shows it."""
    return shortened(repr(value))


def listed(names: Iterable[str]) -> str:
    """The first few names, for a message.

    Examples
    --------
    >>> listed(["news", "fiction"])
    "'news', 'fiction'"
    """
    names = list(names)
    shown = ", ".join(map(quoted, names[:_LONGEST_LIST]))
    if len(names) > _LONGEST_LIST:
        return f"{shown} and {len(names) - _LONGEST_LIST:,} more"
    return shown or "none"
