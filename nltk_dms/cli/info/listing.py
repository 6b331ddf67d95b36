"""Facts as two columns of text: names and values."""

import textwrap
from collections.abc import Iterator, Mapping

_WIDTH = 100
_LONGEST_LIST = 12  # Of a longer list only the length is given; --json has its items.
_GLUE = "\0"  # Stands for a space at which no line may break.


def listing(facts: Mapping[str, object]) -> str:
    """Set out facts. A mapping of mappings is indented under its name.

    Examples
    --------
    >>> print(listing({"tokens": 12000, "genres": {"news": {"documents": 2}}}))
    tokens  12,000
    genres
      news  documents 2
    """
    return "\n".join(_entries(facts, indent=""))


def _entries(facts: Mapping[str, object], indent: str) -> Iterator[str]:
    name_width = len(indent) + max(map(len, facts), default=0) + 2
    for name, value in facts.items():
        if isinstance(value, dict) and any(isinstance(item, dict) for item in value.values()):
            yield indent + name
            yield from _entries(value, indent + "  ")
        elif name == "tags" and isinstance(value, list):
            yield _wrapped((indent + name).ljust(name_width), " ".join(value))
        else:
            yield _wrapped((indent + name).ljust(name_width), _shown(value))


def _wrapped(label: str, text: str) -> str:
    lines = textwrap.fill(
        text or "none",
        _WIDTH,
        initial_indent=label,
        subsequent_indent=" " * len(label),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return lines.replace(_GLUE, " ")


def _shown(value: object) -> str:
    match value:
        case dict():
            return "  ".join(f"{name}{_GLUE}{_shown(item)}" for name, item in value.items())
        case list() if len(value) > _LONGEST_LIST or any(isinstance(v, dict) for v in value):
            return f"({len(value)}{_GLUE}items)"
        case list():
            return ", ".join(map(_shown, value))
        case int() if not isinstance(value, bool):
            return f"{value:,}"
        case float():
            return f"{value:.5g}"
        case _:
            return str(value)
