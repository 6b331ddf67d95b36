"""Files with a JSON object on each line."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ..errors import CorpusError, Malformed
from .rows import Row, free_prefix, listed, matching_names, warn_of_missing

_PADDING = " \t\r\n\ufeff\x1a"  # Joined files, and those from DOS, have the last two.


@dataclass(frozen=True)
class JsonLines:
    """A file of objects, in each of which `field` holds a text.

    Examples
    --------
    >>> [row] = JsonLines("text").rows(['{"id": 1.50, "text": "Go"}\\n'], "notes.jsonl")
    >>> row.text
    'Go'
    >>> with_fields(row, {"tags": ["VB"]})
    '{"id": 1.50, "text": "Go", "tags": ["VB"]}\\n'
    """

    field: str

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
                text = self._text(fields, is_required=is_first)
            except Malformed as problem:
                raise CorpusError.at(file_name, number, problem) from None
            if text is None and not has_warned:
                warn_of_missing(file_name, number, self.field)
                has_warned = True
            is_first = False
            yield Row(number, line, text, fields)

    def _text(self, fields: Mapping[str, object], is_required: bool) -> str | None:
        names = matching_names(self.field, fields)
        if not names and is_required:
            raise Malformed(
                f"found no field {self.field!r} among {listed(list(fields))}; "
                "name the one to tag with --text-field"
            )
        if not names:
            return None
        text = fields[names[0]]
        if text is None or text != text:  # pandas writes a missing text as null or NaN.
            return ""
        if not isinstance(text, str):
            raise Malformed(
                f"the field {self.field!r} is of type {type(text).__name__}, not a string; "
                "name another with --text-field"
            )
        return text


def with_fields(row: Row, added: Mapping[str, object]) -> str:
    """A row as it was written, with more fields. None of them replaces one that it has."""
    prefix = free_prefix(added, row.fields)
    renamed = {prefix + name: value for name, value in added.items()}
    closing = row.written.rindex("}")
    members = json.dumps(renamed, ensure_ascii=False)[1:-1]
    return f"{row.written[:closing]}, {members}{row.written[closing:]}"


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
