"""Files with a JSON object on each line."""

import json
import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass

from corpora_readers.errors import CorpusError, Malformed, quoted
from corpora_readers.text_fields.rows import (
    Row,
    free_prefix,
    listed_names,
    matching_names,
    warn_of_missing,
)

_PADDING = " \t\r\n\ufeff\x1a"  # Joined files, and those from DOS, have the last two.


@dataclass(frozen=True)
class JsonLines:
    """A file of objects, in each of which `field` holds a text.

    Unless the field `is_seen` already, the first object must have it.

    Examples
    --------
    >>> [row] = JsonLines("text").rows(['{"id": 1.50, "text": "Go"}\\n'], "notes.jsonl")
    >>> row.text
    'Go'
    """

    field: str
    is_seen: bool = False

    def rows(self, lines: Iterable[str], file_name: str) -> Iterator[Row]:
        """Every row of the file, whose lines come with their ends."""
        is_first = True
        has_warned = False
        for number, line in enumerate(lines, 1):
            if not line.strip(_PADDING):
                yield Row(number, line)
                continue
            try:
                fields = _parsed(line)
                name = self._name_among(fields, is_required=is_first and not self.is_seen)
                text = None if name is None else _as_text(fields[name], name)
            except Malformed as problem:
                raise CorpusError.at(file_name, number, problem) from None
            if text is None and not has_warned:
                warn_of_missing(file_name, number, self.field)
                has_warned = True
            is_first = False
            yield Row(number, line, text, fields, name)

    def _name_among(self, fields: Collection[str], is_required: bool) -> str | None:
        names = matching_names(self.field, fields)
        if not names and is_required:
            raise Malformed(
                f"found no field {quoted(self.field)} among {listed_names(list(fields))}; "
                "name the one to tag with --text-field"
            )
        return names[0] if names else None


def with_fields(written: str, taken: Collection[str], added: Mapping[str, object]) -> str:
    """An object as it was written, with more fields. None replaces one whose name is `taken`.

    Examples
    --------
    >>> with_fields('{"dose": 1.50, "tags": []}', ["dose", "tags"], {"tags": ["VB"]})
    '{"dose": 1.50, "tags": [], "dms_tags": ["VB"]}'
    """
    prefix = free_prefix(added, taken)
    renamed = {prefix + name: value for name, value in added.items()}
    members = json.dumps(renamed, ensure_ascii=False).removeprefix("{")
    return f"{written.removesuffix('}')}, {members}"


def _as_text(value: object, name: str) -> str:
    is_nan = isinstance(value, float) and math.isnan(value)
    if value is None or is_nan:  # So pandas writes a missing text.
        return ""
    if not isinstance(value, str):
        raise Malformed(
            f"the field {quoted(name)} is of type {type(value).__name__}, not a string; "
            "name another with --text-field"
        )
    return value


def _parsed(line: str) -> dict[str, object]:
    try:
        value = json.loads(line.strip(_PADDING), strict=False)
    except json.JSONDecodeError as error:
        raise Malformed(
            f"the JSON is broken at character {error.pos + 1}; write one whole object on each line"
        ) from None
    except (RecursionError, ValueError):
        raise Malformed("the JSON is nested too deeply, or has too long a number") from None
    if not isinstance(value, dict):
        raise Malformed('expected a JSON object, such as {"text": "..."}, on each line')
    return value
