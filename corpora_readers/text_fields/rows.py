"""What the two kinds of file share: a row, and the names of fields."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from corpora_readers.errors import listed, notify, quoted

USUAL_FIELD = "text"

_PREFIX = "dms_"  # Sets a new field apart from one of the user's that has its name.
# Anything longer may be a text rather than a name, and messages quote no text.
_LONGEST_NAME = 30
_MOST_SPACES = 2


class Row(NamedTuple):
    """One row of a file.

    Attributes
    ----------
    line : int
        Where it starts, counted from 1.
    written : str
        As it stands in the file, with its line end.
    text : str or None
        None for a title, a header, a blank line, or a row that lacks the field.
    fields : mapping
        All its fields by name, the text among them.
    field : str or None
        The name of the one that holds the text.
    """

    line: int
    written: str
    text: str | None = None
    fields: Mapping[str, object] = {}
    field: str | None = None


def matching_names(wanted: str, names: Collection[str]) -> list[str]:
    """The names that are spelled as `wanted`; failing that, those that differ in case or spacing.

    Examples
    --------
    >>> matching_names("text", ["id", " Text"])
    [' Text']
    """
    exact = [name for name in names if name == wanted]
    plain = wanted.strip().casefold()
    return exact or [name for name in names if name.strip().casefold() == plain]


def free_prefix(new_names: Collection[str], taken: Collection[str]) -> str:
    """What must stand before each new name, so that none replaces a field of the user's.

    Examples
    --------
    >>> free_prefix(["tokens", "tags"], ["id", "text"]), free_prefix(["tags"], ["text", "tags"])
    ('', 'dms_')
    """
    prefix = ""
    while any(matching_names(prefix + name, taken) for name in new_names):
        prefix += _PREFIX
    return prefix


def listed_names(names: Sequence[str]) -> str:
    """The names of fields for a message, unless a row of texts was mistaken for them.

    Examples
    --------
    >>> listed_names(["id", "She has had a cough since May."])
    "'id', '...'"
    """
    return listed(name if _is_name(name) else "..." for name in names)


def warn_of_missing(file_name: str, line: int, field: str) -> None:
    """Name the first row that lacks the field."""
    notify(f"{file_name}:{line}: this row has no field {quoted(field)}; no such row is tagged")


def _is_name(text: str) -> bool:
    return len(text) <= _LONGEST_NAME and text.count(" ") <= _MOST_SPACES
